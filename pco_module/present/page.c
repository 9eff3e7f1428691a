#include "present/page.h"

#include <string.h>

void page_init(page *self)
{
    *self = (page){.body = g_string_new(NULL),
                   .contents = g_string_new(NULL),
                   .figures = g_ptr_array_new_with_free_func((GDestroyNotify)figure_free),
                   .reconstructions = g_ptr_array_new_with_free_func(g_free)};
}

void page_clear(page *self)
{
    g_string_free(self->body, TRUE);
    g_string_free(self->contents, TRUE);
    g_ptr_array_unref(self->figures);
    g_ptr_array_unref(self->reconstructions);
    g_free(self->setting);
}

void page_section(page *self, const char *anchor, const char *title)
{
    markup(self->contents, "<a href=\"#%s\">%s</a>\n", anchor, title);
    markup(self->body, "<h2 id=\"%s\">%s</h2>\n", anchor, title);
}

void page_paragraph(page *self, const char *format, ...)
{
    TEXT_FORMAT(text, format);
    markup(self->body, "<p>%s</p>\n", text);
}

void page_caveat(page *self, const char *format, ...)
{
    TEXT_FORMAT(text, format);
    markup(self->body, "<p class=\"caveat\">%s</p>\n", text);
}

void page_command(page *self, const char *command)
{
    markup(self->body, "<pre><code>%s</code></pre>\n", command);
}

void page_table(page *self, tabular *table)
{
    tabular_append(table, PCO_FORMAT_HTML, self->body);
}

void page_answer(page *self, pco_answer *answer)
{
    g_string_append(self->body, pco_answer_text(answer, PCO_FORMAT_HTML));
}

void page_open_details(page *self, const char *summary)
{
    markup(self->body, "<details><summary>%s</summary><div class=\"columns\">\n", summary);
}

void page_close_details(page *self)
{
    g_string_append(self->body, "</div></details>\n");
}

void page_set_setting(page *self, const char *format, ...)
{
    TEXT_FORMAT(text, format);
    g_free(self->setting);
    self->setting = g_steal_pointer(&text);
    g_ptr_array_set_size(self->reconstructions, 0);
}

void page_cite(page *self, const char *rule, pco_fidelity fidelity)
{
    if (fidelity == PCO_FIDELITY_RECONSTRUCTION &&
        !g_ptr_array_find_with_equal_func(self->reconstructions, rule, g_str_equal, NULL)) {
        g_ptr_array_add(self->reconstructions, g_strdup(rule));
    }
}

static char *describe_reconstructions(const GPtrArray *rules)
{
    g_autofree char *names = text_names(rules);
    if (rules->len > 1) {
        return g_strdup_printf("%s are reconstructions, not checked against their papers.", names);
    }
    return rules->len == 0
               ? NULL
               : g_strdup_printf("%s is a reconstruction, not checked against its paper.", names);
}

void page_figure(page *self, figure *drawn, const char *legend, const char *thinned)
{
    if (drawn == NULL) {
        return;
    }
    const bool is_thinned = thinned != NULL && *thinned != '\0';
    drawn->legend = g_strchomp(g_strjoin(" ", legend, is_thinned ? thinned : NULL, NULL));
    drawn->setting = g_strdup(self->setting);
    drawn->reconstructions = describe_reconstructions(self->reconstructions);
    g_ptr_array_add(self->figures, drawn);

    markup(self->body, "<figure id=\"figure-%s\" class=\"%s\">\n", drawn->name,
           drawn->is_wide ? "wide" : "half");
    if (drawn->is_wide) {
        figure_append_svg(drawn, true, FIGURE_ON_PAGE, self->body);
    }
    figure_append_svg(drawn, false, FIGURE_ON_PAGE, self->body);
    markup(self->body, "<figcaption><b>Figure %u. %s.</b> %s", self->figures->len, drawn->title,
           legend);
    if (is_thinned) {
        markup(self->body, " <b>Thinned:</b> %s", thinned);
        self->is_thinned = true;
    }
    g_string_append(self->body, "</figcaption>\n</figure>\n");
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
