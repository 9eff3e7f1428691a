/* Shrinking makes a counter-example plain enough to understand.
 *
 * Each way to simplify makes numbered proposals: without this attacker, without this node, with
 * this phase rounded. A proposal is taken if it meets the claim's conditions, is plainer, and still
 * breaks the claim. A pass tries every way once, and passes go on until one changes nothing.
 *
 * Removing nodes one at a time is not enough. A rule's thresholds step with the size and the
 * degree, so the sizes that break a claim lie apart, with sound ones between them. Some ways
 * therefore build the same groups of nodes on a new graph of each smaller size, or draw anew.
 *
 * To save time, a pass judges proposals briefly, and only its last case fully. If that one turns
 * out to be merely slow, the pass is made again with full judgements. */
#include "search/falsify/falsify.h"

#include "base/error.h"

#include <math.h>
#include <string.h>

enum {
    MOST_PASSES = 4,
    BATCH_SIZE = 64,
    EXTRA_DEGREES = 3,
    LAYOUTS = FAMILY_COUNT * EXTRA_DEGREES, /* at each size */
    FRESH_DRAWS = 512,
    TRIMS = 8,
    PLAINEST_STYLES = 16,
    PLACES = 6,             /* decimal places of a millionth */
    ROUNDINGS = 2 * PLACES, /* down and up to each */
    COSTS = 11,
    /* The user's network never gets smaller, so the runs are limited: to as many as would make this
     * many deliveries if each were as long as the find's. */
    MOST_DELIVERIES = 400000000,
    LEAST_RUNS = 16
};

/* Keeps these draws apart from those of the exploration. */
static const uint64_t FIRST_NUMBER = UINT64_C(1) << 63U;

static uint32_t places_of(int32_t millionths)
{
    uint32_t places = 0;
    for (int32_t unit = MILLION; millionths % unit != 0; unit /= 10) {
        places++;
    }
    return places;
}

static int32_t rounded(int32_t millionths, uint32_t rounding)
{
    int32_t unit = MILLION;
    for (uint32_t place = 0; place < rounding / 2; place++) {
        unit /= 10;
    }
    return (millionths + (rounding % 2 == 0 ? 0 : unit - 1)) / unit * unit;
}

/* Whether no legitimate node before this one starts with it. */
static bool has_new_phase(const search_case *self, uint32_t node)
{
    uint32_t first = 0;
    while (first < node &&
           (self->node[first].attacks || self->node[first].offset != self->node[node].offset)) {
        first++;
    }
    return first == node && !self->node[node].attacks;
}

/* What makes a case hard to read, the weightiest first. */
static void list_costs(const search_case *self, const claim *about, uint32_t costs[COSTS])
{
    const uint32_t attackers = case_attackers(self);
    const tunable_set *times = &about->styles[self->style].kind.tunables;
    g_autoptr(GHashTable) phases = g_hash_table_new(NULL, NULL);
    uint32_t channel = self->own_delay_count;
    uint32_t places = places_of(self->delay);
    for (uint32_t node = 0; node < self->net.nodes; node++) {
        const case_node *each = &self->node[node];
        const bool is_new =
            !each->attacks && g_hash_table_add(phases, GINT_TO_POINTER(each->offset));
        channel += (each->rank != 0 ? 1U : 0) + (each->drift != 0 ? 1U : 0);
        places += places_of(each->drift) + (is_new ? places_of(self->origin + each->offset) : 0);
    }
    for (uint32_t range = 0; range < about->range_count; range++) {
        places += places_of(self->in_range[range]);
    }
    places += claim_frees(about, FREE_COUPLING) ? places_of(self->coupling) : 0;
    for (uint32_t time = 0; attackers > 0 && time < times->count; time++) {
        places += places_of(self->times.shares[time]);
    }
    const uint32_t listed[COSTS] = {attackers,
                                    self->net.nodes,
                                    self->net.is_directed,
                                    about->given == NULL ? small_graph_links(&self->net) : 0,
                                    attackers > 0 ? self->style : 0,
                                    self->draws_delays,
                                    channel,
                                    g_hash_table_size(phases),
                                    self->origin != 0,
                                    self->run != 0,
                                    places};
    memcpy(costs, listed, sizeof listed);
}

