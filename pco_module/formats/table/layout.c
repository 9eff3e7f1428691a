/* Works out from the first hundred lines how a table is parted, and where its header and its rows
 * are.
 *
 * First it looks for a header: a line that, split by one of the separators, names the columns of
 * some table that we read, such as x and y. That also settles the separator, and the lines above
 * the header are titles. The catch is that hosts may be called "node1" and "node2", or "u" and "v".
 * Such a line is a row of data if its neighbour has names of the same pattern, or if its names
 * stand as values in another line.
 *
 * With no such header, the separator is the first of SEPARATORS that parts at least half of the
 * lines, and the table's width is that of most lines. Leading lines that lack that width, or lack
 * the numbers that the rows have, are titles. A line such as "V1,V2" or ",0,1" only counts the
 * columns, and is skipped. Last, the comment just above the rows may be a header, as in SNAP's "#
 * FromNodeId ToNodeId". */
#include "formats/table/table.h"

#include <pco/api.h>
#include <string.h>

enum { SAMPLE_LINES = 100, SAMPLE_BYTES = 1 << 18, MOST_TITLE_LINES = 10 };

/* Those that are least likely to stand inside a field come first. */
static const char SEPARATORS[] = {'\t', ';', '|', ',', BLANKS};

typedef struct {
    text_cursor text;
    text_cursor comment; /* the last one above it that reads as a header; else its line is 0 */
} sampled_line;

typedef struct {
    sampled_line lines[SAMPLE_LINES];
    uint32_t count;
    const char *end;
    char declared; /* by a line such as "sep=;", else NUL */
    table_row *row;
} sample;

static const table_row *split(const sample *lines, text_cursor line, char separator)
{
    row_read(lines->row, &line, separator);
    return lines->row;
}

static uint32_t width_of(const sample *lines, uint32_t index, char separator)
{
    return index < lines->count ? split(lines, lines->lines[index].text, separator)->count : 0;
}

static bool is_empty(text_cursor line)
{
    while (line.next < line.end && strchr(" \t,;\"", *line.next) != NULL) {
        line.next++;
    }
    return line.next == line.end;
}

/* Passes the label of "# columns: id x y". */
static text_cursor past_label(text_cursor comment)
{
    const char *colon = memchr(comment.next, ':', (size_t)(comment.end - comment.next));
    comment.next = colon != NULL ? colon + 1 : comment.next;
    return comment;
}

static char header_separator(const sample *lines, text_cursor line, header_likeness least)
{
    for (uint32_t i = 0; i < PCO_COUNT(SEPARATORS); i++) {
        if ((lines->declared == '\0' || lines->declared == SEPARATORS[i]) &&
            column_judge_header(split(lines, line, SEPARATORS[i])) >= least) {
            return SEPARATORS[i];
        }
    }
    return '\0';
}

static void take_sample(sample *lines, text_cursor text)
{
    text_cursor comment = {0};
    size_t bytes = 0;
    while (text.next < text.end && lines->count < SAMPLE_LINES &&
           (bytes < SAMPLE_BYTES || lines->count == 0)) {
        text_cursor line = cursor_take_line(&text);
        const size_t length = (size_t)(line.end - line.next);
        bytes += length;
        if (lines->count == 0 && length >= 5 && memcmp(line.next, "sep=", 4) == 0 &&
            memchr(SEPARATORS, line.next[4], sizeof SEPARATORS) != NULL) {
            lines->declared = line.next[4];
        } else if (cursor_enter_comment(&line)) {
            if (bytes < SAMPLE_BYTES &&
                header_separator(lines, past_label(line), HEADER_SURELY) != '\0') {
                comment = past_label(line);
            }
        } else if (!is_empty(line)) {
            lines->lines[lines->count++] = (sampled_line){line, comment};
            comment = (text_cursor){0};
        }
    }
}

static uint32_t count_numbers(const table_row *row)
{
    uint32_t numbers = 0;
    for (uint32_t i = 0; i < row->count; i++) {
        numbers += (field_type(row_field(row, i)) & (FIELD_NUMBER | FIELD_QUANTITY)) != 0 ? 1 : 0;
    }
    return numbers;
}

