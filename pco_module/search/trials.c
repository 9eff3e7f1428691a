/* A trial with a span finds its own time to settle, from the course of its spread.
 *
 * The run has settled once its spread is down to what it is in the run's last quarter. While the
 * spread is still falling, that moment comes late, so the run is made again with more time. The
 * spread of scattered nodes shows no progress until they suddenly form one group, so such a run
 * gets more time too, as far as the span's patience goes. */
#include "search/trials.h"

#include "base/error.h"
#include "base/words.h"
#include "engines/engine.h"
#include "measures/fields.h"
#include "study/ranking.h"

#include <math.h>

/* Finite, so that a mean still tells how many runs lacked a value. */
static const double HARM_WITHOUT_VALUE = 1e30;

/* A run gets this much more time than it took to settle, as its spread then falls a little more. */
static const double MARGIN = 1.5;

/* The spread has come under a bound once it stays there for a stretch of periods. */
enum { STRETCH = 3, SCATTERED_PARTS = 20, FIRST_WAIT = 64 };

typedef struct {
    const GArray *trials;
    pco_engine engine;
    bool needs_snapshots;
} trial_batch;

GArray *trials_new(void)
{
    return g_array_new(false, false, sizeof(trial));
}

void trials_add(GArray *trials, trial first, uint32_t count, uint32_t runs)
{
    for (uint32_t added = 0; added < count && (runs == 0 || added < runs); added++, first.run++) {
        first.run = runs > 0 ? first.run % runs : first.run;
        g_array_append_val(trials, first);
    }
}

void trial_span_apply(const trial_span *span, const pco_scenario *given, pco_scenario *scenario)
{
    const char *const names[] = {"periods", "window", "warmup"};
    const double values[] = {span->settling + span->window, span->window, span->settling};
    for (uint32_t index = 0; index < (scenario_is_set(given, "warmup") ? 2 : 3); index++) {
        scenario_set_quantity(scenario, NULL, names[index], quantity_number(values[index]), NULL);
    }
}

/* The first period of a stretch under `bound`, or `end`. A period with no beat is under none. */
static size_t first_under(const pco_ticks *course, size_t from, size_t end, pco_ticks bound)
{
    size_t length = 0;
    for (; from < end && length < STRETCH; from++) {
        length = course[from] >= 0 && course[from] < bound ? length + 1 : 0;
    }
    return length == STRETCH ? from - STRETCH : end;
}

/* Returns whether the nodes never formed one group. The last period is not whole. */
static bool read_course(trial *done, const pco_ticks *course, const pco_plan_info *info)
{
    const size_t end = (size_t)MAX(info->duration / PCO_PERIOD - 1, 0);
    const size_t origin = MIN((size_t)done->span.origin, end);
    pco_ticks level = ROUNDING_TICKS;
    for (size_t period = end - (end - origin) / 4; period < end; period++) {
        level = MAX(level, course[period]);
    }
    const size_t start = first_under(course, origin, end, info->tolerance);
    const size_t settled =
        first_under(course, start < end ? start : origin, end, level + level / 8);
    const size_t taken = (settled < end ? settled : start < end ? start : origin) - origin;
    done->needs = (double)origin + ceil(MARGIN * (double)taken) + 1;
    done->has_started = !trial_failed(done) || (start < end && (double)start < done->span.settling);
    size_t breach = (size_t)done->span.settling;
    while (breach <= end && course[breach] < info->tolerance) {
        breach++;
    }
    done->broke_at = done->has_started ? (double)breach : 0;
    return start == end && level > info->rule_period / SCATTERED_PARTS;
}

/* Sets `wanted` to the settling that the next attempt should have. */
static pco_status attempt(const trial_batch *batch, pco_scenario *scenario, trial *done,
                          double *wanted, pco_error *error)
{
    const trial_span *span = &done->span;
    if (span->window > 0) {
        trial_span_apply(span, done->scenario, scenario);
    }
    if (span->window > 0 && !batch->needs_snapshots) {
        scenario_set_quantity(scenario, NULL, "warmup", quantity_number(PLAN_MAX_PERIODS), NULL);
    }
    g_autoptr(pco_plan) plan = NULL;
    g_autoptr(pco_simulation) simulation = NULL;
    TRY(pco_plan_new(scenario, &plan, error));
    /* A strategy only shows the way, so it runs on the fast engine whichever was asked for. */
    const bool is_strategy = done->attack != NULL && done->attack->kind != NULL;
    TRY(pco_simulation_new(plan,
                           is_strategy || span->window > 0 ? PCO_ENGINE_NATIVE : batch->engine,
                           &simulation, error));
    const size_t periods = span->window > 0 ? (size_t)(plan->info.duration / PCO_PERIOD) + 1 : 0;
    g_autofree pco_ticks *course = g_new(pco_ticks, periods);
    for (size_t period = 0; period < periods; period++) {
        course[period] = -1;
    }
    simulation_keep_course(simulation, course);
    TRY(pco_simulation_run(simulation, error));
    done->is_done = true;
    done->result = *pco_simulation_result(simulation);
    done->work += (done->result.deliveries + FIRING_WORK * done->result.pulses) *
                  (attack_is_slow(done->attack) ? SLOW_FACTOR : 1);
    done->period_shift = fabs(done->result.period_ratio - pco_to_periods(plan->info.rule_period));
    done->is_scattered = course != NULL && read_course(done, course, &plan->info);
    const double had = span->settling - span->origin;
    /* A rule with a short period of its own gets as many of those. */
    const double wait =
        ceil((span->patience - span->origin) * fmin(pco_to_periods(plan->info.rule_period), 1));
    if (done->result.storm) {
        *wanted = 0;
    } else if (done->needs > span->settling && !(done->is_scattered && done->attack != NULL)) {
        *wanted = fmin(fmax(done->needs, span->origin + 2 * had), span->limit);
    } else {
        *wanted = done->is_scattered
                      ? span->origin + (2 * had < FIRST_WAIT ? fmin(FIRST_WAIT, wait) : wait)
                      : 0;
    }
    return PCO_OK;
}

