#include "formats/curve.h"

#include "base/error.h"
#include "formats/table/table.h"
#include "formats/text.h"

#include <string.h>

enum { CURVE_MAX_ROWS = 1 << 20 };

static void clear_row(void *data)
{
    curve_row *row = data;
    g_free(row->phase);
    g_free(row->shift);
}

static pco_status copy_quantity(text_table *table, column_role role, char **copy, pco_error *error)
{
    const char *text = NULL;
    TRY(table_plain(table, table_field(table, role), &text, error));
    GString *value = g_string_new(text);
    column_add_unit(value, table->meaning_of[role].unit);
    /* A bare phase is in radians already. */
    if (g_str_has_suffix(value->str, "rad")) {
        g_string_truncate(value, value->len - strlen("rad"));
    }
    g_string_replace(value, "π", "pi", 1);
    *copy = g_string_free(value, FALSE);
    return PCO_OK;
}

static pco_status add_row(text_table *table, GArray *rows, pco_error *error)
{
    if (rows->len == CURVE_MAX_ROWS) {
        return error_set(error, PCO_BAD_INPUT, "more than the limit of %d rows", CURVE_MAX_ROWS);
    }
    if (!table_has_header(table) && table_count(table) > 2) {
        return error_set(error, PCO_BAD_INPUT,
                         "%u fields; with more than two, a header must name 'phase' and 'shift'",
                         table_count(table));
    }
    if (field_is_missing(table_field(table, COLUMN_PHASE)) ||
        field_is_missing(table_field(table, COLUMN_SHIFT))) {
        return error_set(error, PCO_BAD_INPUT, "a row needs both a phase and a shift");
    }
    const curve_row blank = {.line = table->row->line};
    g_array_append_val(rows, blank);
    curve_row *row = &g_array_index(rows, curve_row, rows->len - 1);
    TRY(copy_quantity(table, COLUMN_PHASE, &row->phase, error));
    return copy_quantity(table, COLUMN_SHIFT, &row->shift, error);
}

static pco_status read_rows(text_table *table, file_place *place, GArray *rows, pco_error *error)
{
    const column_role roles[] = {COLUMN_PHASE, COLUMN_SHIFT};
    const table_layout *layout = &table->layout;
    if (!table_has_header(table) && !layout->title_is_as_header) {
        table_assign(table, 0, COLUMN_PHASE);
        table_assign(table, 1, COLUMN_SHIFT);
    }
    if (!table_has(table, COLUMN_PHASE) || !table_has(table, COLUMN_SHIFT)) {
        place->line = MAX(layout->header.line, layout->title_line);
        return error_set(error, PCO_BAD_INPUT,
                         "the header must name the columns 'phase' and 'shift'");
    }
    TRY(table_check_titles(table, roles, PCO_COUNT(roles), place, error));
    for (table_start(table, place); table_next(table);) {
        TRY(add_row(table, rows, error));
    }
    return table_end(table, error);
}

pco_status curve_read(const char *path, GBytes *bytes, const char *encoding, GArray **rows,
                      pco_error *error)
{
    g_autoptr(GBytes) unpacked = NULL;
    g_autoptr(GBytes) text = NULL;
    g_autoptr(GArray) read = g_array_new(FALSE, FALSE, sizeof(curve_row));
    g_array_set_clear_func(read, clear_row);
    TRY(text_unpack(path, bytes, &unpacked, error));
    TRY(text_decode(path, unpacked, encoding, &text, error));
    g_autoptr(text_table) table = table_new(cursor_over(text), false);
    file_place place = {.path = path};
    TRY(place_blame(&place, read_rows(table, &place, read, error), error));
    *rows = g_steal_pointer(&read);
    return PCO_OK;
}
