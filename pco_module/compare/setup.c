/* From the options of a comparison to its network, its attackers and its rules. */
#include "compare/compare.h"

#include "base/callback.h"
#include "base/error.h"
#include "base/words.h"
#include "config/registry.h"

#include <string.h>

/* What is tuned for a rule that declares nothing. */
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

static bool is_gate(const pco_scenario *scenario, const char *rule)
{
    return strcmp(rule, scenario_text(scenario, "gate")) == 0;
}

/* The plan of the bare network would warn that these values reach no node. */
static bool belongs_to_rule_or_attacker(const scenario_call *given, const void *scenario)
{
    if (given->name == NULL) {
        return false;
    }
    const pco_registry *registry = ((const pco_scenario *)scenario)->registry;
    const registry_item *owner = registry_owner_of(registry, given->attribute);
    return registry_concerns_attackers(registry, given->attribute) ||
           (owner != NULL && !is_gate(scenario, owner->name));
}

static pco_status check_goal(const pco_search *search, pco_error *error)
{
    const pco_field *goal = search->options.goal;
    if (goal == NULL || goal->better != PCO_BETTER_UNKNOWN) {
        return PCO_OK;
    }
    const pco_fields *fields = pco_registry_fields(search->scenario->registry);
    g_autoptr(GString) names = g_string_new(NULL);
    const pco_field *each = NULL;
    for (uint32_t index = 0; (each = pco_field_at(fields, index)) != NULL; index++) {
        if (each->better != PCO_BETTER_UNKNOWN) {
            g_string_append_printf(names, "%s%s", names->len > 0 ? ", " : "", each->name);
        }
    }
    return error_set(error, PCO_BAD_INPUT,
                     "rules cannot be ranked by %s, as neither less nor more of it is known to be "
                     "better; %srank by one of %s",
                     goal->name,
                     pco_field_named(NULL, goal->name) == NULL ? "set `better` in its plug-in, or "
                                                               : "",
                     names->str);
}

static pco_status set_up_network(const pco_search *search, comparison *self, pco_error *error)
{
    const pco_scenario *scenario = search->scenario;
    const search_options *options = &search->options;
    self->conditions = pco_scenario_copy(scenario);
    TRY(pco_scenario_set(self->conditions, "rule", "conventional", error));
    /* Devices are switched on one by one, so they start anywhere on the circle. */
    if (scenario_given(scenario, "phase") == NULL) {
        TRY(pco_scenario_set(self->conditions, "phase", "uniform:0:2pi", error));
    }
    TRY(pco_plan_new(self->conditions, &self->given, error));
    const pco_plan *given = self->given;
    g_autoptr(pco_scenario) quiet = pco_scenario_copy(self->conditions);
    scenario_set_attackers(quiet, given, NULL, 0);
    scenario_remove(quiet, belongs_to_rule_or_attacker, scenario);
    TRY(pco_plan_new(quiet, &self->network, error));

    /* Only --set holds the places or the attacker. A deployment's attack is just an example, and to
     * hold every rule to it would favour the rules that it cannot touch. */
    const uint32_t own = given->info.attackers;
    const char *usual = given->has_spread ? "spread" : "peak_arc";
    attack_space *space = &self->space;
    *space =
        (attack_space){.scenario = self->conditions,
                       .network = self->network,
                       .count = options->count != OPTION_UNSET ? options->count : MAX(own, 1),
                       .keeps_places = own > 0 && scenario_is_set_by_call(scenario, "attackers"),
                       .keeps_attacker = scenario_is_set_by_call(scenario, "attack"),
                       .goal = options->goal != NULL ? options->goal : pco_field_named(NULL, usual),
                       .seeks_moved_period = true,
                       .seeks_failure = true};
    if (space->keeps_places && space->count != own) {
        return error_set(error, PCO_BAD_INPUT,
                         "the count of attackers is %u, but attackers=%s makes it %u", space->count,
                         scenario_text(scenario, "attackers"), own);
    }
    if (space->keeps_attacker && space->count > 0) {
        sentence_add(self->warnings, "attack=%s is set, so no other attacker is tried",
                     scenario_text(scenario, "attack"));
    }
    TRY(attack_admit_count(self->network, space->count, error));
    /* No fixed places keep to local-attackers on every network that is drawn. */
    if (!space->keeps_places && space->count > 0 && scenario_is_set(scenario, "local-attackers") &&
        scenario_network_is_random(scenario)) {
        g_autofree char *drawn = g_strdup_printf("random:%u", space->count);
        scenario_set_attackers(self->conditions, given, NULL, 0);
        TRY(pco_scenario_set(self->conditions, "attackers", drawn, error));
        space->keeps_places = true;
        for (uint32_t run = 0;
             run < (options->judging_runs > 0 ? options->judging_runs : USUAL_JUDGING_RUNS);
             run++) {
            g_autoptr(pco_scenario) one = pco_scenario_copy(self->conditions);
            g_autoptr(pco_plan) plan = NULL;
            scenario_set_quantity(one, NULL, "run", quantity_integer(run), NULL);
            if (pco_plan_new(one, &plan, error) != PCO_OK) {
                return error_prefix(error, PCO_BAD_INPUT, "on the network of run %u", run);
            }
        }
    }
    return attack_space_add_kinds(space, options, error);
}

