/* From a deployment's actors and properties to a scenario's entries. */
#include "base/error.h"
#include "base/words.h"
#include "scenario/scenario.h"

#include <string.h>

typedef struct {
    const pco_registry *registry;
    deployment_facts *facts;
    GArray *entries;
} loader;

static void clear_facts(void *data)
{
    deployment_facts *facts = data;
    g_ref_string_release(facts->label);
    g_free(facts->scenario_host);
    g_ptr_array_unref(facts->study);
    g_ptr_array_unref(facts->warnings);
}

void deployment_facts_unref(deployment_facts *facts)
{
    g_atomic_rc_box_release_full(facts, clear_facts);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(deployment_facts, deployment_facts_unref)

/* `host` is NULL for the `scenario` actor. */
static pco_status add_property(const loader *at, const char *host,
                               const deployment_property *property, pco_error *error)
{
    const char *label = at->facts->label;
    if (host == NULL && entry_describes_study(property->name)) {
        g_ptr_array_add(at->facts->study, g_strdup(property->name));
        g_ptr_array_add(at->facts->study, g_strdup(property->value));
        g_ptr_array_add(at->facts->study, g_strdup_printf("%s:%u", label, property->line));
        return PCO_OK;
    }
    scenario_call given = {host, property->name, property->value, .line = property->line,
                           .file = label};
    g_autoptr(typed_value) parsed = NULL;
    TRY(entry_check(&given, at->registry, &parsed, error));
    entries_append(at->entries, &given);
    return PCO_OK;
}

static pco_status add_function(const loader *at, const deployment_actor *actor,
                               scenario_call *given, pco_error *error)
{
    static const char FUNCTIONS[] = "oscillator attacker scenario";
    if (!words_contain(FUNCTIONS, actor->function)) {
        return error_set(error, PCO_BAD_INPUT,
                         "the function '%.100s' is none of oscillator, attacker and scenario%s",
                         actor->function, words_hint(FUNCTIONS, actor->function).text);
    }
    if (strcmp(actor->function, "scenario") != 0) {
        given->host = actor->host;
        given->role =
            strcmp(actor->function, "attacker") == 0 ? PCO_ROLE_ATTACKER : PCO_ROLE_OSCILLATOR;
        entries_append(at->entries, given);
        return PCO_OK;
    }
    if (at->facts->scenario_host != NULL) {
        return error_set(error, PCO_BAD_INPUT, "a second 'scenario' actor; the first is on line %u",
                         at->facts->scenario_line);
    }
    at->facts->scenario_host = g_strdup(actor->host);
    at->facts->scenario_line = actor->line;
    return PCO_OK;
}

static pco_status load_actor(const loader *at, const deployment_actor *actor, pco_error *error)
{
    scenario_call given = {.file = at->facts->label, .line = actor->line};
    TRY(entry_blame(&given, add_function(at, actor, &given, error), error));
    for (uint32_t index = 0; index < actor->properties->len; index++) {
        TRY(add_property(at, given.host,
                         &g_array_index(actor->properties, deployment_property, index), error));
    }
    return PCO_OK;
}

pco_status scenario_use_deployment(pco_scenario *scenario, const char *label,
                                   const deployment *file, pco_error *error)
{
    if (scenario->deployment != NULL) {
        return error_set(error, PCO_BAD_INPUT, "%s: the scenario already has the deployment %s",
                         label, scenario->deployment->label);
    }
    if (file->actors->len == 0) {
        return error_set(error, PCO_BAD_INPUT, "%s: the deployment has no actor", label);
    }
    g_autoptr(GArray) entries = entries_new();
    g_autoptr(deployment_facts) facts = g_atomic_rc_box_new(deployment_facts);
    *facts = (deployment_facts){
        .label = g_ref_string_new(label),
        .study = g_ptr_array_new_with_free_func(g_free),
        .warnings = g_ptr_array_new_with_free_func(g_free),
    };
    const loader at = {scenario->registry, facts, entries};
    for (uint32_t index = 0; index < file->actors->len; index++) {
        TRY(load_actor(&at, &g_array_index(file->actors, deployment_actor, index), error));
    }
    for (uint32_t index = 0; warnings_at(file->warnings, index) != NULL; index++) {
        g_ptr_array_add(facts->warnings, g_strdup(warnings_at(file->warnings, index)));
    }
    g_array_prepend_vals(scenario->entries, entries->data, entries->len);
    g_array_set_clear_func(entries, NULL);
    scenario->first_call = entries->len;
    scenario->deployment = g_steal_pointer(&facts);
    return PCO_OK;
}

pco_status pco_scenario_load_deployment(pco_scenario *scenario, const char *path, pco_error *error)
{
    g_autoptr(deployment) file = NULL;
    GBytes *bytes = NULL;
    REQUIRE(scenario != NULL && path != NULL, error);
    TRY(file_set_read(scenario->files, path, &bytes, error));
    TRY(deployment_read(path, bytes, scenario_text(scenario, "encoding"), &file, error));
    TRY(scenario_use_deployment(scenario, path, file, error));
    scenario->deployment->is_file = true;
    return PCO_OK;
}

const char *scenario_deployment_path(const pco_scenario *scenario)
{
    const deployment_facts *facts = scenario->deployment;
    return facts != NULL && facts->is_file ? facts->label : NULL;
}
