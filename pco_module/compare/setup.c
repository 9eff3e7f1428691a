/* From the options of a comparison to its network, its attackers and its rules. */
#include "base/error.h"
#include "compare/compare.h"
#include "config/registry.h"
#include "scenario/export.h"

#include <string.h>

/* For a rule that declares nothing. */
static const pco_tunable COUPLING = {"coupling", "0.01..1"};

static pco_status refuse_own_rules(const pco_scenario *scenario, pco_error *error)
{
    const scenario_call *given = NULL;
    for (uint32_t index = 0; (given = scenario_entry_at(scenario, index)) != NULL; index++) {
        if (given->host != NULL && g_strcmp0(given->name, "rule") == 0) {
            error_set(error, PCO_BAD_INPUT,
                      "a comparison gives each rule to all nodes, so none may have its own");
            return entry_blame(given, PCO_BAD_INPUT, error);
        }
    }
    return PCO_OK;
}

/* The time to synchronize must mean the same for every rule, and be one that a network with delay
 * or drift can have. */
static void set_verdict(pco_scenario *scenario, const pco_plan_info *info)
{
    if (!scenario_is_set(scenario, "judge")) {
        pco_scenario_set(scenario, "judge", "spread", NULL);
    }
    if (!scenario_is_set(scenario, "tolerance") && !info->is_ideal) {
        pco_scenario_set(scenario, "tolerance", "0.01T", NULL);
    }
    /* The ranking judges the period by itself. */
    if (!scenario_is_set(scenario, "period-tolerance")) {
        pco_scenario_set(scenario, "period-tolerance", "1T", NULL);
    }
}

/* A plan warns of these where nothing uses them. */
static bool belongs_to_entrant(const scenario_call *given, const void *scenario)
{
    if (given->name == NULL) {
        return false;
    }
    const pco_registry *registry = pco_scenario_registry(scenario);
    const registry_item *owner = registry_owner_of(registry, given->attribute);
    return registry_concerns_attackers(registry, given->attribute) ||
           (owner != NULL && strcmp(owner->name, pco_scenario_get(scenario, "gate")) != 0);
}

/* `conventional` suits any network. */
static pco_status plan_network(pco_compare *compare, uint32_t *own_attackers, pco_error *error)
{
    compare->conditions = pco_scenario_copy(compare->scenario);
    TRY(pco_scenario_set(compare->conditions, "rule", "conventional", error));
    g_autoptr(pco_plan) given = NULL;
    TRY(pco_plan_new(compare->conditions, &given, error));
    *own_attackers = given->info.attackers;
    set_verdict(compare->conditions, &given->info);
    g_autoptr(pco_scenario) quiet = pco_scenario_copy(compare->conditions);
    scenario_set_attackers(quiet, given, NULL, 0);
    scenario_remove(quiet, belongs_to_entrant, compare->scenario);
    return pco_plan_new(quiet, &compare->network, error);
}

static double field_of(const pco_result *result, const void *field)
{
    return pco_field_value(field, result);
}

static pco_status set_up_attackers(pco_compare *compare, pco_error *error)
{
    const pco_scenario *scenario = compare->scenario;
    uint32_t own = 0;
    TRY(plan_network(compare, &own, error));
    const pco_plan_info *info = &compare->network->info;
    const uint32_t count = compare->count >= 0 ? (uint32_t)compare->count : MAX(own, 1);
    /* A deployment's attack is only an example: to hold every rule to it would favour those that it
     * cannot touch. */
    const bool keeps_places = own > 0 && scenario_is_set_by_call(scenario, "attackers");
    if (keeps_places && count != own) {
        return error_set(error, PCO_BAD_INPUT,
                         "the count of attackers is %u, but attackers=%s makes it %u", count,
                         pco_scenario_get(scenario, "attackers"), own);
    }
    if ((uint64_t)count + 2 > info->nodes) {
        return error_set(error, PCO_BAD_INPUT,
                         "a network of %u node%s has no room for %u attacker%s: two nodes must be "
                         "legitimate",
                         info->nodes, info->nodes == 1 ? "" : "s", count, count == 1 ? "" : "s");
    }
    compare->space =
        (strategy_space){.network = compare->network,
                         .count = count,
                         .keeps_places = keeps_places,
                         .harm = field_of,
                         .user = compare->field,
                         .period_tolerance = strategy_period_tolerance(scenario, info)};
    const char *only =
        scenario_is_set_by_call(scenario, "attack") ? pco_scenario_get(scenario, "attack") : NULL;
    if (only != NULL && count > 0) {
        g_ptr_array_add(compare->warnings,
                        g_strdup_printf("attack=%s is set, so no other attacker is tried", only));
    }
    return strategy_space_add_attackers(&compare->space, scenario, only,
                                        (const pco_tunable *)compare->wishes->data,
                                        compare->wishes->len, error);
}

static const registry_item *owner_of(const pco_scenario *scenario, const char *name)
{
    const pco_registry *registry = pco_scenario_registry(scenario);
    uint32_t number = 0;
    registry_number_of(registry, name, &number, NULL);
    return registry_owner_of(registry, number);
}

static bool is_built_in(const pco_rule *rule)
{
    return pco_registry_find_rule(NULL, rule->name) != NULL;
}

