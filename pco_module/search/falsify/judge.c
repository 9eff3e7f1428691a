/* A claim says what happens in the end, but a run is finite, and a weak coupling can make a sound
 * rule very slow. So a verdict of not-synchronized is no breach by itself. The arc must also have
 * stopped shrinking: its peak in the last quarter of the run must be no lower than in the second.
 * A run that looks stuck, or nearly so, or off its period, is a suspect. It is made again at ten
 * and then a hundred times the length, and only the longest run counts. A plain random start is
 * still sorting itself out at first, so it gets the second run whenever it is not yet in step. */
#include "search/falsify/falsify.h"

#include "base/error.h"
#include "study/ranking.h"

#include <math.h>

enum {
    /* Rules may idle at first, which says nothing about how fast they are. */
    IDLE_PERIODS = 2,
    /* An arc that lost less than one part in this many over half a run may be stuck. */
    SUSPECT_PARTS = 100,
    /* Random delays shake a stuck arc by up to their own scatter, and one part in this many. */
    SHAKEN_PARTS = 1000,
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

pco_ticks allowed_growth(const pco_plan_info *info)
{
    return MAX(info->tolerance, ROUNDING_TICKS);
}

static bool see_arc(const pco_sample *sample, void *user)
{
    arc_watch *watch = user;
    /* A node that joins or leaves changes the arc through no fault of the rule. */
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
    if (watch->checks_growth && watch->seen->breach == BREACH_NONE &&
        sample->arc > watch->least + allowed_growth(watch->info)) {
        watch->seen->breach = BREACH_GROWTH;
        watch->seen->time = sample->time;
        watch->seen->arc_before = watch->least;
        watch->seen->arc = sample->arc;
        return !watch->ends_at_growth;
    }
    return true;
}

static void weigh_ending(const pco_plan *plan, const arc_watch *watch, uint32_t checks,
                         evidence *seen)
{
    seen->arc_before = watch->quarter_peaks[1];
    seen->arc = watch->quarter_peaks[3];
    const pco_ticks progress = seen->arc_before - seen->arc;
    if (seen->result.storm) {
        seen->breach = (checks & OPTION_BIT(BREACH_SYNC)) != 0 ? BREACH_SYNC : BREACH_NONE;
    } else if (seen->result.verdict == PCO_VERDICT_OFF_PERIOD &&
               (checks & OPTION_BIT(BREACH_PERIOD)) != 0) {
        seen->breach = BREACH_PERIOD;
        seen->is_suspect = true;
    } else if (seen->result.verdict == PCO_VERDICT_NOT_SYNCHRONIZED && seen->arc > ROUNDING_TICKS &&
               (checks & OPTION_BIT(BREACH_SYNC)) != 0) {
        const pco_ticks scatter =
            plan->delay.shape != PCO_SHAPE_FIXED ? plan->delay_horizon - plan->delay_min : 0;
        const pco_ticks shaken = MIN(scatter, seen->arc / SHAKEN_PARTS);
        const bool is_stuck = progress <= MAX(shaken, ROUNDING_TICKS);
        seen->breach = is_stuck ? BREACH_SYNC : BREACH_NONE;
        seen->is_suspect = is_stuck || progress <= seen->arc_before / SUSPECT_PARTS;
    }
}

/* In the field's unit. */
static double bound_limit(const result_bound *self, double period_seconds)
{
    const quantity_units units = self->limit.unit->family;
    const pco_unit unit = self->field->unit;
    const double size = quantity_size(self->limit);
    if (units == UNITS_PLAIN || units == UNITS_PERCENT ||
        (units == UNITS_SECONDS && unit == PCO_UNIT_SECONDS)) {
        return size;
    }
    if (units == UNITS_RADIANS) {
        return pco_to_radians((pco_ticks)self->limit.exact);
    }
    const double periods = units == UNITS_SECONDS ? size / period_seconds : size;
    if (unit == PCO_UNIT_PERIODS) {
        return periods;
    }
    return periods * (unit == PCO_UNIT_SECONDS ? period_seconds : pco_to_radians(PCO_PERIOD));
}

/* An infinite value breaks every bound, and NaN none. */
static bool bound_is_broken(const result_bound *self, double value, double period_seconds)
{
    const double limit = bound_limit(self, period_seconds);
    return isinf(value) || (self->is_upper ? value > limit : value < limit) ||
           (self->is_strict && value == limit);
}

pco_status judge_run(const pco_plan *plan, pco_engine engine, const criteria *wanted,
                     evidence *seen, pco_error *error)
{
    *seen = (evidence){.periods = pco_to_periods(plan->info.duration),
                       .period_seconds = plan->info.period_seconds};
    arc_watch watch = {.info = &plan->info,
                       .checks_growth = (wanted->checks & OPTION_BIT(BREACH_GROWTH)) != 0,
                       .ends_at_growth = wanted->ends_at_growth,
                       .seen = seen};
    g_autoptr(pco_simulation) simulation = NULL;
    TRY(pco_simulation_new(plan, engine, &simulation, error));
    if (wanted->checks != 0) {
        pco_simulation_on_sample(simulation, PCO_PERIOD, PCO_SAMPLE_MOVES, see_arc, &watch);
    }
    const pco_status status = pco_simulation_run(simulation, error);
    if (status != PCO_OK) {
        return status == PCO_STOPPED ? PCO_OK : status;
    }
    seen->result = *pco_simulation_result(simulation);
    seen->lingering = watch.area / (double)MAX(watch.first.arc, plan->info.tolerance);
    for (uint32_t index = 0; index < wanted->bound_count && seen->breach == BREACH_NONE; index++) {
        const result_bound *each = &wanted->bounds[index];
        if (bound_is_broken(each, result_value_or_worst(each->field, &seen->result),
                            seen->period_seconds)) {
            seen->breach = BREACH_BOUND;
            seen->bound = index;
        }
    }
    if (seen->breach == BREACH_NONE) {
        weigh_ending(plan, &watch, wanted->checks, seen);
    }
    return PCO_OK;
}

/* With 0 periods, the run has the scenario's own length. */
static pco_status run_for(pco_scenario *scenario, double periods, pco_engine engine,
                          const criteria *wanted, evidence *seen, pco_error *error)
{
    if (periods > 0) {
        const quantity length = quantity_number(MIN(periods, QUANTITY_MAX_PERIODS));
        TRY(scenario_set_quantity(scenario, NULL, "periods", length, error));
    }
    g_autoptr(pco_plan) plan = NULL;
    TRY(pco_plan_new(scenario, &plan, error));
    return judge_run(plan, engine, wanted, seen, error);
}

static pco_status measure(const pco_field *field, const evidence *seen, double *value,
                          pco_error *error)
{
    *value = result_value_or_worst(field, &seen->result);
    return !isnan(*value)
               ? PCO_OK
               : error_set(error, PCO_UNSUITABLE,
                           "the run has no %s; check periods, warmup and window", field->name);
}

static pco_status find_score(const claim *about, const search_case *subject, const evidence *seen,
                             double *score, pco_error *error)
{
    const search_options *stated = about->stated;
    if (stated->tightest != NULL) {
        return measure(stated->tightest, seen, score, error);
    }
    /* A weak coupling makes any case linger. Unless the score allows for that, the search would
     * only learn to weaken the coupling. */
    *score = stated->bound_count > 0
                 ? -(double)INFINITY
                 : seen->lingering * (claim_frees(about, FREE_COUPLING) ? subject->coupling : 1);
    for (const result_bound *each = stated->bounds; each < stated->bounds + stated->bound_count;
         each++) {
        double value = 0;
        TRY(measure(each->field, seen, &value, error));
        const double limit = bound_limit(each, seen->period_seconds);
        const double excess = (value - limit) / (limit != 0 ? fabs(limit) : 1);
        *score = fmax(*score, 1 + (each->is_upper ? excess : -excess));
    }
    return PCO_OK;
}

/* A cycle proves nothing if the breach was over before the cycle began. So one more run must break
 * the claim too, and it is long enough that all its judged part lies in the cycle. An arc cannot
 * grow for ever, so after a growth the network must stay unsynchronized. */
static pco_status judge_lasting(const claim *about, pco_scenario *scenario, judgement *outcome,
                                pco_error *error)
{
    proof *lasting = &outcome->lasting;
    TRY(proof_find_cycle(scenario, lasting, error));
    if (lasting->outcome != PROOF_CYCLE) {
        return PCO_OK;
    }
    const breach_kind breach = outcome->last.breach;
    const criteria wanted = {.checks = OPTION_BIT(breach == BREACH_GROWTH ? BREACH_SYNC : breach),
                             .bounds = &about->stated->bounds[outcome->last.bound],
                             .bound_count = breach == BREACH_BOUND ? 1 : 0};
    const pco_ticks settled = lasting->since + lasting->length + about->sample->info.window;
    evidence seen;
    TRY(run_for(scenario, 4 * ceil(pco_to_periods(settled)), PCO_ENGINE_NATIVE, &wanted, &seen,
                error));
    lasting->outcome = seen.breach != BREACH_NONE ? PROOF_CYCLE : PROOF_PASSING;
    return PCO_OK;
}

pco_status judge_case(const claim *about, const search_case *subject, pco_engine engine,
                      judge_depth depth, bool seeks_proof, judgement *outcome, pco_error *error)
{
    *outcome = (judgement){0};
    const search_options *stated = about->stated;
    criteria wanted = {about->checks, stated->bounds, stated->bound_count,
                       .ends_at_growth = stated->bound_count == 0 && stated->tightest == NULL};
    evidence *last = &outcome->last;
    g_autoptr(pco_scenario) scenario = NULL;
    TRY(case_scenario(subject, about, &scenario, error));
    const pco_status status = run_for(scenario, 0, engine, &wanted, last, error);
    /* A value in a range may give links that the sample lacks, and so crowd a node. */
    const bool may_crowd =
        case_attackers(subject) > about->sample->local_attackers && claim_frees(about, FREE_RANGES);
    TRY(status == PCO_BAD_INPUT && may_crowd ? PCO_UNSUITABLE : status);
    last->is_suspect |= subject->is_cold && last->breach == BREACH_NONE &&
                        last->result.verdict == PCO_VERDICT_NOT_SYNCHRONIZED &&
                        (about->checks & OPTION_BIT(BREACH_SYNC)) != 0 && !last->result.storm;
    TRY(find_score(about, subject, last, &outcome->score, error));
    outcome->shown_periods = last->periods;
    /* A bound speaks of a run of the scenario's own length. */
    wanted.bound_count = 0;
    for (uint32_t stage = 1; stage < depth && last->is_suspect; stage++) {
        const breach_kind before = last->breach;
        const double periods = LENGTHENING * MAX(last->periods, LEAST_BASE_PERIODS);
        TRY(run_for(scenario, periods, PCO_ENGINE_NATIVE, &wanted, last, error));
        outcome->shown_periods = last->breach == before ? outcome->shown_periods : last->periods;
    }
    return seeks_proof && last->breach != BREACH_NONE
               ? judge_lasting(about, scenario, outcome, error)
               : PCO_OK;
}
