/* The target for each format of network files: the variable PCO_FUZZ_FORMAT names it. The input is
 * read as that format, whatever it holds, and as whichever format it is taken for. */
#include "formats/format.h"
#include "formats/source.h"
#include "fuzz.h"

static source_format fuzzed_format(void)
{
    for (source_format each = SOURCE_AUTO + 1; each < SOURCE_FORMATS; each++) {
        if (g_strcmp0(g_getenv("PCO_FUZZ_FORMAT"), format_name(each)) == 0) {
            return each;
        }
    }
    return SOURCE_AUTO;
}

static void read_input(GBytes *input, const char *platform, source_options options)
{
    pco_error error = {0};
    g_autoptr(file_set) files = file_set_new();
    g_autoptr(pco_topology) topology = NULL;
    file_set_provide(files, "input", input);
    if (fuzz_accepted(source_open(platform, &options, files, &topology, &error), &error)) {
        fuzz_check_topology(topology);
    }
}

/* The size of the input picks the options, so that each run stays short. */
void fuzz_one(GBytes *input)
{
    const source_format format = fuzzed_format();
    const source_options ways[] = {
        {.format = SOURCE_AUTO},
        {.format = format, .directed = true, .archi = "m3", .min_pdr = 0.5},
        {.format = format, .undirected = true, .coordinates = COORDINATES_DEGREES},
        {.format = SOURCE_AUTO, .positions = "input", .mobility = "waypoint:1:1"},
        {.format = SOURCE_AUTO, .columns = "time,from,to,pdr"},
        {.format = SOURCE_AUTO, .columns = "id,lat,lon,time"},
        {.mobility = "input"},
    };
    const source_options way = ways[g_bytes_get_size(input) % PCO_COUNT(ways)];
    read_input(input, "input", (source_options){.format = format});
    read_input(input, g_strcmp0(way.mobility, "input") == 0 ? "grid:2x2" : "input", way);
}
