/* A heat map: one value for each pair of categories. */
#ifndef PCO_PRESENT_PLOT_HEAT_MAP_H
#define PCO_PRESENT_PLOT_HEAT_MAP_H

#include "present/plot/axis.h"
#include "present/plot/figure.h"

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
