/* The search for a counter-example goes in rounds of 256 cases, each judged by a run.
 *
 * The first cases are plain random starts, as most rules that fail do so there, and on the user's
 * network a few of the later ones are too. After those, every other case is the next of the sweeps
 * in structure.c, for as long as those last. Half of the rest are drawn at random. The other half
 * are small changes to earlier cases that came near to a breach: those whose result was close to
 * its bound, or whose arc shrank slowly.
 *
 * Sixteen cases are kept as parents. A new case competes with just one of them, in turn, so that
 * one kind of case cannot take over at once. A kept case's score fades, so that a dead end gives
 * way.
 *
 * The first breach ends the search, unless it is for the tightest value. The case is then shrunk,
 * written out as files, and run from those on both engines. */
#include "search/falsify/falsify.h"

#include "base/error.h"
#include "engines/engine.h"

#include <math.h>

enum { ROUND_SIZE = 256, KEPT_CASES = 16, PLAIN_FIRST = 32, PLAIN_EVERY = 16 };

/* A find's run is long enough to convince a reader, and short enough for SimGrid to take seconds.
 */
enum { SHOWN_PERIODS = 100 };

/* The share of its score that a kept case loses in each round. */
static const double FADING = 0.01;

typedef struct {
    search_case *subject;
    double score;
} kept_case;

typedef struct {
    falsification *search;
    const search_budget *budget;
    uint64_t first_number;        /* of this round */
    structure places[ROUND_SIZE]; /* with 0 nodes where the case is a random one */
    kept_case kept[KEPT_CASES];
    uint64_t offered; /* how many cases have competed for those places */
} exploration;

/* The better of two kept cases. In a search for the tightest value, it is often the best so far. */
static const search_case *choose_parent(const exploration *self, rng *random)
{
    if (self->search->subject != NULL && rng_one_in(random, 3)) {
        return self->search->subject;
    }
    const uint32_t count = (uint32_t)MIN(self->offered, KEPT_CASES);
    const kept_case *first = &self->kept[rng_below(random, count)];
    const kept_case *second = &self->kept[rng_below(random, count)];
    return first->score >= second->score ? first->subject : second->subject;
}

static search_case *make_case(const exploration *self, uint64_t index)
{
    const claim *about = &self->search->about;
    const uint64_t number = self->first_number + index;
    rng random = rng_for(about->sample->info.seed, number);
    if (number < PLAIN_FIRST || (about->given != NULL && number % PLAIN_EVERY == 0)) {
        return case_draw_plain(about, &random);
    }
    if (self->places[index].nodes > 0) {
        return structure_case(&self->places[index], about, &random);
    }
    return self->offered == 0 || rng_one_in(&random, 2)
               ? case_draw(about, &random)
               : case_vary(choose_parent(self, &random), about, &random);
}

/* The output is the judgement, and then the case. */
static pco_status try_case(void *work, uint64_t index, GByteArray *output, pco_error *error)
{
    const exploration *self = work;
    const claim *about = &self->search->about;
    g_autofree search_case *subject = make_case(self, index);
    judgement outcome;
    TRY(judge_case(about, subject, self->budget->engine, JUDGE_FULLY, false, &outcome, error));
    output_append(output, &outcome, sizeof outcome);
    output_append(output, subject, case_size(about));
    return PCO_OK;
}

static bool ends_search(const void *work, const void *output)
{
    const exploration *self = work;
    const judgement *outcome = output;
    return self->search->about.stated->tightest != NULL ? isinf(outcome->score) != 0
                                                        : outcome->last.breach != BREACH_NONE;
}

/* A case with a breach is a better find than any without, whatever their values. */
static void consider_as_find(falsification *self, const judgement *outcome,
                             const search_case *subject)
{
    const bool has_breach = outcome->last.breach != BREACH_NONE;
    const bool had_breach = self->verdict.last.breach != BREACH_NONE;
    bool is_better = has_breach;
    if (self->about.stated->tightest != NULL) {
        self->tightest = fmax(self->tightest, outcome->score);
        is_better = has_breach != had_breach
                        ? has_breach
                        : self->subject == NULL || outcome->score > self->verdict.score;
    }
    if (is_better) {
        g_free(self->subject);
        self->subject = case_copy(subject, &self->about);
        self->verdict = *outcome;
    }
}

