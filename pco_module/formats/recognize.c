/* Is a table positions or edges? With no header, "1 2 3" could be host 1 at (2, 3), or a link of
 * weight 3, so the rows are tried both ways. */
#include "base/error.h"
#include "base/number.h"
#include "formats/networks.h"
#include "network/components.h"

#include <string.h>

/* So few rows can form any shape of network by design. */
enum { FEW_ROWS = 12 };

static const char ASK[] = "add a header ('id x y' or 'from to'), or set format=positions or "
                          "format=edges";

enum { SEEN_FIRST = 1, SEEN_SECOND = 2 };

typedef struct {
    uint32_t rows;
    uint32_t point_rows;   /* the second and third fields are lengths */
    uint32_t numeric_rows; /* the first two fields are numbers */
    uint32_t whole_rows;   /* ... and could be the numbers of hosts */
    uint32_t rising_rows;  /* ... and the first is the smaller */
    bool has_self_link;
    bool has_origin;
    bool has_negative_weight;
    bool has_chain; /* a host stands in both columns */
    bool repeats_first;
    bool repeats_second;
    uint64_t least;
    uint64_t greatest;
    GHashTable *node_of_number;
    GByteArray *seen; /* for each node */
    components *parts;
} survey;

static bool read_length(const char *field, double *value)
{
    g_autofree char *pointed = g_strdelimit(g_strdup(field), ",", '.');
    const char *rest = NULL;
    if (g_str_has_prefix(pointed, "−")) {
        *value = -1;
        return starts_as_number(pointed);
    }
    return number_parse(pointed, value, &rest) &&
           (*rest == '\0' || strcmp(rest + strspn(rest, " "), "m") == 0);
}

static uint32_t note_host(survey *facts, uint64_t number, uint8_t column, bool *repeats)
{
    gpointer found = NULL;
    if (!g_hash_table_lookup_extended(facts->node_of_number, GSIZE_TO_POINTER(number), NULL,
                                      &found)) {
        found = GUINT_TO_POINTER(facts->seen->len);
        g_hash_table_insert(facts->node_of_number, GSIZE_TO_POINTER(number), found);
        g_byte_array_append(facts->seen, &(uint8_t){0}, 1);
        components_grow(facts->parts, facts->seen->len);
    }
    const uint32_t node = GPOINTER_TO_UINT(found);
    *repeats = *repeats || (facts->seen->data[node] & column) != 0;
    facts->seen->data[node] |= column;
    facts->has_chain = facts->has_chain || facts->seen->data[node] == (SEEN_FIRST | SEEN_SECOND);
    facts->least = MIN(facts->least, number);
    facts->greatest = MAX(facts->greatest, number);
    return node;
}

static pco_status survey_row(text_table *table, void *context, pco_error *error)
{
    (void)error;
    survey *facts = context;
    const table_row *row = table_current(table);
    double values[3] = {0};
    const bool first_is_number = read_length(row_field(row, 0), &values[0]);
    const bool second_is_number = read_length(row_field(row, 1), &values[1]);
    facts->rows++;
    facts->numeric_rows += first_is_number && second_is_number ? 1 : 0;
    if (second_is_number && read_length(row_field(row, 2), &values[2])) {
        facts->point_rows++;
        facts->has_origin = facts->has_origin || (values[1] == 0 && values[2] == 0);
        facts->has_negative_weight = facts->has_negative_weight || values[2] < 0;
    }
    guint64 from = 0;
    guint64 to = 0;
    if (g_ascii_string_to_unsigned(row_field(row, 0), 10, 0, G_MAXUINT64, &from, NULL) &&
        g_ascii_string_to_unsigned(row_field(row, 1), 10, 0, G_MAXUINT64, &to, NULL)) {
        facts->whole_rows++;
        facts->rising_rows += from < to ? 1 : 0;
        facts->has_self_link = facts->has_self_link || from == to;
        const uint32_t sender = note_host(facts, from, SEEN_FIRST, &facts->repeats_first);
        const uint32_t listener = note_host(facts, to, SEEN_SECOND, &facts->repeats_second);
        components_join(facts->parts, sender, listener);
    }
    return PCO_OK;
}

typedef enum { SURELY_POSITIONS, LIKELY_POSITIONS, EITHER, SURELY_EDGES } verdict;

