/* Splits a line into fields. This is CSV, with any separator and with what people and scripts add
 * to it.
 *
 * A field in double quotes may hold separators and line ends, and a quote in it is written twice. A
 * bare field ends at the separator, except inside the brackets of a Python tuple or dictionary. A #
 * after a blank starts a comment, unless it belongs to a name such as "Room #2". Where blanks are
 * the separator, a unit joins the field before it, so that "10 ms" is one field. */
#include "formats/table/row.h"

#include "base/quantity.h"

#include <math.h>
#include <string.h>

static const char *const UNITS_AFTER_A_SPACE[] = {"s", "ms", "us", "µs", "μs", "ns", "%", NULL};

table_row *row_new(void)
{
    table_row *row = g_new0(table_row, 1);
    row->text = g_string_new(NULL);
    row->starts = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    return row;
}

void row_free(table_row *row)
{
    if (row != NULL) {
        g_string_free(row->text, TRUE);
        g_array_unref(row->starts);
        g_free(row);
    }
}

char *row_field(const table_row *row, uint32_t index)
{
    return row->text->str +
           (index < row->count ? g_array_index(row->starts, uint32_t, index) : row->text->len);
}

bool starts_as_number(const char *field)
{
    field += g_str_has_prefix(field, "−") ? strlen("−") : strspn(field, "+-");
    return g_ascii_isdigit(field[*field == '.' || *field == ',' ? 1 : 0]);
}

bool field_as_number(const char *field, double *value)
{
    if (!starts_as_number(field)) {
        return false;
    }
    const bool has_minus_sign = g_str_has_prefix(field, "−");
    char pointed[64];
    const char *rest = NULL;
    g_strlcpy(pointed, field + (has_minus_sign ? strlen("−") : 0), sizeof pointed);
    if (!number_parse(g_strdelimit(pointed, ",", '.'), value, &rest)) {
        return false;
    }
    *value = has_minus_sign ? -*value : *value;
    return *rest == '\0' || strcmp(rest + strspn(rest, " "), "m") == 0;
}

bool field_as_whole(const char *field, uint64_t *value)
{
    double number = 0;
    const bool is_whole = number_parse(field, &number, NULL) && number >= 0 && number < 0x1p63 &&
                          number == floor(number);
    *value = is_whole ? (uint64_t)number : 0;
    return is_whole;
}

bool field_is_missing(const char *field)
{
    const char *const words[] = {"",     "-",    "–",   "?",    "na",  "n/a",
                                 "#n/a", "<na>", "nan", "null", "none"};
    for (size_t i = 0; !g_ascii_isdigit(*field) && i < G_N_ELEMENTS(words); i++) {
        if (g_ascii_strcasecmp(field, words[i]) == 0) {
            return true;
        }
    }
    return false;
}

bool names_are_alike(const char *name, const char *other)
{
    const size_t stem = strcspn(name, G_CSET_DIGITS);
    return name[stem] != '\0' ? strncmp(name, other, stem) == 0 && g_ascii_isdigit(other[stem])
                              : stem == 1 && g_ascii_isalpha(other[0]) && other[1] == '\0';
}

static char peek(const text_cursor *cursor, size_t ahead)
{
    return (char)((size_t)(cursor->end - cursor->next) > ahead ? cursor->next[ahead] : '\0');
}

static bool is_blank(char letter)
{
    return letter == ' ' || letter == '\t';
}

static bool ends_line(char letter)
{
    return letter == '\n' || letter == '\r' || letter == '\0';
}

static void skip_blanks(text_cursor *cursor, char separator)
{
    while (is_blank(peek(cursor, 0)) && (separator != '\t' || peek(cursor, 0) != '\t')) {
        cursor->next++;
    }
}

static void skip_to_line_end(text_cursor *cursor)
{
    const char *next = cursor->next;
    while (next < cursor->end && *next != '\n' && *next != '\r') {
        next++;
    }
    cursor->next = next;
}

static void pass_line_end(text_cursor *cursor)
{
    cursor->next += peek(cursor, 0) == '\r' ? 1 : 0;
    cursor->next += peek(cursor, 0) == '\n' ? 1 : 0;
    cursor->line++;
}

text_cursor cursor_over(GBytes *text)
{
    size_t size = 0;
    const char *data = g_bytes_get_data(text, &size);
    return (text_cursor){data, data + size, 1};
}

