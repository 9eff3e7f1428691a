/* To fit the most attackers under a limit is NP-hard, so this is a search with a bound on its work.
 * It draws nodes, and keeps those that fit. Once the gaps are full it also moves attackers about,
 * which opens new ones. */
#include "scenario/placement.h"

#include "base/error.h"
#include "scenario/basis.h"

/* A search visits at most LEAST_WORK links, and PASSES times those of the network. */
enum { LEAST_WORK = 4000000, PASSES = 32, DROP_ONE_IN = 4, MOST_NAMED = 8 };

typedef struct {
    const pco_plan *plan;
    bool *attacks;
    uint32_t *heard;  /* how many attackers each node hears; NULL where there is no limit */
    uint32_t crowded; /* the legitimate nodes that hear too many */
    uint32_t named;   /* the plan's own attackers, if they count */
    uint64_t work;
} tally;

static void tally_clear(tally *self)
{
    g_free(self->attacks);
    g_free(self->heard);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(tally, tally_clear)

static bool is_crowded(const tally *self, uint32_t node)
{
    return !self->attacks[node] && self->heard[node] > self->plan->local_attackers;
}

/* Makes an attacker of a legitimate node, or the reverse. */
static void flip(tally *self, uint32_t node)
{
    const graph *network = self->plan->start;
    self->crowded -= self->heard != NULL && is_crowded(self, node);
    self->attacks[node] = !self->attacks[node];
    if (self->heard == NULL) {
        return;
    }
    self->crowded += is_crowded(self, node);
    for (uint32_t link = network->first_link[node]; link < network->first_link[node + 1]; link++) {
        const uint32_t listener = network->listener[link];
        self->crowded -= is_crowded(self, listener);
        self->heard[listener] += self->attacks[node] ? 1 : UINT32_MAX;
        self->crowded += is_crowded(self, listener);
        self->work++;
    }
}

static tally tally_of(const pco_plan *plan, bool counts_named)
{
    const uint32_t nodes = plan->info.nodes;
    tally self = {plan, .attacks = g_new0(bool, nodes),
                  .heard = plan->local_attackers != PLAN_NO_LIMIT ? g_new0(uint32_t, nodes) : NULL};
    for (uint32_t node = 0; counts_named && node < nodes; node++) {
        if (plan->profiles[plan->profile_of[node]].is_attacker) {
            flip(&self, node);
            self.named++;
        }
    }
    return self;
}

/* Makes an attacker of the node, unless it is one, or a listener has its fill. */
static bool try_add(tally *self, uint32_t node)
{
    const graph *network = self->plan->start;
    bool fits = !self->attacks[node];
    for (uint32_t link = network->first_link[node];
         fits && self->heard != NULL && link < network->first_link[node + 1]; link++) {
        const uint32_t listener = network->listener[link];
        fits = self->attacks[listener] || self->heard[listener] < self->plan->local_attackers;
        self->work++;
    }
    if (fits) {
        flip(self, node);
    }
    return fits;
}

bool placement_is_allowed(const pco_plan *plan, const uint32_t *nodes, uint32_t count)
{
    g_auto(tally) self = tally_of(plan, false);
    for (uint32_t index = 0; index < count; index++) {
        if (!self.attacks[nodes[index]]) {
            flip(&self, nodes[index]);
        }
    }
    return self.crowded == 0;
}

/* With no `order`, it goes by the nodes' numbers. */
static uint32_t take(tally *self, const uint32_t *order, uint32_t count, uint32_t *nodes)
{
    uint32_t placed = 0;
    for (uint32_t index = 0; index < self->plan->info.nodes && placed < count; index++) {
        nodes[placed] = order != NULL ? order[index] : index;
        placed += try_add(self, nodes[placed]);
    }
    return placed;
}

uint32_t placement_take(const pco_plan *plan, const uint32_t *order, uint32_t count,
                        uint32_t *nodes)
{
    g_auto(tally) self = tally_of(plan, false);
    return take(&self, order, count, nodes);
}

/* Moves one attacker to a listener, or to `far`. Returns how many are left: now and then one that
 * cannot move goes, as a full placement may be a dead end. */
static uint32_t move_one(tally *self, random_bits bits, uint32_t far, uint32_t *nodes,
                         uint32_t placed)
{
    const graph *network = self->plan->start;
    uint32_t *moved = &nodes[random_below(bits.first, placed)];
    const uint32_t first = network->first_link[*moved];
    const uint32_t degree = network->first_link[*moved + 1] - first;
    const uint32_t choice = (uint32_t)random_below(bits.second, degree + 1 + degree / 4);
    const uint32_t target = choice < degree ? network->listener[first + choice] : far;
    flip(self, *moved);
    if (self->crowded == 0 && try_add(self, target)) {
        *moved = target;
    } else if (self->crowded == 0 &&
               bits.second % ((uint64_t)DROP_ONE_IN * self->plan->info.nodes) == 0) {
        *moved = nodes[--placed];
    } else {
        flip(self, *moved);
    }
    return placed;
}

/* Goes on from `placed` nodes, and returns the most that it held at once. Until it has to move any,
 * the attackers of random:K are among those of random:K+1. */
static uint32_t search(tally *self, random_key key, uint32_t count, uint32_t *nodes,
                       uint32_t placed)
{
    const uint64_t size = self->plan->info.nodes;
    const uint64_t most_work = LEAST_WORK + PASSES * (size + self->plan->info.links);
    uint32_t most = placed;
    for (uint64_t number = 0; most < count && (self->heard == NULL || self->work++ < most_work);
         number++) {
        const uint32_t node = (uint32_t)random_below(random_at(key, 0, number).first, size);
        if (try_add(self, node)) {
            nodes[placed++] = node;
            most = MAX(most, placed);
        } else if (self->heard != NULL && placed > 0 && number > 2 * size) {
            placed = move_one(self, random_at(key, 1, number), node, nodes, placed);
        }
    }
    return most;
}

/* It starts from the nodes in their order, which packs a lattice well. */
static pco_status find(tally *self, uint32_t count, uint32_t *nodes, pco_error *error)
{
    const uint32_t wanted = MIN(count, self->plan->info.nodes - self->named);
    const uint32_t most =
        search(self, (random_key){0}, wanted, nodes, take(self, NULL, wanted, nodes));
    if (most == count) {
        return PCO_OK;
    }
    return self->heard == NULL
               ? error_set(error, PCO_BAD_INPUT, "only %u of %u attackers could be placed", most,
                           count)
               : error_set(error, PCO_BAD_INPUT,
                           "only %u of %u attackers could be placed so that no legitimate node "
                           "hears more than %u; ask for fewer, or raise 'local-attackers'",
                           self->named + most, self->named + count, self->plan->local_attackers);
}

pco_status placement_find(const pco_plan *plan, uint32_t count, uint32_t *nodes, pco_error *error)
{
    g_auto(tally) self = tally_of(plan, false);
    return find(&self, count, nodes, error);
}

static pco_status blame_crowded(const tally *self, pco_error *error)
{
    const graph *network = self->plan->start;
    uint32_t node = 0;
    while (!is_crowded(self, node)) {
        node++;
    }
    g_autoptr(GString) names = g_string_new(NULL);
    for (uint32_t sender = 0, named = 0; sender < network->nodes && named <= MOST_NAMED; sender++) {
        if (self->attacks[sender] && graph_find_link(network, sender, node) != GRAPH_NO_LINK) {
            g_string_append(names, named > 0 ? ", " : "");
            g_string_append_printf(names, named++ < MOST_NAMED ? "'%.40s'" : "%.0s...",
                                   network->names[sender]);
        }
    }
    return error_set(error, PCO_BAD_INPUT, "node '%.100s' hears %u attacker%s: %s",
                     network->names[node], self->heard[node], self->heard[node] > 1 ? "s" : "",
                     names->str);
}

pco_status placement_check(const pco_plan *plan, pco_error *error)
{
    if (plan->info.attackers <= plan->local_attackers) {
        return PCO_OK;
    }
    g_auto(tally) self = tally_of(plan, true);
    g_autofree uint32_t *nodes = g_new(uint32_t, plan->random_attackers);
    if ((self.crowded > 0 ? blame_crowded(&self, error)
                          : find(&self, plan->random_attackers, nodes, error)) == PCO_OK) {
        return PCO_OK;
    }
    const plan_basis *basis = plan->basis;
    const bool is_random = network_is_random(basis->topology, &basis->request);
    return entry_blame(basis->given[ATTRIBUTE_LOCAL_ATTACKERS],
                       is_random ? PCO_UNSUITABLE : PCO_BAD_INPUT, error);
}

void placement_draw(const pco_plan *plan, uint64_t run, uint32_t *nodes)
{
    const uint32_t count = plan->random_attackers;
    g_auto(tally) drawn = tally_of(plan, true);
    if (search(&drawn, random_key_for(plan->info.seed, run, PURPOSE_PLACEMENT), count, nodes, 0) <
        count) {
        g_auto(tally) checked = tally_of(plan, true);
        find(&checked, count, nodes, NULL);
    }
}
