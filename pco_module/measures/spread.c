/* The largest distance from a beat to the nearest beat of another running node.
 *
 * Between two beats of a node, the beat that is farthest from both is the one nearest to their
 * middle. So each beat costs one look-up in the list of recent beats, and no pass over the nodes.
 * That distance bounds the local spread too, so the neighbours are looked at only if it is larger.
 */
#include "measures/meter.h"
#include "measures/neighbour_beats.h"

#include <glib.h>
#include <math.h>
#include <pco/measure.h>
#include <string.h>

enum { LEAST_ROOM = 256 };

/* These stand for a beat that never came. They are small enough to be added to any time. */
static const pco_ticks LONG_AGO = INT64_MIN / 4;
static const pco_ticks FAR_AHEAD = INT64_MAX / 4;

typedef struct {
    uint64_t is_running : 1;
    uint64_t has_beaten : 1;
    uint64_t since : 62; /* its latest beat, or else its start */
} node_state;

typedef struct {
    const pco_measured_run *run;
    pco_ticks first; /* the beats that count: a judge needs those before the window too */
    pco_ticks last;
    bool window_has_beat;
    pco_ticks largest;
    pco_ticks largest_local;
    pco_ticks under_since;

    pco_ticks *beats; /* the distinct times, in order, that some node has yet to be compared with */
    size_t count;
    size_t room;
    size_t cursor;          /* the answer of the latest look-up */
    neighbour_beats nearby; /* those in the window */

    pco_ticks *folded; /* for followers: room for the phases modulo their period */
    node_state nodes[];
} spread_state;

static node_state running_since(pco_ticks time, bool has_beaten)
{
    return (node_state){true, has_beaten, (uint64_t)time & (UINT64_MAX >> 2U)};
}

static pco_ticks since_of(node_state node)
{
    return (pco_ticks)node.since;
}

static void start(void *state, const pco_measured_run *run)
{
    spread_state *self = state;
    self->run = run;
    self->first = run->is_judge || run->course != NULL ? 0 : run->window_start;
    self->last = run->end - PCO_HALF_PERIOD;
    self->folded = run->follower_period == 0 ? NULL : g_new(pco_ticks, run->nodes);
    neighbour_beats_init(&self->nearby, self->folded == NULL ? run->nodes : 0);
}

static void release(void *state)
{
    spread_state *self = state;
    g_free(self->beats);
    g_free(self->folded);
    neighbour_beats_clear(&self->nearby);
}

/* The place of the first beat at or after `time`, or the count. */
static size_t find(spread_state *self, pco_ticks time)
{
    size_t low = 0;
    size_t high = self->count;
    /* The answer is nearly always close to the one before. */
    for (size_t reach = 1; reach <= 64 && high - low > 2 * reach; reach *= 8) {
        const size_t before = self->cursor - reach;
        const size_t after = self->cursor + reach - 1;
        low = before < high && before >= low && self->beats[before] < time ? before + 1 : low;
        high = after < high && self->beats[after] >= time ? after : high;
    }
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (self->beats[middle] < time) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return self->cursor = low;
}

/* The beats from `oldest` on are needed, as are those that a node has yet to be compared with. */
static pco_ticks oldest_needed(const spread_state *self, pco_ticks oldest)
{
    for (const node_state *node = self->nodes; node < self->nodes + self->run->nodes; node++) {
        oldest = node->is_running ? MIN(oldest, since_of(*node)) : oldest;
    }
    return oldest;
}

static void make_room(spread_state *self, pco_ticks oldest)
{
    const size_t stale = find(self, oldest);
    self->count -= stale;
    if (stale > 0) {
        memmove(self->beats, self->beats + stale, self->count * sizeof *self->beats);
    }
    self->room = MAX(self->room, self->count + self->count / 4 + self->run->nodes / 4 + LEAST_ROOM);
    self->beats = g_renew(pco_ticks, self->beats, self->room);
}

/* Of the beats in [from, until), the greatest distance to `before` or `after`; or else -1. */
static inline pco_ticks farthest(spread_state *self, pco_ticks from, pco_ticks until,
                                 pco_ticks before, pco_ticks after)
{
    pco_ticks distance = -1;
    const pco_ticks middle = before + (after - before + 1) / 2;
    const size_t place = find(self, CLAMP(middle, from, until));
    for (size_t i = place - (place > 0); i <= place && i < self->count; i++) {
        const pco_ticks time = self->beats[i];
        if (time >= from && time < until) {
            distance = MAX(distance, MIN(time - before, after - time));
        }
    }
    return distance;
}

static void note_course(pco_ticks *course, pco_ticks from, pco_ticks until, pco_ticks distance)
{
    for (pco_ticks period = from / PCO_PERIOD; period * PCO_PERIOD < until; period++) {
        course[period] = MAX(course[period], distance);
    }
}

/* Compares the beats in [from, until) with a node whose own came at `before` and `after`. */
static void compare(spread_state *self, uint32_t node, pco_ticks from, pco_ticks until,
                    pco_ticks before, pco_ticks after)
{
    const pco_ticks earliest = MAX(from, self->run->window_start);
    const pco_ticks distance =
        earliest < until ? farthest(self, earliest, until, before, after) : -1;
    self->largest = MAX(self->largest, distance);
    if (distance > self->largest_local) {
        self->largest_local = neighbour_beats_farthest(&self->nearby, self->run->neighbours, node,
                                                       (beat_gap){earliest, until, before, after},
                                                       self->largest_local);
    }
    if (self->run->course != NULL) {
        note_course(self->run->course, from, until,
                    earliest == from ? distance : farthest(self, from, until, before, after));
    }
    if (self->run->is_judge) {
        const pco_ticks tolerance = self->run->tolerance;
        const size_t next = find(self, MIN(until, after - tolerance + 1));
        if (next > 0 && self->beats[next - 1] >= MAX(from, before + tolerance)) {
            self->under_since =
                MAX(self->under_since, next < self->count ? self->beats[next] : until);
        }
    }
}

