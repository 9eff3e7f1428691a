#include "base/table.h"
#include "base/error.h"

#include "base/files.h"
#include "base/quantity.h"

#include <inttypes.h>
#include <math.h>
#include <pco/output.h>
#include <stdlib.h>
#include <string.h>

enum { GAP = 2 };

typedef struct {
    char *key;
    char *heading;
    column_style style;
} column;

typedef struct {
    json_t *value;
    char *words;
    const char *note; /* or NULL */
    char *link;       /* an opening tag, or NULL */
} cell;

struct tabular {
    char *caption;
    GArray *columns;
    GArray *cells;
};

json_t *json_of_real(double number)
{
    return isfinite(number) ? json_real(number) : json_null();
}

json_t *json_of_count(uint64_t number)
{
    return number <= INT64_MAX ? json_integer((json_int_t)number)
                               : json_sprintf("%" PRIu64, number);
}

json_t *json_of_text(const char *text)
{
    g_autofree char *valid = text != NULL ? g_utf8_make_valid(text, -1) : NULL;
    return valid != NULL ? json_string(valid) : json_null();
}

json_t *json_of_texts(const char *const *texts)
{
    json_t *array = json_array();
    for (; *texts != NULL; texts++) {
        json_array_append_new(array, json_of_text(*texts));
    }
    return array;
}

static void clear_column(void *data)
{
    column *self = data;
    g_free(self->key);
    g_free(self->heading);
}

static void clear_cell(void *data)
{
    cell *self = data;
    json_decref(self->value);
    g_free(self->words);
    g_free(self->link);
}

tabular *tabular_new(const char *caption)
{
    tabular *table = g_new0(tabular, 1);
    table->caption = g_strdup(caption);
    table->columns = g_array_new(FALSE, FALSE, sizeof(column));
    table->cells = g_array_new(FALSE, FALSE, sizeof(cell));
    g_array_set_clear_func(table->columns, clear_column);
    g_array_set_clear_func(table->cells, clear_cell);
    return table;
}

void tabular_free(tabular *table)
{
    if (table != NULL) {
        g_free(table->caption);
        g_array_unref(table->columns);
        g_array_unref(table->cells);
        g_free(table);
    }
}

void tabular_column(tabular *table, const char *key, const char *heading, column_style style)
{
    const column added = {g_strdup(key), g_strdup(heading), style};
    g_array_append_val(table->columns, added);
}

void tabular_headings(tabular *table, const char *headings)
{
    static const char MARKS[] = {
        ' ', [COLUMN_RIGHT] = '>', [COLUMN_PROSE] = '~', [COLUMN_CODE] = '`'};
    g_auto(GStrv) parts = g_strsplit(headings, "|", -1);
    for (char **part = parts; *part != NULL; part++) {
        const char *mark = memchr(MARKS, **part, sizeof MARKS);
        tabular_column(table, NULL, *part + (mark != NULL),
                       mark != NULL ? (column_style)(mark - MARKS) : COLUMN_LEFT);
    }
}

static const column *column_at(const tabular *table, uint32_t index)
{
    return &g_array_index(table->columns, column, index);
}

static const cell *cell_at(const tabular *table, uint32_t row, uint32_t index)
{
    return &g_array_index(table->cells, cell, row * table->columns->len + index);
}

static uint32_t row_count(const tabular *table)
{
    return table->cells->len / MAX(table->columns->len, 1);
}

bool tabular_has_keys(const tabular *table)
{
    bool has_keys = false;
    for (uint32_t index = 0; index < table->columns->len; index++) {
        has_keys = has_keys || column_at(table, index)->key != NULL;
    }
    return has_keys;
}

/* For programs */

void write_csv_value(const json_t *value, FILE *file)
{
    if (json_is_string(value)) {
        write_csv_text(file, json_string_value(value));
    } else if (json_is_real(value)) {
        fputs(number_exact(json_real_value(value)).text, file);
    } else if (!json_is_null(value)) {
        json_dumpf(value, file, JSON_ENCODE_ANY);
    }
}

/* `cells` is NULL for the header. */
static void write_csv_line(const tabular *table, const cell *cells, FILE *file)
{
    const char *separator = "";
    for (uint32_t index = 0; index < table->columns->len; index++) {
        if (column_at(table, index)->key == NULL) {
            continue;
        }
        fputs(separator, file);
        separator = ",";
        if (cells == NULL) {
            write_csv_text(file, column_at(table, index)->key);
        } else {
            write_csv_value(cells[index].value, file);
        }
    }
    putc('\n', file);
}

void tabular_value(tabular *table, json_t *value, const char *words)
{
    const cell added = {.value = value != NULL ? value : json_null(), .words = g_strdup(words)};
    g_array_append_val(table->cells, added);
}

