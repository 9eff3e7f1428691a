#include "network/topology.h"

#include "base/error.h"
#include "base/quantity.h"

#include <string.h>

/* The digits of GRAPH_MAX_NODES, and a NUL. */
enum { NUMERAL_SIZE = 9 };

pco_topology *pco_topology_new(void)
{
    pco_topology *topology = g_new0(pco_topology, 1);
    g_atomic_ref_count_init(&topology->references);
    topology->strings = g_string_chunk_new(4096);
    topology->warnings = warnings_new();
    topology->range = (double)NAN;
    topology->names = g_ptr_array_new();
    topology->host_of_name = g_hash_table_new(g_str_hash, g_str_equal);
    topology->positions = g_array_new(FALSE, FALSE, sizeof(position));
    topology->links = g_array_new(FALSE, FALSE, sizeof(topology_link));
    topology->link_of_pair = pair_table_new();
    topology->tracks = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_array_unref);
    return topology;
}

static void write_numeral(char *text, uint32_t number)
{
    size_t length = 0;
    for (uint32_t rest = number; rest > 0; rest /= 10) {
        length++;
    }
    text[length] = '\0';
    for (; number > 0; number /= 10) {
        text[--length] = (char)('0' + number % 10);
    }
}

pco_status topology_generate(const char *text, pco_topology **topology, pco_error *error)
{
    generator_call call;
    TRY(generator_parse(text, &call, error));
    /* Their names, and what a plan keeps for each before the graph is built. */
    TRY(graph_check_memory((uint64_t)call.size.hosts * 2 * NUMERAL_SIZE, "use fewer nodes", error));
    pco_topology *made = pco_topology_new();
    g_autofree char *description =
        g_strdup_printf("the generator %.*s", (int)strcspn(text, ":"), text);
    made->description = g_string_chunk_insert(made->strings, description);
    made->host_count = (uint32_t)call.size.hosts;
    made->generated = call;
    made->origin = call.kind->link != NULL ? LINKS_GENERATED : LINKS_IN_RANGE;
    made->numerals = g_malloc_n(made->host_count, NUMERAL_SIZE);
    for (uint32_t host = 0; host < made->host_count; host++) {
        write_numeral(made->numerals + (size_t)host * NUMERAL_SIZE, host + 1);
    }
    *topology = made;
    return PCO_OK;
}

pco_topology *topology_ref(pco_topology *topology)
{
    g_atomic_ref_count_inc(&topology->references);
    return topology;
}

void pco_topology_free(pco_topology *topology)
{
    if (topology == NULL || !g_atomic_ref_count_dec(&topology->references)) {
        return;
    }
    if (topology->free_finder_data != NULL) {
        topology->free_finder_data(topology->finder_data);
    }
    g_string_chunk_free(topology->strings);
    warnings_free(topology->warnings);
    g_hash_table_unref(topology->tracks);
    g_free(topology->numerals);
    g_ptr_array_unref(topology->names);
    g_hash_table_unref(topology->host_of_name);
    g_array_unref(topology->positions);
    g_array_unref(topology->links);
    g_hash_table_unref(topology->link_of_pair);
    g_free(topology);
}

/* Every text must be able to stand in XML, JSON, CSV and on a terminal. */
static pco_status check_text(const char *what, const char *text, pco_error *error)
{
    if (!g_utf8_validate(text, -1, NULL)) {
        return error_set(error, PCO_BAD_INPUT, "%s, '%s', is not UTF-8", what, text);
    }
    for (const char *next = text; *next != '\0'; next = g_utf8_next_char(next)) {
        const gunichar letter = g_utf8_get_char(next);
        if (g_unichar_iscntrl(letter) || letter == 0xFFFE || letter == 0xFFFF) {
            return error_set(error, PCO_BAD_INPUT,
                             "%s holds the control character U+%04X after '%.*s'", what, letter,
                             (int)(next - text), text);
        }
    }
    return PCO_OK;
}

static pco_status check_name(const char *name, pco_error *error)
{
    if (name == NULL || name[0] == '\0') {
        return error_set(error, PCO_BAD_INPUT, "a host has no name");
    }
    if (strlen(name) > TOPOLOGY_MAX_NAME_BYTES) {
        return error_set(error, PCO_BAD_INPUT, "a host's name is longer than the limit of %d bytes",
                         TOPOLOGY_MAX_NAME_BYTES);
    }
    return check_text("a host's name", name, error);
}

