#include "base/error.h"
#include "base/number.h"
#include "formats/networks.h"

#include <string.h>

/* The first five are also the columns of a list with no header. */
static const column_role ROLES[] = {COLUMN_FROM,  COLUMN_TO,  COLUMN_LATENCY, COLUMN_LOSS,
                                    COLUMN_DELAY, COLUMN_PDR, COLUMN_DIRECTED};
enum { PLAIN_COLUMNS = 5 };

typedef struct {
    pco_topology *topology;
    bool directed;
    name_list self_linked;
    uint32_t unnamed_line;  /* a row whose third field means nothing without a header, or 0 */
    uint32_t timeless_line; /* a row with no latency, or 0 */
    bool has_latency;
    uint32_t pairs;
    uint32_t repeats; /* rows that list a two-way pair again */
    uint32_t first_line;
    bool first_pair_is_alone;
} edge_reader;

pco_status edges_host(pco_topology *topology, const char *name, uint32_t *host, pco_error *error)
{
    if (topology_find_host(topology, name, host)) {
        return PCO_OK;
    }
    *host = topology_host_count(topology);
    return pco_topology_add_host(topology, name, error);
}

pco_status edges_add_link(pco_topology *topology, const topology_link *link, pco_error *error)
{
    TRY(pco_topology_add_link(topology, link->from, link->to, link->latency, error));
    if (!isnan(link->loss)) {
        TRY(pco_topology_set_link(topology, "loss", number_exact(link->loss).text, error));
    }
    return link->delay != NULL ? pco_topology_set_link(topology, "delay", link->delay, error)
                               : PCO_OK;
}

pco_status edges_read_share(text_table *table, column_role role, double *share, pco_error *error)
{
    const char *text = NULL;
    TRY(table_quantity(table, role, &text, error));
    if (topology_parse_loss(text, share, NULL) != PCO_OK) {
        return error_set(error, PCO_BAD_INPUT,
                         "%s is '%s'; write a share from 0 to 1, or a percentage with %%",
                         role == COLUMN_LOSS ? "loss" : "pdr", table_field(table, role));
    }
    return PCO_OK;
}

static pco_status read_latency(text_table *table, double *seconds, pco_error *error)
{
    const char *const units[] = {"s", "ms", "us", "ns"};
    const char *unit = NULL;
    TRY(table_number(table, COLUMN_LATENCY, seconds, &unit, error));
    double per_second = 1;
    for (uint32_t i = 0; unit != NULL && i < PCO_COUNT(units); i++) {
        if (strcmp(unit, units[i]) == 0 || (*unit == '\0' && *seconds == 0)) {
            *seconds /= per_second;
            return PCO_OK;
        }
        per_second *= 1000;
    }
    return error_set(error, PCO_BAD_INPUT,
                     "%slatency is '%s'; write a number with s, ms, us or ns, or give the unit in "
                     "the header, as in 'latency_ms'",
                     table_has_header(table) ? "" : "read as an edge list 'from to latency', the ",
                     table_field(table, COLUMN_LATENCY));
}

static bool is_given(const text_table *table, column_role role)
{
    return !table_is_missing(table_field(table, role));
}

static pco_status read_values(text_table *table, topology_link *link, pco_error *error)
{
    if (is_given(table, COLUMN_LATENCY)) {
        TRY(read_latency(table, &link->latency, error));
    }
    if (is_given(table, COLUMN_LOSS)) {
        TRY(edges_read_share(table, COLUMN_LOSS, &link->loss, error));
    } else if (is_given(table, COLUMN_PDR)) {
        TRY(edges_read_share(table, COLUMN_PDR, &link->loss, error));
        link->loss = 1 - link->loss;
    }
    return is_given(table, COLUMN_DELAY) ? table_quantity(table, COLUMN_DELAY, &link->delay, error)
                                         : PCO_OK;
}

/* A weight, or NetworkX's dictionary. */
static bool has_unnamed_values(const text_table *table)
{
    g_autofree char *third = g_strdelimit(g_strdup(table_field(table, COLUMN_LATENCY)), ",", '.');
    double value = 0;
    return !table_has_header(table) && table_current(table)->count == 3 &&
           (*third == '{' || (number_parse(third, &value, NULL) && value != 0));
}