void tabular_text(tabular *table, const char *format, ...)
{
    TEXT_FORMAT(text, format);
    tabular_value(table, json_of_text(text), NULL);
}

void tabular_real(tabular *table, double value, const char *words)
{
    tabular_value(table, json_of_real(value), words);
}

void tabular_count(tabular *table, uint64_t value, const char *words)
{
    tabular_value(table, json_of_count(value), words);
}

static cell *latest_cell(tabular *table)
{
    return &g_array_index(table->cells, cell, table->cells->len - 1);
}

void tabular_note(tabular *table, const char *note)
{
    latest_cell(table)->note = note;
}

void tabular_link(tabular *table, const char *address, const char *class)
{
    latest_cell(table)->link =
        g_markup_printf_escaped("<a class=\"%s\" href=\"%s\">", class, address);
}

/* For people */

static char *words_of(const cell *of)
{
    if (of->words != NULL || json_is_string(of->value)) {
        return g_strdup(of->words != NULL ? of->words : json_string_value(of->value));
    }
    if (json_is_integer(of->value)) {
        return g_strdup_printf("%" JSON_INTEGER_FORMAT, json_integer_value(of->value));
    }
    if (json_is_boolean(of->value)) {
        return g_strdup(json_is_true(of->value) ? "yes" : "no");
    }
    return g_strdup(json_is_real(of->value) ? number_rounded(json_real_value(of->value), 4).text
                                            : "–");
}

static char *format_cell(const cell *shown, column_style style, pco_format format)
{
    const bool is_html = format == PCO_FORMAT_HTML;
    const bool is_link = is_html && shown->link != NULL;
    g_autofree char *words = words_of(shown);
    GString *out = g_string_new(is_link ? shown->link : "");
    (style == COLUMN_CODE ? escape_append_code : escape_append)(out, format, words);
    g_string_append(out, is_link ? "</a>" : "");
    if (shown->note != NULL) {
        g_string_append(out, is_html ? "<small>" : " (");
        escape_append(out, format, shown->note);
        g_string_append(out, is_html ? "</small>" : ")");
    }
    return g_string_free(out, FALSE);
}

/* The columns that people see, escaped for one format. */
typedef struct {
    uint32_t width;
    column_style *styles;
    bool has_headings; /* as its first row */
    GPtrArray *texts;
} grid;

