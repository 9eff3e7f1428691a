/* K7 traces: a line of JSON, then a row for each measurement of a directed link on a channel.
 *
 * A link's delivery ratio is a mean of means, as in the 6TiSCH simulator. Its rows on one channel
 * give its mean on that channel, and a row that names no channel counts on all of them. These means
 * are then averaged over every channel of the trace, where a channel on which the link has no row
 * counts as 0. The channels and the nodes are known only at the end, so one pass sums the rows, and
 * the links are collected after it. */
#include "base/error.h"
#include "base/quantity.h"
#include "formats/format.h"
#include "network/topology.h"

/* A trace that claims more nodes has only those that its rows name. */
enum { MOST_DECLARED_NODES = 1 << 16 };

/* Above the rounding of a mean, so that a link exactly at min-pdr stays. */
static const double RATIO_SLACK = 1e-9;

typedef struct {
    double sum;
    uint32_t rows;
} mean;

typedef struct {
    uint32_t from;
    uint32_t to;
    mean on_all; /* the rows that name no channel */
    double sum;  /* of the means of the channels that have rows */
    uint32_t channels;
} measured_link;

typedef struct {
    mean ratio;
    uint32_t link;
} measured_channel;

typedef struct {
    pco_topology *seen;        /* the hosts, in order of appearance */
    GHashTable *channel_of;    /* from each channel's name to its index */
    GArray *links;             /* of measured_link */
    GHashTable *link_of;       /* from a pair of hosts to its index, plus 1 */
    GArray *on_channels;       /* of measured_channel */
    GHashTable *on_channel_of; /* likewise, from a link and a channel */
    uint32_t declared_nodes;
} trace;

