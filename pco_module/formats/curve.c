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
    TRY(table_quantity(table, role, &text, error));
    GString *value = g_string_new(text);
    /* A bare phase is in radians already. */
    if (g_str_has_suffix(text, "rad")) {
        g_string_truncate(value, value->len - strlen("rad"));
    }
    g_string_replace(value, "π", "pi", 1);
    *copy = g_string_free(value, FALSE);
    return PCO_OK;
}

static pco_status add_row(text_table *table, void *context, pco_error *error)
{
    GArray *rows = context;
    if (rows->len == CURVE_MAX_ROWS) {
        return error_set(error, PCO_BAD_INPUT, "more than the limit of %d rows", CURVE_MAX_ROWS);
    }
    if (!table_has_header(table) && table_current(table)->count > 2) {
        return error_set(error, PCO_BAD_INPUT,
                         "%u fields; with more than two, a header must name 'phase' and 'shift'",
                         table_current(table)->count);
    }
    if (*table_field(table, COLUMN_PHASE) == '\0' || *table_field(table, COLUMN_SHIFT) == '\0') {
        return error_set(error, PCO_BAD_INPUT, "a row needs both a phase and a shift");
    }
    const curve_row blank = {.line = table_current(table)->line};
    g_array_append_val(rows, blank);
    curve_row *row = &g_array_index(rows, curve_row, rows->len - 1);
    TRY(copy_quantity(table, COLUMN_PHASE, &row->phase, error));
    return copy_quantity(table, COLUMN_SHIFT, &row->shift, error);
}

static pco_status find_columns(text_table *table, pco_error *error)
{
    const column_role roles[] = {COLUMN_PHASE, COLUMN_SHIFT};
    const table_layout *layout = table_shape(table);
    if (!table_has_header(table) && !layout->title_is_as_header) {
        table_assign(table, 0, COLUMN_PHASE);
        table_assign(table, 1, COLUMN_SHIFT);
    }
    if (!table_has(table, COLUMN_PHASE) || !table_has(table, COLUMN_SHIFT)) {
        return error_set(error, PCO_BAD_INPUT,
                         "%s:%u: the header must name the columns 'phase' and 'shift'",
                         table_path(table), MAX(layout->header.line, layout->title_line));
    }
    return table_check_titles(table, roles, PCO_COUNT(roles), error);
}

pco_status curve_read(const char *path, GBytes *bytes, GArray **rows, pco_error *error)
{
    g_autoptr(GBytes) unpacked = NULL;
    g_autoptr(GBytes) text = NULL;
    g_autoptr(text_table) table = NULL;
    g_autoptr(GArray) read = g_array_new(FALSE, FALSE, sizeof(curve_row));
    g_array_set_clear_func(read, clear_row);
    TRY(text_unpack(path, bytes, &unpacked, error));
    TRY(text_decode(path, unpacked, &text, error));
    TRY(table_open(path, text, &table, error));
    TRY(find_columns(table, error));
    TRY(table_visit(table, add_row, read, error));
    *rows = g_steal_pointer(&read);
    return PCO_OK;
}
