/* A chart: series over two axes, with a legend. */
#ifndef PCO_PRESENT_PLOT_CHART_H
#define PCO_PRESENT_PLOT_CHART_H

#include "present/plot/figure.h"
#include "present/plot/series.h"

#define TIME_LABEL "Time (periods)"

typedef struct {
    axis x;
    axis y;
    GPtrArray *series;
    double data_height;
    bool is_wide;
    bool parts_series;    /* sets them side by side within each category of x */
    const char *if_empty; /* shown in place of the data when there is none */
} chart;

chart *chart_new(axis_kind x_kind, const char *x_label, axis_kind y_kind, const char *y_label);

void chart_free(chart *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(chart, chart_free)

/* The chart owns the series. One without points is left out of the legend. */
series *chart_add(chart *self, series_kind kind, const char *name, pen style);

/* A dashed line at `y` across the x axis, whose range must be set by now. */
void chart_add_level(chart *self, const char *name, double y);

/* Draws the chart and frees it. The CSV has a row for each point. */
figure *chart_finish(chart *self, const char *name, const char *title);

#endif