/* Tabs that only line up columns, or that take turns with spaces, are blanks. */
static bool tabs_are_blanks(const sample *lines, uint32_t first)
{
    const uint32_t by_blanks = width_of(lines, first, BLANKS);
    bool tabs_differ = false;
    for (uint32_t i = first; i < lines->count; i++) {
        const table_row *row = split(lines, lines->lines[i].text, BLANKS);
        if (row->count != by_blanks) {
            return false;
        }
        tabs_differ = tabs_differ || width_of(lines, i, '\t') != width_of(lines, first, '\t');
    }
    return tabs_differ;
}

/* As in "1 21,5 23". */
static bool commas_are_decimal(const sample *lines)
{
    for (uint32_t i = lines->count / 2; i < lines->count; i++) {
        const table_row *row = split(lines, lines->lines[i].text, BLANKS);
        for (uint32_t k = 0; k < row->count; k++) {
            const char *field = row_field(row, k);
            const char *comma = strchr(field, ',');
            if (comma != NULL && (k == 0 || !starts_as_number(field) ||
                                  !g_ascii_isdigit(comma[1]) || strchr(comma + 1, ',') != NULL)) {
                return false;
            }
        }
        if (row->count < 3) {
            return false;
        }
    }
    return true;
}

static char body_separator(const sample *lines)
{
    for (uint32_t i = 0; SEPARATORS[i] != BLANKS && lines->declared == '\0'; i++) {
        uint32_t parted = 0;
        for (uint32_t k = 0; k < lines->count; k++) {
            parted += width_of(lines, k, SEPARATORS[i]) >= 2 ? 1 : 0;
        }
        if (2 * parted >= lines->count && !(SEPARATORS[i] == '\t' && tabs_are_blanks(lines, 0)) &&
            !(SEPARATORS[i] == ',' && commas_are_decimal(lines))) {
            return SEPARATORS[i];
        }
    }
    return (char)(lines->declared != '\0' ? lines->declared : BLANKS);
}

/* Whether one of two names stands in another line, as no title does. `line` is that of the names.
 */
static bool come_again(const sample *lines, uint32_t line, char separator)
{
    const table_row *row = split(lines, lines->lines[line].text, separator);
    g_autofree char *first = g_strdup(row_field(row, 0));
    g_autofree char *second = g_strdup(row_field(row, 1));
    for (uint32_t i = 0; i < lines->count; i++) {
        row = split(lines, lines->lines[i].text, separator);
        const char *const names[] = {row_field(row, 0), row_field(row, 1), NULL};
        const bool is_same = g_str_equal(names[0], first) && g_str_equal(names[1], second);
        if (row->count >= 2 && !is_same &&
            ((*first != '\0' && g_strv_contains(names, first)) ||
             (*second != '\0' && g_strv_contains(names, second)))) {
            return true;
        }
    }
    return false;
}

static bool has_name_like(const sample *lines, uint32_t line, char separator, const char *name)
{
    const table_row *row = split(lines, lines->lines[line].text, separator);
    for (uint32_t column = 0; column < row->count; column++) {
        if (names_are_alike(name, row_field(row, column))) {
            return true;
        }
    }
    return false;
}

/* "node1 node2" and "u v" are titles, or else names among others like them. */
static bool is_link_among_links(const sample *lines, uint32_t index, char separator)
{
    const uint32_t other = index + 1 < lines->count ? index + 1 : index - 1;
    if (other >= lines->count) {
        return false;
    }
    const uint32_t other_width = width_of(lines, other, separator);
    const uint32_t other_numbers = count_numbers(lines->row);
    const table_row *row = split(lines, lines->lines[index].text, separator);
    const bool is_as_other = row->count == other_width && count_numbers(row) == other_numbers;
    g_autofree char *name = g_strdup(row_field(row, starts_as_number(row_field(row, 0)) ? 1 : 0));
    bool has_word = false;
    for (uint32_t column = 0; column < row->count; column++) {
        const char *field = row_field(row, column);
        has_word = has_word || (g_ascii_isalpha(*field) && !names_are_alike(name, field));
    }
    if (has_word) {
        return index > 0 && is_as_other && come_again(lines, index, separator);
    }
    if (strlen(name) > 1 && g_ascii_isalpha(*name) && row->count > 2 &&
        column_judge_header(row) != HEADER_NO && other_numbers == other_width) {
        /* These are the titles of a matrix. */
        return true;
    }
    if (index == 0 && strlen(name) == 1) {
        return is_as_other && come_again(lines, index, separator);
    }
    return has_name_like(lines, other, separator, name) || come_again(lines, index, separator);
}

