#include "search/attack/fixed_run.h"

#include "base/error.h"
#include "engines/engine.h"

#include <math.h>

static bool note_pulse(const pco_event *event, void *user)
{
    const attack_script *script = user;
    for (uint32_t member = 0; member < script->count; member++) {
        if (script->nodes[member] == event->node) {
            g_array_append_vals(script->times[member], &event->time, 1);
        }
    }
    return true;
}

/* Adds a logarithm of the arc that is linear between powers of two, and so the same everywhere. */
static bool note_arc(const pco_sample *sample, void *user)
{
    double *openness = user;
    int exponent = 0;
    const double fraction = frexp((double)sample->arc + 1, &exponent);
    *openness += exponent + 2 * fraction;
    return true;
}

/* `recording` may be NULL. */
static pco_status run_scenario(const fixed_run *self, const pco_scenario *scenario,
                               attack_script *recording, damage *done, pco_error *error)
{
    g_autoptr(pco_plan) plan = NULL;
    g_autoptr(pco_simulation) simulation = NULL;
    TRY(pco_plan_new(scenario, &plan, error));
    TRY(pco_simulation_new(plan, self->budget->engine, &simulation, error));
    if (recording != NULL) {
        const node_profile *first = &plan->profiles[plan->profile_of[recording->nodes[0]]];
        recording->lateness = first->lies ? first->claimed_lateness.a : TRUTHFUL;
        pco_simulation_on_event(simulation, PCO_SOURCE_BIT(PCO_SOURCE_ATTACK), note_pulse,
                                recording);
    }
    done->openness = 0;
    pco_simulation_on_sample(simulation, PCO_HALF_PERIOD, 0, note_arc, &done->openness);
    TRY(pco_simulation_run(simulation, error));
    done->result = *pco_simulation_result(simulation);
    return PCO_OK;
}

typedef struct {
    const fixed_run *target;
    const pco_scenario *scenario;
} lone_run;

static pco_status run_alone(void *work, uint64_t index, GByteArray *output, pco_error *error)
{
    (void)index;
    const lone_run *run = work;
    damage done;
    TRY(run_scenario(run->target, run->scenario, NULL, &done, error));
    output_append(output, &done.result, sizeof done.result);
    return PCO_OK;
}

pco_status fixed_run_measure(const fixed_run *self, const pco_scenario *scenario,
                             pco_result *result, pco_error *error)
{
    lone_run run = {self, scenario};
    return budget_run_one(self->budget, run_alone, &run, result, sizeof *result, error);
}

static attack_script *attackers_of(const pco_plan *plan)
{
    attack_script *own = script_new(plan->info.attackers);
    pco_node_info info;
    for (uint32_t node = 0, member = 0; pco_plan_node(plan, node, &info, sizeof info); node++) {
        if (info.attack != NULL) {
            own->nodes[member++] = node;
        }
    }
    return own;
}

pco_status fixed_run_init(fixed_run *self, const pco_scenario *scenario, search_budget *budget,
                          pco_error *error)
{
    *self = (fixed_run){.budget = budget, .given = scenario};
    g_autoptr(pco_plan) given = NULL;
    TRY(pco_plan_new(scenario, &given, error));
    const uint64_t most_periods = engine_simgrid.limits.periods;
    if (given->info.duration > (pco_ticks)most_periods * PCO_PERIOD) {
        return error_set(error, PCO_BAD_INPUT,
                         "periods: a search for attacks takes at most %" G_GUINT64_FORMAT
                         ", so that its scripts replay on both engines",
                         most_periods);
    }
    self->own = attackers_of(given);
    g_autoptr(pco_scenario) honest = pco_scenario_copy(scenario);
    TRY(pco_scenario_set(honest, "honest", "yes", error));
    TRY(pco_plan_new(honest, &self->honest, error));
    self->pinned = scenario_pin(self->honest);
    return fixed_run_measure(self, self->pinned, &self->unharmed, error);
}

void fixed_run_clear(fixed_run *self)
{
    g_clear_pointer(&self->own, script_free);
    g_clear_pointer(&self->honest, pco_plan_free);
    g_clear_pointer(&self->pinned, pco_scenario_free);
}

pco_status fixed_run_admit(const fixed_run *self, uint32_t attackers, pco_error *error)
{
    const uint32_t nodes = self->honest->info.nodes;
    return attackers + 2 <= nodes
               ? PCO_OK
               : error_set(error, PCO_BAD_INPUT,
                           "count %u: two legitimate nodes must be left, and the network has %u "
                           "in all",
                           attackers, nodes);
}

pco_status fixed_run_scenario(const fixed_run *self, const attack_script *script,
                              pco_scenario **scenario, pco_error *error)
{
    *scenario = pco_scenario_copy(self->pinned);
    scenario_set_attackers(*scenario, self->honest, script->nodes, script->count);
    /* Under drift or random delay, stealth takes more than the T/2 that a script keeps. */
    if (script->count > 0 && !scenario_is_set(self->given, "stealthy")) {
        TRY(pco_scenario_set(*scenario, "stealthy", "yes", error));
    }
    static const char LIE[] = "claimed-lateness";
    const typed_value *stated = scenario_value(self->given, LIE);
    if (script->count > 0 && stated != NULL) {
        TRY(scenario_put(*scenario, NULL, stated, error));
    } else if (script->lateness != TRUTHFUL) {
        TRY(scenario_set_quantity(*scenario, NULL, LIE, quantity_ticks(script->lateness), error));
    }
    /* A script needs a time, so a silent one gets one after the end. */
    const pco_ticks too_late = self->honest->info.duration + PCO_PERIOD;
    for (uint32_t member = 0; member < script->count; member++) {
        const char *host = self->honest->network->names[script->nodes[member]];
        const GArray *times = script->times[member];
        TRY(pco_scenario_set_node(*scenario, host, "attack", "script", error));
        TRY(scenario_set_times(*scenario, host, "times",
                               times->len > 0 ? (const void *)times->data : &too_late,
                               MAX(times->len, 1), error));
    }
    return PCO_OK;
}

pco_status fixed_run_record(const fixed_run *self, const pco_scenario *attacked,
                            attack_script *script, pco_error *error)
{
    for (uint32_t member = 0; member < script->count; member++) {
        g_array_set_size(script->times[member], 0);
    }
    TRY(run_scenario(self, attacked, script, &(damage){0}, error));
    script_make_stealthy(script, self->honest->info.duration);
    return PCO_OK;
}

pco_status fixed_run_play(const fixed_run *self, const attack_script *script, damage *done,
                          pco_error *error)
{
    g_autoptr(pco_scenario) scenario = NULL;
    TRY(fixed_run_scenario(self, script, &scenario, error));
    return run_scenario(self, scenario, NULL, done, error);
}
