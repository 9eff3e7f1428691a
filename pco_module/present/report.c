#include "present/report.h"

#include "base/error.h"
#include "base/folder.h"
#include "present/assets.h"
#include "present/plot/pdf.h"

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

/* Takes `content`. */
static void add_file(file_set *files, const figure *of, const char *extension, GBytes *content)
{
    g_autofree char *name = g_strconcat(of->name, extension, NULL);
    file_set_provide(files, name, content);
    g_bytes_unref(content);
}

/* Adds all but the PDF, and returns the SVG. */
static GBytes *add_files(file_set *files, const figure *of, uint32_t columns)
{
    const bool is_wide = columns == 0 ? of->is_wide : columns > 1;
    GString *svg = g_string_new(NULL);
    GString *csv = g_string_new(NULL);
    figure_append_svg(of, is_wide, columns == 0 ? FIGURE_ALONE : FIGURE_IN_JOURNAL, svg);
    tabular_append(of->data, PCO_FORMAT_CSV, csv);
    GBytes *drawing = g_string_free_to_bytes(svg);
    add_file(files, of, ".svg", g_bytes_ref(drawing));
    add_file(files, of, ".csv", g_string_free_to_bytes(csv));
    add_file(files, of, ".tex", figure_latex(of, is_wide));
    return drawing;
}

pco_status pco_report_write_figures(pco_report *report, const char *folder, pco_error *error)
{
    REQUIRE(report != NULL && folder != NULL, error);
    TRY(report_compose_run(report, error));
    const GPtrArray *figures = report->content.figures;
    g_autoptr(file_set) files = file_set_new();
    g_autoptr(GPtrArray) svgs = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    g_autoptr(GPtrArray) pdfs = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    for (guint i = 0; i < figures->len; i++) {
        g_ptr_array_add(svgs, add_files(files, figures->pdata[i], report->columns));
    }
    TRY(pdf_convert(svgs, pdfs, error));
    for (guint i = 0; i < pdfs->len; i++) {
        add_file(files, figures->pdata[i], ".pdf", g_bytes_ref(pdfs->pdata[i]));
    }
    report->warning =
        pdfs->len < svgs->len ? "the figures have no PDF, which needs librsvg 2.52 or later" : NULL;
    return file_set_replace(files, folder, error);
}