static pco_status read_direction(const text_table *table, bool *directed, pco_error *error)
{
    const char *const yes[] = {"yes", "true", "1", NULL};
    const char *const no[] = {"no", "false", "0", NULL};
    g_autofree char *word = g_ascii_strdown(table_field(table, COLUMN_DIRECTED), -1);
    if (!g_strv_contains(yes, word) && !g_strv_contains(no, word)) {
        return error_set(error, PCO_BAD_INPUT, "directed is '%s'; write yes or no", word);
    }
    *directed = g_strv_contains(yes, word);
    return PCO_OK;
}

static pco_status add_once(const edge_reader *reader, const topology_link *link, bool directed,
                           pco_error *error)
{
    const topology_link *known = topology_find_link(reader->topology, link->from, link->to);
    if (known == NULL) {
        return edges_add_link(reader->topology, link, error);
    }
    const bool same_loss = known->loss == link->loss || (isnan(known->loss) && isnan(link->loss));
    if (known->latency == link->latency && same_loss && g_strcmp0(known->delay, link->delay) == 0) {
        return PCO_OK;
    }
    return error_set(error, PCO_BAD_INPUT,
                     "an earlier row gives the link from '%s' to '%s' other values%s",
                     topology_host_name(reader->topology, link->from),
                     topology_host_name(reader->topology, link->to),
                     directed ? "" : "; if each row goes one way only, set directed=yes");
}

static pco_status read_ends(const text_table *table, edge_reader *reader, topology_link *link,
                            pco_error *error)
{
    const char *from = table_field(table, COLUMN_FROM);
    const char *to = table_field(table, COLUMN_TO);
    if (*from == '\0' || *to == '\0') {
        return error_set(error, PCO_BAD_INPUT, "a link needs two hosts, and this row has %s",
                         *from == '\0' && *to == '\0' ? "none" : "one");
    }
    if (!table_has_header(table) && table_current(table)->count > PLAIN_COLUMNS) {
        return error_set(error, PCO_BAD_INPUT,
                         "%u fields are more than 'from to latency loss delay'; add a header that "
                         "names them",
                         table_current(table)->count);
    }
    TRY(edges_host(reader->topology, from, &link->from, error));
    TRY(edges_host(reader->topology, to, &link->to, error));
    if (reader->first_line == 0) {
        reader->first_line = table_current(table)->line;
    } else if (link->from < 2 || link->to < 2) {
        reader->first_pair_is_alone = false;
    }
    return PCO_OK;
}

static pco_status add_row(text_table *table, void *context, pco_error *error)
{
    edge_reader *reader = context;
    topology_link link = {.loss = (double)NAN};
    bool directed = reader->directed;
    TRY(read_ends(table, reader, &link, error));
    if (!has_unnamed_values(table)) {
        TRY(read_values(table, &link, error));
    } else if (reader->unnamed_line == 0 && strcmp(table_field(table, COLUMN_LATENCY), "{}") != 0) {
        reader->unnamed_line = table_current(table)->line;
    }
    reader->has_latency = reader->has_latency || link.latency > 0;
    if (reader->timeless_line == 0 && !is_given(table, COLUMN_LATENCY)) {
        reader->timeless_line = table_current(table)->line;
    }
    if (is_given(table, COLUMN_DIRECTED)) {
        TRY(read_direction(table, &directed, error));
    }
    if (link.from == link.to) {
        name_list_add(&reader->self_linked, table_field(table, COLUMN_FROM));
        return PCO_OK;
    }
    if (directed) {
        return add_once(reader, &link, true, error);
    }
    const bool is_new = topology_find_link(reader->topology, link.from, link.to) == NULL;
    reader->pairs += is_new ? 1 : 0;
    reader->repeats += is_new ? 0 : 1;
    TRY(add_once(reader, &link, false, error));
    const topology_link back = {link.to, link.from, link.latency, link.loss, link.delay};
    return add_once(reader, &back, false, error);
}

static bool is_used(const text_table *table, column_role role)
{
    for (uint32_t i = 0; i < PCO_COUNT(ROLES); i++) {
        if (ROLES[i] == role) {
            return role != COLUMN_PDR || !table_has(table, COLUMN_LOSS);
        }
    }
    return false;
}

