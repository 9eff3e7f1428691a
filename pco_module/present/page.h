/* The body of a page, built from top to bottom. All text given here is plain, and gets escaped. */
#ifndef PCO_PRESENT_PAGE_H
#define PCO_PRESENT_PAGE_H

#include "present/plot/figure.h"
#include "present/text.h"

typedef struct {
    GString *body;
    GString *contents; /* the links to its sections */
    GPtrArray *figures;
    bool is_thinned;
    char *setting; /* of the figures to come */
    GPtrArray *reconstructions;
} page;

void page_init(page *self);
void page_clear(page *self);

void page_section(page *self, const char *anchor, const char *title);
void page_paragraph(page *self, const char *format, ...) G_GNUC_PRINTF(2, 3);
void page_command(page *self, const char *command);
void page_answer(page *self, pco_answer *answer);

/* What comes between the first two is one click away, and so is a table. */
void page_open_details(page *self, const char *summary);
void page_close_details(page *self);
void page_table(page *self, const char *summary, tabular *table);

/* The figures that follow state this setting in their own files, and mark each rule that is cited
 * after it and is a reconstruction. */
void page_set_setting(page *self, const char *format, ...) G_GNUC_PRINTF(2, 3);
void page_cite(page *self, const char *rule, pco_fidelity fidelity);

/* Takes the figure, and adds nothing for NULL. `legend` says what it shows, and `thinned` what was
 * left out of it; that may be NULL or empty. */
void page_figure(page *self, figure *drawn, const char *legend, const char *thinned);

typedef struct {
    const char *name;
    const char *markup;
} template_slot;

/* Appends `template` with each {{name}} replaced. */
void fill_template(GString *out, const char *template, const template_slot *slots, size_t count);

#endif
