/* What surrounds the data of a figure: margins, axes, ticks and labels. */
#ifndef PCO_PRESENT_PLOT_FRAME_H
#define PCO_PRESENT_PLOT_FRAME_H

#include "present/plot/axis.h"
#include "present/plot/svg.h"

typedef struct {
    const axis *x_axis;
    const axis *y_axis;
    scale x;
    scale y;
    bool turns_labels; /* those of the x axis */
    double height;     /* of the whole figure */
} frame;

/* The data gets `data_height` pixels, under `top` pixels that are kept for a legend. */
void frame_init(frame *self, const axis *x, const axis *y, double width, double top,
                double data_height);

/* Draws under the data. */
void frame_draw(const frame *self, GString *svg);

#endif
