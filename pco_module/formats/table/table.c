#include "formats/table/table.h"

#include "base/error.h"
#include "base/quantity.h"

#include <string.h>

#define NO_COLUMN UINT32_MAX

static void understand_header(text_table *table)
{
    memset(table->column_of, 0xFF, sizeof table->column_of);
    memset(table->rival_of, 0xFF, sizeof table->rival_of);
    memset(table->meaning_of, 0, sizeof table->meaning_of);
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
        if (units[i] == NULL && !field_is_missing(field)) {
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

text_table *table_new(text_cursor text, bool is_plain)
{
    text_table *table = g_new0(text_table, 1);
    table->layout = is_plain ? (table_layout){.separator = BLANKS, .top = text, .body = text}
                             : layout_find(text);
    table->header = row_new();
    table->row = row_new();
    table->plain = g_string_new(NULL);
    if (table->layout.header.line != 0) {
        text_cursor line = table->layout.header;
        row_read(table->header, &line, table->layout.separator);
    }
    if (table->layout.header.line != 0 && table->layout.has_row_names) {
        g_array_prepend_val(table->header->starts, (uint32_t){(uint32_t)table->header->text->len});
        table->header->count++;
    }
    understand_header(table);
    take_units(table);
    return table;
}

void table_name_columns(text_table *table, const char *titles)
{
    if (!table_has_header(table) && !table->layout.title_is_as_header &&
        table_may_open_with_titles(table)) {
        table->layout.title_line = 0;
        cursor_take_line(&table->layout.body);
    }
    row_read(table->header, &(text_cursor){titles, titles + strlen(titles), 1},
             strchr(titles, ',') != NULL ? ',' : BLANKS);
    understand_header(table);
    if (table->layout.title_is_as_header) {
        table->layout.title_is_as_header = false;
        table->layout.title_line = 0;
    }
}

void table_free(text_table *table)
{
    if (table != NULL) {
        row_free(table->header);
        row_free(table->row);
        g_string_free(table->plain, TRUE);
        g_free(table);
    }
}

bool table_has_header(const text_table *table)
{
    return table->header->count > 0;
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
    table->column_of[role] =
        column + (table->layout.has_row_names && !table_has_header(table) ? 1 : 0);
    table->meaning_of[role].role = role;
}

pco_status table_check_titles(const text_table *table, const column_role *roles, uint32_t count,
                              file_place *place, pco_error *error)
{
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t column = table->column_of[roles[i]];
        const uint32_t rival = table->rival_of[roles[i]];
        if (rival != NO_COLUMN) {
            place->line = table->layout.header.line;
            return error_set(
                error, PCO_BAD_INPUT, "columns %u ('%s') and %u ('%s') mean the same; rename one",
                column + 1, table_title(table, column), rival + 1, table_title(table, rival));
        }
    }
    return PCO_OK;
}

static bool skip_comment(text_table *table)
{
    text_cursor rest = table->rest;
    text_cursor line = cursor_take_line(&rest);
    if (!cursor_enter_comment(&line)) {
        return false;
    }
    table->rest = rest;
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

static bool could_part_thousands(const char *field, const char *mark)
{
    const char *first = field + strcspn(field, G_CSET_DIGITS);
    return first < mark && mark - first <= 3 && *first != '0' &&
           strspn(mark + 1, G_CSET_DIGITS) == 3 && g_ascii_tolower(mark[4]) != 'e';
}

/* As in 1,200.5 or 1 200, but not in uniform:0.1:0.2. */
static bool has_grouped_digits(const char *field)
{
    uint32_t breaks = 0;
    for (const char *next = field; *next != '\0'; next = g_utf8_next_char(next)) {
        const gunichar letter = g_utf8_get_char(next);
        breaks = letter == ':' ? 0 : breaks;
        if (next > field && g_ascii_isdigit(next[-1]) && g_ascii_isdigit(*g_utf8_next_char(next))) {
            breaks += letter == '.' || letter == ',' ? 1 : 0;
            breaks += letter == '\'' || g_unichar_isspace(letter) ? 2 : 0;
        }
        if (breaks > 1) {
            return true;
        }
    }
    return false;
}

static pco_status note_mark(decimal_marks *marks, const char *field, uint32_t line,
                            pco_error *error)
{
    if (has_grouped_digits(field)) {
        return error_set(error, PCO_BAD_INPUT,
                         "'%s' is not one plain number; write it without thousands separators",
                         field);
    }
    const char *mark = strpbrk(field, ".,");
    if (mark == NULL || !g_ascii_isdigit(mark[1])) {
        marks->has_unmarked = true;
        return PCO_OK;
    }
    if (marks->mark == '\0') {
        marks->mark = *mark;
        marks->line = line;
        g_strlcpy(marks->example, field, sizeof marks->example);
    }
    if (*mark != marks->mark) {
        return error_set(error, PCO_BAD_INPUT,
                         "'%s' here and '%s' on line %u mix points and commas; use one decimal "
                         "mark, and no thousands separators",
                         field, marks->example, marks->line);
    }
    marks->is_surely_decimal = marks->is_surely_decimal || !could_part_thousands(field, mark);
    return PCO_OK;
}

void table_start(text_table *table, file_place *place)
{
    table->place = place != NULL ? place : &table->nowhere;
    table->rest = table->layout.body;
    table->rows = 0;
    table->failure.status = PCO_OK;
    table->marks = (decimal_marks){0};
    if (table->layout.title_line != 0) {
        table->place->line = table->layout.title_line;
        place_warn(table->place, "this line and those above it are read as titles, and the columns "
                                 "are taken in their usual order");
    }
    if (table->layout.stray_line != 0) {
        table->place->line = table->layout.stray_line;
        error_set(&table->failure, PCO_BAD_INPUT,
                  "this looks like data, but the header only comes on line %u; move the line, or "
                  "start it with #",
                  table->layout.header.line);
    }
}

bool table_next(text_table *table)
{
    while (table->failure.status == PCO_OK && table->rest.next < table->rest.end) {
        table->place->line = table->rest.line;
        if (skip_comment(table)) {
            continue;
        }
        const row_status read = row_read(table->row, &table->rest, table->layout.separator);
        if (check_row(table, read, &table->failure) == PCO_OK && table->row->count > 0 &&
            !repeats_header(table)) {
            table->rows++;
            return true;
        }
    }
    return false;
}

pco_status table_end(text_table *table, pco_error *error)
{
    if (table->failure.status != PCO_OK) {
        return error_set(error, PCO_BAD_INPUT, "%s", table->failure.message);
    }
    /* Semicolons go with decimal commas, and other separators with decimal points. */
    const decimal_marks *marks = &table->marks;
    const bool is_unusual = table->layout.separator == ';'
                                ? marks->mark == '.' && marks->has_unmarked
                                : marks->mark == ',';
    if (is_unusual && !marks->is_surely_decimal) {
        table->place->line = marks->line;
        return error_set(error, PCO_BAD_INPUT,
                         "the '%c' in '%s' could be a decimal mark or a thousands "
                         "separator; add a 0 at the end if it is the first, else remove it",
                         marks->mark, marks->example);
    }
    table->place->line = 0;
    if (table->rows == 0) {
        return error_set(error, PCO_BAD_INPUT, "%s",
                         table_has_header(table) ? "there are no rows under the header"
                                                 : "the file is empty, or has only comments");
    }
    return PCO_OK;
}

uint32_t table_count(const text_table *table)
{
    return table->row->count - (table->layout.has_row_names && table->row->count > 0 ? 1 : 0);
}

const char *table_cell(const text_table *table, uint32_t column)
{
    return row_field(table->row, column + (table->layout.has_row_names ? 1 : 0));
}

const char *table_field(const text_table *table, column_role role)
{
    return row_field(table->row, table->column_of[role]);
}

pco_status table_plain(text_table *table, const char *field, const char **text, pco_error *error)
{
    g_string_truncate(table->plain, 0);
    field = field_is_missing(field) ? "" : field;
    TRY(*field != '\0' ? note_mark(&table->marks, field, table->row->line, error) : PCO_OK);
    for (const char *next = field; *next != '\0'; next = g_utf8_next_char(next)) {
        const gunichar letter = g_utf8_get_char(next);
        if (letter == ',') {
            g_string_append_c(table->plain, '.');
        } else if (letter == U'−') {
            g_string_append_c(table->plain, '-');
        } else if (!g_unichar_isspace(letter)) {
            g_string_append_unichar(table->plain, letter);
        }
    }
    *text = table->plain->str;
    return PCO_OK;
}

table_survey table_survey_of(text_table *table)
{
    table_survey survey = {.least_width = UINT32_MAX};
    for (table_start(table, NULL); table_next(table); survey.rows++) {
        const uint32_t count = table_count(table);
        for (uint32_t column = 0; column < MAX(count, SURVEYED_COLUMNS); column++) {
            survey.types[MIN(column, SURVEYED_COLUMNS - 1)] |=
                column < count ? field_type(table_cell(table, column)) : FIELD_MISSING;
        }
        survey.least_width = MIN(survey.least_width, count);
        survey.most_width = MAX(survey.most_width, count);
    }
    return survey;
}

bool table_repeats_first(text_table *table)
{
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (table_start(table, NULL); table_next(table);) {
        if (!g_hash_table_add(seen, g_strdup(table_cell(table, 0)))) {
            return true;
        }
    }
    return false;
}

bool table_opens_with_likely_titles(text_table *table)
{
    table_start(table, NULL);
    if (table_has_header(table) || !table_next(table)) {
        return false;
    }
    bool counts = table->row->line == 1 && table->layout.separator == ',';
    for (uint32_t column = 0; column < table->row->count; column++) {
        counts = counts && g_str_equal(row_field(table->row, column), number_exact(column).text);
    }
    return counts || column_judge_header(table->row) == HEADER_SURELY;
}

static bool is_numeric(const char *field)
{
    return (field_type(field) & (FIELD_NUMBER | FIELD_QUANTITY)) != 0;
}

/* A comment is like the table's current row if it has numbers in the same places. Where blanks part
 * the fields, so has many a remark. It must then also have values, or names like those of hosts. */
static bool is_like_row(const table_row *comment, const text_table *table, GHashTable *names)
{
    const table_row *row = table->row;
    const char *first = row_field(comment, 0);
    const char *second = row_field(comment, 1);
    bool has_values = false;
    bool has_more_words = false;
    for (uint32_t column = 1; column < comment->count; column++) {
        const char *field = row_field(comment, column);
        const bool is_number = is_numeric(field);
        if (!field_is_missing(row_field(row, column)) && !field_is_missing(field) &&
            *field != '#' && is_number != is_numeric(row_field(row, column))) {
            return false;
        }
        has_values = has_values || (is_number && column > 1);
        has_more_words = has_more_words || (!is_number && column >= MAX(table_width(table), 2));
    }
    if (has_more_words || g_str_has_suffix(first, ":")) {
        return false;
    }
    return has_values || g_ascii_isdigit(*first) || names_are_alike(first, row_field(row, 0)) ||
           (!is_numeric(second) && g_hash_table_contains(names, second)) ||
           (table->layout.separator != BLANKS && strchr(first, ' ') == NULL && table->rows > 0);
}

pco_status table_check_comments(text_table *table, text_cursor text, file_place *place,
                                pco_error *error)
{
    g_autoptr(table_row) comment = row_new();
    g_autoptr(GHashTable) names = NULL;
    while (text.next < text.end) {
        text_cursor line = cursor_take_line(&text);
        if (!cursor_enter_comment(&line) || line.next == line.end || g_ascii_isspace(*line.next) ||
            row_read(comment, &line, table->layout.separator) != ROW_OK || comment->count < 2 ||
            column_judge_header(comment) != HEADER_NO) {
            continue;
        }
        if (names == NULL) {
            names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
            for (table_start(table, NULL); table_next(table);) {
                g_hash_table_add(names, g_strdup(table_cell(table, 0)));
                g_hash_table_add(names, g_strdup(table_cell(table, 1)));
            }
            table_start(table, NULL);
            table->row->count = table_next(table) ? table->row->count : 0;
        }
        if (is_like_row(comment, table, names)) {
            place->line = comment->line;
            return error_set(error, PCO_BAD_INPUT,
                             "ambiguous: this could be a comment, or a row whose first name starts "
                             "as a comment does; set comments=yes if it is the first, else put "
                             "each such name in double quotes");
        }
    }
    return PCO_OK;
}

bool table_may_open_with_titles(text_table *table)
{
    table_start(table, NULL);
    if (!table_next(table) || table_count(table) < 2) {
        return false;
    }
    for (uint32_t column = 0; column < table_count(table); column++) {
        const char *field = table_cell(table, column);
        if (starts_as_number(field) || strchr("({-", *field) != NULL) {
            return false;
        }
    }
    g_autofree char *first = g_strdup(table_cell(table, 0));
    g_autofree char *second = g_strdup(table_cell(table, 1));
    while (table_next(table)) {
        const char *const names[] = {table_cell(table, 0), table_cell(table, 1), NULL};
        if (g_strv_contains(names, first) || g_strv_contains(names, second) ||
            names_are_alike(first, names[0])) {
            return false;
        }
    }
    return table->rows > 1;
}