static void clear_grid(grid *self)
{
    g_free(self->styles);
    g_ptr_array_unref(self->texts);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(grid, clear_grid)

static grid grid_of(const tabular *table, pco_format format)
{
    grid made = {.styles = g_new0(column_style, table->columns->len + 1),
                 .texts = g_ptr_array_new_with_free_func(g_free)};
    for (uint32_t index = 0; index < table->columns->len; index++) {
        const column *each = column_at(table, index);
        if (each->heading != NULL) {
            made.styles[made.width++] = each->style;
            made.has_headings = made.has_headings || each->heading[0] != '\0';
            g_ptr_array_add(made.texts,
                            format_cell(&(cell){.words = each->heading}, COLUMN_LEFT, format));
        }
    }
    if (!made.has_headings && format != PCO_FORMAT_MARKDOWN) { /* which cannot do without */
        g_ptr_array_set_size(made.texts, 0);
    }
    for (uint32_t index = 0; index < row_count(table) * table->columns->len; index++) {
        const column *each = column_at(table, index % table->columns->len);
        if (each->heading != NULL) {
            g_ptr_array_add(made.texts, format_cell(cell_at(table, 0, index), each->style, format));
        }
    }
    return made;
}

static void write_text(const grid *shown, const char *caption, uint32_t indent, FILE *file)
{
    if (caption != NULL) {
        escape_write_wrapped(caption, 0, file);
    }
    g_autofree uint32_t *widths = g_new0(uint32_t, shown->width + 1);
    for (uint32_t index = 0; index < shown->texts->len; index++) {
        uint32_t *widest = &widths[index % shown->width];
        *widest = MAX(*widest, escape_width(shown->texts->pdata[index]));
    }
    const uint32_t page = escape_page_width(file);
    g_autoptr(GString) line = g_string_new(NULL);
    for (uint32_t first = 0; first < shown->texts->len; first += shown->width) {
        g_string_printf(line, "%*s", (int)indent, "");
        uint32_t place = indent;
        for (uint32_t index = 0; index < shown->width; index++) {
            const char *text = shown->texts->pdata[first + index];
            const int padding = (int)(widths[index] - escape_width(text));
            if (shown->styles[index] == COLUMN_PROSE && index + 1 == shown->width) {
                escape_append_wrapped(line, text, place, page);
            } else if (shown->styles[index] == COLUMN_RIGHT) {
                g_string_append_printf(line, "%*s%s%*s", padding, "", text, GAP, "");
            } else {
                g_string_append_printf(line, "%s%*s", text, padding + GAP, "");
            }
            place += widths[index] + GAP;
        }
        fprintf(file, "%s\n", g_strchomp(line->str));
    }
}

static void write_markdown(const grid *shown, const char *caption, FILE *file)
{
    if (caption != NULL) {
        fprintf(file, "%s\n\n", caption);
    }
    for (uint32_t index = 0; index < shown->texts->len; index++) {
        const bool ends_row = (index + 1) % shown->width == 0;
        fprintf(file, "| %s %s", (char *)shown->texts->pdata[index], ends_row ? "|\n" : "");
        for (uint32_t rule = 0; index + 1 == shown->width && rule <= index; rule++) {
            fprintf(file, "|---%s%s", shown->styles[rule] == COLUMN_RIGHT ? ":" : "",
                    rule == index ? "|\n" : "");
        }
    }
}

static void write_html(const grid *shown, const char *caption, FILE *file)
{
    static const char CLASSES[] = "lrwl";
    fputs("<div class=\"table\">", file);
    if (caption != NULL) {
        fprintf(file, "<p>%s</p>\n", caption);
    }
    /* A table may scroll sideways, so the keyboard must be able to reach it. */
    fprintf(file, "<div tabindex=\"0\" role=\"region\" aria-label=\"%s\"><table>\n",
            caption != NULL ? caption : "Table");
    for (uint32_t index = 0; index < shown->texts->len; index++) {
        const uint32_t place = index % shown->width;
        const bool is_heading = shown->has_headings && index == place;
        /* On a narrow screen each cell of a wide table stands under its own heading. */
        const bool is_labelled = shown->has_headings && !is_heading && shown->width > 3;
        fprintf(file, "%s<t%c class=\"%c\"", place == 0 ? "<tr>" : "", is_heading ? 'h' : 'd',
                CLASSES[shown->styles[place]]);
        if (is_labelled) {
            fprintf(file, " data-label=\"%s\"", (char *)shown->texts->pdata[place]);
        }
        fprintf(file, ">%s</t%c>%s", (char *)shown->texts->pdata[index], is_heading ? 'h' : 'd',
                place + 1 == shown->width ? "</tr>\n" : "");
    }
    fputs("</table></div></div>\n", file);
}

static void write_latex(const grid *shown, const char *caption, FILE *file)
{
    static const char *const SPECIFIERS[] = {"l", "r", "p{0.3\\linewidth}", "l"};
    if (caption != NULL) {
        fprintf(file, "%% %s\n", caption);
    }
    fputs("\\begin{tabular}{", file);
    for (uint32_t index = 0; index < shown->width; index++) {
        fputs(SPECIFIERS[shown->styles[index]], file);
    }
    fputs("}\n\\hline\n", file);
    for (uint32_t index = 0; index < shown->texts->len; index++) {
        fprintf(file, "%s%s%s", (char *)shown->texts->pdata[index],
                (index + 1) % shown->width == 0 ? " \\\\\n" : " & ",
                shown->has_headings && index + 1 == shown->width ? "\\hline\n" : "");
    }
    fputs("\\hline\n\\end{tabular}\n", file);
}

void tabular_write(tabular *table, pco_format format, uint32_t indent, FILE *file)
{
    if (format == PCO_FORMAT_CSV) {
        write_csv_line(table, NULL, file);
        for (uint32_t row = 0; row < row_count(table); row++) {
            write_csv_line(table, cell_at(table, row, 0), file);
        }
        return;
    }
    g_auto(grid) shown = grid_of(table, format);
    if (shown.width == 0) {
        return;
    }
    g_autofree char *caption =
        table->caption != NULL ? format_cell(&(cell){.words = table->caption}, COLUMN_LEFT, format)
                               : NULL;
    if (format == PCO_FORMAT_MARKDOWN) {
        write_markdown(&shown, caption, file);
    } else if (format == PCO_FORMAT_HTML) {
        write_html(&shown, caption, file);
    } else if (format == PCO_FORMAT_LATEX) {
        write_latex(&shown, caption, file);
    } else {
        write_text(&shown, caption, indent, file);
    }
}

void tabular_append(tabular *table, pco_format format, GString *out)
{
    memory_stream file;
    tabular_write(table, format, 0, memory_stream_open(&file));
    fclose(file.stream);
    g_string_append_len(out, file.text, (gssize)file.size);
    free(file.text);
}
