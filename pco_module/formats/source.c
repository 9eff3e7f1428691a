#include "formats/source.h"

#include "base/error.h"
#include "base/quantity.h"
#include "formats/format.h"

#include <string.h>

#define WAYPOINT "waypoint:"

/* A file's network, and what the reading showed. */
typedef struct {
    pco_topology *topology;
    const network_format *format; /* NULL for a generator */
    bool used_archi;
    bool used_directed;
} reading;

static void reading_clear(reading *read)
{
    pco_topology_free(read->topology);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(reading, reading_clear)

bool source_is_generator(const char *source)
{
    return generator_is_named(source) || g_str_has_prefix(source, WAYPOINT);
}

static pco_status read_as(network_file *file, source_format format, reading *read, pco_error *error)
{
    read->format = format_descriptor(format);
    read->topology = pco_topology_new();
    read->topology->description = read->format->description;
    TRY(network_file_parse(file, read->format->syntax, error));
    g_autoptr(collector) into = collector_new(file->path, file->options, read->topology);
    /* A table has no other place for it than a comment, as in "# crs: EPSG:4326". */
    g_auto(GStrv) parts = g_regex_split_simple("^ *(?:crs|srs|srid) *[:=] *(.*)",
                                               file->comments != NULL ? file->comments : "",
                                               G_REGEX_CASELESS | G_REGEX_MULTILINE, 0);
    collect_graph_value(into, "crs", g_strv_length(parts) > 1 ? parts[1] : "");
    pco_status status = read->format->read(file, into, error);
    if (status == PCO_OK && !into->is_complete) {
        status = collector_finish(into, error);
    }
    read->used_archi = into->used_archi;
    read->used_directed = into->used_directed;
    return into->is_complete ? status : place_blame(&into->place, status, error);
}

/* The user's word holds, but they are told if the file surely has another format. */
static pco_status read_as_told(network_file *file, reading *read, pco_error *error)
{
    const source_format told = file->options->format;
    source_format found = SOURCE_AUTO;
    format_fit fit = FIT_NO;
    const bool differs = network_file_recognize(file, SOURCE_AUTO, &found, &fit, NULL) == PCO_OK &&
                         fit == FIT_SURELY && found != told;
    const pco_status status = read_as(file, told, read, error);
    if (!differs) {
        return status;
    }
    g_autofree char *doubt =
        g_strdup_printf("'format' says %s, but this looks like %s", read->format->description,
                        format_descriptor(found)->description);
    warnings_add(read->topology->warnings, file->path, 0, "%s", doubt);
    return status != PCO_OK && error != NULL
               ? error_set(error, status, "%s; %s", error->message, doubt)
               : status;
}

static pco_status read_file(const char *path, const source_options *options, source_format expected,
                            file_set *files, reading *read, pco_error *error)
{
    GBytes *bytes = NULL;
    g_auto(network_file) file = {0};
    source_format found = SOURCE_AUTO;
    TRY(file_set_read(files, path, &bytes, error));
    TRY(network_file_open(path, bytes, options, &file, error));
    if (options->format != SOURCE_AUTO) {
        return read_as_told(&file, read, error);
    }
    TRY(network_file_recognize(&file, expected, &found, &(format_fit){FIT_NO}, error));
    return read_as(&file, found, read, error);
}

static pco_status read_platform(const char *source, const source_options *options, file_set *files,
                                reading *read, pco_error *error)
{
    if (generator_is_named(source)) {
        return options->positions == NULL
                   ? topology_generate(source, &read->topology, error)
                   : error_set(error, PCO_BAD_INPUT,
                               "%s: 'positions' places the hosts of a file, not of a generator",
                               source);
    }
    GBytes *bytes = NULL;
    const pco_status status = file_set_read(files, source, &bytes, error);
    if (status != PCO_OK) {
        g_autofree char *hint = generator_hint(source);
        return hint != NULL && error != NULL
                   ? error_set(error, status, "%s; %s", error->message, hint)
                   : status;
    }
    return read_file(source, options, SOURCE_AUTO, files, read, error);
}

/* `by_number` finds the platform's host for a node named 0, 1, ... by its place among them. */
static bool find_counterpart(const pco_topology *topology, const char *name, bool by_number,
                             uint32_t *host)
{
    uint64_t number = 0;
    if (!by_number) {
        return find_host_by_value(topology, name, host);
    }
    const bool is_found = field_as_whole(name, &number) && number < topology->host_count;
    *host = (uint32_t)number;
    return is_found;
}

/* Gives the hosts the positions and tracks that their counterparts in `places` have. */
static pco_status place_hosts(pco_topology *topology, const pco_topology *places, const char *path,
                              bool by_number, pco_error *error)
{
    g_autofree bool *is_placed = g_new0(bool, topology->host_count);
    name_list strangers = {0};
    for (uint32_t other = 0; other < places->host_count; other++) {
        const position point = topology_host_position(places, other);
        GArray *track = g_hash_table_lookup(places->tracks, GUINT_TO_POINTER(other));
        uint32_t host = 0;
        if (!find_counterpart(topology, topology_host_name(places, other), by_number, &host)) {
            name_list_add(&strangers, topology_host_name(places, other));
        } else if (!isnan(point.x)) {
            is_placed[host] = true;
            topology_put_host(topology, host, point, track);
        }
    }
    name_list missed = {0};
    name_list unplaced = {0};
    for (uint32_t host = 0; host < topology->host_count; host++) {
        if (!is_placed[host]) {
            name_list_add(&missed, topology_host_name(topology, host));
            if (isnan(topology_host_position(topology, host).x) &&
                topology->generated.kind == NULL) {
                name_list_add(&unplaced, topology_host_name(topology, host));
            }
        }
    }
    if (missed.count == topology->host_count) {
        return error_set(error, PCO_BAD_INPUT, "%s: places none of the platform's hosts: %s", path,
                         missed.text);
    }
    if (missed.count > unplaced.count && (topology->is_on_earth || places->is_on_earth)) {
        return error_set(error, PCO_BAD_INPUT,
                         "%s: with positions in degrees, it must place every host, but lacks %s",
                         path, missed.text);
    }
    if (missed.count > 0) {
        warnings_add(topology->warnings, path, 0, "has no position for %s", missed.text);
    }
    if (strangers.count > 0) {
        warnings_add(topology->warnings, path, 0, "left out hosts that the platform lacks: %s",
                     strangers.text);
    }
    topology->is_on_earth = places->is_on_earth;
    topology->doubt =
        places->doubt != NULL || missed.count == unplaced.count ? places->doubt : topology->doubt;
    return PCO_OK;
}

/* A second file, whose warnings go to the platform. The attribute `format` is not for this file, so
 * a table that leaves a doubt has the format that its attribute expects. */
static pco_status add_positions(const char *path, const source_options *options,
                                source_format expected, file_set *files, reading *platform,
                                pco_error *error)
{
    g_auto(reading) read = {0};
    uint32_t host = 0;
    const source_options own = {.encoding = options->encoding,
                                .coordinates = options->coordinates,
                                .comments = options->comments,
                                .archi = options->archi};
    TRY(read_file(path, &own, expected, files, &read, error));
    g_assert(read.topology != NULL);
    for (uint32_t i = 0; warnings_at(read.topology->warnings, i) != NULL; i++) {
        warnings_add(platform->topology->warnings, NULL, 0, "%s",
                     warnings_at(read.topology->warnings, i));
    }
    platform->used_archi = platform->used_archi || read.used_archi;
    const bool counts =
        read.format->counts_nodes ||
        (topology_moves(read.topology) && topology_find_host(read.topology, "0", &host));
    const bool by_number = counts && !topology_find_host(platform->topology, "0", &host);
    return place_hosts(platform->topology, read.topology, path, by_number, error);
}

static pco_status read_random_waypoint(const char *text, random_waypoint *random, pco_error *error)
{
    const char *rest = text + strlen(WAYPOINT);
    quantity pause;
    if (number_parse(rest, &random->speed, &rest)) {
        rest += g_str_has_prefix(rest, "m/s") ? strlen("m/s") : 0;
        if (random->speed > 0 && *rest == ':' &&
            quantity_parse(rest + 1, UNITS_SECONDS | UNITS_HOURS, &pause, NULL) == PCO_OK &&
            pause.number >= 0) {
            random->pause = quantity_size(pause);
            return PCO_OK;
        }
    }
    return error_set(
        error, PCO_BAD_INPUT,
        "mobility: '%s': write " WAYPOINT
        "SPEED:PAUSE with a speed above 0 in m/s and a pause from 0 in seconds, such as " WAYPOINT
        "1.5:10s",
        text);
}

static pco_status add_mobility(const source_options *options, file_set *files, reading *platform,
                               pco_error *error)
{
    pco_topology *topology = platform->topology;
    g_hash_table_remove_all(topology->tracks);
    if (g_str_has_prefix(options->mobility, WAYPOINT)) {
        return read_random_waypoint(options->mobility, &topology->random_waypoint, error);
    }
    TRY(add_positions(options->mobility, options, SOURCE_tracks, files, platform, error));
    if (!topology_moves(topology)) {
        warnings_add(topology->warnings, options->mobility, 0, "no node moves");
    }
    return PCO_OK;
}

static void warn_of_idle_options(const source_options *options, const reading *read)
{
    warning_list *warnings = read->topology->warnings;
    if (options->archi != NULL && !read->used_archi) {
        warnings_add(warnings, NULL, 0, "'archi' has no effect: it is for IoT-LAB's JSON");
    }
    if (options->directed && !read->used_directed) {
        warnings_add(
            warnings, NULL, 0,
            "'directed' has no effect: it is for lists of links that do not say which way they go");
    }
    if (options->columns != NULL &&
        (read->format == NULL || read->format->syntax != SYNTAX_TABLE)) {
        warnings_add(warnings, NULL, 0, "'columns' has no effect: it is for tables");
    }
}

pco_status source_open(const char *source, const source_options *options, file_set *files,
                       pco_topology **topology, pco_error *error)
{
    g_auto(reading) read = {0};
    TRY(read_platform(source, options, files, &read, error));
    g_assert(read.topology != NULL);
    if (options->positions != NULL) {
        TRY(add_positions(options->positions, options, SOURCE_positions, files, &read, error));
    }
    if (options->mobility != NULL) {
        TRY(add_mobility(options, files, &read, error));
    }
    warn_of_idle_options(options, &read);
    *topology = g_steal_pointer(&read.topology);
    return PCO_OK;
}

pco_status source_write(const char *format, FILE *stream, const graph *network, const char *comment,
                        pco_error *error)
{
    name_list written = {0};
    for (source_format each = SOURCE_AUTO + 1; each < SOURCE_FORMATS; each++) {
        const network_format *descriptor = format_descriptor(each);
        if (descriptor->write != NULL && g_strcmp0(format, format_name(each)) == 0) {
            descriptor->write(stream, network, comment);
            return PCO_OK;
        }
        if (descriptor->write != NULL) {
            name_list_add(&written, format_name(each));
        }
    }
    return error_set(error, PCO_BAD_INPUT, "the formats that can be written are %s, not '%s'",
                     written.text, format != NULL ? format : "");
}
