/* Running scenarios under attacks, and the harm that those do. */
#include "search/attack.h"

#include "base/error.h"
#include "measures/fields.h"
#include "study/ranking.h"

#include <math.h>

/* Finite, so that a mean still tells how many runs lacked a value. */
static const double HARM_WITHOUT_VALUE = 1e30;

typedef struct {
    const GArray *trials;
    pco_engine engine;

    /* A worker keeps its last plan, as the runs of one attack come in a row. */
    const trial *planned;
    pco_plan *plan;
    pco_simulation *simulation;
} trial_batch;

GArray *trials_new(void)
{
    return g_array_new(false, false, sizeof(trial));
}

void trials_add(GArray *trials, const pco_scenario *scenario, const attack *under, uint64_t first,
                uint64_t end, void *user)
{
    for (uint64_t run = first; run < end; run++) {
        const trial next = {.scenario = scenario, .attack = under, .run = run, .user = user};
        g_array_append_val(trials, next);
    }
}

static pco_status run_trial(void *work, uint64_t index, GByteArray *output, pco_error *error)
{
    trial_batch *batch = work;
    trial done = g_array_index(batch->trials, trial, index);
    if (batch->planned == NULL || batch->planned->scenario != done.scenario ||
        batch->planned->attack != done.attack) {
        batch->planned = NULL;
        g_clear_pointer(&batch->simulation, pco_simulation_free);
        g_clear_pointer(&batch->plan, pco_plan_free);
        g_autoptr(pco_scenario) attacked = attack_apply(done.attack, done.scenario);
        TRY(pco_plan_new(attacked, &batch->plan, error));
        /* A strategy only shows the way, so it runs on the fast engine whichever was asked for. */
        const bool is_strategy = done.attack != NULL && done.attack->kind != NULL;
        TRY(pco_simulation_new(batch->plan, is_strategy ? PCO_ENGINE_NATIVE : batch->engine,
                               &batch->simulation, error));
        batch->planned = &g_array_index(batch->trials, trial, index);
    }
    pco_simulation_set_run(batch->simulation, done.run);
    TRY(pco_simulation_run(batch->simulation, error));
    done.result = *pco_simulation_result(batch->simulation);
    done.period_shift =
        fabs(done.result.period_ratio - pco_to_periods(batch->plan->info.rule_period));
    output_append(output, &done, sizeof done);
    return PCO_OK;
}

static attacker_kind *kind_of(const GArray *trials, uint32_t index)
{
    const attack *under = index < trials->len ? g_array_index(trials, trial, index).attack : NULL;
    return under != NULL ? under->kind : NULL;
}

pco_status trials_run(search_budget *budget, GArray *trials, bool is_free, pco_error *error)
{
    trial_batch work = {.trials = trials, .engine = budget->engine};
    for (;;) {
        for (uint32_t index = trials->len; index-- > 0;) {
            const attacker_kind *kind = kind_of(trials, index);
            if (kind != NULL && kind->failure.status != PCO_OK) {
                g_array_remove_index(trials, index);
            }
        }
        const search_batch batch = {run_trial, &work, trials->len, .is_free = is_free};
        g_autoptr(GPtrArray) outputs = NULL;
        pco_error failure = {0};
        const pco_status status = budget_run(budget, &batch, &outputs, &failure);
        attacker_kind *failed = kind_of(trials, outputs->len);
        if (failed != NULL && failure.owner == failed->attacker) {
            failed->failure = failure;
            continue;
        }
        for (uint32_t index = 0; index < outputs->len; index++) {
            trial *done = &g_array_index(trials, trial, index);
            if (outputs->pdata[index] != NULL) {
                *done = *(const trial *)outputs->pdata[index];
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
    return isnan(harm) || done->result.storm ? HARM_WITHOUT_VALUE : harm;
}
