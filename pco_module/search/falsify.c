/* From a claim to a counter-example that has been shrunk, spelt out and run on both engines. */
#include "search/search.h"

#include "base/error.h"
#include "engines/engine.h"
#include "search/hunt.h"

#include <math.h>

/* Long enough to convince a reader, and short enough for SimGrid to take seconds. */
enum { SHOWN_PERIODS = 100 };

static double periods_to_show(const hunt *quest)
{
    const evidence *seen = &quest->verdict.last;
    const double periods = seen->breach == PCO_BREACH_GROWTH
                               ? MAX(quest->about->periods, ceil(pco_to_periods(seen->time)) + 1)
                               : MAX(quest->verdict.shown_periods, SHOWN_PERIODS);
    return MIN(periods, (double)engine_simgrid.limits.periods);
}

static pco_status spell_out(const hunt *quest, search_record *record, pco_error *error)
{
    record->account = trial_account(&quest->verdict.last);
    g_autofree char *comment = g_strdup_printf("A counter-example from pco falsify.\n%s\n%s",
                                               record->claim, record->account);
    g_autoptr(pco_scenario) scenario = NULL;
    TRY(specimen_scenario(&quest->find, quest->about, &scenario, error));
    TRY(pco_scenario_set(scenario, "periods", number_exact(periods_to_show(quest)).text, error));
    return exhibit_new(scenario, comment, &record->find, error);
}

typedef struct {
    const hunt *quest;
    const pco_plan *plan;
    pco_engine engine;
    evidence seen;
} replay;

static pco_status run_replay(void *work, uint32_t index, bool *is_hit, pco_error *error)
{
    (void)index;
    replay *self = work;
    TRY(trial_watch(self->quest->team, self->plan, self->engine, self->quest->about->stated.checks,
                    false, &self->seen, error));
    *is_hit = self->seen.breach != PCO_BREACH_NONE;
    return PCO_OK;
}

/* Runs the find from its files, on each engine. */
static pco_status check_files(const hunt *quest, search_record *record, pco_error *error)
{
    g_autoptr(pco_plan) plan = NULL;
    TRY(pco_plan_new(record->find, &plan, error));
    replay native = {.quest = quest, .plan = plan, .engine = PCO_ENGINE_NATIVE};
    TRY(crew_run_one(quest->team, run_replay, &native, error));
    record->result = native.seen.result;
    record->falsification.result = &record->result;

    replay simgrid = {.quest = quest, .plan = plan, .engine = PCO_ENGINE_SIMGRID};
    TRY(crew_run_one(quest->team, run_replay, &simgrid, error));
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
static pco_status present(hunt *quest, pco_status status, search_record *record, pco_error *error)
{
    pco_falsification *outcome = &record->falsification;
    outcome->first_nodes = quest->find.net.nodes;
    outcome->first_attackers = set_size(quest->find.attackers);
    status = status == PCO_OK ? hunt_shrink(quest, error) : status;
    if (!search_has_outcome(status)) {
        return status;
    }
    TRY(spell_out(quest, record, error));
    outcome->breach = quest->verdict.last.breach;
    outcome->account = record->account;
    outcome->family = family_name(quest->find.kind);
    outcome->shrinking_runs = quest->shrinking_runs;
    outcome->confirmed_periods = quest->verdict.last.periods;
    return status == PCO_OK ? check_files(quest, record, error) : status;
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

    hunt quest = {.team = &search->team, .about = &about};
    pco_status status = hunt_explore(&quest, error);
    record->falsification = (pco_falsification){
        .claim = record->claim,
        .runs = search->team.runs,
        .runs_with_attackers = quest.runs_with_attackers,
        .unsuitable_runs = quest.unsuitable_runs,
    };
    if (quest.verdict.last.breach != PCO_BREACH_NONE) {
        status = present(&quest, status, record, error);
    }
    *outcome = search_has_outcome(status) ? &record->falsification : NULL;
    return status;
}
