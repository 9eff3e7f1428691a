#include "search/falsify/falsify.h"

#include "base/error.h"
#include "engines/engine.h"

#include <math.h>

/* Long enough to convince a reader, and short enough for SimGrid to take seconds. */
enum { SHOWN_PERIODS = 100 };

static pco_status keep_find(pco_search *search, pco_error *error)
{
    const claim_search *cases = &search->last.cases;
    const evidence *seen = &cases->verdict.last;
    g_autoptr(pco_scenario) scenario = NULL;
    TRY(case_scenario(cases->find, &cases->about, &scenario, error));
    /* A bound, and the tightest value, speak of a run of the scenario's own length. */
    if (seen->breach != PCO_BREACH_NONE && seen->breach != PCO_BREACH_BOUND) {
        const double own = pco_to_periods(cases->about.sample->info.duration);
        const double periods = seen->breach == PCO_BREACH_GROWTH
                                   ? MAX(own, ceil(pco_to_periods(seen->time)) + 1)
                                   : MAX(cases->verdict.shown_periods, SHOWN_PERIODS);
        const double shown = MIN(periods, (double)engine_simgrid.limits.periods);
        TRY(scenario_set_quantity(scenario, NULL, "periods", quantity_number(shown), error));
    }
    return search_keep(search, scenario, error);
}

typedef struct {
    const search_record *record;
    pco_engine engine;
} replay;

static pco_status run_replay(void *work, uint64_t index, GByteArray *output, pco_error *error)
{
    (void)index;
    const replay *self = work;
    const claim *about = &self->record->cases.about;
    const criteria wanted = {about->checks, about->stated->bounds, about->stated->bound_count,
                             .ends_at_growth = false};
    evidence seen;
    TRY(judge_run(self->record->plan, self->engine, &wanted, &seen, error));
    output_append(output, &seen, sizeof seen);
    return PCO_OK;
}

/* Runs the find from its files, on each engine that can take it. */
static pco_status check_files(pco_search *search, pco_error *error)
{
    search_record *record = &search->last;
    const evidence *found = &record->cases.verdict.last;
    evidence native;
    TRY(budget_run_one(&search->budget, run_replay, &(replay){record, PCO_ENGINE_NATIVE}, &native,
                       sizeof native, error));
    record->result = native.result;
    record->falsification.result = &record->result;

    evidence simgrid = native;
    g_autoptr(pco_simulation) admitted = NULL;
    if (pco_simulation_new(record->plan, PCO_ENGINE_SIMGRID, &admitted, &record->simgrid_refusal) ==
        PCO_OK) {
        TRY(budget_run_one(&search->budget, run_replay, &(replay){record, PCO_ENGINE_SIMGRID},
                           &simgrid, sizeof simgrid, error));
        record->falsification.simgrid_periods = simgrid.periods;
    }
    const bool is_same_run = native.periods == found->periods && found->breach != PCO_BREACH_GROWTH;
    return simgrid.breach == native.breach && simgrid.time == native.time &&
                   pco_result_equal(&simgrid.result, &native.result) &&
                   (!is_same_run || pco_result_equal(&native.result, &found->result))
               ? PCO_OK
               : error_set(
                     error, PCO_FAILED,
                     "a find does not replay from its files on both engines, which is a fault "
                     "in pco or in a plug-in that keeps state of its own");
}

/* `status` is that of the exploration. A find is spelt out even after a stop, so as not to lose it.
 */
static pco_status conclude(pco_search *search, pco_status status, pco_error *error)
{
    claim_search *cases = &search->last.cases;
    pco_falsification *outcome = &search->last.falsification;
    outcome->first_nodes = cases->find->net.nodes;
    outcome->first_attackers = case_attackers(cases->find) + cases->about.sample->info.attackers;
    if (status == PCO_OK && cases->verdict.last.breach != PCO_BREACH_NONE) {
        status = claim_search_confirm(cases, &search->budget, error);
    }
    /* Shrinking would give up the tightest value. */
    if (status == PCO_OK && search->options.tightest == NULL) {
        status = claim_search_shrink(cases, &search->budget, error);
    }
    if (!search_has_outcome(status)) {
        return status;
    }
    TRY(keep_find(search, error));
    outcome->breach = cases->verdict.last.breach;
    outcome->family = family_name(cases->find->kind);
    outcome->shrinking_runs = cases->shrinking_runs;
    outcome->confirmed_periods = cases->verdict.last.periods;
    outcome->proved = cases->verdict.lasting.outcome == PROOF_CYCLE;
    return status == PCO_OK ? check_files(search, error) : status;
}

pco_status search_falsify(pco_search *search, pco_error *error)
{
    claim_search *cases = &search->last.cases;
    TRY(claim_init(&cases->about, search->scenario, &search->options, error));
    const pco_status status = claim_search_explore(cases, &search->budget, error);
    const uint64_t runs = search->budget.runs;
    search->last.falsification = (pco_falsification){
        .runs = runs,
        .runs_with_attackers = cases->runs_with_attackers,
        .unsuitable_runs = cases->unsuitable_runs,
        .tightest = cases->tightest,
    };
    if (status == PCO_OK && runs == cases->unsuitable_runs) {
        return runs == 0 ? budget_fail_unspent(&search->budget, error)
                         : error_set(error, PCO_FAILED,
                                     "the search tested nothing, as no case could be judged: %s",
                                     cases->objection.message);
    }
    return cases->find != NULL && search_has_outcome(status) ? conclude(search, status, error)
                                                             : status;
}
