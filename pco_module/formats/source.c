#include "formats/source.h"

#include "formats/graphml.h"
#include "formats/platform.h"
#include "support/error.h"
#include "topology/generator.h"

#include <string.h>

bool source_is_generator(const char *source)
{
    return generator_is_named(source);
}

pco_status source_open(const char *source, const source_options *options, file_set *files,
                       pco_topology **topology, pco_error *error)
{
    if (generator_is_named(source)) {
        return generator_open(source, topology, error);
    }
    GBytes *bytes = NULL;
    TRY(file_set_read(files, source, &bytes, error));
    gsize size = 0;
    const char *text = g_bytes_get_data(bytes, &size);
    const bool is_graphml = size > 0 && memmem(text, size, "<graphml", strlen("<graphml")) != NULL;
    if (options->format == SOURCE_GRAPHML || (options->format == SOURCE_AUTO && is_graphml)) {
        return graphml_read(source, bytes, topology, error);
    }
    return platform_read(source, bytes, topology, error);
}