/* A built-in rule declares the coupling if it has any use for it. */
static bool concerns(const pco_scenario *scenario, const pco_rule *rule, const char *name)
{
    const registry_item *owner = owner_of(scenario, name);
    if (owner != NULL) {
        return owner->rule == rule || strcmp(owner->name, pco_scenario_get(scenario, "gate")) == 0;
    }
    bool is_used =
        strcmp(name, COUPLING.name) != 0 || !is_built_in(rule) || rule->tunable_count == 0;
    for (uint32_t index = 0; index < rule->tunable_count; index++) {
        is_used |= strcmp(rule->tunables[index].name, name) == 0;
    }
    return is_used;
}

static void show(compared_rule *entrant, const char *name)
{
    if (!g_ptr_array_find_with_equal_func(entrant->tunable_names, name, g_str_equal, NULL)) {
        g_ptr_array_add(entrant->tunable_names, (char *)name);
    }
}

static pco_status choose_tunables(const pco_compare *compare, compared_rule *entrant,
                                  pco_error *error)
{
    const pco_rule *rule = entrant->shown.rule;
    const pco_scenario *scenario = compare->scenario;
    tunable_set *tunables = &entrant->tuning.tunables;
    for (uint32_t index = 0; index < compare->wishes->len; index++) {
        const pco_tunable *wish = &g_array_index(compare->wishes, pco_tunable, index);
        if (concerns(scenario, rule, wish->name)) {
            show(entrant, wish->name);
            TRY(tunables_add(tunables, scenario, wish, error));
        }
    }
    for (uint32_t index = 0; index < MAX(rule->tunable_count, 1); index++) {
        const pco_tunable *own = rule->tunable_count > 0 ? &rule->tunables[index] : &COUPLING;
        show(entrant, own->name);
        if (compare->tunes) {
            TRY(tunables_add(tunables, scenario, own, error));
        }
    }
    for (uint32_t index = 0; index < rule->attribute_count; index++) {
        if (scenario_is_set(scenario, rule->attributes[index].name)) {
            show(entrant, rule->attributes[index].name);
        }
    }
    return PCO_OK;
}

static pco_status add_entrant(pco_compare *compare, const pco_rule *rule, pco_error *error)
{
    compared_rule *entrant = g_new(compared_rule, 1);
    *entrant = (compared_rule){.shown.rule = rule,
                               .tuning = {.space = &compare->space,
                                          .runner = &compare->runner,
                                          .scenario = pco_scenario_copy(compare->conditions)},
                               .tunable_names = g_ptr_array_new()};
    g_ptr_array_add(compare->entrants, entrant);
    tuning_start(&entrant->tuning);
    TRY(pco_scenario_set(entrant->tuning.scenario, "rule", rule->name, error));
    return choose_tunables(compare, entrant, error);
}

static bool takes_part(const pco_compare *compare, const pco_rule *rule)
{
    if (!is_built_in(rule) || g_ptr_array_find(compare->rules, rule, NULL)) {
        return true;
    }
    return compare->rules->len == 0 &&
           !attributes_need_input(rule->attributes, rule->attribute_count, compare->scenario);
}

static void warn_of_absent_rule(pco_compare *compare, const pco_rule *rule)
{
    for (uint32_t index = 0; index < rule->attribute_count; index++) {
        const char *name = rule->attributes[index].name;
        if (scenario_is_set_by_call(compare->scenario, name) &&
            strcmp(rule->name, pco_scenario_get(compare->scenario, "gate")) != 0) {
            g_ptr_array_add(compare->warnings,
                            g_strdup_printf("%s has no effect: the rule '%s' is not compared", name,
                                            rule->name));
        }
    }
}

static pco_status check_wishes(const pco_compare *compare, pco_error *error)
{
    for (uint32_t index = 0; index < compare->wishes->len; index++) {
        const char *name = g_array_index(compare->wishes, pco_tunable, index).name;
        const registry_item *owner = owner_of(compare->scenario, name);
        bool is_used = owner != NULL && owner->attacker != NULL;
        for (uint32_t rule = 0; rule < compare->entrants->len; rule++) {
            const compared_rule *entrant = g_ptr_array_index(compare->entrants, rule);
            is_used |= concerns(compare->scenario, entrant->shown.rule, name);
        }
        if (!is_used) {
            return error_set(error, PCO_BAD_INPUT,
                             "%s cannot be tuned: no rule of this comparison uses it", name);
        }
    }
    return PCO_OK;
}

pco_status pco_compare_check(pco_compare *compare, const pco_plan **network, pco_error *error)
{
    REQUIRE(compare != NULL, error);
    compare_drop_outcome(compare);
    compare->warnings = g_ptr_array_new_with_free_func(g_free);
    compare->entrants = g_ptr_array_new_with_free_func(compared_rule_free);
    TRY(refuse_own_rules(compare->scenario, error));
    TRY(set_up_attackers(compare, error));
    /* The registry's order, so that the order in which they were named cannot matter. */
    const pco_registry *registry = pco_scenario_registry(compare->scenario);
    const pco_rule *rule = NULL;
    for (uint32_t index = 0; (rule = pco_registry_rule(registry, index)) != NULL; index++) {
        if (takes_part(compare, rule)) {
            TRY(add_entrant(compare, rule, error));
        } else {
            warn_of_absent_rule(compare, rule);
        }
    }
    if (network != NULL) {
        *network = compare->network;
    }
    return check_wishes(compare, error);
}
