#include "base/error.h"
#include "config/registry.h"
#include "network/topology.h"
#include "scenario/inputs.h"

static void free_topology(void *topology)
{
    pco_topology_free(topology);
}

pco_scenario *pco_scenario_new(const pco_registry *registry)
{
    pco_scenario *scenario = g_new(pco_scenario, 1);
    *scenario = (pco_scenario){
        .registry = registry != NULL ? registry_ref(registry) : pco_registry_new(),
        .files = file_set_new(),
        .opened = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_topology),
        .calls = entries_new(),
    };
    return scenario;
}

void pco_scenario_free(pco_scenario *scenario)
{
    if (scenario == NULL) {
        return;
    }
    g_array_unref(scenario->calls);
    g_clear_pointer(&scenario->topology, pco_topology_free);
    deployed_unref(scenario->deployment);
    g_hash_table_unref(scenario->opened);
    file_set_unref(scenario->files);
    pco_registry_free(scenario->registry);
    g_free(scenario);
}

pco_scenario *pco_scenario_copy(const pco_scenario *scenario)
{
    pco_scenario *copy = g_new(pco_scenario, 1);
    *copy = (pco_scenario){
        .registry = registry_ref(scenario->registry),
        .files = file_set_ref(scenario->files),
        .opened = g_hash_table_ref(scenario->opened),
        .deployment = deployed_ref(scenario->deployment),
        .topology = scenario->topology != NULL ? topology_ref(scenario->topology) : NULL,
        .calls = entries_new(),
    };
    for (uint32_t index = 0; index < scenario->calls->len; index++) {
        entries_add(copy->calls, &g_array_index(scenario->calls, entry, index));
    }
    return copy;
}

const pco_registry *pco_scenario_registry(const pco_scenario *scenario)
{
    return scenario->registry;
}

file_set *scenario_files(const pco_scenario *scenario)
{
    return scenario->files;
}

const char *scenario_deployment_path(const pco_scenario *scenario)
{
    const deployed *file = scenario->deployment;
    return file != NULL && file->is_file ? file->label : NULL;
}

pco_topology *scenario_topology(const pco_scenario *scenario)
{
    return scenario->topology;
}

pco_status scenario_use_deployment(pco_scenario *scenario, const char *label,
                                   const deployment *actors, pco_error *error)
{
    if (scenario->deployment != NULL) {
        return error_set(error, PCO_BAD_INPUT, "%s: the scenario already has the deployment %s",
                         label, scenario->deployment->label);
    }
    return deployed_new(scenario->registry, label, actors, &scenario->deployment, error);
}

pco_status pco_scenario_load_deployment(pco_scenario *scenario, const char *path, pco_error *error)
{
    g_autoptr(deployment) actors = NULL;
    GBytes *bytes = NULL;
    TRY(file_set_read(scenario->files, path, &bytes, error));
    TRY(deployment_read(path, bytes, &actors, error));
    TRY(scenario_use_deployment(scenario, path, actors, error));
    scenario->deployment->is_file = true;
    return PCO_OK;
}

static bool sets_for_run(const entry *given, uint32_t attribute)
{
    return given->call.host == NULL && given->attribute == attribute;
}

/* Removes the first call that gave the attribute a run-wide value, if it is among `count` calls. */
static void forget_call(pco_scenario *scenario, uint32_t attribute, uint32_t count)
{
    for (uint32_t index = 0; index < count; index++) {
        if (sets_for_run(&g_array_index(scenario->calls, entry, index), attribute)) {
            g_array_remove_index(scenario->calls, index);
            return;
        }
    }
}

void pco_scenario_set_topology(pco_scenario *scenario, pco_topology *topology)
{
    if (topology != NULL) {
        topology_ref(topology);
        forget_call(scenario, ATTRIBUTE_PLATFORM, scenario->calls->len);
    }
    g_clear_pointer(&scenario->topology, pco_topology_free);
    scenario->topology = topology;
}

static pco_status add_value(pco_scenario *scenario, entry *given, pco_error *error)
{
    if (given->call.name == NULL || given->call.value == NULL) {
        return error_set(error, PCO_BAD_INPUT, "an attribute needs a name and a value, not NULL");
    }
    TRY(entry_check(given, scenario->registry, error));
    entries_add(scenario->calls, given);
    return PCO_OK;
}

pco_status pco_scenario_set(pco_scenario *scenario, const char *name, const char *value,
                            pco_error *error)
{
    entry given = {.call = {.name = name, .value = value}};
    TRY(add_value(scenario, &given, error));
    forget_call(scenario, given.attribute, scenario->calls->len - 1);
    if (given.attribute == ATTRIBUTE_PLATFORM) {
        pco_scenario_set_topology(scenario, NULL);
    }
    return PCO_OK;
}

const char *pco_scenario_get(const pco_scenario *scenario, const char *name)
{
    uint32_t attribute = 0;
    if (registry_number_of(scenario->registry, name, &attribute, NULL) != PCO_OK ||
        (attribute == ATTRIBUTE_PLATFORM && scenario->topology != NULL)) {
        return NULL;
    }
    const char *value = registry_attribute(scenario->registry, attribute)->default_value;
    const entry *given = NULL;
    for (uint32_t index = 0; (given = scenario_entry_at(scenario, index)) != NULL; index++) {
        value = sets_for_run(given, attribute) ? given->call.value : value;
    }
    return value;
}

pco_status pco_scenario_add_node(pco_scenario *scenario, const char *host, pco_role role,
                                 pco_error *error)
{
    if (host == NULL || (role != PCO_ROLE_OSCILLATOR && role != PCO_ROLE_ATTACKER)) {
        return error_set(error, PCO_BAD_INPUT, "a node needs a host and one of the two roles");
    }
    entries_add(scenario->calls, &(entry){.call = {.host = host, .role = role}});
    return PCO_OK;
}

pco_status pco_scenario_set_node(pco_scenario *scenario, const char *host, const char *name,
                                 const char *value, pco_error *error)
{
    entry given = {.call = {.host = host, .name = name, .value = value}};
    return host != NULL ? add_value(scenario, &given, error)
                        : error_set(error, PCO_BAD_INPUT, "a node needs a host, not NULL");
}

bool pco_scenario_study_property(const pco_scenario *scenario, uint32_t index, const char **name,
                                 const char **value, const char **place)
{
    if (scenario->deployment == NULL || index >= scenario->deployment->study->len / 3) {
        return false;
    }
    void *const *fields = &scenario->deployment->study->pdata[3 * index];
    *name = fields[0];
    *value = fields[1];
    *place = fields[2];
    return true;
}

const scenario_call *scenario_call_at(const pco_scenario *scenario, uint32_t index)
{
    return index < scenario->calls->len ? &g_array_index(scenario->calls, entry, index).call : NULL;
}

const entry *scenario_entry_at(const pco_scenario *scenario, uint32_t index)
{
    if (scenario->deployment != NULL) {
        const GArray *entries = scenario->deployment->entries;
        if (index < entries->len) {
            return &g_array_index(entries, entry, index);
        }
        index -= entries->len;
    }
    return index < scenario->calls->len ? &g_array_index(scenario->calls, entry, index) : NULL;
}
