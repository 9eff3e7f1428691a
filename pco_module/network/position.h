/* Places, in metres, and how nodes move between them. */
#ifndef PCO_NETWORK_POSITION_H
#define PCO_NETWORK_POSITION_H

#include "base/random.h"

#include <glib.h>
#include <math.h>
#include <pco/error.h>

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

/* A track is an array of these, in order of time. A node goes from each to the next at a steady
 * speed, or jumps if their times are equal. It waits at the first, and stays at the last. */
typedef struct {
    double time; /* in seconds, from 0 */
    position place;
} waypoint;

/* Each node goes to a random place in the box around all starts, pauses, and goes on. */
typedef struct {
    double speed; /* in metres a second; 0 when nodes do not move this way */
    double pause;
} random_waypoint;

typedef struct {
    double top_speed; /* of any node; infinite if one jumps */
    const position *starts;
    const GArray **tracks; /* for each node, NULL if it stays put; or NULL for random waypoints */
    random_waypoint random;
    random_key key;
    position low;
    position high;
} movement;

/* The stretch that a node was last found on. Start with {0}. */
typedef struct {
    waypoint from;
    waypoint to;
    uint64_t passed;
} movement_leg;

/* Both keep using `starts`. The first takes over the array `tracks`, but not the tracks in it. */
movement *movement_along(const position *starts, uint32_t nodes, const GArray **tracks);
pco_status movement_at_random(const position *starts, uint32_t nodes, random_waypoint random,
                              random_key key, movement **moving, pco_error *error);
void movement_free(movement *moving);

/* `leg` belongs to the node and changes no result: it makes rising times quick. */
position movement_at(const movement *moving, uint32_t node, double seconds, movement_leg *leg);

/* For from.time <= seconds < to.time. */
position waypoint_between(const waypoint *from, const waypoint *to, double seconds);

#endif
