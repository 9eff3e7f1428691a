#include "present/report.h"

#include "base/error.h"
#include "present/assets.h"

#include <errno.h>

pco_report *report_new(const char *title)
{
    pco_report *report = g_new0(pco_report, 1);
    report->title = g_strdup(title);
    report->introduction = g_string_new(NULL);
    page_init(&report->content);
    return report;
}

void pco_report_free(pco_report *report)
{
    if (report == NULL) {
        return;
    }
    g_clear_pointer(&report->run, recording_free);
    g_clear_pointer(&report->unharmed, recording_free);
    page_clear(&report->content);
    g_string_free(report->introduction, TRUE);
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

const char *pco_report_warning(const pco_report *report)
{
    return report != NULL ? report->warning : NULL;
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
    if (report->content.is_thinned) {
        markup(origin, "<p class=\"caveat\">Some data was thinned to keep this page small. "
                       "Each caption says what was left out.</p>\n");
    }
    const template_slot slots[] = {{"title", title->str},
                                   {"version", pco_version()},
                                   {"style", ASSET_PAGE_CSS},
                                   {"origin", origin->str},
                                   {"contents", report->content.contents->str},
                                   {"introduction", report->introduction->str},
                                   {"body", report->content.body->str}};
    fill_template(html, ASSET_PAGE_HTML, slots, G_N_ELEMENTS(slots));
    if (fwrite(html->str, 1, html->len, file) != html->len) {
        return error_set(error, PCO_FAILED, "cannot write the report: %s", g_strerror(errno));
    }
    return PCO_OK;
}
