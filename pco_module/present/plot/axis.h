/* The axes of a figure. An axis gathers the range of its data; a scale lays it out in pixels, with
 * round ticks; and a frame draws two scales around the data, with their margins and labels. */
#ifndef PCO_PRESENT_PLOT_AXIS_H
#define PCO_PRESENT_PLOT_AXIS_H

#include "present/plot/figure.h"

typedef enum {
    AXIS_LINEAR,    /* widened to round numbers */
    AXIS_TIGHT,     /* linear, and ends where its data does */
    AXIS_COUNT,     /* linear, with ticks at whole numbers only */
    AXIS_LOG,       /* an exact 0 gets a place of its own, below the least power of ten */
    AXIS_PHASE,     /* from 0 to 2 pi */
    AXIS_CATEGORIES /* the values 0, 1, 2 and so on, each with a name */
} axis_kind;

typedef struct {
    axis_kind kind;
    const char *label;     /* borrowed; with its unit, unless that is seconds */
    bool in_seconds;       /* then each tick has a unit, as in "200 µs" */
    GPtrArray *categories; /* NULL until one is added; the owner of the axis frees it */
    double least;          /* NaN without data; on a log axis, the least value above 0 */
    double greatest;
    bool has_zero;
} axis;

axis axis_of(axis_kind kind, const char *label);

/* Ignores NaN. */
void axis_include(axis *self, double value);

/* Returns the value that stands for the new category. */
double axis_add_category(axis *self, const char *name);

/* Only the names of nodes are ever cut; a figure's data has them whole. */
enum { SCALE_MAX_TICKS = 72, SCALE_LONGEST_LABEL = 20 };

typedef struct {
    double value;
    char label[4 * SCALE_LONGEST_LABEL + 1];
} tick;

typedef struct {
    bool is_log;
    double low; /* the two ends; their logarithms on a log scale */
    double high;
    double from; /* the pixels of the two ends */
    double to;
    size_t tick_count;
    tick ticks[SCALE_MAX_TICKS];
} scale;

/* Ticks are at least about `spacing` pixels apart. */
void scale_init(scale *self, const axis *data, double from, double to, double spacing);

/* The pixel of a value, held within the ends. */
double scale_place(const scale *self, double value);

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
