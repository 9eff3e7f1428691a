/* The DIMACS challenges: "p edge N M", then "e U V" for a two-way link or "a U V W" for an arc. */
#include "base/error.h"
#include "base/words.h"
#include "formats/format.h"

static pco_status read_row(const network_file *file, const text_table *table, uint64_t *left,
                           collector *into, pco_error *error)
{
    const char *kind = table_cell(table, 0);
    uint64_t nodes = 0;
    if (g_str_equal(kind, "p") && field_as_whole(table_cell(table, 2), &nodes) &&
        field_as_whole(table_cell(table, 3), left)) {
        return collect_numbered(into, 1, nodes, network_file_size(file), error);
    }
    if (!words_contain("e a n", kind) || !into->lists_nodes) {
        return error_set(
            error, PCO_BAD_INPUT,
            "a DIMACS graph has a line 'p edge NODES LINKS', then lines that start with e or a");
    }
    if (*kind == 'n' || table_count(table) > 3) {
        place_warn(&into->place, "weights are not used");
    }
    *left -= *kind != 'n' && *left > 0 ? 1 : 0;
    return *kind == 'n' ? PCO_OK
                        : collect_named_link(into, table_cell(table, 1), table_cell(table, 2),
                                             *kind == 'a' ? WAY_ONE : WAY_BOTH, error);
}

static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    g_autoptr(text_table) table = table_new(file->text, true);
    uint64_t left = 0;
    for (table_start(table, &into->place); table_next(table);) {
        TRY(g_str_equal(table_cell(table, 0), "c") ? PCO_OK
                                                   : read_row(file, table, &left, into, error));
    }
    TRY(table_end(table, error));
    if (left > 0) {
        place_warn(&into->place, "there are fewer links than the line 'p' counts");
    }
    return PCO_OK;
}

const network_format format_dimacs = {
    .description = "a DIMACS graph",
    .help = "DIMACS: 'p edge N M', then 'e U V' for each link or 'a U V' for each arc.",
    .syntax = SYNTAX_TEXT,
    .mark = "\\A(c\\b.*+\\s++)*+p +[a-z]+ +\\d+ +\\d+\\s*$",
    .read = read_file,
};
