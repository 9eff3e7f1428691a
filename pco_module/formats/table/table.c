#include "formats/table/table.h"

#include "base/error.h"
#include "base/number.h"
#include "formats/table/marks.h"

#include <string.h>

#define NO_COLUMN UINT32_MAX

struct text_table {
    const char *path;
    table_layout layout;
    table_row *header;
    table_row *row;
    table_row *spare;
    uint32_t column_of[COLUMN_ROLES];
    uint32_t rival_of[COLUMN_ROLES];
    column_meaning meaning_of[COLUMN_ROLES];
    bool has_gaps; /* an unused column stands before a used one */
    decimal_marks marks;
    GString *quantity;
    GPtrArray *warnings;
    bool warned_of_comment;
};

static void understand_header(text_table *table)
{
    text_cursor line = table->layout.header;
    row_read(table->header, &line, table->layout.separator);
    bool after_unknown = false;
    for (uint32_t column = 0; column < table->header->count; column++) {
        const column_meaning meaning = column_understand(row_field(table->header, column));
        const column_role role = meaning.role;
        if (role == COLUMN_UNKNOWN) {
            after_unknown = true;
            continue;
        }
        after_unknown = after_unknown || table_has(table, role);
        table->has_gaps = after_unknown;
        if (!table_has(table, role) || meaning.rank < table->meaning_of[role].rank) {
            table->column_of[role] = column;
            table->rival_of[role] = NO_COLUMN;
            table->meaning_of[role] = meaning;
        } else if (meaning.rank == table->meaning_of[role].rank) {
            table->rival_of[role] = column;
        }
    }
}

/* A row under the header may give the units. */
static void take_units(text_table *table)
{
    text_cursor rest = table->layout.body;
    row_read(table->row, &rest, table->layout.separator);
    const column_role measured[] = {COLUMN_X,    COLUMN_Y,     COLUMN_Z,     COLUMN_LATENCY,
                                    COLUMN_LOSS, COLUMN_DELAY, COLUMN_PHASE, COLUMN_SHIFT};
    const char *units[PCO_COUNT(measured)] = {NULL};
    bool any = false;
    for (uint32_t i = 0; i < PCO_COUNT(measured); i++) {
        const char *field = table_field(table, measured[i]);
        units[i] = column_known_unit(field);
        any = any || units[i] != NULL;
        if (units[i] == NULL && !table_is_missing(field)) {
            return;
        }
    }
    for (uint32_t i = 0; any && i < PCO_COUNT(measured); i++) {
        table->layout.body = rest;
        if (units[i] != NULL) {
            g_strlcpy(table->meaning_of[measured[i]].unit, units[i], COLUMN_UNIT_SIZE);
        }
    }
}

pco_status table_open(const char *path, GBytes *text, text_table **table, pco_error *error)
{
    size_t size = 0;
    const char *data = g_bytes_get_data(text, &size);
    const table_layout layout = layout_find((text_cursor){data, data + size, 1});
    if (layout.stray_line != 0) {
        return error_set(error, PCO_BAD_INPUT,
                         "%s:%u: this looks like data, but the header only comes on line %u; move "
                         "the line, or start it with #",
                         path, layout.stray_line, layout.header.line);
    }
    text_table *opened = g_new0(text_table, 1);
    opened->path = path;
    opened->layout = layout;
    opened->header = row_new();
    opened->row = row_new();
    opened->spare = row_new();
    opened->quantity = g_string_new(NULL);
    opened->warnings = g_ptr_array_new_with_free_func(g_free);
    memset(opened->column_of, 0xFF, sizeof opened->column_of);
    memset(opened->rival_of, 0xFF, sizeof opened->rival_of);
    if (table_has_header(opened)) {
        understand_header(opened);
        take_units(opened);
    }
    *table = opened;
    return PCO_OK;
}

void table_free(text_table *table)
{
    if (table != NULL) {
        row_free(table->header);
        row_free(table->row);
        row_free(table->spare);
        g_string_free(table->quantity, TRUE);
        g_ptr_array_unref(table->warnings);
        g_free(table);
    }
}

const char *table_path(const text_table *table)
{
    return table->path;
}

const table_layout *table_shape(const text_table *table)
{
    return &table->layout;
}

bool table_has_header(const text_table *table)
{
    return table->layout.header.line != 0;
}

bool table_has(const text_table *table, column_role role)
{
    return table->column_of[role] != NO_COLUMN;
}

uint32_t table_width(const text_table *table)
{
    return table_has_header(table) ? table->header->count : table->layout.width;
}

const char *table_title(const text_table *table, uint32_t column)
{
    return row_field(table->header, column);
}

column_role table_role(const text_table *table, uint32_t column)
{
    for (uint32_t role = 0; role < COLUMN_ROLES; role++) {
        if (table->column_of[role] == column) {
            return (column_role)role;
        }
    }
    return COLUMN_UNKNOWN;
}

void table_assign(text_table *table, uint32_t column, column_role role)
{
    table->column_of[role] = column;
}

pco_status table_check_titles(const text_table *table, const column_role *roles, uint32_t count,
                              pco_error *error)
{
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t column = table->column_of[roles[i]];
        const uint32_t rival = table->rival_of[roles[i]];
        if (rival != NO_COLUMN) {
            return error_set(error, PCO_BAD_INPUT,
                             "%s:%u: columns %u ('%s') and %u ('%s') mean the same; rename one",
                             table->path, table->layout.header.line, column + 1,
                             table_title(table, column), rival + 1, table_title(table, rival));
        }
    }
    return PCO_OK;
}

