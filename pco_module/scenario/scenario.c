#include "scenario/scenario.h"

#include "base/error.h"
#include "config/registry.h"

pco_scenario *pco_scenario_new(const pco_registry *registry)
{
    pco_scenario *scenario = g_new(pco_scenario, 1);
    *scenario = (pco_scenario){
        .registry = registry_ref(registry),
        .files = file_set_new(),
        .networks = network_cache_new(),
        .entries = entries_new(),
    };
    return scenario;
}

void pco_scenario_free(pco_scenario *scenario)
{
    if (scenario == NULL) {
        return;
    }
    g_array_unref(scenario->entries);
    g_clear_pointer(&scenario->topology, pco_topology_free);
    g_clear_pointer(&scenario->deployment, deployment_facts_unref);
    network_cache_unref(scenario->networks);
    file_set_unref(scenario->files);
    pco_registry_free(scenario->registry);
    g_free(scenario);
}

pco_scenario *pco_scenario_copy(const pco_scenario *scenario)
{
    if (scenario == NULL) {
        return NULL;
    }
    pco_scenario *copy = g_new(pco_scenario, 1);
    *copy = (pco_scenario){
        .registry = registry_ref(scenario->registry),
        .files = g_atomic_rc_box_acquire(scenario->files),
        .networks = g_atomic_rc_box_acquire(scenario->networks),
        .deployment =
            scenario->deployment != NULL ? g_atomic_rc_box_acquire(scenario->deployment) : NULL,
        .topology = scenario->topology != NULL ? topology_ref(scenario->topology) : NULL,
        .entries = entries_copy(scenario->entries),
        .first_call = scenario->first_call,
    };
    return copy;
}

pco_status pco_scenario_provide_file(pco_scenario *scenario, const char *path, const void *bytes,
                                     size_t size, pco_error *error)
{
    REQUIRE(scenario != NULL && path != NULL && (bytes != NULL || size == 0), error);
    g_autoptr(GBytes) copy = g_bytes_new(bytes, size);
    file_set_provide(scenario->files, path, copy);
    return PCO_OK;
}

const scenario_call *scenario_entry_at(const pco_scenario *scenario, uint32_t index)
{
    const GArray *entries = scenario->entries;
    return index < entries->len ? &g_array_index(entries, scenario_call, index) : NULL;
}

const scenario_call *scenario_call_at(const pco_scenario *scenario, uint32_t index)
{
    return scenario_entry_at(scenario, scenario->first_call + index);
}

uint32_t scenario_actor_count(const pco_scenario *scenario)
{
    uint32_t actors = 0;
    for (uint32_t index = 0; index < scenario->entries->len; index++) {
        actors += scenario_entry_at(scenario, index)->name == NULL ? 1 : 0;
    }
    return actors;
}

void scenario_remove(pco_scenario *scenario, entry_filter is_unwanted, const void *context)
{
    scenario_call *entries = (scenario_call *)(void *)scenario->entries->data;
    uint32_t kept = 0;
    scenario->first_call = 0;
    for (uint32_t index = 0; index < scenario->entries->len; index++) {
        const scenario_call given = entries[index];
        if (!is_unwanted(&given, context)) {
            scenario->first_call += given.file != NULL ? 1 : 0;
            entries[index] = entries[kept];
            entries[kept++] = given;
        }
    }
    g_array_set_size(scenario->entries, kept);
}

static bool is_call_for_run(const scenario_call *given, const void *attribute)
{
    return given->file == NULL && given->host == NULL &&
           given->attribute == *(const uint32_t *)attribute;
}

void pco_scenario_set_topology(pco_scenario *scenario, pco_topology *topology)
{
    if (scenario == NULL) {
        return;
    }
    if (topology != NULL) {
        topology_ref(topology);
        scenario_remove(scenario, is_call_for_run, &(uint32_t){ATTRIBUTE_PLATFORM});
    }
    g_clear_pointer(&scenario->topology, pco_topology_free);
    scenario->topology = topology;
}

static bool builds_network(const scenario_call *given, const void *context)
{
    (void)context;
    return given->host == NULL && given->attribute < ATTRIBUTE_RADIO;
}

void scenario_replace_network(pco_scenario *scenario, pco_topology *topology)
{
    scenario_remove(scenario, builds_network, NULL);
    pco_scenario_set_topology(scenario, topology);
}

static pco_status add_value(pco_scenario *scenario, scenario_call given, pco_error *error)
{
    g_autoptr(typed_value) held = value_ref(given.typed);
    TRY(entry_check(&given, scenario->registry, &held, error));
    if (given.host == NULL) {
        scenario_remove(scenario, is_call_for_run, &given.attribute);
    }
    entries_append(scenario->entries, &given);
    if (given.attribute == ATTRIBUTE_PLATFORM) {
        pco_scenario_set_topology(scenario, NULL);
    }
    return PCO_OK;
}

