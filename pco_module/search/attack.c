#include "search/attack.h"

#include "base/error.h"
#include "base/sort.h"
#include "scenario/placement.h"

#include <string.h>

static const char LATENESS[] = "claimed-lateness";

pco_status attacker_threat(const pco_attacker *attacker, const pco_scenario *scenario,
                           const pco_plan *network, pco_threat *threat, pco_error *error)
{
    *threat = PCO_THREAT_UNKNOWN;
    g_autoptr(pco_scenario) attacked = pco_scenario_copy(scenario);
    g_autoptr(pco_plan) plan = NULL;
    scenario_set_attackers(attacked, network, &(uint32_t){0}, 1);
    TRY(pco_scenario_set(attacked, "attack", attacker->name, error));
    TRY(pco_plan_new(attacked, &plan, error));
    *threat = plan->profiles[plan->profile_of[0]].threat;
    return PCO_OK;
}

void attacker_kind_apply(const attacker_kind *kind, const tunable_point *point,
                         pco_scenario *scenario)
{
    pco_scenario_set(scenario, "attack", kind->attacker->name, NULL);
    tunables_apply(&kind->tunables, point, scenario);
}

/* Whether it says so at its defaults, and at both ends of what a search may choose. */
static bool is_never_stealthy(const attack_space *space, const attacker_kind *kind)
{
    const int32_t shares[] = {SHARE_UNSET, 0, MILLION - 1};
    pco_threat threat = PCO_THREAT_NOT_STEALTHY;
    for (uint32_t end = 0; end < PCO_COUNT(shares) && threat == PCO_THREAT_NOT_STEALTHY; end++) {
        tunable_point point;
        for (uint32_t index = 0; index < MOST_TUNABLES; index++) {
            point.shares[index] = kind->attacker->tunable_count > 0 ? shares[end] : SHARE_UNSET;
        }
        g_autoptr(pco_scenario) scenario = pco_scenario_copy(space->scenario);
        tunables_apply(&kind->tunables, &point, scenario);
        attacker_threat(kind->attacker, scenario, space->network, &threat, NULL);
    }
    return threat == PCO_THREAT_NOT_STEALTHY;
}

/* Held to stealth, such an attacker would spend its runs on pulses that are dropped. One that names
 * no values to tune is a jammer, which no rule withstands, and so tells none apart. */
static bool is_worth_trying(const attack_space *space, const attacker_kind *kind)
{
    const scenario_call *stealth = scenario_given(space->scenario, "stealthy");
    const bool is_free = stealth != NULL && stealth->typed->choice == 0;
    return (is_free && kind->attacker->tunable_count > 0) || !is_never_stealthy(space, kind);
}

static pco_status add_tunables(const attack_space *space, attacker_kind *kind,
                               const search_options *wishes, pco_error *error)
{
    const pco_attacker *attacker = kind->attacker;
    const pco_scenario *scenario = space->scenario;
    for (uint32_t wish = 0; wishes != NULL && wish < wishes->range_count; wish++) {
        for (uint32_t index = 0; index < attacker->attribute_count; index++) {
            if (wishes->ranges[wish]->attribute == &attacker->attributes[index]) {
                TRY(tunables_add(&kind->tunables, scenario, wishes->ranges[wish], error));
            }
        }
    }
    for (uint32_t index = 0; index < attacker->tunable_count; index++) {
        TRY(tunables_add_declared(&kind->tunables, scenario, &attacker->tunables[index], error));
    }
    for (uint32_t index = 0; attacker->tunable_count == 0 && index < attacker->attribute_count;
         index++) {
        tunables_add_whole(&kind->tunables, scenario, &attacker->attributes[index]);
    }
    for (uint32_t index = 0; index < attacker->attribute_count; index++) {
        const pco_type type = attacker->attributes[index].type;
        kind->has_interval |= type != PCO_TYPE_SWITCH && type != PCO_TYPE_CHOICE;
    }
    kind->is_slow = !kind->has_interval && strcmp(attacker->name, "silent") != 0;
    /* Where frames say how late they were sent, an attacker may choose what they say. */
    const pco_ticks stagger = space->network->radio.stagger;
    if (stagger > 0) {
        g_autofree char *values = g_strconcat("0T..", quantity_ticks_text(stagger).text, NULL);
        tunables_add_declared(&kind->tunables, scenario, &(pco_tunable){LATENESS, values}, NULL);
    }
    return PCO_OK;
}

