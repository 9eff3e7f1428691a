/* Writes the figures of a report as files of their own.
 *
 * The module that makes PDFs, which links librsvg, is loaded in a child process. Most uses of pco
 * never need it, and it starts threads, after which the caller could not fork workers safely. */
#include "base/child.h"
#include "base/error.h"
#include "base/files.h"
#include "base/system.h"
#include "base/table.h"
#include "present/page.h"

#include <dlfcn.h>

typedef struct {
    const pco_report *report;
    const char *inner;
    file_set *files;
    guint pdf_count;
} writing;

static bool is_wide(const pco_report *report, const figure *of)
{
    return report->columns == 0 ? of->is_wide : report->columns > 1;
}

static GString *svg_of(const pco_report *report, const figure *of)
{
    GString *svg = g_string_new(NULL);
    figure_append_svg(of, is_wide(report, of),
                      report->columns == 0 ? FIGURE_ALONE : FIGURE_IN_JOURNAL, svg);
    return svg;
}

/* A `figure` environment, which includes the PDF and has the caption. */
static GString *latex_of(const pco_report *report, const figure *of)
{
    GString *latex = g_string_new(NULL);
    const char *environment = is_wide(report, of) ? "figure*" : "figure";
    g_string_append_printf(latex, "\\begin{%s}\n\\centering\n\\includegraphics{%s.pdf}\n\\caption{",
                           environment, of->name);
    escape_append(latex, PCO_FORMAT_LATEX, of->caption);
    g_string_append_printf(latex, "}\n\\label{fig:%s}\n\\end{%s}\n", of->name, environment);
    return latex;
}

/* Takes `content`. */
static void add_file(const writing *job, const figure *of, const char *extension, GString *content)
{
    g_autofree char *name = g_strconcat(of->name, extension, NULL);
    g_autofree char *path = g_build_filename(job->inner, name, NULL);
    g_autoptr(GBytes) bytes = g_string_free_to_bytes(content);
    file_set_provide(job->files, path, bytes);
}

/* Sends the size and the bytes of each PDF, or nothing if the module is not installed. */
static void send_pdfs(FILE *to_parent, void *context)
{
    const pco_report *report = ((const writing *)context)->report;
    g_autofree char *path = system_installed_path("lib/pco-pdf-" PCO_VERSION ".so");
    void *module = dlopen(path, RTLD_LAZY);
    const pdf_converter *convert = module != NULL ? dlsym(module, "pco_pdf_converter") : NULL;
    for (guint i = 0; convert != NULL && i < report->figures->len; i++) {
        g_autoptr(GString) svg = svg_of(report, report->figures->pdata[i]);
        g_autoptr(GByteArray) pdf = g_byte_array_new();
        if (!(*convert)(svg, pdf)) {
            g_error("librsvg refused a figure");
        }
        fwrite(&pdf->len, sizeof pdf->len, 1, to_parent);
        fwrite(pdf->data, 1, pdf->len, to_parent);
    }
}

static pco_status receive_pdfs(FILE *from_child, void *context, pco_error *error)
{
    (void)error;
    writing *job = context;
    const GPtrArray *figures = job->report->figures;
    guint size = 0;
    while (job->pdf_count < figures->len && child_read(from_child, &size, sizeof size)) {
        GString *pdf = g_string_set_size(g_string_new(NULL), size);
        child_read(from_child, pdf->str, size);
        add_file(job, figures->pdata[job->pdf_count++], ".pdf", pdf);
    }
    return PCO_OK;
}

pco_status report_add_figures(pco_report *report, const char *inner, file_set *files,
                              pco_error *error)
{
    TRY(report_compose_run(report, error));
    const GPtrArray *figures = report->figures;
    writing job = {report, inner, files, 0};
    for (guint i = 0; i < figures->len; i++) {
        const figure *each = figures->pdata[i];
        GString *csv = g_string_new(NULL);
        tabular_append(each->data, PCO_FORMAT_CSV, csv);
        add_file(&job, each, ".svg", svg_of(report, each));
        add_file(&job, each, ".csv", csv);
        add_file(&job, each, ".tex", latex_of(report, each));
    }
    TRY(child_run("the conversion to PDF", send_pdfs, receive_pdfs, &job, error));
    report->warning = job.pdf_count < figures->len
                          ? "the figures have no PDF, which needs librsvg 2.52 or later"
                          : NULL;
    return PCO_OK;
}

pco_status figures_check(output_folder folder, const char *inner, const char *names,
                         pco_error *error)
{
    g_autoptr(GRegex) word = g_regex_new("\\S+", G_REGEX_RAW, 0, NULL);
    g_autofree char *files =
        g_regex_replace(word, names, -1, 0, "\\0.svg \\0.csv \\0.tex \\0.pdf", 0, NULL);
    return folder_check(folder, inner, files, error);
}

pco_status report_check_figures(const pco_report *report, output_folder folder, pco_error *error)
{
    const bool awaits_run = report->run != NULL && report->figures->len == 0;
    g_autoptr(GString) names = g_string_new(awaits_run ? RUN_FIGURES : "");
    for (guint i = 0; i < report->figures->len; i++) {
        g_string_append_printf(names, " %s", ((const figure *)report->figures->pdata[i])->name);
    }
    return figures_check(folder, "", names->str, error);
}

pco_status pco_report_write_figures(pco_report *report, const char *folder, pco_error *error)
{
    REQUIRE(report != NULL && folder != NULL, error);
    const output_folder place = {folder, report->owner};
    g_autoptr(file_set) files = file_set_new();
    TRY(report_check_figures(report, place, error));
    TRY(report_add_figures(report, "", files, error));
    return folder_save(place, files, NULL, error);
}