static char *plain_spelling(const char *name)
{
    double number = 0;
    if (number_parse(name, &number, NULL) && fabs(number) < 1e15 && strpbrk(name, "eE") == NULL) {
        return g_strdup(number_exact(number).text);
    }
    g_autofree char *composed = g_utf8_normalize(name, -1, G_NORMALIZE_NFKC);
    return g_utf8_casefold(composed, -1);
}

/* A link makes its hosts, so "7" and "07", or "Hall" and "hall", would split one in two. */
static void warn_of_spellings(const char *path, pco_topology *topology)
{
    g_autoptr(GHashTable) name_of = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (uint32_t host = 0; host < topology_host_count(topology); host++) {
        const char *name = topology_host_name(topology, host);
        g_autofree char *plain = plain_spelling(name);
        const char *other = g_hash_table_lookup(name_of, plain);
        if (other != NULL) {
            warnings_add(topology->warnings, NULL, 0, "%s: '%s' and '%s' are read as two hosts",
                         path, other, name);
            return;
        }
        g_hash_table_insert(name_of, g_steal_pointer(&plain), (gpointer)name);
    }
}

static void warn(const text_table *table, const edge_reader *reader)
{
    const char *path = table_path(table);
    pco_topology *topology = reader->topology;
    name_list unused = {0};
    for (uint32_t column = 0; column < table_width(table); column++) {
        if (!is_used(table, table_role(table, column)) && *table_title(table, column) != '\0') {
            name_list_add(&unused, table_title(table, column));
        }
    }
    if (unused.count > 0) {
        warnings_add(topology->warnings, NULL, 0,
                     "%s: columns not used: %s; a link has a latency, a loss and a delay", path,
                     unused.text);
    }
    if (reader->unnamed_line != 0) {
        warnings_add(topology->warnings, NULL, 0,
                     "%s:%u: the third field is not used; to use it, name it in a header, such as "
                     "'from to latency_ms' or 'from to loss'",
                     path, reader->unnamed_line);
    }
    if (reader->has_latency && reader->timeless_line != 0) {
        warnings_add(topology->warnings, NULL, 0,
                     "%s:%u: a link without a latency, such as this one, takes 0 s", path,
                     reader->timeless_line);
    }
    if (reader->self_linked.count > 0) {
        warnings_add(topology->warnings, NULL, 0, "%s: left out links from a host to itself: %s",
                     path, reader->self_linked.text);
    }
    if (reader->repeats > 0 && reader->repeats != reader->pairs) {
        warnings_add(topology->warnings, NULL, 0,
                     "%s: every link goes both ways, though only some pairs are listed twice; if "
                     "each row goes one way only, set directed=yes",
                     path);
    }
    if (reader->first_pair_is_alone && topology_host_count(topology) > 2) {
        warnings_add(topology->warnings, NULL, 0,
                     "%s:%u: read as a link between two hosts that no other row names; if it is a "
                     "header, write 'from' and 'to'",
                     path, reader->first_line);
    }
}

pco_status edges_read(text_table *table, bool directed, pco_topology *topology, pco_error *error)
{
    for (uint32_t column = 0; !table_has_header(table) && column < PLAIN_COLUMNS; column++) {
        table_assign(table, column, ROLES[column]);
    }
    if (!table_has(table, COLUMN_FROM) || !table_has(table, COLUMN_TO)) {
        return error_set(error, PCO_BAD_INPUT,
                         "%s:%u: an edge list needs the columns 'from' and 'to'", table_path(table),
                         table_shape(table)->header.line);
    }
    TRY(table_check_titles(table, ROLES, PCO_COUNT(ROLES), error));
    edge_reader reader = {.topology = topology,
                          .directed = directed,
                          .first_pair_is_alone = !table_has_header(table)};
    pco_topology_use_listed_links(topology);
    TRY(table_visit(table, add_row, &reader, error));
    if (reader.has_latency && reader.unnamed_line != 0) {
        return error_set(error, PCO_BAD_INPUT,
                         "%s:%u: other rows have a latency here; write it with s, ms, us or ns",
                         table_path(table), reader.unnamed_line);
    }
    warn(table, &reader);
    warn_of_spellings(table_path(table), topology);
    return PCO_OK;
}
