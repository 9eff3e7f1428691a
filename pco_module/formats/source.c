#include "formats/source.h"

#include "base/error.h"
#include "formats/graphml.h"
#include "formats/networks.h"
#include "formats/platform.h"
#include "formats/text.h"
#include "network/generator.h"

#include <string.h>

/* Enough to hold the comments in front of an XML root. */
enum { OPENING_BYTES = 1 << 16 };

bool source_is_generator(const char *source)
{
    return generator_is_named(source);
}

static source_format format_of_root(const char *xml)
{
    const char *tag = strchr(xml, '<');
    while (tag != NULL && (tag[1] == '?' || tag[1] == '!')) {
        const char *end = g_str_has_prefix(tag, "<!--") ? strstr(tag, "-->") : tag;
        tag = end != NULL ? strchr(end + 1, '<') : NULL;
    }
    g_autofree char *root = tag != NULL ? g_strndup(tag, strcspn(tag, " \t\r\n/>")) : g_strdup("");
    return g_str_has_suffix(root, "graphml") ? SOURCE_GRAPHML : SOURCE_SIMGRID;
}

static char *past_comments(const char *data, size_t size)
{
    text_cursor rest = {data, data + size, 1};
    text_cursor line = cursor_take_line(&rest);
    while (rest.next < rest.end && cursor_enter_comment(&line)) {
        line = cursor_take_line(&rest);
    }
    return g_strchug(g_strndup(line.next, (size_t)(rest.end - line.next)));
}

/* SOURCE_AUTO for a table. A table too may open with "<", "{" or "[", in the name of a host. */
static source_format format_of_opening(GBytes *text)
{
    size_t size = 0;
    const char *data = g_bytes_get_data(text, &size);
    g_autofree char *opening = past_comments(data, MIN(size, OPENING_BYTES));
    g_autofree char *line = g_strchomp(g_strndup(opening, strcspn(opening, "\r\n")));
    if (line[0] == '<' &&
        (line[1] == '?' || line[1] == '!' || g_str_has_suffix(line, ">") ||
         g_str_has_prefix(line, "<platform") || g_str_has_prefix(line, "<graphml"))) {
        return format_of_root(opening);
    }
    if (line[0] != '{' && line[0] != '[') {
        return SOURCE_AUTO;
    }
    const char *below = opening + strlen(line);
    if (line[0] == '{' && strchr(line, '}') != NULL && strstr(line, "\"items\"") == NULL &&
        strcasestr(below, "pdr") != NULL) {
        return SOURCE_K7;
    }
    const char second = opening[1 + strspn(opening + 1, " \t\r\n")];
    return strchr("\"'{}[]", second) != NULL ? SOURCE_IOTLAB : SOURCE_AUTO;
}

static bool is_named_as_xml(const char *path)
{
    const char *extension = strrchr(path, '.');
    return extension != NULL && (g_ascii_strcasecmp(extension, ".xml") == 0 ||
                                 g_ascii_strcasecmp(extension, ".graphml") == 0);
}

static pco_status read_table(text_table *table, GBytes *text, source_options *options,
                             pco_topology *topology, pco_error *error)
{
    if (options->format == SOURCE_AUTO) {
        TRY(table_recognize(table, topology, &options->format, error));
    }
    if (options->format == SOURCE_POSITIONS) {
        TRY(positions_read(table, topology, error));
    } else if (options->format == SOURCE_EDGES) {
        TRY(edges_read(table, options->directed, topology, error));
    } else {
        TRY(k7_read(table, text, options->min_pdr, topology, error));
    }
    for (uint32_t i = 0; table_warning(table, i) != NULL; i++) {
        warnings_add(topology->warnings, NULL, 0, "%s", table_warning(table, i));
    }
    return PCO_OK;
}

/* Leaves the format that it found in `options`. `guess` is the format of a table with no header. */
static pco_status read_bytes(const char *path, GBytes *packed, source_options *options,
                             source_format guess, pco_topology **topology, pco_error *error)
{
    g_autoptr(GBytes) bytes = NULL;
    g_autoptr(GBytes) text = NULL;
    g_autoptr(text_table) table = NULL;
    TRY(text_unpack(path, packed, &bytes, error));
    TRY(text_decode(path, bytes, &text, error));
    if (options->format == SOURCE_AUTO) {
        options->format = format_of_opening(text);
    }
    if (options->format == SOURCE_SIMGRID) {
        return platform_read(path, bytes, topology, error);
    }
    if (options->format == SOURCE_GRAPHML) {
        return graphml_read(path, bytes, topology, error);
    }
    g_autoptr(pco_topology) read = pco_topology_new();
    if (options->format == SOURCE_IOTLAB) {
        TRY(iotlab_read(path, text, options->archi, read, error));
    } else {
        TRY(table_open(path, text, &table, error));
        if (options->format == SOURCE_AUTO && !table_has_header(table)) {
            /* Any two words would pass for an edge list. */
            if (is_named_as_xml(path) && table_width(table) != 3) {
                return platform_read(path, bytes, topology, error);
            }
            options->format = guess;
        }
        TRY(read_table(table, text, options, read, error));
    }
    *topology = g_steal_pointer(&read);
    return PCO_OK;
}