static verdict judge(const survey *facts, uint32_t width)
{
    const bool names_hosts = facts->whole_rows == facts->rows && !facts->has_self_link;
    if (width <= 2) {
        return facts->numeric_rows == facts->rows && !names_hosts ? EITHER : SURELY_EDGES;
    }
    if (facts->point_rows == 0) {
        return SURELY_EDGES;
    }
    const bool is_connected = facts->parts->count == 1;
    const bool has_no_gaps = facts->greatest - facts->least == facts->seen->len - 1;
    if (!names_hosts ||
        !(has_no_gaps || (is_connected && (facts->has_chain || facts->repeats_first)))) {
        return SURELY_POSITIONS;
    }
    if (facts->repeats_first || facts->point_rows < facts->rows) {
        return is_connected && !facts->has_origin ? SURELY_EDGES : LIKELY_POSITIONS;
    }
    /* With one row for each host, only a ring, a path or a tree is a sensible network. */
    const bool is_orderly = facts->rows <= FEW_ROWS || !facts->repeats_second ||
                            facts->rising_rows == 0 || facts->rising_rows == facts->rows;
    if (is_connected && is_orderly && !facts->has_origin) {
        return EITHER;
    }
    return facts->has_negative_weight ? SURELY_POSITIONS : LIKELY_POSITIONS;
}

static pco_status recognize_rows(text_table *table, pco_topology *topology, source_format *format,
                                 pco_error *error)
{
    g_autoptr(GHashTable) node_of_number = g_hash_table_new(NULL, NULL);
    g_autoptr(GByteArray) seen = g_byte_array_new();
    g_autoptr(components) parts = components_new();
    survey facts = {
        .least = UINT64_MAX, .node_of_number = node_of_number, .seen = seen, .parts = parts};
    TRY(table_visit(table, survey_row, &facts, error));
    const char *path = table_path(table);
    const verdict found = judge(&facts, table_width(table));
    /* Prose would pass for titles and links. */
    if (table_width(table) < 2 || (found == SURELY_EDGES && table_shape(table)->title_line != 0)) {
        return error_set(error, PCO_BAD_INPUT,
                         "%s:%u: not a network: this is neither XML nor JSON, nor a table with "
                         "rows such as 'id x y' or 'from to'; if it is one, add that header",
                         path, table_shape(table)->body.line);
    }
    if (found == EITHER) {
        return error_set(error, PCO_BAD_INPUT,
                         "%s:%u: ambiguous: the rows could be positions or edges; %s", path,
                         table_shape(table)->body.line,
                         table_width(table) == 2 ? "add a header ('x y' or 'from to')" : ASK);
    }
    if (found == LIKELY_POSITIONS) {
        warnings_add(topology->warnings, NULL, 0,
                     "%s: read as positions, though the rows could be edges; to be sure, %s", path,
                     ASK);
    }
    *format = found == SURELY_EDGES ? SOURCE_EDGES : SOURCE_POSITIONS;
    return PCO_OK;
}

pco_status table_recognize(text_table *table, pco_topology *topology, source_format *format,
                           pco_error *error)
{
    const table_layout *layout = table_shape(table);
    if (layout->title_is_as_header) {
        return error_set(
            error, PCO_BAD_INPUT,
            "%s:%u: the header names neither 'x' and 'y' nor 'from' and 'to'; rename "
            "its columns, or set format=positions or format=edges to take them in order",
            table_path(table), layout->title_line);
    }
    if (!table_has_header(table)) {
        return recognize_rows(table, topology, format, error);
    }
    const bool links = table_has(table, COLUMN_FROM) && table_has(table, COLUMN_TO);
    if (links && table_has(table, COLUMN_X) && table_has(table, COLUMN_Y)) {
        return error_set(error, PCO_BAD_INPUT,
                         "%s:%u: ambiguous: the header names both positions and edges; set "
                         "format=positions or format=edges",
                         table_path(table), layout->header.line);
    }
    const bool is_trace = table_has(table, COLUMN_PDR) && table_has(table, COLUMN_DATETIME);
    const source_format linked = is_trace ? SOURCE_K7 : SOURCE_EDGES;
    *format = links ? linked : SOURCE_POSITIONS;
    return PCO_OK;
}