/* "#7,10,20" may be a row that was put aside, or a host named #7. */
static void consider_comment(text_table *table, text_cursor comment)
{
    if (table->warned_of_comment || comment.next == comment.end ||
        !g_ascii_isalnum(*comment.next)) {
        return;
    }
    const uint32_t line = comment.line;
    row_read(table->spare, &comment, table->layout.separator);
    if (table->spare->count == table_width(table)) {
        table->warned_of_comment = true;
        g_ptr_array_add(table->warnings,
                        g_strdup_printf("%s:%u: this line, and any like it, is read as a comment; "
                                        "if it starts with a host's name, put the name in quotes",
                                        table->path, line));
    }
}

static bool skip_comment(text_table *table, text_cursor *cursor)
{
    text_cursor rest = *cursor;
    text_cursor line = cursor_take_line(&rest);
    if (!cursor_enter_comment(&line)) {
        return false;
    }
    consider_comment(table, line);
    *cursor = rest;
    return true;
}

/* As where two files were joined. */
static bool repeats_header(const text_table *table)
{
    for (uint32_t column = 0; column < table->row->count; column++) {
        if (strcmp(row_field(table->row, column), table_title(table, column)) != 0) {
            return false;
        }
    }
    return table->row->count == table->header->count;
}

static pco_status check_row(const text_table *table, row_status status, pco_error *error)
{
    if (status == ROW_TOO_LONG) {
        return error_set(error, PCO_BAD_INPUT, "the line is longer than the limit of %d bytes",
                         ROW_MAX_BYTES);
    }
    if (status != ROW_OK) {
        return error_set(error, PCO_BAD_INPUT, "%s",
                         status == ROW_OPEN_QUOTE
                             ? "a quote opens here and does not close"
                             : "text follows a closing quote; inside quotes, write a quote twice");
    }
    const uint32_t count = table->row->count;
    const uint32_t width = table->header->count;
    const bool by_blanks = table->layout.separator == BLANKS;
    if (table_has_header(table) && count > width) {
        return error_set(error, PCO_BAD_INPUT,
                         "%u fields, but the header has %u; put quotes around %s", count, width,
                         by_blanks ? "a name with spaces" : "a field that holds the separator");
    }
    if (by_blanks && table->has_gaps && count > 1 && count < width) {
        return error_set(error, PCO_BAD_INPUT,
                         "%u fields, but the header has %u; write - for an empty one", count,
                         width);
    }
    return PCO_OK;
}

pco_status table_visit(text_table *table, row_visitor visit, void *context, pco_error *error)
{
    table->marks = (decimal_marks){0};
    table->warned_of_comment = false;
    g_ptr_array_set_size(table->warnings, 0);
    if (table->layout.title_line != 0) {
        g_ptr_array_add(table->warnings,
                        g_strdup_printf("%s:%u: this line and those above it are read as titles, "
                                        "and the columns are taken in their usual order",
                                        table->path, table->layout.title_line));
    }
    bool any = false;
    for (text_cursor cursor = table->layout.body; cursor.next < cursor.end;) {
        if (skip_comment(table, &cursor)) {
            continue;
        }
        const row_status read = row_read(table->row, &cursor, table->layout.separator);
        pco_status status = check_row(table, read, error);
        if (status == PCO_OK && table->row->count > 0 && !repeats_header(table)) {
            any = true;
            status = visit(table, context, error);
        }
        if (status != PCO_OK) {
            return error_prefix(error, status, "%s:%u", table->path, table->row->line);
        }
    }
    if (!any) {
        return error_set(error, PCO_BAD_INPUT, "%s: %s", table->path,
                         table_has_header(table) ? "there are no rows under the header"
                                                 : "the file is empty, or has only comments");
    }
    return marks_settle(&table->marks, table->path, table->layout.separator, error);
}

const table_row *table_current(const text_table *table)
{
    return table->row;
}

const char *table_field(const text_table *table, column_role role)
{
    return row_field(table->row, table->column_of[role]);
}

const char *table_unit(const text_table *table, column_role role)
{
    return table->meaning_of[role].unit;
}

bool table_is_missing(const char *field)
{
    const char *const words[] = {"", "-", "–", "?", "na", "n/a", "#n/a", "null", "none"};
    for (uint32_t i = 0; i < PCO_COUNT(words); i++) {
        if (g_ascii_strcasecmp(field, words[i]) == 0) {
            return true;
        }
    }
    return false;
}

/* Puts the unit after each bare number, as in uniform:0:5. */
static void add_unit(GString *quantity, const char *unit)
{
    for (size_t end = quantity->len; end > 0; end--) {
        const bool ends_part = end == quantity->len || quantity->str[end] == ':';
        if (ends_part &&
            (g_ascii_isdigit(quantity->str[end - 1]) || quantity->str[end - 1] == '.')) {
            g_string_insert(quantity, (gssize)end, unit);
        }
    }
}

pco_status table_quantity(text_table *table, column_role role, const char **text, pco_error *error)
{
    g_string_truncate(table->quantity, 0);
    TRY(marks_rewrite(&table->marks, table_field(table, role), table->row->line, table->quantity,
                      error));
    add_unit(table->quantity, table_unit(table, role));
    *text = table->quantity->str;
    return PCO_OK;
}

pco_status table_number(text_table *table, column_role role, double *value, const char **unit,
                        pco_error *error)
{
    const char *text = NULL;
    const char *rest = NULL;
    TRY(table_quantity(table, role, &text, error));
    *unit = NULL;
    if (number_parse(text, value, &rest)) {
        *unit = *rest == '\0' ? "" : column_known_unit(rest);
    }
    return PCO_OK;
}

const char *table_warning(const text_table *table, uint32_t index)
{
    return index < table->warnings->len ? g_ptr_array_index(table->warnings, index) : NULL;
}
