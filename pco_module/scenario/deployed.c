#include "scenario/deployed.h"

#include "base/error.h"
#include "base/nearest.h"

#include <string.h>

static void clear_deployed(void *data)
{
    deployed *checked = data;
    g_free(checked->label);
    g_array_unref(checked->entries);
    g_free(checked->scenario_host);
    g_ptr_array_unref(checked->study);
    g_ptr_array_unref(checked->warnings);
}

deployed *deployed_ref(deployed *checked)
{
    return checked != NULL ? g_atomic_rc_box_acquire(checked) : NULL;
}

void deployed_unref(deployed *checked)
{
    if (checked != NULL) {
        g_atomic_rc_box_release_full(checked, clear_deployed);
    }
}

/* `host` is NULL for the `scenario` actor. */
static pco_status add_property(deployed *checked, const pco_registry *registry, const char *host,
                               const deployment_property *property, pco_error *error)
{
    entry given = {.call = {host, property->name, property->value, PCO_ROLE_OSCILLATOR},
                   .file = checked->label,
                   .line = property->line};
    if (host != NULL || !entry_describes_study(&given)) {
        TRY(entry_check(&given, registry, error));
        entries_add(checked->entries, &given);
        return PCO_OK;
    }
    g_ptr_array_add(checked->study, g_strdup(property->name));
    g_ptr_array_add(checked->study, g_strdup(property->value));
    g_ptr_array_add(checked->study, g_strdup_printf("%s:%u", checked->label, property->line));
    return PCO_OK;
}

static pco_status add_function(deployed *checked, const deployment_actor *actor, entry *given,
                               pco_error *error)
{
    static const char *const FUNCTIONS[] = {"oscillator", "attacker", "scenario", NULL};
    if (!g_strv_contains(FUNCTIONS, actor->function)) {
        nearest search = {.wanted = actor->function};
        for (uint32_t index = 0; FUNCTIONS[index] != NULL; index++) {
            nearest_offer(&search, FUNCTIONS[index]);
        }
        return error_set(error, PCO_BAD_INPUT,
                         "the function '%.100s' is none of oscillator, attacker and scenario%s",
                         actor->function, nearest_hint(&search).text);
    }
    if (strcmp(actor->function, "scenario") != 0) {
        given->call.host = actor->host;
        given->call.role =
            strcmp(actor->function, "attacker") == 0 ? PCO_ROLE_ATTACKER : PCO_ROLE_OSCILLATOR;
        entries_add(checked->entries, given);
        return PCO_OK;
    }
    if (checked->scenario_host != NULL) {
        return error_set(error, PCO_BAD_INPUT, "a second 'scenario' actor; the first is on line %u",
                         checked->scenario_line);
    }
    checked->scenario_host = g_strdup(actor->host);
    checked->scenario_line = actor->line;
    return PCO_OK;
}

static pco_status add_actor(deployed *checked, const pco_registry *registry,
                            const deployment_actor *actor, pco_error *error)
{
    entry given = {.file = checked->label, .line = actor->line};
    TRY(entry_blame(&given, add_function(checked, actor, &given, error), error));
    for (uint32_t index = 0; index < actor->properties->len; index++) {
        TRY(add_property(checked, registry, given.call.host,
                         &g_array_index(actor->properties, deployment_property, index), error));
    }
    return PCO_OK;
}

pco_status deployed_new(const pco_registry *registry, const char *label, const deployment *file,
                        deployed **checked, pco_error *error)
{
    g_autoptr(deployed) made = g_atomic_rc_box_new(deployed);
    *made = (deployed){
        .label = g_strdup(label),
        .entries = entries_new(),
        .study = g_ptr_array_new_with_free_func(g_free),
        .warnings = g_ptr_array_new_with_free_func(g_free),
    };
    if (file->actors->len == 0) {
        return error_set(error, PCO_BAD_INPUT, "%s: the deployment has no actor", label);
    }
    for (uint32_t index = 0; index < file->actors->len; index++) {
        TRY(add_actor(made, registry, &g_array_index(file->actors, deployment_actor, index),
                      error));
    }
    for (uint32_t index = 0; index < file->warnings->len; index++) {
        g_ptr_array_add(made->warnings, g_strdup(file->warnings->pdata[index]));
    }
    *checked = g_steal_pointer(&made);
    return PCO_OK;
}
