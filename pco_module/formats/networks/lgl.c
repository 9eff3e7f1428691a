/* As igraph's write_lgl has it: "# node", then a line for each neighbour, perhaps with a weight. */
#include "base/error.h"
#include "formats/format.h"

/* The next line that is not empty. `is_node` tells whether it opened with #. */
static bool next_line(table_row *row, text_cursor *rest, bool *is_node)
{
    while (rest->next < rest->end) {
        text_cursor line = cursor_take_line(rest);
        *is_node = line.next < line.end && *line.next == '#';
        line.next += *is_node ? 1 : 0;
        if (row_read(row, &line, BLANKS) != ROW_OK || row->count > 0) {
            return true;
        }
    }
    return false;
}

/* An edge list with comments of one word looks much the same, but no row of it names one. */
static format_fit recognize(const network_file *file)
{
    g_autoptr(table_row) row = row_new();
    g_autoptr(GHashTable) neighbours = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    bool is_node = false;
    bool names_neighbour = false;
    bool has_pairs = false;
    text_cursor rest = file->text;
    if (*rest.next != '#') {
        return FIT_NO;
    }
    while (next_line(row, &rest, &is_node)) {
        if (row->count == 0 || row->count > (is_node ? 1 : 2) ||
            (row->count == 2 && !starts_as_number(row_field(row, 1))) ||
            strpbrk(row_field(row, 0), ",;|") != NULL) {
            return FIT_NO;
        }
        if (is_node) {
            names_neighbour =
                names_neighbour || g_hash_table_contains(neighbours, row_field(row, 0));
        } else {
            has_pairs = has_pairs || row->count == 2;
            g_hash_table_add(neighbours, g_strdup(row_field(row, 0)));
        }
    }
    return sure_if(names_neighbour || (!has_pairs && g_hash_table_size(neighbours) > 1));
}

static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    g_autoptr(table_row) row = row_new();
    bool is_node = false;
    uint32_t node = 0;
    for (text_cursor rest = file->text; next_line(row, &rest, &is_node);) {
        uint32_t neighbour = 0;
        into->place.line = row->line;
        if (row->count > (is_node ? 1 : 2) ||
            (!is_node && topology_host_count(into->topology) == 0)) {
            return error_set(error, PCO_BAD_INPUT,
                             "LGL has lines '# node', each followed by lines 'neighbour weight'");
        }
        if (row->count == 2) {
            place_warn(&into->place, "weights are not used");
        }
        TRY(collect_host(into, row_field(row, 0), is_node ? &node : &neighbour, error));
        TRY(is_node ? PCO_OK : collect_link(into, node, neighbour, WAY_UNSAID, error));
    }
    return PCO_OK;
}

const network_format format_lgl = {
    .description = "an LGL file",
    .help = "LGL, as from igraph: '# node', then a line for each of its neighbours.",
    .syntax = SYNTAX_TEXT,
    .recognize = recognize,
    .read = read_file,
};