text_cursor cursor_take_line(text_cursor *cursor)
{
    text_cursor line = *cursor;
    skip_to_line_end(cursor);
    line.end = cursor->next;
    while (line.end > line.next && is_blank(line.end[-1])) {
        line.end--;
    }
    pass_line_end(cursor);
    return line;
}

static bool is_rule(text_cursor line)
{
    uint32_t strokes = 0;
    for (; line.next < line.end; line.next++) {
        if (strchr("-=|:+ \t", *line.next) == NULL) {
            return false;
        }
        strokes += *line.next == '-' || *line.next == '=' ? 1 : 0;
    }
    return strokes >= 3;
}

/* What a spreadsheet saves for a formula that failed is a wrong value, not a comment. */
static bool at_failed_formula(const text_cursor *cursor)
{
    const char *const failures[] = {"#DIV/0!", "#N/A",  "#NAME?", "#NULL!",
                                    "#NUM!",   "#REF!", "#VALUE!"};
    for (size_t i = 0; i < G_N_ELEMENTS(failures); i++) {
        const size_t length = strlen(failures[i]);
        if (peek(cursor, length - 1) != '\0' && memcmp(cursor->next, failures[i], length) == 0) {
            return true;
        }
    }
    return false;
}

bool cursor_enter_comment(text_cursor *line)
{
    text_cursor rest = *line;
    skip_blanks(&rest, BLANKS);
    const char mark = peek(&rest, 0);
    const bool doubled = (mark == '/' || mark == '`') && peek(&rest, 1) == mark;
    const bool is_hash = mark == '#' && !at_failed_formula(&rest);
    if (!is_hash && mark != '%' && !doubled && !is_rule(rest)) {
        return false;
    }
    while (peek(&rest, 0) == mark) {
        rest.next++;
    }
    *line = rest;
    return true;
}

bool cursor_next_line(text_cursor *cursor, text_cursor *line)
{
    while (cursor->next < cursor->end) {
        *line = cursor_take_line(cursor);
        if (line->next < line->end && !cursor_enter_comment(line)) {
            return true;
        }
    }
    return false;
}

/* Spreadsheets leave no-break spaces, and joining files leaves byte-order marks. */
static bool is_padding(const char *text)
{
    const gunichar letter = g_utf8_get_char(text);
    return g_unichar_isspace(letter) || letter == 0xFEFF || letter == 0x200B;
}

/* Trims the last field, and makes its no-break spaces plain. */
static void tidy_from(GString *text, size_t start)
{
    while (text->len > start && is_padding(g_utf8_prev_char(text->str + text->len))) {
        g_string_truncate(text, (size_t)(g_utf8_prev_char(text->str + text->len) - text->str));
    }
    const char *first = text->str + start;
    while (*first != '\0' && is_padding(first)) {
        first = g_utf8_next_char(first);
    }
    g_string_erase(text, (gssize)start, first - (text->str + start));
    char *kept = text->str + start;
    for (const char *next = kept; *next != '\0'; next++) {
        const bool is_no_break = next[0] == '\xC2' && next[1] == '\xA0';
        next += is_no_break ? 1 : 0;
        *kept++ = (char)(is_no_break ? ' ' : *next);
    }
    g_string_truncate(text, (size_t)(kept - text->str));
}

static row_status read_quoted(GString *text, text_cursor *cursor, char separator)
{
    for (cursor->next++; peek(cursor, 0) != '"' || peek(cursor, 1) == '"'; cursor->next++) {
        if (cursor->next == cursor->end) {
            return ROW_OPEN_QUOTE;
        }
        const char letter = *cursor->next;
        cursor->line += letter == '\n' || (letter == '\r' && peek(cursor, 1) != '\n') ? 1 : 0;
        cursor->next += letter == '"' ? 1 : 0;
        g_string_append_c(text, letter);
    }
    const char *after = ++cursor->next;
    skip_blanks(cursor, separator);
    if (peek(cursor, 0) == '#') {
        skip_to_line_end(cursor);
    }
    const bool parted = separator == BLANKS ? cursor->next > after : peek(cursor, 0) == separator;
    return parted || ends_line(peek(cursor, 0)) ? ROW_OK : ROW_AFTER_QUOTE;
}

/* "Room #2" is a name and "a #2" a link, but "1 2.5 #2" and "a # b" end in comments. */
static bool opens_comment(const text_cursor *cursor, const char *field, char separator,
                          uint32_t index)
{
    if (*cursor->next != '#' || index == 0 || at_failed_formula(cursor) ||
        (index == 1 && cursor->next == field && g_ascii_isdigit(peek(cursor, 1))) ||
        (cursor->next > field && !is_blank(cursor->next[-1]))) {
        return false;
    }
    const bool after_number = g_ascii_isdigit(*field) || *field == '-';
    return separator == BLANKS || after_number || is_blank(peek(cursor, 1));
}