/* The separator under which a line is the header, or NUL. */
static char as_header(const sample *lines, uint32_t index)
{
    if (index >= lines->count) {
        return '\0';
    }
    const text_cursor line = lines->lines[index].text;
    const char separator = header_separator(lines, line, HEADER_PERHAPS);
    if (separator == BLANKS && header_separator(lines, line, HEADER_SURELY) == '\0' &&
        width_of(lines, index, BLANKS) != width_of(lines, index + 1, BLANKS)) {
        return '\0';
    }
    if (separator == '\0' || is_link_among_links(lines, index, separator)) {
        return '\0';
    }
    return (char)(separator == '\t' && tabs_are_blanks(lines, index) ? BLANKS : separator);
}

/* R's write.table puts row names in quotes, and gives them no title. */
static bool lacks_first_title(const sample *lines, uint32_t header, char separator)
{
    return header + 1 < lines->count && *lines->lines[header].text.next == '"' &&
           *lines->lines[header + 1].text.next == '"' &&
           width_of(lines, header + 1, separator) == width_of(lines, header, separator) + 1;
}

static text_cursor from_line(const sample *lines, uint32_t index)
{
    if (index >= lines->count) {
        return (text_cursor){lines->end, lines->end, 1};
    }
    return (text_cursor){lines->lines[index].text.next, lines->end, lines->lines[index].text.line};
}

static uint32_t find_stray_line(const sample *lines, uint32_t header, const table_layout *layout)
{
    const uint32_t width = split(lines, layout->header, layout->separator)->count;
    for (uint32_t i = 0; i < header; i++) {
        if (width_of(lines, i, layout->separator) == width && count_numbers(lines->row) >= 2) {
            return lines->lines[i].text.line;
        }
    }
    return 0;
}

static bool find_header(const sample *lines, table_layout *layout)
{
    for (uint32_t i = 0; i < lines->count; i++) {
        const char separator = as_header(lines, i);
        /* Under the titles of two hosts, "node1 node2" is a link. Any longer line is a sentence. */
        if (separator != '\0' &&
            (width_of(lines, i, separator) == 2 || as_header(lines, i + 1) == '\0')) {
            layout->separator = separator;
            layout->header = lines->lines[i].text;
            layout->body = from_line(lines, i);
            cursor_take_line(&layout->body);
            layout->has_row_names = lacks_first_title(lines, i, separator);
            layout->stray_line = find_stray_line(lines, i, layout);
            return true;
        }
    }
    return false;
}

static bool find_commented_header(const sample *lines, uint32_t first, table_layout *layout)
{
    if (first >= lines->count || lines->lines[first].comment.line == 0) {
        return false;
    }
    const table_row *row = split(lines, lines->lines[first].comment, layout->separator);
    if (column_judge_header(row) != HEADER_SURELY || row->count != layout->width) {
        return false;
    }
    layout->header = lines->lines[first].comment;
    return true;
}

static uint32_t commonest_width(const sample *lines, char separator)
{
    uint32_t widths[SAMPLE_LINES] = {0};
    uint32_t best = 0;
    uint32_t most = 0;
    for (uint32_t i = 0; i < lines->count; i++) {
        widths[i] = width_of(lines, i, separator);
        uint32_t alike = 0;
        for (uint32_t k = 0; k <= i; k++) {
            alike += widths[k] == widths[i] ? 1 : 0;
        }
        best = alike >= most ? widths[i] : best;
        most = MAX(most, alike);
    }
    return best;
}