static pco_status read_source(const char *source, source_options *options, file_set *files,
                              pco_topology **topology, pco_error *error)
{
    if (generator_is_named(source)) {
        if (options->positions != NULL) {
            return error_set(error, PCO_BAD_INPUT,
                             "%s: 'positions' places the hosts of a file, not of a generator",
                             source);
        }
        options->format = SOURCE_AUTO;
        return topology_generate(source, topology, error);
    }
    GBytes *bytes = NULL;
    const pco_status status = file_set_read(files, source, &bytes, error);
    if (status != PCO_OK) {
        g_autofree char *hint = generator_hint(source);
        return hint != NULL && error != NULL
                   ? error_set(error, status, "%s; %s", error->message, hint)
                   : status;
    }
    /* Beside a file of positions, a table can only be the links. */
    const source_format guess = options->positions != NULL ? SOURCE_EDGES : SOURCE_AUTO;
    return read_bytes(source, bytes, options, guess, topology, error);
}

static pco_status place_hosts(pco_topology *topology, const pco_topology *places, const char *path,
                              pco_error *error)
{
    name_list unplaced = {0};
    name_list unlinked = {0};
    uint32_t other = 0;
    for (uint32_t host = 0; host < topology_host_count(topology); host++) {
        const char *name = topology_host_name(topology, host);
        const position point = topology_find_host(places, name, &other)
                                   ? topology_host_position(places, other)
                                   : NO_POSITION;
        if (isnan(point.x)) {
            name_list_add(&unplaced, name);
        } else {
            TRY(pco_topology_place_host(topology, host, point.x, point.y, point.z, error));
        }
    }
    if (unplaced.count == topology_host_count(topology)) {
        return error_set(error, PCO_BAD_INPUT, "%s: places none of the platform's hosts: %s", path,
                         unplaced.text);
    }
    for (uint32_t host = 0; host < topology_host_count(places); host++) {
        if (!topology_find_host(topology, topology_host_name(places, host), &other)) {
            name_list_add(&unlinked, topology_host_name(places, host));
        }
    }
    if (unplaced.count > 0) {
        warnings_add(topology->warnings, NULL, 0, "%s: has no position for %s", path,
                     unplaced.text);
    }
    if (unlinked.count > 0) {
        warnings_add(topology->warnings, NULL, 0, "%s: left out hosts that the platform lacks: %s",
                     path, unlinked.text);
    }
    return PCO_OK;
}

static pco_status add_positions(const source_options *options, file_set *files,
                                pco_topology *topology, bool *used_archi, pco_error *error)
{
    source_options own = {.format = SOURCE_AUTO, .archi = options->archi};
    g_autoptr(pco_topology) places = NULL;
    GBytes *bytes = NULL;
    TRY(file_set_read(files, options->positions, &bytes, error));
    TRY(read_bytes(options->positions, bytes, &own, SOURCE_POSITIONS, &places, error));
    for (uint32_t i = 0; topology_warning(places, i) != NULL; i++) {
        warnings_add(topology->warnings, NULL, 0, "%s", topology_warning(places, i));
    }
    *used_archi = *used_archi || own.format == SOURCE_IOTLAB;
    return place_hosts(topology, places, options->positions, error);
}

pco_status source_open(const char *source, const source_options *options, file_set *files,
                       pco_topology **topology, pco_error *error)
{
    source_options found = *options;
    g_autoptr(pco_topology) opened = NULL;
    TRY(read_source(source, &found, files, &opened, error));
    bool used_archi = found.format == SOURCE_IOTLAB;
    if (options->positions != NULL) {
        TRY(add_positions(options, files, opened, &used_archi, error));
    }
    if (options->archi != NULL && !used_archi) {
        warnings_add(opened->warnings, NULL, 0, "'archi' has no effect: it is for IoT-LAB's JSON");
    }
    if (options->directed && found.format != SOURCE_EDGES && found.format != SOURCE_K7) {
        warnings_add(opened->warnings, NULL, 0, "'directed' has no effect: it is for edge lists");
    }
    *topology = g_steal_pointer(&opened);
    return PCO_OK;
}
