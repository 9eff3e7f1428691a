/* TinyOS's simulator: "gain FROM TO dB" for each pair, and "noise NODE MEAN VARIANCE". */
#include "base/error.h"
#include "formats/format.h"

/* Gives each node's noise floor by its name. */
static pco_status read_nodes(text_table *table, GHashTable *floors, collector *into,
                             pco_error *error)
{
    for (table_start(table, &into->place); table_next(table);) {
        const bool is_gain = g_str_equal(table_cell(table, 0), "gain");
        double level = 0;
        if (!(is_gain || g_str_equal(table_cell(table, 0), "noise")) || table_count(table) != 4 ||
            !field_as_number(table_cell(table, is_gain ? 3 : 2), &level)) {
            return error_set(error, PCO_BAD_INPUT,
                             "TOSSIM has lines 'gain FROM TO dB' and 'noise NODE MEAN VARIANCE'");
        }
        TRY(collect_host(into, table_cell(table, 1), &(uint32_t){0}, error));
        if (!is_gain) {
            g_hash_table_insert(floors, g_strdup(table_cell(table, 1)),
                                g_memdup2(&level, sizeof level));
        }
    }
    return table_end(table, error);
}

static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    g_autoptr(text_table) table = table_new(file->text, true);
    g_autoptr(GHashTable) floors = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    TRY(read_nodes(table, floors, into, error));
    place_warn(&into->place,
               "a gain above the listener's noise floor makes a link, and its size is not used");
    for (table_start(table, &into->place); table_next(table);) {
        const double *noise = g_hash_table_lookup(floors, table_cell(table, 2));
        double gain = 0;
        if (!g_str_equal(table_cell(table, 0), "gain") ||
            !field_as_number(table_cell(table, 3), &gain)) {
            continue;
        }
        if (noise == NULL || gain > *noise) {
            TRY(collect_named_link(into, table_cell(table, 1), table_cell(table, 2), WAY_ONE,
                                   error));
        } else {
            place_warn(&into->place, "a link under the noise floor is left out");
        }
    }
    return PCO_OK;
}

const network_format format_tossim = {
    .description = "TOSSIM's link gains",
    .help = "TOSSIM: each 'gain' above the listener's 'noise' is a one-way link.",
    .syntax = SYNTAX_TEXT,
    .mark = "\\A(noise\\s.*+\\s++)*+gain\\s+\\d+\\s+\\d+\\s+-?[\\d.]\\S*\\s*$",
    .read = read_file,
};
