#include "table.h"

#include "message.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>
#include <sys/ioctl.h>

enum { WIDEST_PAGE = 100, NARROWEST_COLUMN = 24, GAP = 2 };

struct cli_table {
    char *alignment;
    uint32_t columns;
    GPtrArray *cells;
};

/* In a terminal's columns. */
static uint32_t text_width(const char *text)
{
    uint32_t width = 0;
    for (; *text != '\0'; text = g_utf8_next_char(text)) {
        const gunichar character = g_utf8_get_char(text);
        if (!g_unichar_iszerowidth(character)) {
            width += g_unichar_iswide(character) ? 2 : 1;
        }
    }
    return width;
}

static uint32_t page_width(FILE *file)
{
    struct winsize size = {0};
    ioctl(fileno(file), TIOCGWINSZ, &size);
    return size.ws_col > 0 ? MIN(size.ws_col, WIDEST_PAGE) : WIDEST_PAGE;
}

/* Adds `text` to a line that ends at column `indent`, and starts further lines at that column,
 * or under the text of an item that starts with "- ". */
static void append_wrapped(GString *line, const char *text, uint32_t indent, uint32_t page)
{
    const uint32_t room = MAX(page, indent + NARROWEST_COLUMN) - indent;
    g_auto(GStrv) words = g_strsplit(text, " ", -1);
    const uint32_t hanging = g_str_has_prefix(text, "- ") ? 2 : 0;
    uint32_t used = 0;
    for (char **word = words; *word != NULL; word++) {
        const uint32_t width = text_width(*word);
        if (used > 0 && used + 1 + width > room) {
            g_string_append_printf(line, "\n%*s", (int)(indent + hanging), "");
            used = hanging;
        } else if (word != words) {
            g_string_append_c(line, ' ');
            used++;
        }
        g_string_append(line, *word);
        used += width;
    }
}

void cli_print_wrapped(const char *text, uint32_t indent, FILE *file)
{
    g_auto(GStrv) paragraphs = g_strsplit(text, "\n", -1);
    for (char **paragraph = paragraphs; *paragraph != NULL; paragraph++) {
        g_autofree char *printable = cli_printable(*paragraph);
        g_autoptr(GString) line = g_string_new(NULL);
        append_wrapped(line, printable, indent, page_width(file));
        fprintf(file, "%*s%s\n", line->len > 0 ? (int)indent : 0, "", line->str);
    }
}

cli_table *cli_table_new(const char *alignment)
{
    cli_table *table = g_new(cli_table, 1);
    *table = (cli_table){g_strdup(alignment), (uint32_t)strlen(alignment),
                         g_ptr_array_new_with_free_func(g_free)};
    return table;
}

void cli_table_free(cli_table *table)
{
    if (table != NULL) {
        g_free(table->alignment);
        g_ptr_array_unref(table->cells);
        g_free(table);
    }
}

void cli_table_add(cli_table *table, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_ptr_array_add(table->cells, cli_printable(text));
}

void cli_table_add_number(cli_table *table, double number, int digits)
{
    if (isnan(number)) {
        cli_table_add(table, "-");
    } else {
        cli_table_add(table, "%.*g", digits, number);
    }
}

static void print_row(const cli_table *table, uint32_t first, const uint32_t *widths,
                      uint32_t indent, FILE *file)
{
    g_autoptr(GString) line = g_string_new(NULL);
    g_string_printf(line, "%*s", (int)indent, "");
    for (uint32_t column = 0; column < MIN(table->columns, table->cells->len - first); column++) {
        const char *cell = g_ptr_array_index(table->cells, first + column);
        const int padding = (int)(widths[column] - text_width(cell));
        if (table->alignment[column] == 'w') {
            append_wrapped(line, cell, indent, page_width(file));
        } else if (table->alignment[column] == 'r') {
            g_string_append_printf(line, "%*s%s%*s", padding, "", cell, GAP, "");
        } else {
            g_string_append_printf(line, "%s%*s", cell, padding + GAP, "");
        }
        indent += widths[column] + GAP;
    }
    fprintf(file, "%s\n", g_strchomp(line->str));
}

void cli_table_print(const cli_table *table, uint32_t indent, FILE *file)
{
    g_autofree uint32_t *widths = g_new0(uint32_t, table->columns);
    for (uint32_t i = 0; i < table->cells->len; i++) {
        const uint32_t width = text_width(g_ptr_array_index(table->cells, i));
        widths[i % table->columns] = MAX(widths[i % table->columns], width);
    }
    for (uint32_t first = 0; first < table->cells->len; first += table->columns) {
        print_row(table, first, widths, indent, file);
    }
}