/* Past the bracket that closes the one at the cursor, or NULL if none on its line does. */
static const char *past_bracket(const text_cursor *cursor)
{
    uint32_t depth = 0;
    for (const char *next = cursor->next; next < cursor->end && !ends_line(*next); next++) {
        depth += *next == '(' || *next == '{' ? 1 : 0;
        if ((*next == ')' || *next == '}') && --depth == 0) {
            return next + 1;
        }
    }
    return NULL;
}

/* Python writes names such as (0, 1) and dictionaries without quotes, so no separator counts in a
 * bracket that opens a word. `brackets_close` turns false at the first that does not close. */
static void read_bare(GString *text, text_cursor *cursor, char separator, uint32_t index,
                      bool *brackets_close)
{
    const char *field = cursor->next;
    for (char letter = peek(cursor, 0); !ends_line(letter); letter = peek(cursor, 0)) {
        if (separator == BLANKS ? is_blank(letter) : letter == separator) {
            break;
        }
        if (opens_comment(cursor, field, separator, index)) {
            g_string_append_len(text, field, cursor->next - field);
            skip_to_line_end(cursor);
            return;
        }
        const char *closed = NULL;
        if ((letter == '(' || letter == '{') && *brackets_close &&
            (cursor->next == field || is_blank(cursor->next[-1]))) {
            closed = past_bracket(cursor);
            *brackets_close = closed != NULL;
        }
        cursor->next = closed != NULL ? closed : cursor->next + 1;
    }
    g_string_append_len(text, field, cursor->next - field);
}

/* In a table parted by blanks, "10 ms" and "x (m)" are one field each. */
static bool belongs_to_previous(const table_row *row, const char *field)
{
    const uint32_t index = row->starts->len;
    if (index == 0) {
        return false;
    }
    const char *previous = row->text->str + g_array_index(row->starts, uint32_t, index - 1);
    if (starts_as_number(previous)) {
        return index > 2 && g_strv_contains(UNITS_AFTER_A_SPACE, field);
    }
    const size_t length = strlen(field);
    return strpbrk(previous, "([") == NULL && length > 2 && strchr("([", field[0]) != NULL &&
           strchr(")]", field[length - 1]) != NULL && strchr(field, ',') == NULL;
}

static row_status read_fields(table_row *row, text_cursor *cursor, char separator)
{
    bool brackets_close = true;
    for (bool more = true; more;) {
        const uint32_t start = (uint32_t)row->text->len;
        skip_blanks(cursor, separator);
        if (peek(cursor, 0) == '"') {
            const row_status status = read_quoted(row->text, cursor, separator);
            if (status != ROW_OK) {
                return status;
            }
        } else {
            read_bare(row->text, cursor, separator, row->starts->len, &brackets_close);
        }
        tidy_from(row->text, start);
        if (separator == BLANKS && belongs_to_previous(row, row->text->str + start)) {
            g_string_erase(row->text, start - 1, 1);
        } else {
            g_array_append_val(row->starts, start);
            row->count = row->text->len > start ? row->starts->len : row->count;
        }
        g_string_append_c(row->text, '\0');
        more = !ends_line(peek(cursor, 0));
        cursor->next += more && separator != BLANKS ? 1 : 0;
    }
    return ROW_OK;
}

row_status row_read(table_row *row, text_cursor *cursor, char separator)
{
    g_string_truncate(row->text, 0);
    g_array_set_size(row->starts, 0);
    row->count = 0;
    row->line = cursor->line;

    text_cursor window = *cursor;
    if (window.end - window.next > ROW_MAX_BYTES) {
        /* Cut between characters, just past the limit. */
        window.end = window.next + ROW_MAX_BYTES + 1;
        while (window.end < cursor->end && ((uint8_t)*window.end & 0xC0U) == 0x80) {
            window.end++;
        }
    }
    row_status status = read_fields(row, &window, separator);
    if (status == ROW_OK && window.next - cursor->next > ROW_MAX_BYTES) {
        status = ROW_TOO_LONG;
    }
    cursor->next = window.next;
    cursor->line = window.line;
    pass_line_end(cursor);
    row->count = status == ROW_OK ? row->count : 0;
    return status;
}
