/* A chart has series over two axes, and a heat map one value for each pair of categories. */
#ifndef PCO_PRESENT_PLOT_CHART_H
#define PCO_PRESENT_PLOT_CHART_H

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

#define TIME_LABEL "Time (periods)"

typedef enum {
    SERIES_LINE,      /* with a band wherever its points have a range */
    SERIES_MARKED,    /* a line with a few markers, and no band to hide the other lines */
    SERIES_LEVEL,     /* a line to compare with, which is no data */
    SERIES_TRACE,     /* one of many thin lines */
    SERIES_MARKS,     /* markers alone */
    SERIES_INTERVALS, /* markers with error bars, joined by a line */
    SERIES_BARS,      /* boxes over each point's range */
    SERIES_INSTANTS   /* markers along the top edge; y is not used */
} series_kind;

/* A NaN in `y` leaves a gap; one in `low` leaves out the range. */
typedef struct {
    double x;
    double y;
    double low;
    double high;
} chart_point;

typedef struct {
    series_kind kind;
    char *name;
    pen pen;
    const char *key; /* its words in the legend, or NULL; at first its name */
    GArray *points;
} series;

void series_put(series *self, double x, double y);
void series_put_range(series *self, double x, pco_estimate y);

typedef enum {
    CHART_PLAIN,
    CHART_ROWS,  /* a row for each category of x, with its whole name; y runs sideways */
    CHART_STRIPS /* a strip for each series, where their lines would collide */
} chart_layout;

typedef struct {
    axis x;
    axis y;
    GPtrArray *series;
    chart_layout layout;
    double data_height;
    bool is_wide;
    const char *if_missing; /* in a row that has no value */
} chart;

chart *chart_new(axis_kind x_kind, const char *x_label, axis_kind y_kind, const char *y_label);

/* A wide chart with a row for each category of x. */
chart *chart_new_ranking(const char *label, bool in_seconds);

/* The chart owns the series. One without points is left out of the legend. */
series *chart_add(chart *self, series_kind kind, const char *name, pen style);

/* A dashed line at `y` across the x axis, whose range must be set by now. */
void chart_add_level(chart *self, const char *name, double y);

/* Makes the y axis logarithmic if its values span more than a factor of 30, and otherwise
 * linear from 0. */
void chart_choose_scale(chart *self);

/* Draws the chart and frees it. Its data has a row for each point. NULL if it has none. */
figure *chart_finish(chart *self, const char *name, const char *title);

typedef struct {
    axis x; /* both of categories */
    axis y;
    axis shade;           /* the label and the range of the values */
    const double *values; /* row by row from the bottom; NaN is drawn crossed out */
    int digits;           /* of a value in its cell */
} heat_map;

/* NULL if it has no value. */
figure *heat_map_draw(heat_map *map, const char *name, const char *title);

#endif