static bool is_plainer(const search_case *one, const search_case *other, const claim *about)
{
    uint32_t mine[COSTS];
    uint32_t theirs[COSTS];
    list_costs(one, about, mine);
    list_costs(other, about, theirs);
    uint32_t cost = 0;
    while (cost + 1 < COSTS && mine[cost] == theirs[cost]) {
        cost++;
    }
    return mine[cost] < theirs[cost];
}

/* What each way is given. It changes `self`, and returns false if it has no such proposal. */
typedef struct {
    search_case *self;
    const claim *about;
    rng *random;
    uint32_t node; /* for a way that goes node by node */
    uint32_t index;
} proposal;

/* The same groups at the same phases, on a new graph. */
static bool lay_out_anew(const proposal *at, uint32_t index, uint32_t attackers)
{
    search_case *self = at->self;
    case_layout layout = {.kind = (family)(index % FAMILY_COUNT),
                          .nodes = at->about->min_nodes + index / LAYOUTS,
                          .attackers = attackers,
                          .has_hubs = true};
    layout.degree = claim_degree_for(at->about, layout.nodes, attackers, self->style) +
                    index / FAMILY_COUNT % EXTRA_DEGREES;
    if (layout.nodes > MAX(case_most_drawn_nodes(at->about), self->net.nodes) ||
        layout.degree >= layout.nodes ||
        (attackers == case_attackers(self) && layout.nodes > self->net.nodes)) {
        return false;
    }
    case_node models[MOST_GROUPS] = {0};
    bool is_seen[MOST_GROUPS] = {false};
    const uint32_t first = rng_below(at->random, self->net.nodes);
    for (uint32_t step = 0; step < self->net.nodes; step++) {
        const case_node *each = &self->node[(first + step) % self->net.nodes];
        if (!each->attacks && !is_seen[each->group]) {
            is_seen[each->group] = true;
            models[layout.groups++] = *each;
        }
    }
    case_lay_out(self, &layout, at->random);
    for (case_node *each = self->node; each < self->node + layout.nodes; each++) {
        const case_node *model = &models[each->group];
        *each = (case_node){model->offset, model->drift, model->rank, each->group, each->attacks};
    }
    return true;
}

static bool rebuild_unattacked(const proposal *at)
{
    return lay_out_anew(at, at->index, 0);
}

static bool rebuild_attacked(const proposal *at)
{
    const uint32_t count = case_attackers(at->self);
    const uint32_t fewer = at->index % 2 == 0 ? count / 2 : count;
    return fewer > 0 && lay_out_anew(at, at->index / 2, fewer);
}

static bool draw_within(const proposal *at, bool is_attacked, uint32_t max_nodes)
{
    claim narrower = *at->about;
    narrower.freedoms &= is_attacked ? UINT32_MAX : ~(uint32_t)FREE_ATTACKERS;
    narrower.max_nodes = max_nodes;
    if (max_nodes < narrower.min_nodes) {
        return false;
    }
    g_autofree search_case *drawn = case_draw(&narrower, at->random);
    memcpy(at->self, drawn, case_size(&narrower));
    return true;
}

static bool draw_unattacked(const proposal *at)
{
    return case_attackers(at->self) > 0 && draw_within(at, false, at->about->max_nodes);
}

static bool draw_smaller(const proposal *at)
{
    return draw_within(at, case_attackers(at->self) > 0, at->self->net.nodes - 1);
}

static bool drop_attacker(const proposal *at)
{
    at->self->node[at->node].attacks = false;
    return true;
}

static bool drop_node(const proposal *at)
{
    search_case *self = at->self;
    const uint32_t node = self->net.nodes - 1 - at->node;
    small_graph_remove_node(&self->net, node);
    memmove(&self->node[node], &self->node[node + 1], at->node * sizeof *self->node);
    return true;
}

/* Cuts the links that the claim does not need, in random order. Those between groups go first, as
 * they are the ones that pull the network together. */
