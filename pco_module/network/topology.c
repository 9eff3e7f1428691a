#include "base/error.h"
#include "base/number.h"
#include "network/parts.h"

#include <string.h>

/* The digits of GRAPH_MAX_NODES, and a NUL. */
enum { NUMERAL_SIZE = 9 };

G_STATIC_ASSERT(sizeof(gpointer) == sizeof(uint64_t));

static gpointer pair_key(uint32_t from, uint32_t to)
{
    return GSIZE_TO_POINTER((uint64_t)from << 32U | to);
}

static guint pair_hash(gconstpointer key)
{
    return (guint)((GPOINTER_TO_SIZE(key) * UINT64_C(0x9E3779B97F4A7C15)) >> 32U);
}

pco_topology *pco_topology_new(void)
{
    pco_topology *topology = g_new0(pco_topology, 1);
    g_atomic_ref_count_init(&topology->references);
    topology->strings = g_string_chunk_new(4096);
    topology->warnings = g_ptr_array_new_with_free_func(g_free);
    topology->names = g_ptr_array_new();
    topology->host_of_name = g_hash_table_new(g_str_hash, g_str_equal);
    topology->positions = g_array_new(FALSE, FALSE, sizeof(position));
    topology->links = g_array_new(FALSE, FALSE, sizeof(topology_link));
    topology->link_of_pair = g_hash_table_new(pair_hash, NULL);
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

pco_topology *topology_new_generated(uint32_t hosts, const recipe *generator)
{
    pco_topology *topology = pco_topology_new();
    topology->host_count = hosts;
    topology->generator = *generator;
    topology->origin = generator->link != NULL ? LINKS_GENERATED : LINKS_IN_RANGE;
    topology->numerals = g_malloc_n(hosts, NUMERAL_SIZE);
    for (uint32_t host = 0; host < hosts; host++) {
        write_numeral(topology->numerals + (size_t)host * NUMERAL_SIZE, host + 1);
    }
    return topology;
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
    g_ptr_array_unref(topology->warnings);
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

pco_status pco_topology_add_host(pco_topology *topology, const char *name, pco_error *error)
{
    TRY(check_name(name, error));
    if (g_hash_table_contains(topology->host_of_name, name)) {
        return error_set(error, PCO_BAD_INPUT, "duplicate host '%s'", name);
    }
    if (topology->host_count == GRAPH_MAX_NODES) {
        return error_set(error, PCO_BAD_INPUT, "more than the limit of %d hosts", GRAPH_MAX_NODES);
    }
    char *copy = g_string_chunk_insert(topology->strings, name);
    const position nowhere = NO_POSITION;
    g_ptr_array_add(topology->names, copy);
    g_array_append_val(topology->positions, nowhere);
    g_hash_table_insert(topology->host_of_name, copy, GUINT_TO_POINTER(topology->host_count++));
    return PCO_OK;
}

static pco_status check_host(const pco_topology *topology, uint32_t host, pco_error *error)
{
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
        if (!(fabs(coordinates[axis]) <= TOPOLOGY_MAX_COORDINATE)) {
            return error_set(
                error, PCO_BAD_INPUT, "host '%s': %c is %s, and the limit is %s m either way",
                topology_host_name(topology, host), "xyz"[axis],
                number_exact(coordinates[axis]).text, number_exact(TOPOLOGY_MAX_COORDINATE).text);
        }
    }
    g_array_index(topology->positions, position, host) = (position){x, y, z};
    return PCO_OK;
}

const topology_link *topology_find_link(const pco_topology *topology, uint32_t from, uint32_t to)
{
    gpointer index = NULL;
    if (!g_hash_table_lookup_extended(topology->link_of_pair, pair_key(from, to), NULL, &index)) {
        return NULL;
    }
    return &g_array_index(topology->links, topology_link, GPOINTER_TO_UINT(index));
}

pco_status pco_topology_add_link(pco_topology *topology, uint32_t from, uint32_t to,
                                 double latency_seconds, pco_error *error)
{
    TRY(check_host(topology, from, error));
    TRY(check_host(topology, to, error));
    const char *sender = topology_host_name(topology, from);
    const char *listener = topology_host_name(topology, to);
    if (from == to) {
        return error_set(error, PCO_BAD_INPUT,
                         "a link from '%s' to itself: a node never hears its own pulse", sender);
    }
    if (!isfinite(latency_seconds) || latency_seconds < 0) {
        return error_set(error, PCO_BAD_INPUT,
                         "the latency from '%s' to '%s' is %s s; it must be finite, and 0 or more",
                         sender, listener, number_exact(latency_seconds).text);
    }
    if (topology_find_link(topology, from, to) != NULL) {
        return error_set(error, PCO_BAD_INPUT, "duplicate link from '%s' to '%s'", sender,
                         listener);
    }
    TRY(graph_check_link_count(topology->links->len + 1, "list fewer", error));
    const topology_link link = {from, to, latency_seconds, (double)NAN, NULL};
    g_hash_table_insert(topology->link_of_pair, pair_key(from, to),
                        GUINT_TO_POINTER(topology->links->len));
    g_array_append_val(topology->links, link);
    topology_use_listed_links(topology);
    return PCO_OK;
}

pco_status topology_parse_loss(const char *text, double *loss, pco_error *error)
{
    const char *rest = NULL;
    double value = (double)NAN;
    const bool is_number = number_parse(text, &value, &rest);
    if (is_number && strcmp(rest + strspn(rest, " "), "%") == 0) {
        value /= 100;
        rest = "";
    }
    if (!is_number || *rest != '\0' || value < 0 || value > 1) {
        return error_set(error, PCO_BAD_INPUT,
                         "loss: '%s' is not a chance from 0 to 1, or from 0%% to 100%%", text);
    }
    *loss = value;
    return PCO_OK;
}

pco_status pco_topology_set_link(pco_topology *topology, const char *name, const char *value,
                                 pco_error *error)
{
    if (topology->links->len == 0) {
        return error_set(error, PCO_BAD_INPUT, "%s: the topology has no link yet", name);
    }
    topology_link *link = &g_array_index(topology->links, topology_link, topology->links->len - 1);
    if (strcmp(name, "loss") == 0) {
        return topology_parse_loss(value, &link->loss, error);
    }
    if (strcmp(name, "delay") != 0) {
        return error_set(error, PCO_BAD_INPUT, "a link has a 'loss' and a 'delay', but no '%s'",
                         name);
    }
    TRY(check_text("a link's delay", value, error));
    link->delay = g_string_chunk_insert_const(topology->strings, value);
    return PCO_OK;
}

void topology_use_listed_links(pco_topology *topology)
{
    topology->origin = LINKS_LISTED;
}

void topology_use_routes(pco_topology *topology, route_finder finder, void *data,
                         GDestroyNotify free_data)
{
    topology->origin = LINKS_ROUTED;
    topology->finder = finder;
    topology->finder_data = data;
    topology->free_finder_data = free_data;
}

void topology_warn(pco_topology *topology, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *warning = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_ptr_array_add(topology->warnings, g_utf8_make_valid(warning, -1));
}

const char *topology_warning(const pco_topology *topology, uint32_t index)
{
    return index < topology->warnings->len ? g_ptr_array_index(topology->warnings, index) : NULL;
}

uint32_t topology_host_count(const pco_topology *topology)
{
    return topology->host_count;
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

bool topology_is_random(const pco_topology *topology)
{
    return topology->generator.is_random;
}
