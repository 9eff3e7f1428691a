/* From the attribute `platform` and its options to a topology, which is opened once. */
#include "base/error.h"
#include "base/number.h"
#include "config/value.h"
#include "formats/source.h"
#include "scenario/builder.h"

/* An empty text counts as unset. */
static const char *text_of(const plan_builder *builder, attribute_id attribute)
{
    const pco_value *value = &builder->basis->values[attribute];
    return value->is_set && value->text[0] != '\0' ? value->text : NULL;
}

static char *path_of(const plan_builder *builder, attribute_id attribute)
{
    const char *text = text_of(builder, attribute);
    if (text == NULL || (attribute == ATTRIBUTE_PLATFORM && source_is_generator(text))) {
        return g_strdup(text);
    }
    return value_resolve_path(builder->given[attribute]->file, text);
}

/* No path holds an empty line, so equal keys mean equal options. */
static char *key_of(const char *source, const source_options *options)
{
    return g_strdup_printf("%d %d %s\n\n%s\n\n%s\n\n%s", (int)options->format, options->directed,
                           number_exact(options->min_pdr).text, source,
                           options->positions != NULL ? options->positions : "",
                           options->archi != NULL ? options->archi : "");
}

static pco_status open_source(const plan_builder *builder, const char *source,
                              pco_topology **topology, pco_error *error)
{
    const pco_value *values = builder->basis->values;
    g_autofree char *positions = path_of(builder, ATTRIBUTE_POSITIONS);
    const source_options options = {
        .format = (source_format)values[ATTRIBUTE_FORMAT].integer,
        .positions = positions,
        .archi = text_of(builder, ATTRIBUTE_ARCHI),
        .directed = values[ATTRIBUTE_DIRECTED].integer != 0,
        .min_pdr = values[ATTRIBUTE_MIN_PDR].real,
    };
    g_autofree char *key = key_of(source, &options);
    *topology = g_hash_table_lookup(builder->scenario->opened, key);
    if (*topology == NULL) {
        TRY(source_open(source, &options, builder->scenario->files, topology, error));
        g_hash_table_insert(builder->scenario->opened, g_steal_pointer(&key), *topology);
    }
    return PCO_OK;
}

pco_status builder_open_topology(plan_builder *builder, pco_error *error)
{
    const deployed *file = builder->scenario->deployment;
    pco_topology *topology = builder->scenario->topology;
    if (topology != NULL) {
        builder->given[ATTRIBUTE_PLATFORM] = NULL;
        for (uint32_t option = ATTRIBUTE_FORMAT; option <= ATTRIBUTE_MIN_PDR; option++) {
            builder->basis->is_used[option] = false;
        }
    } else if (text_of(builder, ATTRIBUTE_PLATFORM) == NULL) {
        error_set(error, PCO_BAD_INPUT,
                  "no platform is given: name a file, or a generator such as grid:6x5");
        return file != NULL ? error_prefix(error, PCO_BAD_INPUT, "%s", file->label) : PCO_BAD_INPUT;
    } else {
        const entry *given = builder->given[ATTRIBUTE_PLATFORM];
        char *source = path_of(builder, ATTRIBUTE_PLATFORM);
        g_ptr_array_add(builder->basis->blocks, source);
        builder->basis->source = source;
        const pco_status status = open_source(builder, source, &topology, error);
        if (status != PCO_OK) {
            /* The reader's message already names the source. */
            const entry place = {.file = given->file, .line = given->line};
            return entry_blame(given->file != NULL ? &place : NULL, status, error);
        }
    }
    builder->basis->topology = topology_ref(topology);
    return PCO_OK;
}