static bool drop_spare_links(const proposal *at)
{
    search_case *self = at->self;
    small_graph *net = &self->net;
    const uint32_t nodes = net->nodes;
    const uint32_t degree = claim_degree_for(at->about, nodes, case_attackers(self), self->style);
    uint32_t order[SMALL_GRAPH_MAX_NODES] = {0};
    rng_shuffle(at->random, order, nodes);
    for (uint32_t pass = 0; pass < 2; pass++) {
        for (uint32_t pair = 0; pair < nodes * nodes; pair++) {
            const uint32_t from = order[pair % nodes];
            const uint32_t to = order[(pair % nodes + pair / nodes) % nodes];
            if ((pass > 0 || self->node[from].group != self->node[to].group) &&
                net->out_degree[from] > degree && net->in_degree[to] > degree) {
                small_graph_set(net, from, to, false);
            }
        }
    }
    return true;
}

static bool change_style(const proposal *at)
{
    const bool is_plainer_style = at->index < at->self->style;
    at->self->style = at->index;
    return is_plainer_style;
}

/* Gives all links the least delay, or the most, or else the delays of the ranks alone. */
static bool level_delays(const proposal *at)
{
    search_case *self = at->self;
    self->draws_delays = false;
    self->own_delay_count = 0;
    for (uint32_t node = 0; at->index < 2 && node < self->net.nodes; node++) {
        self->node[node].rank = 0;
        self->delay = (int32_t)at->index * MILLION;
    }
    return true;
}

static bool drop_own_delay(const proposal *at)
{
    search_case *self = at->self;
    const uint32_t place = MOST_OWN_DELAYS - 1 - at->index;
    if (place >= self->own_delay_count) {
        return false;
    }
    self->own_delays[place] = self->own_delays[--self->own_delay_count];
    return true;
}

static bool round_drift(const proposal *at)
{
    case_node *node = &at->self->node[at->node];
    node->drift = rounded(node->drift, at->index);
    return true;
}

static bool drop_run(const proposal *at)
{
    at->self->run = 0;
    return true;
}

/* Turns all phases to a rounder origin. The attackers start later or earlier to match. */
static bool drop_origin(const proposal *at)
{
    search_case *self = at->self;
    const int32_t origin = rounded(self->origin, at->index);
    const tunable_set *times = &at->about->styles[self->style].kind.tunables;
    for (uint32_t time = 0; time < times->count; time++) {
        int32_t *start = &self->times.shares[time];
        if (!tunable_is_listed(&times->items[time])) {
            *start = (*start + self->origin - origin + MILLION) % MILLION;
        }
    }
    self->origin = origin % MILLION;
    return true;
}

/* Moves a node, and those that start with it. */
static bool propose_moved_phase(const proposal *at, int32_t offset)
{
    search_case *self = at->self;
    const int32_t old = self->node[at->node].offset;
    const bool is_first = has_new_phase(self, at->node);
    for (case_node *each = self->node; each < self->node + self->net.nodes; each++) {
        each->offset = each->offset == old ? offset : each->offset;
    }
    return is_first;
}

/* Moves a phase to the nearest other one below or above it. */
static bool merge_phase(const proposal *at)
{
    const search_case *self = at->self;
    const int32_t old = self->node[at->node].offset;
    const int32_t sign = at->index == 0 ? -1 : 1;
    int32_t gap = MILLION;
    for (const case_node *each = self->node; each < self->node + self->net.nodes; each++) {
        const int32_t distance = (each->offset - old) * sign;
        gap = distance > 0 && !each->attacks ? MIN(gap, distance) : gap;
    }
    return propose_moved_phase(at, old + gap * sign);
}

static bool round_phase(const proposal *at)
{
    return propose_moved_phase(at, rounded(at->self->node[at->node].offset, at->index));
}

/* Rounds the coupling, the common delay, a value in a range, or a time of the attack. */
static bool round_setting(const proposal *at)
{
    search_case *self = at->self;
    const uint32_t which = at->index / ROUNDINGS;
    int32_t *share = which < 2                 ? (which == 0 ? &self->coupling : &self->delay)
                     : which < 2 + MOST_RANGES ? &self->in_range[which - 2]
                                               : &self->times.shares[which - 2 - MOST_RANGES];
    *share = rounded(*share, at->index % ROUNDINGS);
    return true;
}