static void consider(exploration *self, const judgement *outcome)
{
    falsification *search = self->search;
    const search_case *subject = (const search_case *)(outcome + 1);
    search->runs_with_attackers +=
        case_attackers(subject) + search->about.sample->info.attackers > 0 ? 1 : 0;
    consider_as_find(search, outcome, subject);
    if (subject->net.nodes > case_most_drawn_nodes(&search->about)) {
        return;
    }
    kept_case *kept = &self->kept[self->offered++ % KEPT_CASES];
    if (kept->subject == NULL || outcome->score >= kept->score) {
        g_free(kept->subject);
        *kept = (kept_case){case_copy(subject, &search->about), outcome->score};
    }
}

/* Fills in the places of the first `count` cases of a round, and returns how many there are. */
static uint32_t take_places(exploration *self, structure_cursor *cursor, uint32_t count)
{
    uint32_t taken = 0;
    for (uint32_t index = 0; index < count; index++) {
        self->places[index].nodes = 0;
        if (index % 2 == 1 && self->first_number + index >= PLAIN_FIRST &&
            structure_take(cursor, &self->search->about, &self->places[index])) {
            taken++;
        }
    }
    return taken;
}

static pco_status run_round(exploration *self, search_budget *budget, bool *is_over,
                            pco_error *error)
{
    falsification *search = self->search;
    structure_cursor ahead = search->sweeps;
    self->first_number = budget->runs;
    take_places(self, &ahead, ROUND_SIZE);
    const search_batch batch = {try_case, self, ROUND_SIZE, .is_hit = ends_search};
    g_autoptr(GPtrArray) outputs = NULL;
    const pco_status status = budget_run(budget, &batch, &outputs, error);
    /* The sweeps have come only as far as the cases that were run. */
    search->structured_runs += take_places(self, &search->sweeps, outputs->len);
    for (kept_case *kept = self->kept; kept < self->kept + KEPT_CASES; kept++) {
        kept->score -= FADING * fabs(kept->score);
    }
    for (uint32_t index = 0; index < outputs->len; index++) {
        if (outputs->pdata[index] == NULL) {
            search->unsuitable_runs++;
            continue;
        }
        consider(self, outputs->pdata[index]);
        *is_over = ends_search(self, outputs->pdata[index]);
    }
    return status;
}

static pco_status explore(falsification *self, search_budget *budget, pco_error *error)
{
    exploration state = {.search = self, .budget = budget};
    self->sweeps = structure_begin(&self->about);
    self->tightest = (double)NAN;
    pco_status status = PCO_OK;
    for (bool is_over = false; status == PCO_OK && !is_over && budget_remains(budget);) {
        status = run_round(&state, budget, &is_over, error);
    }
    for (uint32_t index = 0; index < KEPT_CASES; index++) {
        g_free(state.kept[index].subject);
    }
    return status;
}

static pco_status keep_find(pco_search *search, falsification *self, pco_error *error)
{
    const evidence *seen = &self->verdict.last;
    g_autoptr(pco_scenario) scenario = NULL;
    TRY(case_scenario(self->subject, &self->about, &scenario, error));
    /* A bound, and the tightest value, speak of a run of the scenario's own length. */
    if (seen->breach != BREACH_NONE && seen->breach != BREACH_BOUND) {
        const double own = pco_to_periods(self->about.sample->info.duration);
        const double periods = seen->breach == BREACH_GROWTH
                                   ? MAX(own, ceil(pco_to_periods(seen->time)) + 1)
                                   : MAX(self->verdict.shown_periods, SHOWN_PERIODS);
        const double shown = MIN(periods, (double)engine_simgrid.limits.periods);
        TRY(scenario_set_quantity(scenario, NULL, "periods", quantity_number(shown), error));
    }
    /* To write a large network and read it back is slow, so that is left to the replay. */
    g_autoptr(pco_plan) plan = NULL;
    TRY(pco_plan_new(scenario, &plan, error));
    self->find = g_new(search_find, 1);
    *self->find = (search_find){.folder = "", .scenario = scenario_pin(plan)};
    g_ptr_array_add(search->finds, self->find);
    return pco_plan_new(self->find->scenario, &self->find->plan, error);
}