/* A title names no host that comes again, and it lacks either the rows' width or their numbers. */
static bool is_title(const sample *lines, uint32_t index, const table_layout *layout)
{
    const table_row *row = split(lines, lines->lines[index].text, layout->separator);
    const bool fits = row->count == layout->width;
    const bool is_lone = row->count == 1;
    if (row->count == 0 || (starts_as_number(row_field(row, 0)) && !is_lone) ||
        count_numbers(row) > (fits ? 0 : 1)) {
        return false;
    }
    const bool is_count = is_lone && count_numbers(row) == 1;
    uint32_t with_numbers = 0;
    uint32_t full = 0;
    for (uint32_t i = index + 1; i < lines->count; i++) {
        row = split(lines, lines->lines[i].text, layout->separator);
        with_numbers += count_numbers(row) > 0 ? 1 : 0;
        full += row->count == layout->width ? 1 : 0;
    }
    const uint32_t below = lines->count - index - 1;
    if (is_count) {
        /* The number of nodes may stand above the rows, and that of the links under it. */
        return !fits && index < 2 && full + 1 - index >= below;
    }
    return !come_again(lines, index, layout->separator) && (!fits || 2 * with_numbers > below);
}

/* Whether the titles only count the columns: V1 V2 from R, Var1 Var2 from MATLAB, 0 1 from pandas.
 */
static bool counts_columns(const sample *lines, uint32_t index, char separator, bool *has_row_names)
{
    if (index + 1 >= lines->count) {
        return false;
    }
    uint64_t number = 0;
    const table_row *row = split(lines, lines->lines[index + 1].text, separator);
    const bool is_above_numbered =
        field_as_whole(row_field(row, 0), &number) && strchr(row_field(row, 0), '.') == NULL;
    row = split(lines, lines->lines[index].text, separator);
    const uint32_t first = *row_field(row, 0) == '\0' ? 1 : 0;
    g_autofree char *stem = g_strndup(row_field(row, first), strcspn(row_field(row, first), "01"));
    const uint32_t start = row_field(row, first)[strlen(stem)] == '1' ? 1 : 0;
    for (uint32_t column = first; column < row->count; column++) {
        g_autofree char *expected = g_strdup_printf("%s%u", stem, start + column - first);
        if (!g_str_equal(row_field(row, column), expected)) {
            return false;
        }
    }
    const char *const stems[] = {"v", "x", "var", "column", "column ", "col", "field_", NULL};
    g_autofree char *small = g_ascii_strdown(stem, -1);
    const bool counts =
        row->count >= first + 2 &&
        (first == 1 || (*stem == '\0' ? start == 0 && separator == ',' && !is_above_numbered
                                      : g_strv_contains(stems, small) &&
                                            !is_link_among_links(lines, index, separator)));
    *has_row_names = counts && (first == 1 || lacks_first_title(lines, index, separator));
    return counts;
}

table_layout layout_find(text_cursor text)
{
    g_autoptr(table_row) row = row_new();
    sample lines = {.end = text.end, .row = row};
    table_layout layout = {0};
    take_sample(&lines, text);
    layout.top = from_line(&lines, 0);
    if (find_header(&lines, &layout)) {
        return layout;
    }
    layout.separator = body_separator(&lines);
    layout.width = commonest_width(&lines, layout.separator);
    uint32_t first = 0;
    for (; first + 1 < MIN(lines.count, MOST_TITLE_LINES); first++) {
        if (counts_columns(&lines, first, layout.separator, &layout.has_row_names)) {
            layout.body = from_line(&lines, first + 1);
            layout.width -= layout.has_row_names ? 1 : 0;
            return layout;
        }
        if (!is_title(&lines, first, &layout)) {
            break;
        }
    }
    layout.body = from_line(&lines, first);
    if (!find_commented_header(&lines, first, &layout) && first > 0) {
        layout.title_line = lines.lines[first - 1].text.line;
        layout.title_is_as_header = width_of(&lines, first - 1, layout.separator) == layout.width;
    }
    return layout;
}
