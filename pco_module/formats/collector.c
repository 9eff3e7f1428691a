/* Most of this file settles what a link means when the same pair of nodes comes again.
 *
 * A row that does not say its direction makes a link each way. If a later row gives the pair the
 * other way round, that is its "mirror". A file may mirror every pair or none, and both mean
 * two-way links. If it mirrors only some, or with other values, its links may be one-way, so the
 * user is asked. To tell a mirror from a repeat, `mentions` counts how often each link was given in
 * its own direction.
 *
 * A repeat is a parallel link, of which the fastest stays. In a log, which is a table with a column
 * of times, it is another measurement, and the values are averaged. */
#include "formats/collector.h"

#include "base/error.h"
#include "formats/crs.h"
#include "formats/text.h"

#include <string.h>

/* More than this many nodes need at least a byte of the file each. */
enum { MOST_UNLISTED_NODES = 1 << 16 };

collector *collector_new(const char *path, const source_options *options, pco_topology *topology)
{
    collector *into = g_new0(collector, 1);
    into->place = (file_place){.path = path, .warnings = topology->warnings};
    into->options = options;
    into->topology = topology;
    fields_init(&into->fields);
    into->labels = g_ptr_array_new_with_free_func(g_free);
    into->mentions = g_array_new(FALSE, TRUE, sizeof(uint32_t));
    return into;
}

void collector_free(collector *into)
{
    fields_clear(&into->fields);
    g_ptr_array_unref(into->labels);
    g_array_unref(into->mentions);
    g_free(into);
}

const char *name_as_whole(const char *name, number_text *buffer)
{
    uint64_t number = 0;
    if (strchr(name, '.') == NULL || !field_as_whole(name, &number) ||
        number >= UINT64_C(1) << 53U) {
        return name;
    }
    g_snprintf(buffer->text, sizeof buffer->text, "%" G_GUINT64_FORMAT, (guint64)number);
    return buffer->text;
}

bool find_host_by_value(const pco_topology *topology, const char *name, uint32_t *host)
{
    number_text whole;
    char pointed[sizeof whole.text + 2];
    if (topology_find_host(topology, name, host)) {
        return true;
    }
    name = name_as_whole(name, &whole);
    g_snprintf(pointed, sizeof pointed, "%.39s.0", name);
    return topology_find_host(topology, name, host) ||
           (name[strspn(name, G_CSET_DIGITS)] == '\0' &&
            topology_find_host(topology, pointed, host));
}

/* A name such as 7.0 stays, as it may be an address; 7.000e+00 is only a way to print 7. */
static pco_status add_by_value(collector *into, const char *name, pco_error *error)
{
    number_text whole;
    const bool is_kept = g_str_has_suffix(name, ".0");
    into->has_point_zero = into->has_point_zero || is_kept;
    return pco_topology_add_host(into->topology, is_kept ? name : name_as_whole(name, &whole),
                                 error);
}

pco_status collect_host(collector *into, const char *name, uint32_t *host, pco_error *error)
{
    const pco_topology *topology = into->topology;
    const bool may_differ = into->has_point_zero || into->lists_nodes || strchr(name, '.') != NULL;
    if ((may_differ ? find_host_by_value : topology_find_host)(topology, name, host)) {
        return PCO_OK;
    }
    *host = topology->host_count;
    if (!into->lists_nodes) {
        return add_by_value(into, name, error);
    }
    nearest search = {.wanted = name};
    for (uint32_t other = 0; other < *host && !starts_as_number(name); other++) {
        nearest_offer(&search, topology_host_name(topology, other));
    }
    return error_set(error, PCO_BAD_INPUT, "unknown node '%s'%s", name, nearest_hint(&search).text);
}

/* x and y go before a latitude and a longitude, unless they only repeat them. Either may be NaN. */
static position point_of(const field_values *values, bool *is_degrees)
{
    const double *numbers = values->numbers;
    const position flat = {numbers[COLUMN_X], numbers[COLUMN_Y],
                           isnan(numbers[COLUMN_Z]) ? 0 : numbers[COLUMN_Z]};
    const position round = {numbers[COLUMN_LONGITUDE], numbers[COLUMN_LATITUDE], flat.z};
    *is_degrees = (isnan(flat.x) && isnan(flat.y)) || (flat.x == round.x && flat.y == round.y) ||
                  (flat.x == round.y && flat.y == round.x);
    return *is_degrees ? round : flat;
}

