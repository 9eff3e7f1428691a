/* A finished figure, with the data that it shows. */
#ifndef PCO_PRESENT_PLOT_FIGURE_H
#define PCO_PRESENT_PLOT_FIGURE_H

#include <glib.h>

typedef struct {
    char *name; /* of its files, and its anchor on a page */
    char *title;
    GString *svg;
    GString *narrow_svg; /* a wide figure again, for small screens; else empty */
    GString *csv;
} figure;

figure *figure_new(const char *name, const char *title);
void figure_free(figure *self);

#endif