static pco_status run_trial(void *work, uint64_t index, GByteArray *output, pco_error *error)
{
    const trial_batch *batch = work;
    trial done = g_array_index(batch->trials, trial, index);
    done.work = 0;
    g_autoptr(pco_scenario) scenario = attack_apply(done.attack, done.scenario);
    TRY(scenario_set_quantity(scenario, NULL, "run", quantity_integer(done.run), error));
    double wanted = done.span.settling;
    do {
        done.span.settling = wanted;
        TRY(attempt(batch, scenario, &done, &wanted, error));
    } while (wanted > done.span.settling);
    output_append(output, &done, sizeof done);
    return PCO_OK;
}

static bool ends_batch(G_GNUC_UNUSED const void *work, const void *output)
{
    return ((const trial *)output)->ends_batch && trial_failed(output);
}

static attacker_kind *kind_of(const GArray *trials, uint32_t index)
{
    const attack *under = index < trials->len ? g_array_index(trials, trial, index).attack : NULL;
    return under != NULL ? under->kind : NULL;
}

pco_status trials_run(search_budget *budget, GArray *trials, const pco_field *goal, bool is_free,
                      pco_error *error)
{
    trial_batch work = {trials, budget->engine,
                        goal == NULL || pco_field_named(NULL, goal->name) == NULL ||
                            words_contain("mean_error order", goal->name)};
    for (;;) {
        for (uint32_t index = trials->len; index-- > 0;) {
            const attacker_kind *kind = kind_of(trials, index);
            if (kind != NULL && kind->failure.status != PCO_OK) {
                g_array_remove_index(trials, index);
            }
        }
        const search_batch batch = {run_trial, &work, trials->len, is_free, ends_batch};
        g_autoptr(GPtrArray) outputs = NULL;
        pco_error failure = {0};
        const pco_status status = budget_run(budget, &batch, &outputs, &failure);
        attacker_kind *failed = kind_of(trials, outputs->len);
        if (failed != NULL && failure.owner == failed->attacker) {
            failed->failure = failure;
            continue;
        }
        g_array_set_size(trials, outputs->len);
        for (uint32_t index = 0; index < outputs->len; index++) {
            trial *done = &g_array_index(trials, trial, index);
            if (outputs->pdata[index] != NULL) {
                *done = *(const trial *)outputs->pdata[index];
                budget->work += done->work;
            } else {
                done->is_unsuitable = true;
                done->period_shift = (double)NAN;
                result_drop_reals(&done->result);
            }
            done->is_done = true;
        }
        return status == PCO_OK ? status : error_copy(error, &failure);
    }
}

double trial_harm(const trial *done, const attack_space *space)
{
    const double harm = space->aims_at_period
                            ? done->period_shift
                            : field_harm(space->goal, pco_field_value(space->goal, &done->result));
    /* Trials differ in length, so a count is taken for each period. */
    const bool is_rate = done->span.window > 0 && space->goal->kind == PCO_FIELD_COUNT;
    return isnan(harm) || done->result.storm || done->is_unsuitable
               ? HARM_WITHOUT_VALUE
               : harm / (is_rate ? done->span.settling + done->span.window : 1);
}

void tally_add(trial_tally *tally, const trial *done, const attack_space *space)
{
    const double harm = trial_harm(done, space);
    if (tally->failures == 0 &&
        (tally->runs == 0 || trial_failed(done) || harm > trial_harm(&tally->worst, space))) {
        tally->worst = *done;
    }
    tally->runs++;
    tally->failures += trial_failed(done);
    tally->unsuitable += done->is_unsuitable;
    tally->moved_runs += done->result.period_moved;
    tally->harm_sum += harm;
    tally->arc = fmax(tally->arc, done->has_started ? done->result.peak_arc : 0);
}