/* Takes the position from the values. NaN if they have none, or only half of one. */
static pco_status pop_point(collector *into, const char *name, position *point, pco_error *error)
{
    bool is_degrees = false;
    const field_values values = fields_pop(&into->fields);
    *point = point_of(&values, &is_degrees);
    if (isnan(point->x) != isnan(point->y)) {
        const char *const names[2][2] = {{"x", "y"}, {"longitude", "latitude"}};
        const char *missing = names[is_degrees][isnan(point->x) ? 0 : 1];
        if (into->fields.is_table) {
            return error_set(error, PCO_BAD_INPUT,
                             "%s is missing; give '%s' both coordinates, or neither", missing,
                             name);
        }
        place_warn(&into->place, "a position that lacks %s is not used", missing);
        *point = NO_POSITION;
    }
    if (!isnan(point->x)) {
        *(is_degrees ? &into->has_degrees : &into->has_metres) = true;
    }
    return into->has_degrees && into->has_metres
               ? error_set(error, PCO_BAD_INPUT,
                           "some nodes have x and y, and others only a latitude and a longitude; "
                           "give all the same")
               : PCO_OK;
}

static pco_status place(collector *into, uint32_t host, position point, pco_error *error)
{
    return isnan(point.x)
               ? PCO_OK
               : pco_topology_place_host(into->topology, host, point.x, point.y, point.z, error);
}

pco_status collect_position(collector *into, uint32_t host, pco_error *error)
{
    position point;
    TRY(pop_point(into, topology_host_name(into->topology, host), &point, error));
    return place(into, host, point, error);
}

pco_status collect_node(collector *into, const char *name, pco_error *error)
{
    TRY(pco_topology_add_host(into->topology, name, error));
    return collect_position(into, into->topology->host_count - 1, error);
}

pco_status collect_point(collector *into, const char *name, pco_error *error)
{
    position point;
    TRY(pop_point(into, name, &point, error));
    if (isnan(point.x)) {
        name_list_add(&into->unplaced, name);
        return PCO_OK;
    }
    TRY(add_by_value(into, name, error));
    return place(into, into->topology->host_count - 1, point, error);
}

pco_status collect_numbered(collector *into, uint32_t first, uint64_t count, size_t size,
                            pco_error *error)
{
    if (count > MAX(size, MOST_UNLISTED_NODES)) {
        return error_set(
            error, PCO_BAD_INPUT,
            "%" G_GUINT64_FORMAT
            " nodes are more than the limit of %d, or of one for each byte of the file",
            (guint64)count, MOST_UNLISTED_NODES);
    }
    for (uint32_t number = first; number - first < count; number++) {
        number_text name;
        g_snprintf(name.text, sizeof name.text, "%u", number);
        TRY(pco_topology_add_host(into->topology, name.text, error));
    }
    into->lists_nodes = true;
    return PCO_OK;
}

pco_status collect_waypoint(collector *into, uint32_t host, double seconds, bool jumps,
                            pco_error *error)
{
    const char *name = topology_host_name(into->topology, host);
    const position start = topology_host_position(into->topology, host);
    GArray *track = g_hash_table_lookup(into->topology->tracks, GUINT_TO_POINTER(host));
    const waypoint last =
        track != NULL ? g_array_index(track, waypoint, track->len - 1) : (waypoint){0, start};
    waypoint next = {.time = seconds};
    TRY(pop_point(into, name, &next.place, error));
    if (isnan(next.place.x)) {
        return error_set(error, PCO_BAD_INPUT, "'%s' has a time, but no position", name);
    }
    if (!(seconds >= last.time && isfinite(seconds))) {
        return error_set(error, PCO_BAD_INPUT,
                         "the times of '%s' must rise from 0, but %s s follows %s s", name,
                         number_exact(seconds).text, number_exact(last.time).text);
    }
    /* This checks the coordinates; the host is then put back at its start. */
    TRY(place(into, host, next.place, error));
    const bool is_start = isnan(start.x) || seconds == 0;
    g_autoptr(GArray) kept =
        track != NULL ? g_array_ref(track) : g_array_new(FALSE, FALSE, sizeof(waypoint));
    if (is_start) {
        g_array_set_size(kept, 0);
    } else if (track == NULL) {
        g_array_append_val(kept, last);
    }
    if (jumps && !is_start) {
        g_array_append_val(kept, ((waypoint){seconds, last.place}));
    }
    topology_put_host(into->topology, host, is_start ? next.place : start,
                      g_array_append_val(kept, next));
    return PCO_OK;
}