/* The boldest come first. */
static const struct {
    uint32_t needs; /* a set of freedoms */
    uint32_t proposals;
    bool is_per_node;
    bool starts_afresh; /* it looks for another case altogether, which is worth only one pass */
    bool (*propose)(const proposal *at);
} WAYS[] = {
    {FREE_ATTACKERS, 1, true, false, drop_attacker},
    {FREE_NETWORK, SMALL_GRAPH_MAX_NODES *LAYOUTS, false, true, rebuild_unattacked},
    {FREE_NETWORK, FRESH_DRAWS, false, true, draw_unattacked},
    {FREE_NETWORK, FRESH_DRAWS, false, true, draw_smaller},
    {FREE_NETWORK, SMALL_GRAPH_MAX_NODES *LAYOUTS * 2, false, false, rebuild_attacked},
    {FREE_NETWORK, 1, true, false, drop_node},
    {FREE_NETWORK, TRIMS, false, false, drop_spare_links},
    {FREE_ATTACKERS, PLAINEST_STYLES, false, false, change_style},
    {FREE_DELAYS, 3, false, false, level_delays},
    {FREE_DELAYS, MOST_OWN_DELAYS, false, false, drop_own_delay},
    {FREE_DRIFTS, 2, true, false, round_drift},
    {FREE_RUN, 1, false, false, drop_run},
    {FREE_PHASES, ROUNDINGS, false, false, drop_origin},
    {FREE_PHASES, 2, true, false, merge_phase},
    {FREE_PHASES, ROUNDINGS, true, false, round_phase},
    {0, (2 + MOST_RANGES + MOST_TUNABLES) * ROUNDINGS, false, false, round_setting},
};

/* A case that meets the claim and is plainer, or NULL. */
static search_case *propose(uint32_t way, uint32_t index, const search_case *self,
                            const claim *about, rng *random)
{
    g_autofree search_case *proposed = case_copy(self, about);
    const uint32_t each = WAYS[way].proposals;
    const proposal at = {proposed, about, random, index / each, index % each};
    return at.node < self->net.nodes && WAYS[way].propose(&at) &&
                   case_mend(proposed, about, random) && is_plainer(proposed, self, about)
               ? g_steal_pointer(&proposed)
               : NULL;
}

typedef struct {
    falsification *search;
    const claim *about;
    search_budget *budget;
    judge_depth depth;
    bool needs_proof; /* a find that was proved must stay so */
    uint64_t number;  /* of the way's first proposal */
    uint64_t most_runs;
    search_case *best;
    search_case *proposals[BATCH_SIZE];
} shrinking;

static pco_status judge_and_prove(void *work, uint64_t index, GByteArray *output, pco_error *error)
{
    const shrinking *self = work;
    judgement outcome;
    TRY(judge_case(self->about, self->proposals[index], self->budget->engine, self->depth,
                   self->needs_proof, &outcome, error));
    output_append(output, &outcome, sizeof outcome);
    return PCO_OK;
}

/* If its time runs out, the verdict stays as it is. */
static pco_status confirm(const shrinking *self, finishing_step step, search_case *subject,
                          judgement *verdict, pco_error *error)
{
    shrinking work = {self->search, self->about,         self->budget,
                      JUDGE_FULLY,  .needs_proof = true, .proposals = {subject}};
    g_autoptr(GPtrArray) outputs = NULL;
    TRY(falsification_run(self->search, self->budget, step,
                          &(search_batch){judge_and_prove, &work, .count = 1}, &outputs, error));
    if (outputs->len > 0 && outputs->pdata[0] == NULL) {
        return error_copy(error, &self->budget->objection);
    }
    *verdict = outputs->len > 0 ? *(const judgement *)outputs->pdata[0] : *verdict;
    return PCO_OK;
}

static bool still_breaks(const void *work, const void *output)
{
    const shrinking *self = work;
    const judgement *outcome = output;
    return outcome != NULL && outcome->last.breach != BREACH_NONE &&
           (!self->needs_proof || outcome->lasting.outcome == PROOF_CYCLE);
}

