#include "support/networks.h"

#include "base/quantity.h"
#include "formats/platform.h"
#include "formats/source.h"

#include <math.h>

const graph_request EVERY_HOST = {.range = (double)NAN, .speed = (double)NAN};

/* Adding 0 makes -0 and 0 one text. */
static number_text exact(double value)
{
    return number_exact(value + 0.0);
}

static void append_link(GString *text, const graph *network, uint32_t from, uint32_t link)
{
    g_string_append_printf(text, "%s %s>%s %s", link == 0 ? "" : ",", network->names[from],
                           network->names[network->listener[link]],
                           exact(network->latency == NULL ? 0 : network->latency[link]).text);
    if (network->loss != NULL && !isnan(network->loss[link])) {
        g_string_append_printf(text, " loss=%s", exact(network->loss[link]).text);
    }
    if (network->delay != NULL && network->delay[link] != NULL) {
        g_string_append_printf(text, " delay=%s", network->delay[link]);
    }
}

char *graph_as_text(const graph *network)
{
    GString *text = g_string_new(NULL);
    for (uint32_t node = 0; node < network->nodes; node++) {
        g_string_append(text, network->names[node]);
        if (network->positions != NULL && !isnan(network->positions[node].x)) {
            const position *place = &network->positions[node];
            g_string_append_printf(text, "(%s,%s,%s)", exact(place->x).text, exact(place->y).text,
                                   exact(place->z).text);
        }
        g_string_append_c(text, ' ');
    }
    g_string_append_c(text, '|');
    for (uint32_t from = 0; from < network->nodes; from++) {
        for (uint32_t link = network->first_link[from]; link < network->first_link[from + 1];
             link++) {
            append_link(text, network, from, link);
        }
    }
    return g_string_free(text, FALSE);
}

char *graph_as_platform(const graph *network, const char *comment)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    platform_write(stream, network, comment);
    fclose(stream);
    return text;
}

static char *difference_in(const char *format, const graph *network)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    source_write(format, stream, network, network->names[0], NULL);
    fclose(stream);
    g_autoptr(GBytes) bytes = g_bytes_new_take(text, size);
    g_autoptr(file_set) files = file_set_new();
    file_set_provide(files, "copy", bytes);
    g_autoptr(pco_topology) topology = NULL;
    g_autoptr(graph) again = NULL;
    pco_error error;
    if (source_open("copy", &(source_options){0}, files, &topology, &error) != PCO_OK ||
        topology_build(topology, &EVERY_HOST, &again, &error) != PCO_OK) {
        return g_strdup(error.message);
    }
    g_autofree char *before = graph_as_text(network);
    g_autofree char *after = graph_as_text(again);
    return g_str_equal(before, after) ? NULL : g_steal_pointer(&after);
}

/* GraphML has no way to keep the space around a delay, or one that reads as "none". */
char *round_trip_difference(const graph *network)
{
    char *difference = difference_in("simgrid", network);
    return difference != NULL || network->delay != NULL ? difference
                                                        : difference_in("graphml", network);
}