static const registry_item *owner_of(const pco_scenario *scenario, const char *name)
{
    const pco_registry *registry = scenario->registry;
    uint32_t number = 0;
    registry_number_of(registry, name, &number, NULL);
    return registry_owner_of(registry, number);
}

/* A rule that declares its tunables names the coupling among them if it has any use for it. */
static bool concerns(const pco_scenario *scenario, const pco_rule *rule, const char *name)
{
    const registry_item *owner = owner_of(scenario, name);
    if (owner != NULL) {
        return owner->rule == rule || is_gate(scenario, owner->name);
    }
    bool is_used = strcmp(name, COUPLING.name) != 0 || rule->tunable_count == 0;
    for (uint32_t index = 0; index < rule->tunable_count; index++) {
        is_used |= strcmp(rule->tunables[index].name, name) == 0;
    }
    return is_used;
}

static void show(compared_rule *self, const char *name)
{
    if (!g_ptr_array_find_with_equal_func(self->shown, name, g_str_equal, NULL)) {
        g_ptr_array_add(self->shown, (char *)name);
    }
}

static pco_status choose_tunables(const pco_search *search, compared_rule *self, pco_error *error)
{
    const pco_rule *rule = self->rule;
    const pco_scenario *scenario = search->scenario;
    tunable_set *tunables = &self->tuning.tunables;
    for (uint32_t index = 0; index < search->options.range_count; index++) {
        const value_range *wish = search->options.ranges[index];
        if (concerns(scenario, rule, wish->attribute->name)) {
            show(self, wish->attribute->name);
            TRY(tunables_add(tunables, scenario, wish, error));
        }
    }
    for (uint32_t index = 0; index < MAX(rule->tunable_count, 1); index++) {
        const pco_tunable *own = rule->tunable_count > 0 ? &rule->tunables[index] : &COUPLING;
        show(self, own->name);
        if (!search->options.skips_tuning) {
            TRY(tunables_add_declared(tunables, scenario, own, error));
        }
    }
    for (uint32_t index = 0; index < rule->attribute_count; index++) {
        if (scenario_is_set(scenario, rule->attributes[index].name)) {
            show(self, rule->attributes[index].name);
        }
    }
    return PCO_OK;
}

/* To load a plug-in is to ask for its rules. */
static bool takes_part(const pco_search *search, const pco_rule *rule)
{
    GPtrArray *named = search->options.rules;
    return callback_owner_of(rule) != NULL || g_ptr_array_find(named, rule, NULL) ||
           (named->len == 0 &&
            !attributes_need_input(rule->attributes, rule->attribute_count, search->scenario));
}