/* Tries proposals from `*next` on, until one is taken. `*next` is then the one after it. */
static pco_status try_batch(shrinking *self, uint32_t way, uint32_t *next, uint32_t end,
                            pco_error *error)
{
    uint32_t indices[BATCH_SIZE];
    search_batch batch = {judge_and_prove, self, .is_hit = still_breaks};
    const uint64_t most = MIN(BATCH_SIZE, self->most_runs - self->search->shrinking_runs);
    for (; *next < end && batch.count < most; ++*next) {
        rng random = rng_for(self->about->sample->info.seed, self->number + *next);
        indices[batch.count] = *next;
        self->proposals[batch.count] = propose(way, *next, self->best, self->about, &random);
        batch.count += self->proposals[batch.count] != NULL ? 1 : 0;
    }
    g_autoptr(GPtrArray) outputs = NULL;
    const pco_status status =
        falsification_run(self->search, self->budget, STEP_SHRINKING, &batch, &outputs, error);
    self->search->shrinking_runs += outputs->len;
    if (outputs->len > 0 && still_breaks(self, outputs->pdata[outputs->len - 1])) {
        g_free(self->best);
        self->best = g_steal_pointer(&self->proposals[outputs->len - 1]);
        *next = indices[outputs->len - 1] + 1;
    }
    for (uint32_t index = 0; index < batch.count; index++) {
        g_free(self->proposals[index]);
    }
    return status;
}

static bool may_go_on(const shrinking *self)
{
    return self->search->shrinking_runs < self->most_runs &&
           !falsification_lacks(self->search, STEP_SHRINKING);
}

/* Tries every way once. Leaves the plainest case in `best`, and judges that fully. */
static pco_status make_pass(shrinking *self, const search_case *start, bool is_first,
                            judgement *verdict, pco_error *error)
{
    g_free(self->best);
    self->best = case_copy(start, self->about);
    for (uint32_t way = 0; way < PCO_COUNT(WAYS); way++) {
        if ((WAYS[way].needs & ~self->about->freedoms) != 0 ||
            (WAYS[way].starts_afresh && !is_first)) {
            continue;
        }
        /* On a large network of the user's, only the first nodes get a turn: each costs a run. */
        const uint32_t end =
            WAYS[way].proposals *
            (WAYS[way].is_per_node ? MIN(self->best->net.nodes, SMALL_GRAPH_MAX_NODES) : 1);
        for (uint32_t next = 0; next < end && may_go_on(self);) {
            TRY(try_batch(self, way, &next, end, error));
        }
        self->number += end;
    }
    *verdict = self->search->verdict;
    return memcmp(self->best, start, case_size(self->about)) == 0
               ? PCO_OK
               : confirm(self, STEP_CONFIRMING, self->best, verdict, error);
}

static pco_status make_passes(shrinking *self, falsification *search, pco_error *error)
{
    for (uint32_t pass = 0; pass < MOST_PASSES; pass++) {
        judgement verdict;
        self->needs_proof = search->verdict.lasting.outcome == PROOF_CYCLE;
        TRY(make_pass(self, search->subject, pass == 0, &verdict, error));
        if (!still_breaks(self, &verdict)) {
            self->depth = JUDGE_FULLY;
            TRY(make_pass(self, search->subject, pass == 0, &verdict, error));
        }
        if (falsification_lacks(search, STEP_CONFIRMING) ||
            memcmp(self->best, search->subject, case_size(self->about)) == 0) {
            break;
        }
        g_free(search->subject);
        search->subject = g_steal_pointer(&self->best);
        search->verdict = verdict;
    }
    return PCO_OK;
}

pco_status falsification_shrink(falsification *self, search_budget *budget, pco_error *error)
{
    shrinking work = {self, &self->about, budget, JUDGE_BRIEFLY, .number = FIRST_NUMBER};
    if (self->verdict.last.breach != BREACH_NONE) {
        TRY(confirm(&work, STEP_PROOF, self->subject, &self->verdict, error));
    }
    /* Shrinking would give up the tightest value. */
    if (self->about.stated->tightest != NULL) {
        return PCO_OK;
    }
    /* There would be no time to confirm a plainer case either. */
    if (falsification_lacks(self, STEP_PROOF)) {
        self->left_out |= OPTION_BIT(STEP_SHRINKING);
        return PCO_OK;
    }
    const pco_plan *given = self->about.given;
    const double each =
        given != NULL ? self->verdict.last.periods * (double)(given->info.links + 1) : 0;
    work.most_runs =
        each > 0 ? LEAST_RUNS + (uint64_t)(MOST_DELIVERIES / fmax(each, 1)) : UINT64_MAX;
    const pco_status status = make_passes(&work, self, error);
    g_free(work.best);
    return status;
}