/* Task 0 runs on the native engine, and task 1 on SimGrid. */
static pco_status replay(void *work, uint64_t index, GByteArray *output, pco_error *error)
{
    pco_search *search = work;
    const falsification *self = search->outcome;
    search_find *read_back = NULL;
    TRY(search_keep(search, self->find->scenario, "", &read_back, error));
    const search_options *stated = self->about.stated;
    const criteria wanted = {self->about.checks, stated->bounds, stated->bound_count,
                             .ends_at_growth = false};
    evidence seen;
    TRY(judge_run(read_back->plan, index == 0 ? PCO_ENGINE_NATIVE : PCO_ENGINE_SIMGRID, &wanted,
                  &seen, error));
    output_append(output, &seen, sizeof seen);
    return PCO_OK;
}

/* Runs the find from its files, on each engine that can take it. */
static pco_status check_files(pco_search *search, falsification *self, pco_error *error)
{
    g_autoptr(pco_simulation) admitted = NULL;
    pco_simulation_new(self->find->plan, PCO_ENGINE_SIMGRID, &admitted, &self->simgrid_refusal);
    const search_batch batch = {replay, search, .count = admitted != NULL ? 2 : 1};
    g_autoptr(GPtrArray) outputs = NULL;
    TRY(falsification_run(self, &search->budget, STEP_SIMGRID, &batch, &outputs, error));
    if (outputs->len == 0) {
        self->left_out |= OPTION_BIT(STEP_REPLAY);
        return PCO_OK;
    }
    const evidence *found = &self->verdict.last;
    const evidence *native = outputs->pdata[0];
    const evidence *other = outputs->pdata[outputs->len - 1];
    if (native == NULL || other == NULL || other->breach != native->breach ||
        other->time != native->time || !pco_result_equal(&other->result, &native->result) ||
        (native->periods == found->periods && found->breach != BREACH_GROWTH &&
         !pco_result_equal(&native->result, &found->result))) {
        return error_set(error, PCO_FAILED,
                         "a find does not replay from its files on both engines, which is a fault "
                         "in pco or in a plug-in that keeps state of its own");
    }
    self->find->result = native->result;
    self->has_result = true;
    self->simgrid_periods = outputs->len > 1 ? other->periods : 0;
    return PCO_OK;
}

static pco_status falsify(pco_search *search, falsification *self, pco_error *error)
{
    search_budget *budget = &search->budget;
    pco_status status = explore(self, budget, error);
    if (status == PCO_OK && budget->runs == self->unsuitable_runs) {
        return budget->runs == 0
                   ? budget_fail_unspent(budget, error)
                   : error_set(error, PCO_FAILED,
                               "the search tested nothing, as no case could be judged: %s",
                               budget->objection.message);
    }
    if (self->subject == NULL) {
        return status;
    }
    self->found_at = (double)(g_get_monotonic_time() - budget->started) / G_USEC_PER_SEC;
    self->first_nodes = self->subject->net.nodes;
    self->first_attackers = case_attackers(self->subject) + self->about.sample->info.attackers;
    status = status == PCO_OK ? falsification_shrink(self, budget, error) : status;
    /* A find is kept even after a stop, so as not to lose it. */
    TRY(search_end(search, status) ? keep_find(search, self, error) : status);
    return status == PCO_OK ? check_files(search, self, error) : status;
}

static void falsification_clear(void *memory)
{
    falsification *self = memory;
    claim_clear(&self->about);
    g_free(self->subject);
}

pco_status pco_search_falsify(pco_search *search, pco_error *error)
{
    REQUIRE(search != NULL, error);
    falsification *self = search_begin(search, SEARCH_FALSIFY, sizeof *self, falsification_clear);
    TRY(claim_init(&self->about, search, error));
    const pco_status status = falsify(search, self, error);
    search_end(search, status);
    return status;
}
