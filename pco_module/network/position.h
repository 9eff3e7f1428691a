/* A place, in metres. */
#ifndef PCO_NETWORK_POSITION_H
#define PCO_NETWORK_POSITION_H

#include <math.h>
#include <stddef.h>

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

/* The corners of the box around those of the points that are not NaN. */
static inline void box_around(const position *points, size_t count, position *low, position *high)
{
    *low = *high = NO_POSITION;
    for (const position *at = points; at < points + count; at++) {
        *low = (position){fmin(low->x, at->x), fmin(low->y, at->y), fmin(low->z, at->z)};
        *high = (position){fmax(high->x, at->x), fmax(high->y, at->y), fmax(high->z, at->z)};
    }
}

#endif
