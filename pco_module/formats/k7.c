/* K7 traces: a line of JSON, then a row for each measurement of a directed link. */
#include "base/error.h"
#include "base/number.h"
#include "formats/networks.h"

#include <jansson.h>
#include <string.h>

/* A trace that claims more nodes has only those that its rows name. */
enum { MOST_DECLARED_NODES = 1 << 16 };

/* Above the rounding of a mean, so that a link exactly at min-pdr stays. */
static const double RATIO_SLACK = 1e-9;

typedef struct {
    uint32_t from;
    uint32_t to;
    double sum;
    uint32_t rows;
} measured_link;

typedef struct {
    pco_topology *seen;  /* the hosts, in order of appearance */
    GPtrArray *links;    /* of measured_link, in order of appearance */
    GHashTable *link_of; /* the same, as a set */
    uint32_t skipped;
} trace_reader;

static guint hash_ends(gconstpointer data)
{
    const measured_link *link = data;
    return link->from * 0x9E3779B1U + link->to;
}

static gboolean same_ends(gconstpointer a, gconstpointer b)
{
    const measured_link *first = a;
    const measured_link *second = b;
    return first->from == second->from && first->to == second->to;
}

static pco_status add_row(text_table *table, void *context, pco_error *error)
{
    trace_reader *reader = context;
    const char *from = table_field(table, COLUMN_FROM);
    const char *to = table_field(table, COLUMN_TO);
    double ratio = 0;
    TRY(edges_read_share(table, COLUMN_PDR, &ratio, error));
    if (*from == '\0' || *to == '\0' || strcmp(from, to) == 0) {
        reader->skipped++;
        return PCO_OK;
    }
    measured_link wanted = {0};
    TRY(edges_host(reader->seen, from, &wanted.from, error));
    TRY(edges_host(reader->seen, to, &wanted.to, error));
    measured_link *link = g_hash_table_lookup(reader->link_of, &wanted);
    if (link == NULL) {
        link = g_memdup2(&wanted, sizeof wanted);
        g_ptr_array_add(reader->links, link);
        g_hash_table_add(reader->link_of, link);
    }
    link->sum += ratio;
    link->rows++;
    return PCO_OK;
}

/* The first line's node_count, or 0. */
static uint32_t declared_nodes(GBytes *text)
{
    size_t size = 0;
    const char *data = g_bytes_get_data(text, &size);
    json_t *facts = json_loadb(data, MIN(size, ROW_MAX_BYTES), JSON_DISABLE_EOF_CHECK, NULL);
    const json_int_t count = json_integer_value(json_object_get(facts, "node_count"));
    json_decref(facts);
    return (uint32_t)CLAMP(count, 0, UINT32_MAX);
}

static bool are_numbered_below(const pco_topology *seen, uint32_t count)
{
    for (uint32_t host = 0; host < topology_host_count(seen); host++) {
        const char *name = topology_host_name(seen, host);
        if ((name[0] == '0' && name[1] != '\0') ||
            !g_ascii_string_to_unsigned(name, 10, 0, count - 1, NULL, NULL)) {
            return false;
        }
    }
    return true;
}

static int by_version(gconstpointer a, gconstpointer b)
{
    return strverscmp(*(const char *const *)a, *(const char *const *)b);
}

/* A declared node that no row names is a host too: it hears nobody. */
static pco_status add_hosts(const pco_topology *seen, uint32_t declared, pco_topology *topology,
                            pco_error *error)
{
    if (declared > 0 && declared <= MOST_DECLARED_NODES && are_numbered_below(seen, declared)) {
        for (uint32_t host = 0; host < declared; host++) {
            TRY(pco_topology_add_host(topology, number_exact(host).text, error));
        }
        return PCO_OK;
    }
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (uint32_t host = 0; host < topology_host_count(seen); host++) {
        g_ptr_array_add(names, (gpointer)topology_host_name(seen, host));
    }
    g_ptr_array_sort(names, by_version);
    for (uint32_t host = 0; host < names->len; host++) {
        TRY(pco_topology_add_host(topology, g_ptr_array_index(names, host), error));
    }
    return PCO_OK;
}

static pco_status add_links(const trace_reader *reader, double min_pdr, pco_topology *topology,
                            pco_error *error)
{
    pco_topology_use_listed_links(topology);
    for (uint32_t i = 0; i < reader->links->len; i++) {
        const measured_link *measured = g_ptr_array_index(reader->links, i);
        const double ratio = measured->sum / measured->rows;
        if (ratio > 0 && ratio + RATIO_SLACK >= min_pdr) {
            topology_link link = {.loss = 1 - ratio};
            topology_find_host(topology, topology_host_name(reader->seen, measured->from),
                               &link.from);
            topology_find_host(topology, topology_host_name(reader->seen, measured->to), &link.to);
            TRY(edges_add_link(topology, &link, error));
        }
    }
    return PCO_OK;
}

pco_status k7_read(text_table *table, GBytes *text, double min_pdr, pco_topology *topology,
                   pco_error *error)
{
    const char *path = table_path(table);
    const column_role roles[] = {COLUMN_FROM, COLUMN_TO, COLUMN_PDR};
    if (!table_has(table, COLUMN_FROM) || !table_has(table, COLUMN_TO) ||
        !table_has(table, COLUMN_PDR)) {
        return error_set(error, PCO_BAD_INPUT,
                         "%s: a K7 trace needs a header with 'src', 'dst' and 'pdr'", path);
    }
    TRY(table_check_titles(table, roles, PCO_COUNT(roles), error));
    g_autoptr(pco_topology) seen = pco_topology_new();
    g_autoptr(GPtrArray) links = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GHashTable) link_of = g_hash_table_new(hash_ends, same_ends);
    trace_reader reader = {seen, links, link_of, 0};
    TRY(table_visit(table, add_row, &reader, error));
    if (links->len == 0) {
        return error_set(error, PCO_BAD_INPUT, "%s: no row names two different nodes", path);
    }
    const uint32_t declared = declared_nodes(text);
    TRY(add_hosts(seen, declared, topology, error));
    if (declared != 0 && declared != topology_host_count(seen)) {
        warnings_add(topology->warnings, NULL, 0,
                     "%s: node_count is %u, but the rows name %u nodes", path, declared,
                     topology_host_count(seen));
    }
    if (reader.skipped > 0) {
        warnings_add(topology->warnings, NULL, 0,
                     "%s: left out rows that do not name two different nodes: %u", path,
                     reader.skipped);
    }
    return add_links(&reader, min_pdr, topology, error);
}
