#include "present/report.h"

#include "base/error.h"
#include "present/assets.h"

#include <errno.h>
#include <pco/output.h>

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
    if (report->free_source != NULL) {
        report->free_source(report->source);
    }
    g_clear_pointer(&report->claims, g_ptr_array_unref);
    page_clear(&report->content);
    g_string_free(report->introduction, TRUE);
    g_free(report->command);
    g_free(report->title);
    g_free(report);
}

void pco_report_set_title(pco_report *report, const char *title)
{
    g_free(report->title);
    report->title = g_strdup(title);
}

void pco_report_add_paragraph(pco_report *report, const char *text)
{
    markup(report->introduction, "<p>%s</p>\n", text);
}

void pco_report_set_command(pco_report *report, const char *command)
{
    g_free(report->command);
    report->command = g_strdup(command);
}

void report_rule_caveats(page *on, const char *rule, pco_fidelity fidelity)
{
    if (fidelity == PCO_FIDELITY_RECONSTRUCTION) {
        page_caveat(on,
                    "The rule %s is a reconstruction: it was not checked against its paper, so "
                    "these results may not be those of the published rule.%s",
                    rule,
                    strcmp(rule, "sisa") != 0
                        ? ""
                        : " Its phases do not reset to 0, so two nodes on either side of a firing "
                          "differ by about the coupling times 2π, which inflates a sampled error.");
    }
}

static pco_status compose(pco_report *report, pco_error *error)
{
    if (report->compose != NULL) {
        TRY(report->compose(report->source, &report->content, error));
        report->compose = NULL;
    }
    return PCO_OK;
}

pco_status pco_report_write_html(pco_report *report, FILE *file, pco_error *error)
{
    TRY(compose(report, error));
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
    const char *const slots[] = {"title",
                                 title->str,
                                 "version",
                                 pco_version(),
                                 "style",
                                 ASSET_PAGE_CSS,
                                 "origin",
                                 origin->str,
                                 "contents",
                                 report->content.contents->str,
                                 "introduction",
                                 report->introduction->str,
                                 "body",
                                 report->content.body->str,
                                 NULL};
    fill_template(html, ASSET_PAGE_HTML, slots);
    if (fwrite(html->str, 1, html->len, file) != html->len) {
        return error_set(error, PCO_FAILED, "cannot write the report: %s", g_strerror(errno));
    }
    return PCO_OK;
}

static pco_status write_file(const char *folder, const char *name, const char *extension,
                             const GString *content, pco_error *error)
{
    g_autofree char *file_name = g_strconcat(name, extension, NULL);
    g_autofree char *path = g_build_filename(folder, file_name, NULL);
    pco_output *output = NULL;
    TRY(pco_output_open(path, &output, error));
    fwrite(content->str, 1, content->len, pco_output_stream(output));
    return pco_output_commit(output, error);
}

pco_status pco_report_write_figures(pco_report *report, const char *folder, pco_error *error)
{
    TRY(compose(report, error));
    if (g_mkdir_with_parents(folder, 0777) != 0) {
        return error_set(error, errno == ENOSPC ? PCO_FAILED : PCO_BAD_INPUT,
                         "%s: cannot make the folder: %s", folder, g_strerror(errno));
    }
    for (guint i = 0; i < report->content.figures->len; i++) {
        const figure *each = report->content.figures->pdata[i];
        TRY(write_file(folder, each->name, ".svg", each->svg, error));
        TRY(write_file(folder, each->name, ".csv", each->csv, error));
    }
    return PCO_OK;
}
