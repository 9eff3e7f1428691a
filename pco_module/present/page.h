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
} page;

void page_init(page *self);
void page_clear(page *self);

void page_section(page *self, const char *anchor, const char *title);
void page_paragraph(page *self, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* A paragraph that stands out: what a reader must know to read the numbers rightly. */
void page_caveat(page *self, const char *format, ...) G_GNUC_PRINTF(2, 3);

void page_command(page *self, const char *command);

/* Takes the figure. `thinned` says what was left out of it, and may be NULL or empty. */
void page_figure(page *self, figure *drawn, const char *caption, const char *thinned);

/* The class that colours a verdict or an outcome; its words always stand beside the colour. */
typedef enum { TONE_GOOD, TONE_BAD, TONE_NEUTRAL } tone;
const char *tone_class(tone of);

/* Appends `template` with each {{name}} replaced. `slots` has pairs of a name and its markup, and
 * ends with NULL. */
void fill_template(GString *out, const char *template, const char *const *slots);

#endif
