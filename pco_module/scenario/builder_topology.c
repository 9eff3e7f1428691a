/* From the attribute `platform` and its options to a topology, which is opened once. */
#include "base/error.h"
#include "formats/source.h"
#include "scenario/builder.h"

/* An empty text counts as unset. */
static const char *text_of(const plan_basis *basis, attribute_id attribute)
{
    const pco_value *value = &basis->values[attribute];
    return value->is_set && value->text[0] != '\0' ? value->text : NULL;
}

/* Names the source and its options. No path holds an empty line, so those can part them. */
static char *key_of(const plan_basis *basis)
{
    GString *key = g_string_new(text_of(basis, ATTRIBUTE_ENCODING));
    g_string_append(key, "\n\n");
    for (attribute_id option = ATTRIBUTE_PLATFORM; option <= LAST_SOURCE_ATTRIBUTE; option++) {
        const scenario_call *given = basis->given[option];
        g_autofree char *path = basis_path(basis, option);
        g_string_append(key, path != NULL ? path : given != NULL ? given->value : "");
        g_string_append(key, "\n\n");
    }
    return g_string_free(key, false);
}

static pco_status open_source(const plan_basis *basis, const char *source, pco_topology **topology,
                              pco_error *error)
{
    const pco_value *values = basis->values;
    g_autofree char *positions = basis_path(basis, ATTRIBUTE_POSITIONS);
    g_autofree char *movement_file = basis_path(basis, ATTRIBUTE_MOBILITY);
    const source_options options = {
        .format = (source_format)values[ATTRIBUTE_FORMAT].integer,
        .encoding = text_of(basis, ATTRIBUTE_ENCODING),
        .positions = positions,
        .archi = text_of(basis, ATTRIBUTE_ARCHI),
        .directed = values[ATTRIBUTE_DIRECTED].integer != 0,
        .min_pdr = values[ATTRIBUTE_MIN_PDR].real,
        .undirected =
            basis->given[ATTRIBUTE_DIRECTED] != NULL && values[ATTRIBUTE_DIRECTED].integer == 0,
        .columns = text_of(basis, ATTRIBUTE_COLUMNS),
        .coordinates = (source_coordinates)values[ATTRIBUTE_COORDINATES].integer,
        .mobility = movement_file != NULL ? movement_file : text_of(basis, ATTRIBUTE_MOBILITY),
    };
    g_autofree char *key = key_of(basis);
    *topology = g_hash_table_lookup(basis->scenario->networks->opened, key);
    if (*topology == NULL) {
        TRY(source_open(source, &options, basis->scenario->files, topology, error));
        g_hash_table_insert(basis->scenario->networks->opened, g_steal_pointer(&key), *topology);
    }
    return PCO_OK;
}

pco_status builder_open_topology(plan_basis *basis, pco_error *error)
{
    const deployment_facts *file = basis->scenario->deployment;
    pco_topology *topology = basis->scenario->topology;
    if (topology != NULL) {
        for (uint32_t option = ATTRIBUTE_FORMAT; option <= LAST_SOURCE_ATTRIBUTE; option++) {
            basis->is_used[option] = false;
        }
    } else if (text_of(basis, ATTRIBUTE_PLATFORM) == NULL) {
        error_set(error, PCO_BAD_INPUT,
                  "no platform is given: name a file, or a generator such as grid:6x5");
        return file != NULL ? error_prefix(error, PCO_BAD_INPUT, "%s", file->label) : PCO_BAD_INPUT;
    } else {
        const scenario_call *given = basis->given[ATTRIBUTE_PLATFORM];
        char *source = basis_path(basis, ATTRIBUTE_PLATFORM);
        source = source != NULL ? source : g_strdup(given->value);
        g_ptr_array_add(basis->blocks, source);
        basis->source = source;
        const pco_status status = open_source(basis, source, &topology, error);
        if (status != PCO_OK) {
            /* The reader's message already names the source. */
            const scenario_call place = {.file = given->file, .line = given->line};
            return entry_blame(given->file != NULL ? &place : NULL, status, error);
        }
    }
    basis->topology = topology_ref(topology);
    return PCO_OK;
}