static void trace_clear(trace *read)
{
    pco_topology_free(read->seen);
    g_hash_table_unref(read->channel_of);
    g_array_unref(read->links);
    g_hash_table_unref(read->link_of);
    g_array_unref(read->on_channels);
    g_hash_table_unref(read->on_channel_of);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(trace, trace_clear)

static format_fit recognize(const network_file *file)
{
    const text_table *table = file->table;
    const bool is_timed = table_has(table, COLUMN_TIME) && table->meaning_of[COLUMN_TIME].rank == 0;
    return sure_if(table_has(table, COLUMN_FROM) && table_has(table, COLUMN_TO) &&
                   table_has(table, COLUMN_PDR) && (is_timed || file->opening[0] == '{'));
}

static uint32_t find_channel(trace *read, const char *name)
{
    number_text whole;
    gpointer index = NULL;
    name = name_as_whole(name, &whole);
    if (!g_hash_table_lookup_extended(read->channel_of, name, NULL, &index)) {
        index = GUINT_TO_POINTER(g_hash_table_size(read->channel_of));
        g_hash_table_insert(read->channel_of, g_strdup(name), index);
    }
    return GPOINTER_TO_UINT(index);
}

static void read_first_line(const network_file *file, trace *read)
{
    json_t *facts = json_loads(file->opening, JSON_DISABLE_EOF_CHECK, NULL);
    const json_t *channels = json_object_get(facts, "channels");
    read->declared_nodes =
        (uint32_t)CLAMP(json_integer_value(json_object_get(facts, "node_count")), 0, UINT32_MAX);
    for (size_t i = 0; i < json_array_size(channels); i++) {
        find_channel(read, number_exact(json_number_value(json_array_get(channels, i))).text);
    }
    json_decref(facts);
}

/* The index of the entry for a pair, which is added as zeros if it is new. */
static uint32_t find_entry(GHashTable *index_of, GArray *entries, uint32_t first, uint32_t second)
{
    uint32_t count = GPOINTER_TO_UINT(g_hash_table_lookup(index_of, pair_key(first, second)));
    if (count == 0) {
        count = g_array_set_size(entries, entries->len + 1)->len;
        g_hash_table_insert(index_of, pair_key(first, second), GUINT_TO_POINTER(count));
    }
    return count - 1;
}

static pco_status find_host(pco_topology *seen, const char *name, uint32_t *host, pco_error *error)
{
    number_text whole;
    name = name_as_whole(name, &whole);
    *host = seen->host_count;
    return topology_find_host(seen, name, host) ? PCO_OK : pco_topology_add_host(seen, name, error);
}

static pco_status read_row(text_table *table, trace *read, collector *into, pco_error *error)
{
    uint32_t ends[2] = {0};
    TRY(rows_take(table, COLUMN_PDR, into, error));
    const double ratio = fields_pop(&into->fields).numbers[COLUMN_PDR];
    const bool has_ends = !field_is_missing(table_field(table, COLUMN_FROM)) &&
                          !field_is_missing(table_field(table, COLUMN_TO));
    if (has_ends) {
        TRY(find_host(read->seen, table_field(table, COLUMN_FROM), &ends[0], error));
        TRY(find_host(read->seen, table_field(table, COLUMN_TO), &ends[1], error));
    }
    if (ends[0] == ends[1] || isnan(ratio)) {
        place_warn(&into->place, "a row that lacks two different nodes or a pdr is left out");
        return PCO_OK;
    }
    const uint32_t index = find_entry(read->link_of, read->links, ends[0], ends[1]);
    measured_link *link = &g_array_index(read->links, measured_link, index);
    link->from = ends[0];
    link->to = ends[1];
    mean *so_far = &link->on_all;
    if (!field_is_missing(table_field(table, COLUMN_CHANNEL))) {
        const uint32_t entry = find_entry(read->on_channel_of, read->on_channels, index,
                                          find_channel(read, table_field(table, COLUMN_CHANNEL)));
        measured_channel *on_channel = &g_array_index(read->on_channels, measured_channel, entry);
        on_channel->link = index;
        so_far = &on_channel->ratio;
    }
    *so_far = (mean){so_far->sum + ratio, so_far->rows + 1};
    return PCO_OK;
}

static bool are_numbered_below(const pco_topology *seen, uint32_t count)
{
    for (uint32_t host = 0; host < seen->host_count; host++) {
        const char *name = topology_host_name(seen, host);
        if ((name[0] == '0' && name[1] != '\0') ||
            !g_ascii_string_to_unsigned(name, 10, 0, count - 1, NULL, NULL)) {
            return false;
        }
    }
    return true;
}

static int in_natural_order(gconstpointer a, gconstpointer b)
{
    return quantity_compare_texts(*(const char *const *)a, *(const char *const *)b);
}

/* A declared node that no row names is a host too: it hears nobody. */
static pco_status collect_hosts(const trace *read, collector *into, pco_error *error)
{
    const uint32_t declared = read->declared_nodes;
    if (declared != 0 && declared != read->seen->host_count) {
        place_warn(&into->place, "node_count is %u, but the rows name %u nodes", declared,
                   read->seen->host_count);
    }
    if (declared > 0 && declared <= MOST_DECLARED_NODES &&
        are_numbered_below(read->seen, declared)) {
        return collect_numbered(into, 0, declared, declared, error);
    }
    g_autoptr(GPtrArray) names = g_ptr_array_copy(read->seen->names, NULL, NULL);
    g_ptr_array_sort(names, in_natural_order);
    for (uint32_t host = 0; host < names->len; host++) {
        TRY(collect_node(into, g_ptr_array_index(names, host), error));
    }
    return PCO_OK;
}

static pco_status collect_links(trace *read, collector *into, pco_error *error)
{
    for (uint32_t i = 0; i < read->on_channels->len; i++) {
        const measured_channel *on_channel = &g_array_index(read->on_channels, measured_channel, i);
        measured_link *link = &g_array_index(read->links, measured_link, on_channel->link);
        link->sum += (on_channel->ratio.sum + link->on_all.sum) /
                     (on_channel->ratio.rows + link->on_all.rows);
        link->channels++;
    }
    const uint32_t channels = MAX(g_hash_table_size(read->channel_of), 1);
    for (uint32_t i = 0; i < read->links->len; i++) {
        const measured_link *link = &g_array_index(read->links, measured_link, i);
        const double elsewhere = link->on_all.rows > 0 ? link->on_all.sum / link->on_all.rows : 0;
        const double ratio =
            fmin((link->sum + elsewhere * (channels - link->channels)) / channels, 1);
        if (ratio > 0 && ratio + RATIO_SLACK >= into->options->min_pdr) {
            into->fields.values.numbers[COLUMN_PDR] = ratio;
            TRY(collect_named_link(into, topology_host_name(read->seen, link->from),
                                   topology_host_name(read->seen, link->to), WAY_ONE, error));
        }
    }
    return PCO_OK;
}

static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    text_table *table = file->table;
    const column_role roles[] = {COLUMN_FROM, COLUMN_TO, COLUMN_PDR, COLUMN_CHANNEL};
    if (!table_has(table, COLUMN_FROM) || !table_has(table, COLUMN_TO) ||
        !table_has(table, COLUMN_PDR)) {
        return error_set(error, PCO_BAD_INPUT,
                         "a K7 trace needs a header with 'src', 'dst' and 'pdr'");
    }
    TRY(table_check_titles(table, roles, PCO_COUNT(roles), &into->place, error));
    g_auto(trace)
        read = {.seen = pco_topology_new(),
                .channel_of = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                .links = g_array_new(FALSE, TRUE, sizeof(measured_link)),
                .link_of = pair_table_new(),
                .on_channels = g_array_new(FALSE, TRUE, sizeof(measured_channel)),
                .on_channel_of = pair_table_new()};
    read_first_line(file, &read);
    for (table_start(table, &into->place); table_next(table);) {
        TRY(read_row(table, &read, into, error));
    }
    TRY(table_end(table, error));
    if (read.links->len == 0) {
        return error_set(error, PCO_BAD_INPUT, "no row names two different nodes");
    }
    TRY(collect_hosts(&read, into, error));
    return collect_links(&read, into, error);
}

const network_format format_k7 = {
    .description = "a K7 trace",
    .help = "A K7 link trace: each link's delivery ratio is its mean over all channels.",
    .syntax = SYNTAX_TABLE,
    .recognize = recognize,
    .read = read_file,
};
