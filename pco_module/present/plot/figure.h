/* A finished figure, laid out for one column and for two, with the data that it shows. */
#ifndef PCO_PRESENT_PLOT_FIGURE_H
#define PCO_PRESENT_PLOT_FIGURE_H

#include "base/table.h"

/* Appends the elements of a figure that is `width` pixels wide, and returns its height. */
typedef double (*figure_painter)(void *source, double width, GString *svg);

typedef struct {
    char *name; /* of its files, and its anchor on a page */
    char *title;
    bool is_wide; /* it asks for two columns */
    struct {
        GString *elements;
        double height;
    } layouts[2];
    tabular *data;

    /* The page fills these in. The first two end with the third. */
    char *caption;         /* the title, what it shows and the setting */
    char *note;            /* the title and the setting */
    char *reconstructions; /* a sentence on the rules that are, or "" */
} figure;

/* Paints both layouts now, so the figure needs `source` no longer. */
figure *figure_new(const char *name, const char *title, figure_painter paint, void *source);
void figure_free(figure *self);

typedef enum {
    FIGURE_ON_PAGE,   /* the page has its caption */
    FIGURE_ALONE,     /* with its title and setting under it */
    FIGURE_IN_JOURNAL /* only a reconstruction is noted, as the journal sets the caption */
} figure_use;

void figure_append_svg(const figure *self, bool is_wide, figure_use use, GString *svg);

/* A `figure` environment, which includes the PDF and has the caption. */
GString *figure_latex(const figure *self, bool is_wide);

#endif
