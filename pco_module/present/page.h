/* A report is one page, built from top to bottom. All text given here is plain, and gets escaped.
 */
#ifndef PCO_PRESENT_PAGE_H
#define PCO_PRESENT_PAGE_H

#include "base/folder.h"
#include "present/plot/figure.h"
#include "present/run/recording.h"

#include <pco/report.h>

typedef struct pco_report {
    char *title;
    const char *owner;   /* the command under whose name pco_report_write_figures fills a folder */
    const char *command; /* borrowed: the shell command that makes the page again, or NULL */
    GString *introduction; /* markup, as are the next two */
    GString *contents;     /* the links to its sections */
    GString *body;
    GPtrArray *figures;
    bool is_thinned;

    /* For the figures to come. */
    char *setting;
    GPtrArray *reconstructions;
    GString *thinned;

    const char *warning; /* of the last write of the figures */

    /* With 1 or 2, the figures' files are that many columns of a journal wide, and leave their
     * setting to the caption. With 0, each has its own width, and its setting under it. */
    uint32_t columns;

    /* A report on a run owns these. The second is the same run without attackers, or NULL. */
    recording *run;
    recording *unharmed;
} page;

pco_report *report_new(const char *title, const char *owner);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(pco_report, pco_report_free)

/* The paragraphs stand under the title, in the order of the calls. */
void report_add_paragraph(pco_report *report, const char *text);

/* Fills in the page of a report on a run, before it is first written. Others are left alone. */
pco_status report_compose_run(page *on, pco_error *error);

/* The page as a file of that name, and the figures' files within `inner`, which may be "". */
pco_status report_add_page(pco_report *report, const char *name, file_set *files, pco_error *error);
pco_status report_add_figures(pco_report *report, const char *inner, file_set *files,
                              pco_error *error);

/* As folder_check, for the files of the figures that have these names. */
pco_status figures_check(output_folder folder, const char *inner, const char *names,
                         pco_error *error);

/* Likewise for a report's figures, or before its run for all that it may get. */
pco_status report_check_figures(const pco_report *report, output_folder folder, pco_error *error);
extern const char RUN_FIGURES[];

void page_section(page *self, const char *anchor, const char *title);
void page_paragraph(page *self, const char *format, ...) G_GNUC_PRINTF(2, 3);
void page_command(page *self, const char *command);
void page_answer(page *self, pco_answer *answer);

/* What comes between these two is one click away. */
void page_open_details(page *self, const char *summary);
void page_close_details(page *self);

/* The figures that follow state this setting in their own files, and mark each rule that is cited
 * after it and is a reconstruction. */
void page_set_setting(page *self, const char *format, ...) G_GNUC_PRINTF(2, 3);
void page_cite(page *self, const char *rule, pco_fidelity fidelity);

/* Adds a sentence on what was left out of the next figure. The second function appends the
 * sentences to a caption, and forgets them. */
void page_thin(page *self, const char *format, ...) G_GNUC_PRINTF(2, 3);
void page_admit_thinning(page *self, GString *caption);

/* Takes the figure, and adds nothing for NULL. `legend` says what it shows. */
void page_figure(page *self, figure *drawn, const char *legend);

/* The files of assets/, embedded by CMakeLists.txt. */
extern const char ASSET_PAGE_HTML[];
extern const char ASSET_PAGE_CSS[];
extern const char ASSET_PLAYER_HTML[];
extern const char ASSET_PLAYER_JS[];

typedef struct {
    const char *name;
    const char *markup;
} template_slot;

/* Appends `template` with each {{name}} replaced. */
void fill_template(GString *out, const char *template, const template_slot *slots, size_t count);

#endif
