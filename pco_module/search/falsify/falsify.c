/* From a claim to a counter-example that has been shrunk, spelt out and run on both engines. */
#include "search/search.h"

#include "base/error.h"
#include "engines/engine.h"
#include "search/falsify/claim_search.h"

#include <math.h>

/* Long enough to convince a reader, and short enough for SimGrid to take seconds. */
enum { SHOWN_PERIODS = 100 };

static double periods_to_show(const claim_search *search)
{
    const evidence *seen = &search->verdict.last;
    const double periods = seen->breach == PCO_BREACH_GROWTH
                               ? MAX(search->about->periods, ceil(pco_to_periods(seen->time)) + 1)
                               : MAX(search->verdict.shown_periods, SHOWN_PERIODS);
    return MIN(periods, (double)engine_simgrid.limits.periods);
}

static pco_status spell_out(const claim_search *search, search_record *record, pco_error *error)
{
    record->account = judge_account(&search->verdict.last);
    g_autofree char *comment = g_strdup_printf("A counter-example from pco falsify.\n%s\n%s",
                                               record->claim, record->account);
    g_autoptr(pco_scenario) scenario = NULL;
    TRY(case_scenario(&search->find, search->about, &scenario, error));
    TRY(pco_scenario_set(scenario, "periods", number_exact(periods_to_show(search)).text, error));
    return find_new(scenario, comment, &record->find, error);
}

typedef struct {
    const claim_search *search;
    const pco_plan *plan;
    pco_engine engine;
    evidence seen;
} replay;

static pco_status run_replay(void *work, uint32_t index, bool *is_hit, pco_error *error)
{
    (void)index;
    replay *self = work;
    TRY(judge_run(self->search->team, self->plan, self->engine, self->search->about->stated.checks,
                  false, &self->seen, error));
    *is_hit = self->seen.breach != PCO_BREACH_NONE;
    return PCO_OK;
}

/* Runs the find from its files, on each engine. */
static pco_status check_files(const claim_search *search, search_record *record, pco_error *error)
{
    g_autoptr(pco_plan) plan = NULL;
    TRY(pco_plan_new(record->find, &plan, error));
    replay native = {.search = search, .plan = plan, .engine = PCO_ENGINE_NATIVE};
    TRY(crew_run_one(search->team, run_replay, &native, error));
    record->result = native.seen.result;
    record->falsification.result = &record->result;

    replay simgrid = {.search = search, .plan = plan, .engine = PCO_ENGINE_SIMGRID};
    TRY(crew_run_one(search->team, run_replay, &simgrid, error));
    if (simgrid.seen.breach != native.seen.breach || simgrid.seen.time != native.seen.time ||
        !results_are_equal(&simgrid.seen.result, &native.seen.result)) {
        return error_set(error, PCO_FAILED,
                         "the two engines disagree on a find, which is a fault in pco or in a "
                         "plug-in that keeps state of its own");
    }
    record->falsification.simgrid_periods = simgrid.seen.periods;
    return PCO_OK;
}

/* `status` is that of the exploration. A find is spelt out even after a stop, so as not to lose it.
 */
static pco_status present(claim_search *search, pco_status status, search_record *record,
                          pco_error *error)
{
    pco_falsification *outcome = &record->falsification;
    outcome->first_nodes = search->find.net.nodes;
    outcome->first_attackers = set_size(search->find.attackers);
    status = status == PCO_OK ? claim_search_shrink(search, error) : status;
    if (!search_has_outcome(status)) {
        return status;
    }
    TRY(spell_out(search, record, error));
    outcome->breach = search->verdict.last.breach;
    outcome->account = record->account;
    outcome->family = family_name(search->find.kind);
    outcome->shrinking_runs = search->shrinking_runs;
    outcome->confirmed_periods = search->verdict.last.periods;
    return status == PCO_OK ? check_files(search, record, error) : status;
}

pco_status pco_search_falsify(pco_search *search, const pco_falsification **outcome,
                              pco_error *error)
{
    *outcome = NULL;
    search_begin(search);
    search_record *record = &search->last;
    claim about;
    TRY(claim_init(&about, search->scenario, &search->options, error));
    record->claim = claim_statement(&about);

    claim_search cases = {.team = &search->team, .about = &about};
    pco_status status = claim_search_explore(&cases, error);
    record->falsification = (pco_falsification){
        .claim = record->claim,
        .runs = search->team.runs,
        .runs_with_attackers = cases.runs_with_attackers,
        .unsuitable_runs = cases.unsuitable_runs,
    };
    if (cases.verdict.last.breach != PCO_BREACH_NONE) {
        status = present(&cases, status, record, error);
    }
    *outcome = search_has_outcome(status) ? &record->falsification : NULL;
    return status;
}