/* Arrays and hash tables grow by doubling, so room for as many again is checked at these counts. */
static bool is_power_of_two(uint32_t count)
{
    return (count & (count - 1)) == 0;
}

pco_status pco_topology_add_host(pco_topology *topology, const char *name, pco_error *error)
{
    REQUIRE(topology != NULL, error);
    TRY(check_name(name, error));
    if (g_hash_table_contains(topology->host_of_name, name)) {
        return error_set(error, PCO_BAD_INPUT, "duplicate host '%s'", name);
    }
    if (topology->host_count == GRAPH_MAX_NODES) {
        return error_set(error, PCO_BAD_INPUT, "more than the limit of %d hosts", GRAPH_MAX_NODES);
    }
    if (is_power_of_two(topology->host_count)) {
        TRY(graph_check_size(topology->host_count, 0, 0, "list fewer hosts", error));
    }
    char *copy = g_string_chunk_insert(topology->strings, name);
    const position nowhere = NO_POSITION;
    g_ptr_array_add(topology->names, copy);
    g_array_append_val(topology->positions, nowhere);
    g_hash_table_insert(topology->host_of_name, copy, GUINT_TO_POINTER(topology->host_count++));
    return PCO_OK;
}

void topology_rename_hosts(pco_topology *topology, const char *const *names)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (uint32_t host = 0; host < topology->host_count; host++) {
        if (check_name(names[host], NULL) != PCO_OK ||
            !g_hash_table_add(seen, (gpointer)names[host])) {
            return;
        }
    }
    g_hash_table_remove_all(topology->host_of_name);
    for (uint32_t host = 0; host < topology->host_count; host++) {
        topology->names->pdata[host] = g_string_chunk_insert(topology->strings, names[host]);
        g_hash_table_insert(topology->host_of_name, topology->names->pdata[host],
                            GUINT_TO_POINTER(host));
    }
}

static pco_status check_host(const pco_topology *topology, uint32_t host, pco_error *error)
{
    REQUIRE(topology != NULL, error);
    if (host >= topology->names->len) {
        return error_set(error, PCO_BAD_INPUT,
                         "there is no host number %u: the topology has %u, counted from 0", host,
                         topology->names->len);
    }
    return PCO_OK;
}

pco_status pco_topology_place_host(pco_topology *topology, uint32_t host, double x, double y,
                                   double z, pco_error *error)
{
    TRY(check_host(topology, host, error));
    const double coordinates[] = {x, y, z};
    for (uint32_t axis = 0; axis < PCO_COUNT(coordinates); axis++) {
        if (!(fabs(coordinates[axis]) <= MAX_COORDINATE)) {
            return error_set(
                error, PCO_BAD_INPUT, "host '%s': %c is %s, and the limit is %s m either way",
                topology_host_name(topology, host), "xyz"[axis],
                number_exact(coordinates[axis]).text, number_exact(MAX_COORDINATE).text);
        }
    }
    g_array_index(topology->positions, position, host) = (position){x, y, z};
    return PCO_OK;
}

topology_link *topology_find_link(const pco_topology *topology, uint32_t from, uint32_t to)
{
    gpointer index = NULL;
    if (!g_hash_table_lookup_extended(topology->link_of_pair, pair_key(from, to), NULL, &index)) {
        return NULL;
    }
    return &g_array_index(topology->links, topology_link, GPOINTER_TO_UINT(index));
}

static pco_status set_delay(pco_topology *topology, topology_link *link, const char *delay,
                            pco_error *error)
{
    if (delay != NULL) {
        TRY(check_text("a link's delay", delay, error));
    }
    link->delay = delay != NULL ? g_string_chunk_insert_const(topology->strings, delay) : NULL;
    return PCO_OK;
}

static pco_status check_link(const pco_topology *topology, const topology_link *link,
                             pco_error *error)
{
    TRY(check_host(topology, link->from, error));
    TRY(check_host(topology, link->to, error));
    const char *sender = topology_host_name(topology, link->from);
    const char *listener = topology_host_name(topology, link->to);
    if (!isfinite(link->latency) || link->latency < 0) {
        return error_set(error, PCO_BAD_INPUT,
                         "the latency from '%s' to '%s' is %s s; it must be finite, and 0 or more",
                         sender, listener, number_exact(link->latency).text);
    }
    return PCO_OK;
}

