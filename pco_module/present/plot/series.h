/* One named set of points, and how each kind is drawn. */
#ifndef PCO_PRESENT_PLOT_SERIES_H
#define PCO_PRESENT_PLOT_SERIES_H

#include "present/plot/frame.h"

typedef enum {
    SERIES_LINE,      /* with a band wherever its points have a range */
    SERIES_WHISKERS,  /* a line with a marker and an error bar at a few of its points */
    SERIES_TRACE,     /* one of many thin lines */
    SERIES_MARKS,     /* markers alone */
    SERIES_INTERVALS, /* markers with error bars, joined unless x is a category */
    SERIES_BARS,      /* boxes over each point's range */
    SERIES_INSTANTS   /* markers along the top edge; y is not used */
} series_kind;

/* A NaN in `y` leaves a gap; one in `low` leaves out the range. */
typedef struct {
    double x;
    double y;
    double low;
    double high;
} point;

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

/* Where a series stands among those of its chart, so that their error bars do not collide. */
typedef struct {
    double shift; /* of intervals, sideways, in pixels */
    double turn;  /* in (0, 1): where its whiskers fall between those of the first series */
} stagger;

/* Bands go under every line, so they are drawn apart. */
void series_draw_band(const series *self, const frame *within, GString *svg);
void series_draw(const series *self, const frame *within, stagger apart, GString *svg);

#endif