void collect_label(collector *into, uint32_t host, const char *label)
{
    g_ptr_array_set_size(into->labels, (int)MAX(into->labels->len, host + 1));
    g_free(into->labels->pdata[host]);
    into->labels->pdata[host] = g_strdup(label);
}

static uint32_t *mentions_of(collector *into, const topology_link *known)
{
    const GArray *links = into->topology->links;
    g_array_set_size(into->mentions, links->len);
    return &g_array_index(into->mentions, uint32_t,
                          known - &g_array_index(links, topology_link, 0));
}

static bool have_same_values(const topology_link *a, const topology_link *b)
{
    return a->latency == b->latency && g_strcmp0(a->delay, b->delay) == 0 &&
           (a->loss == b->loss || (isnan(a->loss) && isnan(b->loss)));
}

/* `count` includes the new link. */
static void average(topology_link *known, const topology_link *link, uint32_t count)
{
    known->latency += (link->latency - known->latency) / count;
    if (!isnan(link->loss)) {
        known->loss =
            isnan(known->loss) ? link->loss : known->loss + (link->loss - known->loss) / count;
    }
}

/* The first time that a list with no directions gives a pair the other way round. */
static pco_status take_mirror(collector *into, const topology_link *known,
                              const topology_link *link, pco_error *error)
{
    into->mirrored_pairs++;
    if (have_same_values(known, link) || into->options->undirected) {
        return PCO_OK;
    }
    return error_set(error, PCO_BAD_INPUT,
                     "an earlier row gives the link from '%s' to '%s' other values; if each row "
                     "goes one way only, set directed=yes, else directed=no",
                     topology_host_name(into->topology, link->from),
                     topology_host_name(into->topology, link->to));
}

static topology_link pop_link(collector *into, uint32_t from, uint32_t to)
{
    const field_values values = fields_pop(&into->fields);
    const double *numbers = values.numbers;
    if (isnan(numbers[COLUMN_LATENCY]) && into->line_without_latency == 0 && from != to) {
        into->line_without_latency = into->place.line;
    }
    return (topology_link){
        from, to, isnan(numbers[COLUMN_LATENCY]) ? 0 : numbers[COLUMN_LATENCY],
        isnan(numbers[COLUMN_LOSS]) ? 1 - numbers[COLUMN_PDR] : numbers[COLUMN_LOSS], values.delay};
}

