/* Where each node is at any time. It takes only arithmetic and square roots, so it is the same on
 * every machine. */
#include "base/error.h"
#include "network/position.h"

/* So that a run's work does not grow without bound as the speed does. */
static const double LEAST_CROSSING_SECONDS = 1e-3;

static double distance(const position *a, const position *b)
{
    return sqrt(squared_distance(a, b));
}

static position part_way(const position *from, const position *to, position share)
{
    return (position){from->x + (to->x - from->x) * share.x, from->y + (to->y - from->y) * share.y,
                      from->z + (to->z - from->z) * share.z};
}

position waypoint_between(const waypoint *from, const waypoint *to, double seconds)
{
    const double share = (seconds - from->time) / (to->time - from->time);
    return part_way(&from->place, &to->place, (position){share, share, share});
}

movement *movement_along(const position *starts, uint32_t nodes, const GArray **tracks)
{
    movement moving = {.starts = starts, .tracks = tracks};
    for (uint32_t node = 0; node < nodes; node++) {
        for (uint32_t i = 1; tracks[node] != NULL && i < tracks[node]->len; i++) {
            const waypoint *to = &g_array_index(tracks[node], waypoint, i);
            const double way = distance(&to[-1].place, &to->place);
            if (way > 0) {
                moving.top_speed = fmax(moving.top_speed, way / (to->time - to[-1].time));
            }
        }
    }
    return g_memdup2(&moving, sizeof moving);
}

pco_status movement_at_random(const position *starts, uint32_t nodes, random_waypoint random,
                              random_key key, movement **moving, pco_error *error)
{
    movement made = {.top_speed = random.speed, .starts = starts, .random = random, .key = key};
    box_around(starts, nodes, &made.low, &made.high);
    if (distance(&made.low, &made.high) / random.speed + random.pause < LEAST_CROSSING_SECONDS) {
        return error_set(error, PCO_BAD_INPUT,
                         "mobility: the nodes would cross the box around them in under 1 ms; set "
                         "them further apart, or give them a lower speed or a pause");
    }
    *moving = g_memdup2(&made, sizeof made);
    return PCO_OK;
}

void movement_free(movement *moving)
{
    if (moving != NULL) {
        g_free(moving->tracks);
        g_free(moving);
    }
}

static waypoint next_at_random(const movement *moving, uint32_t node, const movement_leg *leg)
{
    if (leg->passed % 2 == 1) {
        return (waypoint){leg->from.time + moving->random.pause, leg->from.place};
    }
    const random_bits flat = random_at(moving->key, node, leg->passed);
    const random_bits up = random_at(moving->key, node, leg->passed + 1);
    const position shares = {random_unit(flat.first), random_unit(flat.second),
                             random_unit(up.first)};
    const position goal = part_way(&moving->low, &moving->high, shares);
    return (waypoint){leg->from.time + distance(&leg->from.place, &goal) / moving->random.speed,
                      goal};
}

static waypoint next_on_track(const GArray *track, const movement_leg *leg)
{
    return track != NULL && leg->passed < track->len
               ? g_array_index(track, waypoint, leg->passed)
               : (waypoint){(double)INFINITY, leg->from.place};
}

position movement_at(const movement *moving, uint32_t node, double seconds, movement_leg *leg)
{
    seconds = fmax(seconds, 0);
    if (leg->passed == 0 || seconds < leg->from.time) {
        *leg = (movement_leg){.to = {0, moving->starts[node]}};
    }
    for (; seconds >= leg->to.time; leg->passed++) {
        leg->from = leg->to;
        leg->to = moving->tracks != NULL ? next_on_track(moving->tracks[node], leg)
                                         : next_at_random(moving, node, leg);
    }
    return waypoint_between(&leg->from, &leg->to, seconds);
}