pco_status topology_check_listed(uint64_t links, pco_error *error)
{
    /* The link, and its entries in the hash table and in a reader's arrays. */
    return graph_check_size(0, links, sizeof(topology_link) + 64, "list fewer links", error);
}

pco_status topology_add_link(pco_topology *topology, const topology_link *link, pco_error *error)
{
    TRY(check_link(topology, link, error));
    const char *sender = topology_host_name(topology, link->from);
    if (link->from == link->to) {
        return error_set(error, PCO_BAD_INPUT,
                         "a link from '%s' to itself: a node never hears its own pulse", sender);
    }
    if (topology_find_link(topology, link->from, link->to) != NULL) {
        return error_set(error, PCO_BAD_INPUT, "duplicate link from '%s' to '%s'", sender,
                         topology_host_name(topology, link->to));
    }
    const uint32_t count = topology->links->len;
    if (is_power_of_two(count)) {
        TRY(topology_check_listed(count < GRAPH_MAX_LINKS ? count : count + 1, error));
    }
    topology_link kept = *link;
    TRY(set_delay(topology, &kept, link->delay, error));
    g_hash_table_insert(topology->link_of_pair, pair_key(link->from, link->to),
                        GUINT_TO_POINTER(topology->links->len));
    g_array_append_val(topology->links, kept);
    topology->origin = LINKS_LISTED;
    return PCO_OK;
}

pco_status pco_topology_add_link(pco_topology *topology, uint32_t from, uint32_t to,
                                 double latency_seconds, pco_error *error)
{
    return topology_add_link(topology,
                             &(topology_link){from, to, latency_seconds, (double)NAN, NULL}, error);
}

pco_status topology_merge_link(pco_topology *topology, const topology_link *link, pco_error *error)
{
    topology_link *known = topology_find_link(topology, link->from, link->to);
    if (known == NULL && link->from != link->to) {
        return topology_add_link(topology, link, error);
    }
    TRY(check_link(topology, link, error));
    topology->origin = LINKS_LISTED;
    if (known != NULL && (link->latency < known->latency ||
                          (link->latency == known->latency && link->loss < known->loss))) {
        *known = *link;
        return set_delay(topology, known, link->delay, error);
    }
    return PCO_OK;
}

void topology_use_routes(pco_topology *topology, route_finder finder, void *data,
                         GDestroyNotify free_data)
{
    topology->origin = LINKS_ROUTED;
    topology->finder = finder;
    topology->finder_data = data;
    topology->free_finder_data = free_data;
}

const char *topology_host_name(const pco_topology *topology, uint32_t host)
{
    return topology->numerals != NULL ? topology->numerals + (size_t)host * NUMERAL_SIZE
                                      : g_ptr_array_index(topology->names, host);
}

bool topology_find_host(const pco_topology *topology, const char *name, uint32_t *host)
{
    if (topology->numerals != NULL) {
        guint64 number = 0;
        if (name[0] == '0' ||
            !g_ascii_string_to_unsigned(name, 10, 1, topology->host_count, &number, NULL)) {
            return false;
        }
        *host = (uint32_t)number - 1;
        return true;
    }
    gpointer found = NULL;
    if (!g_hash_table_lookup_extended(topology->host_of_name, name, NULL, &found)) {
        return false;
    }
    *host = GPOINTER_TO_UINT(found);
    return true;
}

position topology_host_position(const pco_topology *topology, uint32_t host)
{
    return host < topology->positions->len ? g_array_index(topology->positions, position, host)
                                           : NO_POSITION;
}

void topology_put_host(pco_topology *topology, uint32_t host, position point, GArray *track)
{
    while (topology->positions->len <= host) {
        g_array_append_val(topology->positions, NO_POSITION);
    }
    g_array_index(topology->positions, position, host) = point;
    if (track != NULL) {
        g_hash_table_insert(topology->tracks, GUINT_TO_POINTER(host), g_array_ref(track));
    } else {
        g_hash_table_remove(topology->tracks, GUINT_TO_POINTER(host));
    }
}

bool topology_moves(const pco_topology *topology)
{
    return g_hash_table_size(topology->tracks) > 0 || topology->random_waypoint.speed > 0;
}

bool topology_is_random(const pco_topology *topology)
{
    return (topology->generated.kind != NULL && topology->generated.kind->is_random) ||
           topology->random_waypoint.speed > 0;
}
