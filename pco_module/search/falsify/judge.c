#include "search/falsify/judge.h"

#include "base/error.h"
#include "base/quantity.h"
#include "scenario/plan.h"
#include "scenario/scenario.h"

#include <math.h>

enum {
    /* Rounding to ticks moves an arc by less than this, in a run of any length. */
    ROUNDING_TICKS = 64,
    /* Rules may idle at first, which says nothing about how fast they are. */
    IDLE_PERIODS = 2,
    /* An arc that lost less than one part in this many over half a run may be stuck. */
    SUSPECT_PARTS = 100,
    LEAST_BASE_PERIODS = 30,
    LENGTHENING = 10
};

typedef struct {
    const pco_plan_info *info;
    bool checks_growth;
    bool ends_at_growth;
    evidence *seen;
    pco_sample first;
    pco_sample previous;
    pco_ticks least;
    pco_ticks quarter_peaks[4];
    double area;
} arc_watch;

static bool see_arc(const pco_sample *sample, void *user)
{
    arc_watch *watch = user;
    /* Only the arc of one set of nodes can be said to grow. */
    if (sample->legitimate != watch->previous.legitimate) {
        watch->first = *sample;
        watch->least = sample->arc;
    }
    if (watch->previous.time >= IDLE_PERIODS * PCO_PERIOD) {
        watch->area +=
            (double)watch->previous.arc * pco_to_periods(sample->time - watch->previous.time);
    }
    watch->previous = *sample;
    pco_ticks *peak = &watch->quarter_peaks[sample->time / (watch->info->duration / 4 + 1)];
    *peak = MAX(*peak, sample->arc);
    watch->least = MIN(watch->least, sample->arc);
    if (watch->checks_growth && watch->seen->breach == PCO_BREACH_NONE &&
        sample->arc > watch->least + MAX(watch->info->tolerance, ROUNDING_TICKS)) {
        watch->seen->breach = PCO_BREACH_GROWTH;
        watch->seen->time = sample->time;
        watch->seen->arc_before = watch->least;
        watch->seen->arc = sample->arc;
        return !watch->ends_at_growth;
    }
    return true;
}

/* Slow is not stuck: the last quarter of the run must be no better than the second. */
static void weigh_ending(const arc_watch *watch, uint32_t checks, evidence *seen)
{
    seen->arc_before = watch->quarter_peaks[1];
    seen->arc = watch->quarter_peaks[3];
    const pco_ticks progress = seen->arc_before - seen->arc;
    if (seen->result.verdict == PCO_VERDICT_OFF_PERIOD &&
        (checks & OPTION_BIT(PCO_BREACH_PERIOD)) != 0) {
        seen->breach = PCO_BREACH_PERIOD;
        seen->is_suspect = true;
    } else if (seen->result.verdict == PCO_VERDICT_NOT_SYNCHRONIZED && seen->arc > ROUNDING_TICKS &&
               (checks & OPTION_BIT(PCO_BREACH_SYNC)) != 0) {
        const bool is_stuck = progress <= ROUNDING_TICKS && seen->arc >= watch->info->tolerance;
        seen->breach = is_stuck ? PCO_BREACH_SYNC : PCO_BREACH_NONE;
        seen->is_suspect = is_stuck || progress <= seen->arc_before / SUSPECT_PARTS;
    }
}

pco_status judge_run(crew *team, const pco_plan *plan, pco_engine engine, uint32_t checks,
                     bool ends_at_growth, evidence *seen, pco_error *error)
{
    *seen = (evidence){.periods = pco_to_periods(plan->info.duration)};
    arc_watch watch = {.info = &plan->info,
                       .checks_growth = (checks & OPTION_BIT(PCO_BREACH_GROWTH)) != 0,
                       .ends_at_growth = ends_at_growth,
                       .seen = seen};
    g_autoptr(pco_simulation) simulation = NULL;
    TRY(crew_simulation(team, plan, engine, &simulation, error));
    pco_simulation_on_sample(simulation, PCO_PERIOD, PCO_SAMPLE_MOVES, see_arc, &watch);
    const pco_status status = pco_simulation_run(simulation, error);
    if (status != PCO_OK) {
        return ends_at_growth && seen->breach == PCO_BREACH_GROWTH ? PCO_OK : status;
    }
    seen->result = *pco_simulation_result(simulation);
    seen->lingering = watch.area / (double)MAX(watch.first.arc, plan->info.tolerance);
    if (seen->breach == PCO_BREACH_NONE) {
        weigh_ending(&watch, checks, seen);
    }
    return PCO_OK;
}

static pco_status run_for(crew *team, const claim *about, pco_scenario *scenario, uint32_t stage,
                          evidence *seen, pco_error *error)
{
    if (stage > 0) {
        double periods = MAX(about->periods, LEAST_BASE_PERIODS);
        for (uint32_t step = 0; step < stage; step++) {
            periods = MIN(periods * LENGTHENING, QUANTITY_MAX_PERIODS);
        }
        TRY(pco_scenario_set(scenario, "periods", number_exact(periods).text, error));
    }
    g_autoptr(pco_plan) plan = NULL;
    TRY(pco_plan_new(scenario, &plan, error));
    return judge_run(team, plan, stage == 0 ? team->engine : PCO_ENGINE_NATIVE,
                     about->stated.checks, true, seen, error);
}

pco_status judge_case(crew *team, const claim *about, const search_case *subject, judge_depth depth,
                      judgement *outcome, pco_error *error)
{
    *outcome = (judgement){0};
    evidence *last = &outcome->last;
    g_autoptr(pco_scenario) scenario = NULL;
    TRY(case_scenario(subject, about, &scenario, error));
    const pco_status status = run_for(team, about, scenario, 0, last, error);
    if (status != PCO_OK) {
        outcome->is_unsuitable = status == PCO_UNSUITABLE;
        return outcome->is_unsuitable ? PCO_OK : status;
    }
    /* Otherwise the search would only learn to weaken the coupling. */
    outcome->slowness = last->lingering * (about->fixes_coupling ? MILLION : subject->coupling);
    outcome->shown_periods = last->periods;
    for (uint32_t stage = 1; stage < depth && last->is_suspect; stage++) {
        const pco_breach before = last->breach;
        TRY(run_for(team, about, scenario, stage, last, error));
        outcome->shown_periods = last->breach == before ? outcome->shown_periods : last->periods;
    }
    return PCO_OK;
}

char *judge_account(const evidence *seen)
{
    const number_text arc = number_rounded(pco_to_radians(seen->arc), 7);
    const number_text periods = number_exact(seen->periods);
    if (seen->breach == PCO_BREACH_GROWTH) {
        return g_strdup_printf("The arc grows from %s to %s rad, %s periods into the run.",
                               number_rounded(pco_to_radians(seen->arc_before), 7).text, arc.text,
                               number_rounded(pco_to_periods(seen->time), 7).text);
    }
    if (seen->breach == PCO_BREACH_SYNC) {
        return g_strdup_printf("The network does not synchronize: after %s periods its arc still "
                               "reaches %s rad, and is not shrinking.",
                               periods.text, arc.text);
    }
    if (isnan(seen->result.period_ratio)) {
        return g_strdup_printf("The phases agree, but after %s periods the nodes no longer fire.",
                               periods.text);
    }
    return g_strdup_printf("The phases agree, but after %s periods the firing intervals are off, "
                           "with a mean of %s T.",
                           periods.text, number_rounded(seen->result.period_ratio, 7).text);
}
