#include "present/sheet.h"

#include <string.h>

sheet sheet_open(page *on, const char *caption, const char *alignment)
{
    /* A table may scroll sideways, so the keyboard must be able to reach it. */
    markup(on->body,
           "<div class=\"table\"><p>%s</p>\n"
           "<div tabindex=\"0\" role=\"region\" aria-label=\"%s\"><table>\n",
           caption, caption);
    return (sheet){on->body, alignment, 0};
}

void sheet_add_markup(sheet *self, const char *html)
{
    const size_t columns = strlen(self->alignment);
    const size_t column = self->cells % columns;
    const char *tag = self->cells < columns ? "th" : "td";
    g_string_append_printf(self->out, "%s<%s class=\"%c\">%s</%s>%s", column == 0 ? "<tr>" : "",
                           tag, self->alignment[column], html, tag,
                           column + 1 == columns ? "</tr>\n" : "");
    self->cells++;
}

void sheet_add(sheet *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autoptr(GString) html = g_string_new(NULL);
    markup(html, "%s", text);
    sheet_add_markup(self, html->str);
}

void sheet_add_all(sheet *self, const char *cells)
{
    g_auto(GStrv) parts = g_strsplit(cells, "|", -1);
    for (char **part = parts; *part != NULL; part++) {
        sheet_add(self, "%s", *part);
    }
}

void sheet_close(sheet *self)
{
    g_string_append(self->out, "</table></div></div>\n");
}
