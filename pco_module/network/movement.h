/* Where each node is at any time. It takes only arithmetic and square roots, so it is the same on
 * every machine. */
#ifndef PCO_NETWORK_MOVEMENT_H
#define PCO_NETWORK_MOVEMENT_H

#include "base/random.h"
#include "network/position.h"

#include <glib.h>
#include <pco/error.h>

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