pco_status collect_link(collector *into, uint32_t from, uint32_t to, link_way way, pco_error *error)
{
    pco_topology *topology = into->topology;
    const topology_link link = pop_link(into, from, to);
    into->used_directed = into->used_directed || way != WAY_BOTH;
    way = way == WAY_UNSAID && into->options->directed ? WAY_ONE : way;

    topology_link *known = topology_find_link(topology, from, to);
    const uint32_t mentions = known != NULL ? *mentions_of(into, known) : 0;
    const bool is_mirror = known != NULL && mentions == 0 && way == WAY_UNSAID;
    if (is_mirror) {
        TRY(take_mirror(into, known, &link, error));
    }
    into->unsaid_pairs += known == NULL && way == WAY_UNSAID && from != to ? 1 : 0;
    if (known != NULL && into->is_log && link.latency >= 0) {
        const topology_link *back = way != WAY_ONE ? topology_find_link(topology, to, from) : NULL;
        average(known, &link, 1 + mentions + (back != NULL ? *mentions_of(into, back) : 0));
        place_warn(
            &into->place,
            "a link that is listed at several times counts once, with the mean of its values");
    } else {
        if (known != NULL && !(is_mirror && have_same_values(known, &link))) {
            place_warn(
                &into->place,
                "parallel links count as one: that with the least latency, then the least loss");
        }
        TRY(topology_merge_link(topology, &link, error));
    }
    if (from == to) {
        place_warn(&into->place,
                   "a link from a node to itself is left out: a node never hears its own pulse");
        return PCO_OK;
    }
    known = topology_find_link(topology, from, to);
    (*mentions_of(into, known))++;
    topology_link *back = topology_find_link(topology, to, from);
    if (way != WAY_ONE && into->is_log && back != NULL) {
        *back = (topology_link){to, from, known->latency, known->loss, known->delay};
    } else if (way != WAY_ONE) {
        const topology_link reverse = {to, from, link.latency, link.loss, link.delay};
        TRY(topology_merge_link(topology, &reverse, error));
    }
    return PCO_OK;
}

pco_status collect_named_link(collector *into, const char *from, const char *to, link_way way,
                              pco_error *error)
{
    uint32_t sender = 0;
    uint32_t listener = 0;
    TRY(collect_host(into, from, &sender, error));
    TRY(collect_host(into, to, &listener, error));
    return collect_link(into, sender, listener, way, error);
}

pco_status collect_entry(collector *into, uint32_t from, uint32_t to, double entry, link_way way,
                         pco_error *error)
{
    entry = isfinite(entry) ? entry : 0;
    into->has_weights = into->has_weights || (entry != 0 && entry != 1);
    return entry != 0 ? collect_link(into, from, to, way, error) : PCO_OK;
}

void collect_graph_value(collector *into, const char *title, const char *text)
{
    const column_meaning meaning = column_understand(title);
    if (meaning.role == COLUMN_CRS) {
        fields_take_as(&into->fields, &meaning, text, NULL);
    }
}

pco_status way_parse(const char *directed, link_way *way, pco_error *error)
{
    if (field_is_missing(directed)) {
        return PCO_OK;
    }
    *way = text_is_any(directed, "yes true 1 1.0 directed") ? WAY_ONE : WAY_BOTH;
    return *way == WAY_ONE || text_is_any(directed, "no false 0 0.0 undirected")
               ? PCO_OK
               : error_set(error, PCO_BAD_INPUT, "directed is '%s'; write true or false", directed);
}

static char *plain_spelling(const char *name)
{
    if (name[strspn(name, G_CSET_DIGITS)] == '\0') {
        return g_strdup(name + strspn(name, "0"));
    }
    g_autofree char *composed = g_utf8_normalize(name, -1, G_NORMALIZE_NFKC);
    return g_utf8_casefold(composed, -1);
}

/* A link makes its hosts, so "7" and "07", or "Hall" and "hall", would split one in two. */
static void warn_of_spellings(const collector *into)
{
    g_autoptr(GHashTable) name_of = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (uint32_t host = 0; host < into->topology->host_count; host++) {
        const char *name = topology_host_name(into->topology, host);
        g_autofree char *plain = plain_spelling(name);
        const char *other = g_hash_table_lookup(name_of, plain);
        if (other != NULL) {
            place_warn(&into->place, "'%s' and '%s' are read as two hosts", other, name);
            return;
        }
        g_hash_table_insert(name_of, g_steal_pointer(&plain), (gpointer)name);
    }
}

