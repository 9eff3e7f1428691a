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

/* An edge list may have comments of one word too. So with weights, the file could be either. */
static format_fit recognize(const network_file *file)
{
    g_autoptr(table_row) row = row_new();
    bool is_node = false;
    uint32_t nodes = 0;
    bool has_neighbours = false;
    bool has_weights = false;
    if (network_file_is_named(file, "lgl") || *file->text.next != '#') {
        return sure_if(*file->text.next == '#');
    }
    for (text_cursor rest = file->text; next_line(row, &rest, &is_node);) {
        if (row->count == 0 || row->count > (is_node ? 1 : 2) ||
            (row->count == 2 && !starts_as_number(row_field(row, 1))) ||
            strpbrk(row_field(row, 0), ",;|") != NULL) {
            return FIT_NO;
        }
        nodes += is_node ? 1 : 0;
        has_neighbours = has_neighbours || !is_node;
        has_weights = has_weights || row->count == 2;
    }
    return has_weights ? well_if(nodes > 1) : sure_if(has_neighbours);
}

static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    g_autoptr(table_row) row = row_new();
    bool is_node = false;
    uint32_t node = 0;
    for (text_cursor rest = file->text; next_line(row, &rest, &is_node);) {
        uint32_t neighbour = 0;
        into->place.line = row->line;
        if (row->count > (is_node ? 1 : 2) || (!is_node && into->topology->host_count == 0)) {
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