pco_status pco_scenario_set(pco_scenario *scenario, const char *name, const char *value,
                            pco_error *error)
{
    REQUIRE(scenario != NULL && name != NULL && value != NULL, error);
    return add_value(scenario, (scenario_call){.name = name, .value = value}, error);
}

pco_status pco_scenario_set_node(pco_scenario *scenario, const char *host, const char *name,
                                 const char *value, pco_error *error)
{
    REQUIRE(scenario != NULL && host != NULL && name != NULL && value != NULL, error);
    return add_value(scenario, (scenario_call){.host = host, .name = name, .value = value}, error);
}

pco_status scenario_put(pco_scenario *scenario, const char *host, const typed_value *value,
                        pco_error *error)
{
    return add_value(scenario,
                     (scenario_call){host, value->attribute->name, value->text, .typed = value},
                     error);
}

pco_status scenario_set_amounts(pco_scenario *scenario, const char *host, const char *name,
                                pco_shape shape, const quantity *amounts, uint32_t count,
                                pco_error *error)
{
    g_autoptr(typed_value) value = NULL;
    uint32_t number = 0;
    TRY(registry_number_of(scenario->registry, name, &number, error));
    if (value_new(registry_attribute(scenario->registry, number), shape, amounts, count, &value,
                  error) != PCO_OK) {
        return error_prefix(error, PCO_BAD_INPUT, "%s", name);
    }
    return scenario_put(scenario, host, value, error);
}

pco_status scenario_set_quantity(pco_scenario *scenario, const char *host, const char *name,
                                 quantity amount, pco_error *error)
{
    return scenario_set_amounts(scenario, host, name, PCO_SHAPE_FIXED, &amount, 1, error);
}

pco_status scenario_set_times(pco_scenario *scenario, const char *host, const char *name,
                              const pco_ticks *times, uint32_t count, pco_error *error)
{
    g_autofree quantity *amounts = g_new(quantity, count);
    for (uint32_t index = 0; index < count; index++) {
        amounts[index] = quantity_ticks(times[index]);
    }
    return scenario_set_amounts(scenario, host, name, PCO_SHAPE_FIXED, amounts, count, error);
}

pco_status pco_scenario_add_node(pco_scenario *scenario, const char *host, pco_role role,
                                 pco_error *error)
{
    if (scenario == NULL || host == NULL ||
        (role != PCO_ROLE_OSCILLATOR && role != PCO_ROLE_ATTACKER)) {
        return error_set(error, PCO_BAD_INPUT, "a node needs a host and one of the two roles");
    }
    entries_append(scenario->entries, &(scenario_call){.host = host, .role = role});
    return PCO_OK;
}

const scenario_call *scenario_given(const pco_scenario *scenario, const char *name)
{
    for (uint32_t index = scenario->entries->len; index > 0; index--) {
        const scenario_call *given = scenario_entry_at(scenario, index - 1);
        if (given->host == NULL && g_str_equal(given->name, name)) {
            return given;
        }
    }
    return NULL;
}

const typed_value *scenario_default(const pco_scenario *scenario, uint32_t attribute)
{
    const typed_value *preset_value = registry_preset(scenario->registry, attribute);
    const scenario_call *preset = preset_value != NULL ? scenario_given(scenario, "preset") : NULL;
    return preset != NULL && preset->typed->choice != 0
               ? preset_value
               : registry_default(scenario->registry, attribute);
}

const typed_value *scenario_value(const pco_scenario *scenario, const char *name)
{
    uint32_t attribute = 0;
    if (registry_number_of(scenario->registry, name, &attribute, NULL) != PCO_OK ||
        (attribute == ATTRIBUTE_PLATFORM && scenario->topology != NULL)) {
        return NULL;
    }
    const scenario_call *given = scenario_given(scenario, name);
    return given != NULL ? given->typed : scenario_default(scenario, attribute);
}

const char *scenario_text(const pco_scenario *scenario, const char *name)
{
    const typed_value *value = scenario_value(scenario, name);
    return value != NULL ? value->text : NULL;
}

static bool is_set_from(const pco_scenario *scenario, uint32_t first, const char *name)
{
    for (uint32_t index = first; index < scenario->entries->len; index++) {
        if (g_strcmp0(scenario_entry_at(scenario, index)->name, name) == 0) {
            return true;
        }
    }
    return false;
}

bool scenario_is_set(const pco_scenario *scenario, const char *name)
{
    return is_set_from(scenario, 0, name);
}

bool scenario_is_set_by_call(const pco_scenario *scenario, const char *name)
{
    return is_set_from(scenario, scenario->first_call, name);
}