static pco_status finish_links(collector *into, pco_error *error)
{
    if ((into->mirrored_pairs > 0 || into->lists_neighbours) &&
        into->mirrored_pairs < into->unsaid_pairs && !into->options->undirected) {
        return error_set(error, PCO_BAD_INPUT,
                         "ambiguous: %s%u of %u pairs are listed in both directions, so the "
                         "links could be one-way or two-way; set directed=yes or directed=no",
                         into->mirrored_pairs > 0 ? "only " : "", into->mirrored_pairs,
                         into->unsaid_pairs);
    }
    if (into->has_weights) {
        place_warn(&into->place, "weights are not used: any but 0 makes a link");
    }
    if (into->fields.names_latency && into->line_without_latency != 0) {
        file_place first = into->place;
        first.line = into->line_without_latency;
        place_warn(&first, "a link without a latency%s takes 0 s",
                   first.item == NULL ? ", such as this one," : "");
    }
    if (into->topology->origin == LINKS_LISTED && into->topology->links->len == 0 &&
        into->has_metres) {
        place_warn(&into->place, "the file lists no link, so no node hears another; 'range' links "
                                 "only the nodes of a file of positions");
    }
    if (into->topology->origin == LINKS_LISTED && !into->lists_nodes) {
        warn_of_spellings(into);
    }
    return PCO_OK;
}

static gboolean stays_put(G_GNUC_UNUSED gpointer host, gpointer value, G_GNUC_UNUSED gpointer data)
{
    const GArray *track = value;
    const waypoint *points = &g_array_index(track, waypoint, 0);
    uint32_t same = 1;
    while (same < track->len && squared_distance(&points[0].place, &points[same].place) == 0) {
        same++;
    }
    return same == track->len;
}

static pco_status finish_positions(collector *into, pco_error *error)
{
    pco_topology *topology = into->topology;
    source_coordinates coordinates = into->options->coordinates != COORDINATES_AUTO
                                         ? into->options->coordinates
                                         : into->fields.coordinates;
    if (into->has_degrees || into->fields.names_degrees) {
        coordinates = COORDINATES_DEGREES;
    } else if (into->fields.names_metres || !into->has_metres) {
        coordinates = COORDINATES_METRES;
    }
    g_hash_table_foreach_remove(topology->tracks, stays_put, NULL);
    if (coordinates == COORDINATES_UNKNOWN) {
        g_autofree char *crs =
            g_utf8_substring(into->fields.crs, 0, MIN(g_utf8_strlen(into->fields.crs, -1), 60));
        g_autofree char *doubt =
            g_strdup_printf("ambiguous: pco does not know what x and y are under the crs '%s'; set "
                            "coordinates=metres, "
                            "coordinates=feet, coordinates=degrees (x is then the longitude) or "
                            "coordinates=web-mercator, or save the positions as EPSG:4326",
                            g_strdelimit(crs, "\r\n\t", ' '));
        topology->doubt = g_string_chunk_insert(topology->strings, doubt);
    } else if (coordinates == COORDINATES_AUTO && degrees_are_likely(topology)) {
        topology->doubt =
            "ambiguous: the positions could be metres, or degrees of latitude and longitude; set "
            "coordinates=metres or coordinates=degrees (x is then the longitude), or name "
            "them, as with columns=id,lat,lon";
    }
    if (into->unplaced.count > 0) {
        place_warn(&into->place, "left out %u node%s without a position: %s", into->unplaced.count,
                   into->unplaced.count == 1 ? "" : "s", into->unplaced.text);
    }
    if (topology->doubt != NULL) {
        place_warn(&into->place, "%s", topology->doubt);
        return PCO_OK;
    }
    return coordinates == COORDINATES_AUTO ? PCO_OK
                                           : coordinates_to_metres(topology, coordinates, error);
}

pco_status collector_finish(collector *into, pco_error *error)
{
    into->place.line = 0;
    if (into->topology->host_count == 0) {
        return error_set(error, PCO_BAD_INPUT, "%s",
                         into->unplaced.count > 0 ? "no node has a position"
                                                  : "the file has no node");
    }
    if (into->labels->len == into->topology->host_count) {
        topology_rename_hosts(into->topology, (const char *const *)into->labels->pdata);
    }
    /* Nodes with positions and no links are linked by range. */
    if (into->topology->origin == LINKS_IN_RANGE && !into->has_metres && !into->has_degrees) {
        into->topology->origin = LINKS_LISTED;
    }
    TRY(finish_positions(into, error));
    fields_warn_of_unused(&into->fields, &into->place);
    return finish_links(into, error);
}
