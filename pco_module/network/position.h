/* A place, in metres. */
#ifndef PCO_NETWORK_POSITION_H
#define PCO_NETWORK_POSITION_H

#include <math.h>

typedef struct {
    double x, y, z; /* NaN for a host without a position */
} position;

#define NO_POSITION ((position){(double)NAN, (double)NAN, (double)NAN})

/* Up to here, a double resolves a micrometre with room to spare. */
#define MAX_COORDINATE 1e9

/* The mean radius. */
#define EARTH_RADIUS 6371008.8

static inline double squared_distance(const position *a, const position *b)
{
    const double x = a->x - b->x;
    const double y = a->y - b->y;
    const double z = a->z - b->z;
    return x * x + y * y + z * z;
}

/* Widens a box to hold a point. */
static inline void box_extend(position *low, position *high, const position *point)
{
    *low = (position){fmin(low->x, point->x), fmin(low->y, point->y), fmin(low->z, point->z)};
    *high = (position){fmax(high->x, point->x), fmax(high->y, point->y), fmax(high->z, point->z)};
}

#endif