static void join(void *state, uint32_t node, pco_ticks time)
{
    ((spread_state *)state)->nodes[node] = running_since(time, false);
}

__attribute__((noinline)) static void count_beat(spread_state *self, uint32_t node, node_state own,
                                                 pco_ticks time)
{
    const bool is_in_window = time >= self->run->window_start && time <= self->last;
    self->window_has_beat |= is_in_window;
    if (is_in_window && self->folded == NULL) {
        if (self->nearby.count == self->nearby.room) {
            neighbour_beats_make_room(&self->nearby, self->run->nodes,
                                      oldest_needed(self, since_of(own)));
        }
        neighbour_beats_add(&self->nearby, node, time);
    }
    const bool is_new = self->count == 0 || self->beats[self->count - 1] != time;
    if (is_new && time <= self->last && self->folded == NULL) {
        if (self->count == self->room) {
            make_room(self, oldest_needed(self, since_of(own)));
        }
        self->beats[self->count++] = time;
    }
    compare(self, node, since_of(own), time, own.has_beaten ? since_of(own) : LONG_AGO, time);
}

static void beat(void *state, uint32_t node, pco_ticks time)
{
    spread_state *self = state;
    const node_state before = self->nodes[node];
    self->nodes[node] = running_since(time, true);
    if (time >= self->first) {
        count_beat(self, node, before, time);
    }
}

/* A node that never had a beat is as far from one as it has been running. */
static void leave(void *state, uint32_t node, pco_ticks time)
{
    spread_state *self = state;
    node_state *own = &self->nodes[node];
    compare(self, node, since_of(*own), time, since_of(*own), FAR_AHEAD);
    own->is_running = false;
}

static pco_ticks first_snapshot(const void *state)
{
    const spread_state *self = state;
    return self->folded == NULL ? PCO_NEVER : self->first;
}

static pco_ticks farthest_folded_neighbours(const spread_state *self)
{
    const pco_links links = self->run->listeners;
    pco_ticks largest = 0;
    for (uint32_t node = 0; node < self->run->nodes; node++) {
        const pco_ticks own = self->folded[node];
        for (uint32_t i = links.first[node]; own != PCO_NO_PHASE && i < links.first[node + 1];
             i++) {
            const pco_ticks other = self->folded[links.nodes[i]];
            largest = other == PCO_NO_PHASE ? largest : MAX(largest, arc_distance(own, other));
        }
    }
    return largest;
}

/* Followers have no beats, so their phases are compared on a circle as long as their period. */
static void snapshot(void *state, const pco_snapshot *phases)
{
    spread_state *self = state;
    const pco_ticks period = self->run->follower_period;
    const double stretch = (double)PCO_PERIOD / (double)period;
    for (uint32_t node = 0; node < phases->nodes; node++) {
        const pco_ticks offset = phases->offsets[node];
        const pco_ticks phase = pco_wrap(offset + phases->time) % period;
        self->folded[node] =
            offset == PCO_NO_PHASE ? PCO_NO_PHASE : pco_wrap((pco_ticks)((double)phase * stretch));
    }
    const arc containing = arc_containing(self->folded, phases->nodes);
    const pco_ticks distance =
        llround((double)arc_error(self->folded, phases->nodes, containing) / stretch);
    if (phases->time >= self->run->window_start) {
        self->largest = MAX(self->largest, distance);
        const pco_ticks local = distance > self->largest_local
                                    ? llround((double)farthest_folded_neighbours(self) / stretch)
                                    : 0;
        self->largest_local = MAX(self->largest_local, local);
    }
    if (self->run->course != NULL) {
        note_course(self->run->course, phases->time, phases->time + 1, distance);
    }
    if (distance >= self->run->tolerance) {
        self->under_since = phases->time + PCO_SNAPSHOT_INTERVAL;
    }
}

static double in_seconds(const spread_state *self, pco_ticks distance)
{
    return self->window_has_beat ? pco_to_periods(distance) * self->run->period_seconds
                                 : (double)NAN;
}

static double finish(void *state, const pco_measured_run *run)
{
    spread_state *self = state;
    for (uint32_t node = 0; node < run->nodes; node++) {
        if (self->nodes[node].is_running) {
            leave(self, node, run->end + 1);
        }
    }
    return in_seconds(self, self->largest);
}

double spread_between_neighbours(const void *state)
{
    const spread_state *self = state;
    return in_seconds(self, self->largest_local);
}

static pco_ticks under_since(const void *state)
{
    const spread_state *self = state;
    return self->window_has_beat && self->largest < self->run->tolerance ? self->under_since
                                                                         : PCO_NEVER;
}

const pco_measurer measure_spread = {
    PCO_DESCRIPTOR(pco_measurer),
    .name = "spread",
    .title = "Spread",
    .help = "The longest time in the window from a beat to the nearest beat of another node.",
    .unit = PCO_UNIT_SECONDS,
    .better = PCO_BETTER_LESS,
    .state_size = sizeof(spread_state),
    .node_state_size = sizeof(node_state),
    .start = start,
    .join = join,
    .beat = beat,
    .leave = leave,
    .first_snapshot = first_snapshot,
    .snapshot = snapshot,
    .finish = finish,
    .under_since = under_since,
    .release = release,
};