static pco_status add_rule(pco_search *search, comparison *self, const pco_rule *rule,
                           pco_error *error)
{
    if (takes_part(search, rule)) {
        compared_rule *next = g_new(compared_rule, 1);
        *next = (compared_rule){.rule = rule, .shown = g_ptr_array_new()};
        g_ptr_array_add(self->rules, next);
        tuning_init(&next->tuning, rule, &self->space, &self->exam, &search->budget);
        return choose_tunables(search, next, error);
    }
    const bool may_gate =
        is_gate(search->scenario, rule->name) || search_has_range(&search->options, "gate");
    for (uint32_t index = 0; index < rule->attribute_count; index++) {
        const char *name = rule->attributes[index].name;
        if (scenario_is_set_by_call(search->scenario, name) && !may_gate) {
            sentence_add(self->warnings, "%s has no effect: the rule '%s' is not compared", name,
                         rule->name);
        }
    }
    return PCO_OK;
}

/* Whoever builds the network chooses these. The rest are conditions that all rules meet alike. */
static bool is_choice_of_design(const pco_attribute *attribute)
{
    return words_contain("stagger carrier-sense", attribute->name) ||
           (attribute_is_per_node(attribute) &&
            !words_contain(
                "rule attack phase drift join crash turn restart wander claimed-lateness",
                attribute->name));
}

/* Why --tune cannot have the attribute, or NULL. */
static const char *objection_to_tuning(const pco_scenario *scenario, const comparison *self,
                                       const pco_attribute *attribute)
{
    if (scenario_is_set(scenario, attribute->name)) {
        return "it is set too, and what is set is never tuned";
    }
    if (!is_choice_of_design(attribute)) {
        return "it is a condition that all rules meet alike";
    }
    const registry_item *owner = owner_of(scenario, attribute->name);
    bool is_used = owner != NULL && owner->attacker != NULL;
    for (uint32_t index = 0; index < self->rules->len; index++) {
        const compared_rule *next = self->rules->pdata[index];
        is_used |= concerns(scenario, next->rule, attribute->name);
    }
    return is_used ? NULL : "no rule of this comparison uses it";
}

static void compared_rule_free(void *memory)
{
    compared_rule *self = memory;
    compared_rule_forget(self);
    tuning_clear(&self->tuning);
    g_ptr_array_unref(self->shown);
    g_free(self->objection);
    g_free(self);
}

static void comparison_clear(void *memory)
{
    comparison *self = memory;
    g_ptr_array_unref(self->rules);
    g_ptr_array_unref(self->warnings);
    g_clear_pointer(&self->space.kinds, g_ptr_array_unref);
    pco_plan_free(self->given);
    pco_plan_free(self->network);
    pco_scenario_free(self->conditions);
}

pco_status compare_prepare(pco_search *search, pco_error *error)
{
    const search_options *options = &search->options;
    comparison *self = search_begin(search, SEARCH_COMPARE, sizeof *self, comparison_clear);
    self->warnings = g_ptr_array_new_with_free_func(g_free);
    self->rules = g_ptr_array_new_with_free_func(compared_rule_free);
    TRY(check_goal(search, error));
    TRY(refuse_own_rules(search->scenario, error));
    TRY(set_up_network(search, self, error));
    /* In the registry's order, so that the order in which the user named them cannot matter. */
    const pco_registry *registry = search->scenario->registry;
    const pco_rule *rule = NULL;
    for (uint32_t index = 0; (rule = pco_registry_rule(registry, index)) != NULL; index++) {
        TRY(add_rule(search, self, rule, error));
    }
    for (uint32_t index = 0; index < options->range_count; index++) {
        const pco_attribute *attribute = options->ranges[index]->attribute;
        const char *objection = objection_to_tuning(search->scenario, self, attribute);
        if (objection != NULL) {
            return error_set(error, PCO_BAD_INPUT, "%s cannot be tuned: %s", attribute->name,
                             objection);
        }
    }
    self->exam = exam_for(search, self->given, self->rules->len);
    self->space.judging_runs = self->exam.runs;
    if (g_str_equal(self->space.goal->name, "recovery_time") && self->exam.search.origin == 0) {
        return error_set(error, PCO_BAD_INPUT,
                         "recovery_time needs something to recover from: set join, restart or "
                         "turn, early enough for the nodes to settle after it");
    }
    return PCO_OK;
}
