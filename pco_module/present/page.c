#include "present/page.h"

#include <string.h>

void page_init(page *self)
{
    *self = (page){g_string_new(NULL), g_string_new(NULL),
                   g_ptr_array_new_with_free_func((GDestroyNotify)figure_free), false};
}

void page_clear(page *self)
{
    g_string_free(self->body, TRUE);
    g_string_free(self->contents, TRUE);
    g_ptr_array_unref(self->figures);
}

void page_section(page *self, const char *anchor, const char *title)
{
    markup(self->contents, "<a href=\"#%s\">%s</a>\n", anchor, title);
    markup(self->body, "<h2 id=\"%s\">%s</h2>\n", anchor, title);
}

void page_paragraph(page *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    markup(self->body, "<p>%s</p>\n", text);
}

void page_caveat(page *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    markup(self->body, "<p class=\"caveat\">%s</p>\n", text);
}

void page_command(page *self, const char *command)
{
    markup(self->body, "<pre><code>%s</code></pre>\n", command);
}

void page_figure(page *self, figure *drawn, const char *caption, const char *thinned)
{
    g_ptr_array_add(self->figures, drawn);
    markup(self->body, "<figure id=\"figure-%s\" class=\"%s\">\n", drawn->name,
           drawn->narrow_svg->len > 0 ? "wide" : "half");
    g_string_append(self->body, drawn->svg->str);
    g_string_append(self->body, drawn->narrow_svg->str);
    markup(self->body, "<figcaption><b>Figure %u. %s.</b> %s", self->figures->len, drawn->title,
           caption);
    if (thinned != NULL && *thinned != '\0') {
        markup(self->body, " <b>Thinned:</b> %s", thinned);
        self->is_thinned = true;
    }
    g_string_append(self->body, "</figcaption>\n</figure>\n");
}

const char *tone_class(tone of)
{
    static const char *const CLASSES[] = {"good", "bad", "neutral"};
    return CLASSES[of];
}

void fill_template(GString *out, const char *template, const char *const *slots)
{
    const char *open = NULL;
    while ((open = strstr(template, "{{")) != NULL) {
        const char *close = strstr(open, "}}");
        g_autofree char *name = g_strndup(open + 2, (gsize)(close - open - 2));
        g_string_append_len(out, template, open - template);
        for (const char *const *slot = slots; *slot != NULL; slot += 2) {
            if (strcmp(slot[0], name) == 0) {
                g_string_append(out, slot[1]);
            }
        }
        template = close + 2;
    }
    g_string_append(out, template);
}
