/* One named set of points, and how each kind is drawn. */
#ifndef PCO_PRESENT_PLOT_SERIES_H
#define PCO_PRESENT_PLOT_SERIES_H

#include "present/plot/frame.h"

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

legend_key series_key(const series *self);

/* The first point at `x`, or NULL. */
const chart_point *series_find(const series *self, double x);

bool series_shows_ranges(const series *self);

/* Bands go under every line, so they are drawn apart. */
void series_draw_band(const series *self, const frame *within, GString *svg);

/* `turn`, in (0, 1), is where its markers fall between those of the first series. */
void series_draw(const series *self, const frame *within, double turn, GString *svg);

/* One point with its interval, at the height `y`, on an axis that runs sideways. */
void series_draw_sideways(const series *self, const chart_point *at, const scale *along, double y,
                          GString *svg);

#endif
