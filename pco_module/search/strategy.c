#include "search/strategy.h"

#include "base/error.h"
#include "scenario/export.h"

#include <math.h>
#include <string.h>

static pco_status add_tunables(attacker_kind *kind, const pco_scenario *scenario,
                               const pco_tunable *wishes, uint32_t wish_count, pco_error *error)
{
    const pco_attacker *attacker = kind->attacker;
    for (uint32_t wish = 0; wish < wish_count; wish++) {
        for (uint32_t index = 0; index < attacker->attribute_count; index++) {
            if (strcmp(wishes[wish].name, attacker->attributes[index].name) == 0) {
                TRY(tunables_add(&kind->tunables, scenario, &wishes[wish], error));
            }
        }
    }
    for (uint32_t index = 0; index < attacker->tunable_count; index++) {
        TRY(tunables_add(&kind->tunables, scenario, &attacker->tunables[index], error));
    }
    for (uint32_t index = 0; attacker->tunable_count == 0 && index < attacker->attribute_count;
         index++) {
        tunables_add_whole(&kind->tunables, scenario, &attacker->attributes[index]);
    }
    return PCO_OK;
}

/* Where frames say how late they are, an attacker may choose what they say. */
static void add_lie(attacker_kind *kind, const strategy_space *space, const pco_scenario *scenario)
{
    const pco_ticks stagger = space->network->radio.stagger;
    if (stagger > 0) {
        g_autofree char *values = g_strconcat("0T..", quantity_ticks_text(stagger).text, NULL);
        tunables_add(&kind->tunables, scenario, &(pco_tunable){"claimed-lateness", values}, NULL);
    }
}

static bool is_wanted(const pco_attacker *attacker, const pco_scenario *scenario, const char *only)
{
    if (only != NULL) {
        return strcmp(attacker->name, only) == 0;
    }
    /* Once it is held to stealth, `flood` is `periodic`. */
    return strcmp(attacker->name, "flood") != 0 &&
           !attributes_need_input(attacker->attributes, attacker->attribute_count, scenario);
}

pco_status strategy_space_add_attackers(strategy_space *space, const pco_scenario *scenario,
                                        const char *only, const pco_tunable *wishes,
                                        uint32_t wish_count, pco_error *error)
{
    space->kinds = g_array_new(false, false, sizeof(attacker_kind));
    const pco_registry *registry = pco_scenario_registry(scenario);
    const pco_attacker *attacker = NULL;
    for (uint32_t index = 0; (attacker = pco_registry_attacker(registry, index)) != NULL; index++) {
        if (is_wanted(attacker, scenario, only)) {
            attacker_kind kind = {.attacker = attacker, .tunables.is_fine = true};
            const pco_status status = add_tunables(&kind, scenario, wishes, wish_count, error);
            add_lie(&kind, space, scenario);
            g_array_append_val(space->kinds, kind);
            TRY(status);
        }
    }
    return PCO_OK;
}

void strategy_space_clear(strategy_space *space)
{
    for (uint32_t index = 0; space->kinds != NULL && index < space->kinds->len; index++) {
        tunables_clear(&strategy_kind(space, index)->tunables);
        g_free(strategy_kind(space, index)->failure);
    }
    g_clear_pointer(&space->kinds, g_array_unref);
}

bool scenario_is_set_by_call(const pco_scenario *scenario, const char *name)
{
    const scenario_call *call = NULL;
    for (uint32_t index = 0; (call = scenario_call_at(scenario, index)) != NULL; index++) {
        if (g_strcmp0(call->name, name) == 0) {
            return true;
        }
    }
    return false;
}

double strategy_period_tolerance(const pco_scenario *scenario, const pco_plan_info *info)
{
    return scenario_is_set(scenario, "period-tolerance") ? pco_to_periods(info->period_tolerance)
                                                         : 0.01;
}

double strategy_harm(const strategy_space *space, const pco_result *result)
{
    const double harm = space->harm(result, space->user);
    return isnan(harm) || result->storm ? HARM_WITHOUT_VALUE : harm;
}

double period_of(const pco_result *result)
{
    return pco_field_value(pco_field_named(NULL, "period_ratio"), result);
}

double period_move(double period, double unharmed_period)
{
    if (isnan(unharmed_period)) {
        return 0;
    }
    return isnan(period) ? 1 : fabs(period / unharmed_period - 1);
}

size_t strategy_size(const strategy_space *space)
{
    return sizeof(strategy) + space->count * sizeof(uint32_t);
}

pco_scenario *strategy_apply(const strategy_space *space, const strategy *attack,
                             const pco_scenario *scenario, GString *words)
{
    g_autoptr(GString) unused = g_string_new(NULL);
    words = words != NULL ? words : unused;
    const attacker_kind *kind = strategy_kind(space, attack->kind);
    pco_scenario *attacked = pco_scenario_copy(scenario);
    if (!space->keeps_places) {
        scenario_set_attackers(attacked, space->network, attack->nodes, space->count);
    }
    pco_scenario_set(attacked, "attack", kind->attacker->name, NULL);
    if (!scenario_is_set(scenario, "stealthy")) {
        pco_scenario_set(attacked, "stealthy", "yes", NULL);
    }
    g_string_append(words, kind->attacker->name);
    tunables_apply(&kind->tunables, &attack->point, attacked, words);
    for (uint32_t member = 0; member < space->count; member++) {
        g_string_append_printf(words, " %u", attack->nodes[member]);
    }
    return attacked;
}

/* The kind of the trial's attacker, if the failure names that, and not the rule. */
static attacker_kind *kind_at_fault(const strategy_space *space, const trial *failed,
                                    const char *message)
{
    const char *name = pco_scenario_get(failed->scenario, "attack");
    g_autofree char *mention = g_strdup_printf("attacker '%s'", name);
    for (uint32_t index = 0; strstr(message, mention) != NULL && index < space->kinds->len;
         index++) {
        if (strcmp(strategy_kind(space, index)->attacker->name, name) == 0) {
            return strategy_kind(space, index);
        }
    }
    return NULL;
}

static bool is_left_out(const strategy_space *space, const trial *next)
{
    for (uint32_t index = 0; index < space->kinds->len; index++) {
        const attacker_kind *kind = strategy_kind(space, index);
        if (kind->failure != NULL &&
            strcmp(kind->attacker->name, pco_scenario_get(next->scenario, "attack")) == 0) {
            return true;
        }
    }
    return false;
}

pco_status strategy_trials_run(strategy_space *space, trial_runner *runner, GArray *trials,
                               pco_error *error)
{
    for (;;) {
        for (uint32_t index = trials->len; index-- > 0;) {
            if (is_left_out(space, &g_array_index(trials, trial, index))) {
                g_array_remove_index(trials, index);
            }
        }
        pco_error failure = {0};
        const pco_status status = trials_run(runner, trials, &failure);
        const trial *failed = trials_first_undone(trials);
        attacker_kind *kind = status == PCO_OK || status == PCO_STOPPED || failed == NULL
                                  ? NULL
                                  : kind_at_fault(space, failed, failure.message);
        if (kind == NULL) {
            return status == PCO_OK ? status : error_set(error, status, "%s", failure.message);
        }
        kind->failure = g_strdup(failure.message);
    }
}
