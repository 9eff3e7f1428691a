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
    double width;      /* of the whole figure */
    double height;
} frame;

/* The data gets `data_height` pixels, under `top` pixels that are kept for a legend. */
void frame_init(frame *self, const axis *x, const axis *y, double width, double top,
                double data_height);

/* For a figure with an x axis only, which starts at `left` under data that ends at `bottom`. */
void frame_init_x(frame *self, const axis *x, double width, double left, double bottom);

/* Draws under the data: everything, or the parts one by one. */
void frame_draw(const frame *self, GString *svg);
void frame_draw_x(const frame *self, GString *svg);
void frame_draw_y(const frame *self, GString *svg);
void frame_draw_y_label(const frame *self, GString *svg);

#endif
