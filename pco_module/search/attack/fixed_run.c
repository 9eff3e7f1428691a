#include "search/attack/fixed_run.h"

#include "base/error.h"
#include "base/quantity.h"
#include "engines/engine.h"
#include "formats/platform.h"

#include <math.h>

static bool note_pulse(const pco_event *event, void *user)
{
    const script_member *member = script_member_at(user, event->node);
    if (member != NULL) {
        g_array_append_vals(member->times, &event->time, 1);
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
static pco_status run_plan(crew *team, const pco_plan *plan, attack_script *recording, damage *done,
                           pco_error *error)
{
    g_autoptr(pco_simulation) simulation = NULL;
    TRY(crew_simulation(team, plan, team->engine, &simulation, error));
    if (recording != NULL) {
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
    crew *team;
    const pco_plan *plan;
    damage done;
} lone_run;

static pco_status run_alone(void *work, uint32_t index, bool *is_hit, pco_error *error)
{
    (void)index;
    lone_run *run = work;
    *is_hit = true;
    return run_plan(run->team, run->plan, NULL, &run->done, error);
}

static attack_script *attackers_of(const pco_plan *plan)
{
    attack_script *own = script_new(plan->info.attackers);
    pco_node_info info;
    for (uint32_t node = 0, member = 0; pco_plan_node(plan, node, &info, sizeof info); node++) {
        if (info.attack != NULL) {
            own->members[member++].node = node;
        }
    }
    return own;
}

pco_status fixed_run_init(fixed_run *self, const pco_scenario *scenario, crew *team,
                          pco_error *error)
{
    *self = (fixed_run){.team = team, .registry = pco_scenario_registry(scenario)};
    TRY(pco_plan_new(scenario, &self->given, error));
    const uint64_t most_periods = engine_simgrid.limits.periods;
    if (self->given->info.duration > (pco_ticks)most_periods * PCO_PERIOD) {
        return error_set(error, PCO_BAD_INPUT,
                         "periods: a search for attacks takes at most %" G_GUINT64_FORMAT
                         ", so that its scripts replay on both engines",
                         most_periods);
    }
    self->own = attackers_of(self->given);
    g_autoptr(pco_scenario) honest = pco_scenario_copy(scenario);
    TRY(pco_scenario_set(honest, "honest", "yes", error));
    TRY(pco_plan_new(honest, &self->honest, error));
    self->actors = scenario_spell_out(self->honest, FIND_PLATFORM);
    g_autoptr(GBytes) platform = find_platform(self->honest);
    TRY(platform_read(FIND_PLATFORM, platform, &self->network, error));
    lone_run run = {.team = team, .plan = self->honest};
    TRY(crew_run_one(team, run_alone, &run, error));
    self->unharmed = run.done.result;
    return PCO_OK;
}

void fixed_run_clear(fixed_run *self)
{
    g_clear_pointer(&self->given, pco_plan_free);
    g_clear_pointer(&self->own, script_free);
    g_clear_pointer(&self->honest, pco_plan_free);
    g_clear_pointer(&self->actors, deployment_free);
    g_clear_pointer(&self->network, pco_topology_free);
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

/* The shortest text is for people, and takes several times as long to find. */
static void add_script(deployment *file, const GArray *times, pco_ticks duration,
                       bool is_for_people)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (uint32_t pulse = 0; pulse < times->len; pulse++) {
        const pco_ticks time = g_array_index(times, pco_ticks, pulse);
        g_string_append(text, pulse > 0 ? "," : "");
        if (is_for_people) {
            g_string_append(text, quantity_ticks_text(time).text);
        } else {
            g_string_append(text, number_rounded(pco_to_periods(time), DBL_DECIMAL_DIG).text);
            g_string_append_c(text, 'T');
        }
    }
    if (times->len == 0) {
        /* A script needs a time, so a silent one gets one after the end. */
        g_string_append(text, quantity_ticks_text(duration + PCO_PERIOD).text);
    }
    deployment_add_property(file, "attack", "script", 0);
    deployment_add_property(file, "times", text->str, 0);
}

/* With a NULL `attack`, the members follow their scripts. */
static pco_status stage(const fixed_run *self, const attack_script *script, const char *attack,
                        bool is_for_people, pco_scenario **scenario, pco_error *error)
{
    g_autoptr(deployment) file = deployment_new();
    for (uint32_t index = 0; index < self->actors->actors->len; index++) {
        const deployment_actor *actor =
            &g_array_index(self->actors->actors, deployment_actor, index);
        /* The scenario's actor comes first, and then the nodes in their order. */
        const script_member *member = index > 0 ? script_member_at(script, index - 1) : NULL;
        deployment_add_actor(file, actor->host, member != NULL ? "attacker" : actor->function, 0);
        for (uint32_t place = 0; place < actor->properties->len; place++) {
            const deployment_property *property =
                &g_array_index(actor->properties, deployment_property, place);
            deployment_add_property(file, property->name, property->value, 0);
        }
        if (member != NULL && attack != NULL) {
            deployment_add_property(file, "attack", attack, 0);
        } else if (member != NULL) {
            add_script(file, member->times, self->honest->info.duration, is_for_people);
        }
    }
    *scenario = pco_scenario_new(self->registry);
    pco_scenario_set_topology(*scenario, self->network);
    return scenario_use_deployment(*scenario, "the attack", file, error);
}

static pco_status plan_script(const fixed_run *self, const attack_script *script,
                              const char *attack, pco_plan **plan, pco_error *error)
{
    g_autoptr(pco_scenario) scenario = NULL;
    TRY(stage(self, script, attack, false, &scenario, error));
    return pco_plan_new(scenario, plan, error);
}

pco_status fixed_run_record(const fixed_run *self, const char *attack, attack_script *script,
                            pco_error *error)
{
    g_autoptr(pco_plan) plan = NULL;
    if (attack != NULL) {
        TRY(plan_script(self, script, attack, &plan, error));
    }
    script_silence(script);
    TRY(run_plan(self->team, plan != NULL ? plan : self->given, script, &(damage){0}, error));
    script_make_stealthy(script, self->honest->info.duration);
    return PCO_OK;
}

pco_status fixed_run_play(const fixed_run *self, const attack_script *script, damage *done,
                          pco_error *error)
{
    g_autoptr(pco_plan) plan = NULL;
    TRY(plan_script(self, script, NULL, &plan, error));
    return run_plan(self->team, plan, NULL, done, error);
}

pco_status fixed_run_spell_out(const fixed_run *self, const attack_script *script,
                               const pco_result *expected, const char *comment, pco_scenario **find,
                               pco_error *error)
{
    g_autoptr(pco_scenario) scenario = NULL;
    TRY(stage(self, script, NULL, true, &scenario, error));
    TRY(find_new(scenario, comment, find, error));
    g_autoptr(pco_plan) plan = NULL;
    TRY(pco_plan_new(*find, &plan, error));
    lone_run run = {.team = self->team, .plan = plan};
    TRY(crew_run_one(self->team, run_alone, &run, error));
    return results_are_equal(&run.done.result, expected)
               ? PCO_OK
               : error_set(error, PCO_FAILED,
                           "the attack does not replay from its files, which is a fault in pco or "
                           "in a plug-in that keeps state of its own");
}
