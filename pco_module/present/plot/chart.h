/* A chart has series over two axes, and a heat map one value for each pair of categories. */
#ifndef PCO_PRESENT_PLOT_CHART_H
#define PCO_PRESENT_PLOT_CHART_H

#include "present/plot/axis.h"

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
void series_put_range(series *self, double x, double y, double low, double high);

/* The interval of a mean can reach below 0 where no value does, so it is cut there. */
void series_put_estimate(series *self, double x, pco_estimate y);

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