static void kind_free(void *memory)
{
    attacker_kind *kind = memory;
    tunables_clear(&kind->tunables);
    g_free(kind);
}

pco_status attack_space_add_kinds(attack_space *space, const search_options *wishes,
                                  pco_error *error)
{
    space->kinds = g_ptr_array_new_with_free_func(kind_free);
    g_autofree uint32_t *places = g_new(uint32_t, space->count);
    TRY(space->keeps_places ? PCO_OK : placement_find(space->network, space->count, places, error));
    const pco_registry *registry = space->scenario->registry;
    const char *named = scenario_text(space->scenario, "attack");
    const pco_attacker *attacker = NULL;
    for (uint32_t index = 0; (attacker = pco_registry_attacker(registry, index)) != NULL; index++) {
        if (space->keeps_attacker
                ? strcmp(attacker->name, named) != 0
                : attributes_need_input(attacker->attributes, attacker->attribute_count,
                                        space->scenario)) {
            continue;
        }
        attacker_kind *kind = g_new(attacker_kind, 1);
        *kind = (attacker_kind){.attacker = attacker, .tunables.is_fine = true};
        g_ptr_array_add(space->kinds, kind);
        TRY(add_tunables(space, kind, wishes, error));
        if (!space->keeps_attacker && !is_worth_trying(space, kind)) {
            g_ptr_array_set_size(space->kinds, (int)space->kinds->len - 1);
        }
    }
    return PCO_OK;
}

pco_status attack_admit_count(const pco_plan *network, uint32_t count, pco_error *error)
{
    const uint32_t nodes = network->info.nodes;
    return count + 2 <= nodes
               ? PCO_OK
               : error_set(error, PCO_BAD_INPUT,
                           "a network of %u node%s has no room for %u attacker%s: two legitimate "
                           "nodes must be left",
                           nodes, nodes == 1 ? "" : "s", count, count == 1 ? "" : "s");
}

attack *attack_new(const attack_space *space, attacker_kind *kind, uint32_t count)
{
    attack *self = g_malloc0(sizeof *self + count * sizeof *self->nodes);
    *self = (attack){space, kind, .lateness = TRUTHFUL, .count = count};
    self->times = kind == NULL ? g_new(GArray *, count) : NULL;
    for (uint32_t member = 0; kind == NULL && member < count; member++) {
        self->times[member] = g_array_new(false, false, sizeof(pco_ticks));
    }
    return self;
}

void attack_free(attack *self)
{
    if (self != NULL) {
        for (uint32_t member = 0; self->times != NULL && member < self->count; member++) {
            g_array_unref(self->times[member]);
        }
        g_free(self->times);
        g_free(self);
    }
}

attack *attack_copy(const attack *self)
{
    attack *copy = g_memdup2(self, sizeof *self + self->count * sizeof *self->nodes);
    copy->times = self->times != NULL ? g_new(GArray *, self->count) : NULL;
    for (uint32_t member = 0; self->times != NULL && member < self->count; member++) {
        copy->times[member] = g_array_copy(self->times[member]);
    }
    return copy;
}

static void apply_script(const attack *self, pco_scenario *scenario)
{
    const pco_plan *network = self->space->network;
    const typed_value *stated = scenario_value(self->space->scenario, LATENESS);
    if (stated != NULL) {
        scenario_put(scenario, NULL, stated, NULL);
    } else if (self->lateness != TRUTHFUL) {
        scenario_set_quantity(scenario, NULL, LATENESS, quantity_ticks(self->lateness), NULL);
    }
    /* The list of times cannot be empty, so a silent member gets one after the end. */
    const pco_ticks too_late = network->info.duration + PCO_PERIOD;
    for (uint32_t member = 0; member < self->count; member++) {
        const char *host = network->network->names[self->nodes[member]];
        const GArray *times = self->times[member];
        pco_scenario_set_node(scenario, host, "attack", "script", NULL);
        scenario_set_times(scenario, host, "times",
                           times->len > 0 ? (const void *)times->data : &too_late,
                           MAX(times->len, 1), NULL);
    }
}

pco_scenario *attack_apply(const attack *self, const pco_scenario *scenario)
{
    pco_scenario *attacked = pco_scenario_copy(scenario);
    if (self == NULL) {
        return attacked;
    }
    if (!self->space->keeps_places) {
        scenario_set_attackers(attacked, self->space->network, self->nodes, self->count);
    }
    /* A script needs this too: under drift or random delay, stealth takes a gap of more than T/2.
     */
    if (!scenario_is_set(self->space->scenario, "stealthy")) {
        pco_scenario_set(attacked, "stealthy", "yes", NULL);
    }
    if (self->kind != NULL) {
        attacker_kind_apply(self->kind, &self->point, attacked);
    } else {
        apply_script(self, attacked);
    }
    return attacked;
}

