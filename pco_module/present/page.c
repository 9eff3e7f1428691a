#include "present/page.h"

#include "base/error.h"

#include <errno.h>
#include <string.h>

pco_report *report_new(const char *title, const char *owner)
{
    page *self = g_new(page, 1);
    *self = (page){.title = g_strdup(title),
                   .owner = owner,
                   .introduction = g_string_new(NULL),
                   .contents = g_string_new(NULL),
                   .body = g_string_new(NULL),
                   .figures = g_ptr_array_new_with_free_func((GDestroyNotify)figure_free),
                   .reconstructions = g_ptr_array_new_with_free_func(g_free),
                   .thinned = g_string_new(NULL)};
    return self;
}

void pco_report_free(pco_report *report)
{
    if (report == NULL) {
        return;
    }
    g_clear_pointer(&report->run, recording_free);
    g_clear_pointer(&report->unharmed, recording_free);
    g_string_free(report->introduction, TRUE);
    g_string_free(report->contents, TRUE);
    g_string_free(report->body, TRUE);
    g_string_free(report->thinned, TRUE);
    g_ptr_array_unref(report->figures);
    g_ptr_array_unref(report->reconstructions);
    g_free(report->setting);
    g_free(report->title);
    g_free(report);
}

void pco_report_set_title(pco_report *report, const char *title)
{
    if (report != NULL && title != NULL) {
        g_free(report->title);
        report->title = g_strdup(title);
    }
}

void report_add_paragraph(pco_report *report, const char *text)
{
    markup(report->introduction, "<p>%s</p>\n", text);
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

void page_command(page *self, const char *command)
{
    markup(self->body, "<pre><code>%s</code></pre>\n", command);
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
               ? g_strdup("")
               : g_strdup_printf("%s is a reconstruction, not checked against its paper.", names);
}

void page_thin(page *self, const char *format, ...)
{
    TEXT_FORMAT(text, format);
    g_string_append_printf(self->thinned, " %s", text);
}

void page_admit_thinning(page *self, GString *caption)
{
    if (self->thinned->len > 0) {
        markup(caption, " <b>Thinned:</b>%s", self->thinned->str);
        g_string_truncate(self->thinned, 0);
        self->is_thinned = true;
    }
}

void page_figure(page *self, figure *drawn, const char *legend)
{
    if (drawn == NULL) {
        g_string_truncate(self->thinned, 0);
        return;
    }
    drawn->reconstructions = describe_reconstructions(self->reconstructions);
    g_autofree char *setting =
        g_strchomp(g_strjoin(" ", self->setting, drawn->reconstructions, NULL));
    drawn->caption =
        g_strdup_printf("%s. %s%s %s", drawn->title, legend, self->thinned->str, setting);
    drawn->note = g_strdup_printf("%s. %s", drawn->title, setting);
    g_ptr_array_add(self->figures, drawn);

    markup(self->body, "<figure id=\"figure-%s\" class=\"%s\">\n", drawn->name,
           drawn->is_wide ? "wide" : "half");
    if (drawn->is_wide) {
        figure_append_svg(drawn, true, FIGURE_ON_PAGE, self->body);
    }
    figure_append_svg(drawn, false, FIGURE_ON_PAGE, self->body);
    markup(self->body, "<figcaption><b>Figure %u. %s.</b> %s", self->figures->len, drawn->title,
           legend);
    page_admit_thinning(self, self->body);
    g_string_append(self->body, "</figcaption>\n</figure>\n");
}

void fill_template(GString *out, const char *template, const template_slot *slots, size_t count)
{
    const char *open = NULL;
    while ((open = strstr(template, "{{")) != NULL) {
        const char *close = strstr(open, "}}");
        g_autofree char *name = g_strndup(open + 2, (gsize)(close - open - 2));
        g_string_append_len(out, template, open - template);
        for (size_t i = 0; i < count; i++) {
            g_string_append(out, strcmp(slots[i].name, name) == 0 ? slots[i].markup : "");
        }
        template = close + 2;
    }
    g_string_append(out, template);
}

pco_status pco_report_write_html(pco_report *report, FILE *file, pco_error *error)
{
    REQUIRE(report != NULL && file != NULL, error);
    TRY(report_compose_run(report, error));
    g_autoptr(GString) title = g_string_new(NULL);
    g_autoptr(GString) origin = g_string_new(NULL);
    g_autoptr(GString) html = g_string_new(NULL);
    markup(title, "%s", report->title);
    if (report->command != NULL) {
        markup(origin, "<pre><code>%s</code></pre>\n", report->command);
    }
    if (report->is_thinned) {
        markup(origin, "<p class=\"caveat\">Some data was thinned to keep this page small. "
                       "Each caption says what was left out.</p>\n");
    }
    const template_slot slots[] = {{"title", title->str},
                                   {"version", pco_version()},
                                   {"style", ASSET_PAGE_CSS},
                                   {"origin", origin->str},
                                   {"contents", report->contents->str},
                                   {"introduction", report->introduction->str},
                                   {"body", report->body->str}};
    fill_template(html, ASSET_PAGE_HTML, slots, G_N_ELEMENTS(slots));
    if (fwrite(html->str, 1, html->len, file) != html->len) {
        return error_set(error, PCO_FAILED, "cannot write the report: %s", g_strerror(errno));
    }
    return PCO_OK;
}

pco_status report_add_page(pco_report *report, const char *name, file_set *files, pco_error *error)
{
    memory_stream file;
    const pco_status status = pco_report_write_html(report, memory_stream_open(&file), error);
    file_set_take(files, name, &file);
    return status;
}