static int by_rank(const void *first, const void *second, void *ranks)
{
    const int64_t *rank = ranks;
    return SORT_ORDER(rank[*(const uint32_t *)first], rank[*(const uint32_t *)second]);
}

/* Of a node as a place for an attacker. Lower ranks are taken first, and a lot breaks ties. */
static int64_t rank_of(const pco_plan *plan, placement how, uint32_t node, uint32_t victim)
{
    const graph *network = plan->network;
    const int64_t listeners = network->first_link[node + 1] - network->first_link[node];
    if (how == PLACE_AROUND_VICTIM) {
        return graph_find_link(network, node, victim) != GRAPH_NO_LINK ? 0 : 1;
    }
    if (how == PLACE_ON_WEAKEST) {
        return MIN(listeners, plan->in_degree[node]);
    }
    return how == PLACE_ON_LOUDEST ? -listeners : 0;
}

/* All nodes, by rising rank. Without `random`, their numbers break ties. */
static uint32_t *in_order(const int64_t *ranks, uint32_t all, rng *random)
{
    uint32_t *sites = g_new0(uint32_t, all);
    for (uint32_t node = 0; node < all; node++) {
        sites[node] = node;
    }
    if (random != NULL) {
        rng_shuffle(random, sites, all);
    }
    g_qsort_with_data(sites, (int)all, sizeof *sites, by_rank, (void *)ranks); /* it is stable */
    return sites;
}

/* `first` is a node that comes before all others, or none. Where local-attackers leaves too little
 * room, other lots are tried, and then any places at all. */
static void place(attack *self, placement how, uint32_t victim, uint32_t first, rng *random)
{
    enum { TRIES = 16 };
    const pco_plan *network = self->space->network;
    const uint32_t all = network->info.nodes;
    g_autofree int64_t *ranks = g_new(int64_t, all);
    for (uint32_t tried = 0; tried < TRIES; tried++) {
        for (uint32_t node = 0; node < all; node++) {
            ranks[node] = node == first ? INT64_MIN : rank_of(network, how, node, victim);
        }
        g_autofree uint32_t *sites = in_order(ranks, all, random);
        if (placement_take(network, sites, self->count, self->nodes) == self->count) {
            return;
        }
        how = tried < TRIES / 4 ? how : PLACE_ANYWHERE;
    }
    placement_find(network, self->count, self->nodes, NULL);
}

void attack_place(attack *self, placement how, rng *random)
{
    const pco_plan *network = self->space->network;
    const uint32_t one = rng_below(random, network->info.nodes);
    const uint32_t other = rng_below(random, network->info.nodes);
    place(self, how, network->in_degree[one] < network->in_degree[other] ? one : other, UINT32_MAX,
          random);
}

void attack_place_on_weak_spot(attack *self, uint32_t number, rng *random)
{
    const pco_plan *plan = self->space->network;
    const graph *network = plan->network;
    g_autofree int64_t *ranks = g_new(int64_t, network->nodes);
    for (uint32_t node = 0; node < network->nodes; node++) {
        /* The low half of a rank is the weakest listener, so one victim's nodes come together. */
        ranks[node] = INT64_MAX;
        for (uint32_t link = network->first_link[node]; link < network->first_link[node + 1];
             link++) {
            const uint32_t listener = network->listener[link];
            ranks[node] =
                MIN(ranks[node], (int64_t)((uint64_t)plan->in_degree[listener] << 32U | listener));
        }
    }
    g_autofree uint32_t *sites = in_order(ranks, network->nodes, NULL);
    const uint32_t first = sites[number % network->nodes];
    place(self, PLACE_AROUND_VICTIM, (uint32_t)ranks[first] % network->nodes, first, random);
}

void attack_move_member(attack *self, rng *random)
{
    const uint32_t moved = rng_below(random, self->count);
    const uint32_t node = rng_below(random, self->space->network->info.nodes);
    for (uint32_t member = 0; member < self->count; member++) {
        if (self->nodes[member] == node) {
            return;
        }
    }
    const uint32_t before = self->nodes[moved];
    self->nodes[moved] = node;
    if (!placement_is_allowed(self->space->network, self->nodes, self->count)) {
        self->nodes[moved] = before;
    }
}
