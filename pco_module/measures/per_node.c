/* How each node's beats lie among those of the others.
 *
 * A beat is the nearest one of its node from halfway since the one before to halfway to the next.
 * A sweep through time keeps the set of those nearest beats, one for each running node, and reads
 * its ends and its median at each beat. It works in batches, up to the time since which some node's
 * next beat is unknown, so it holds only a few rounds of beats however long the window is. */
#include "base/sort.h"
#include "measures/meter.h"

#include <math.h>

enum { LEAST_BATCH = 1024 };

/* A beat, or the start of a node that has had none. */
typedef struct {
    pco_ticks time;
    pco_ticks from; /* it is its node's nearest in [from, until) */
    pco_ticks until;
    uint32_t node;
    bool is_due; /* it is in the window, and has yet to be compared */
} mark;

typedef struct {
    uint32_t latest; /* the place of its newest mark */
    bool is_running;
    bool has_beaten;
    pco_ticks nearest; /* in a sweep; PCO_NEVER while it is not running */
    pco_ticks farthest;
    pco_ticks farthest_neighbour;
    uint64_t beats;
    __int128_t lateness; /* in half ticks, over those beats */
} node_state;

typedef struct {
    const pco_measured_run *run;
    GArray *marks; /* in the order of time */
    uint64_t batch;
    node_state nodes[];
} sweep_state;

/* A set of places among the marks, as a Fenwick tree. */
typedef struct {
    int32_t *sums; /* from 1 to `room`, which is a power of two */
    uint32_t room;
    int32_t count;
} place_set;

static void place_set_change(place_set *set, uint32_t place, int32_t by)
{
    set->count += by;
    for (uint32_t i = place + 1; i <= set->room; i += i & (0 - i)) {
        set->sums[i] += by;
    }
}

/* The member that has `rank` others below it. */
static uint32_t place_set_select(const place_set *set, int32_t rank)
{
    uint32_t place = 0;
    for (uint32_t step = set->room / 2; step > 0; step /= 2) {
        const int32_t sum = set->sums[place + step];
        place += sum <= rank ? step : 0;
        rank -= sum <= rank ? sum : 0;
    }
    return place;
}

static mark *mark_at(const sweep_state *self, uint32_t place)
{
    return &g_array_index(self->marks, mark, place);
}

static void compare(sweep_state *self, mark *beat, const place_set *nearest)
{
    const int32_t ranks[] = {0, (nearest->count - 1) / 2, nearest->count / 2, nearest->count - 1};
    pco_ticks late[PCO_COUNT(ranks)];
    for (uint32_t i = 0; i < PCO_COUNT(ranks); i++) {
        late[i] = beat->time - mark_at(self, place_set_select(nearest, ranks[i]))->time;
    }
    node_state *own = &self->nodes[beat->node];
    own->farthest = MAX(own->farthest, MAX(late[0], -late[3]));
    own->lateness += late[1] + late[2];
    own->beats++;
    const pco_links links = self->run->neighbours;
    for (uint32_t i = links.first[beat->node]; i < links.first[beat->node + 1]; i++) {
        const pco_ticks other = self->nodes[links.nodes[i]].nearest;
        const pco_ticks distance = other == PCO_NEVER ? 0 : ABS(beat->time - other);
        own->farthest_neighbour = MAX(own->farthest_neighbour, distance);
    }
    beat->is_due = false;
}

typedef struct {
    pco_ticks time;
    uint32_t place;
    int32_t by; /* 1 if that mark becomes the nearest, and -1 if it ceases to be */
} change;

static int in_order(const void *one, const void *other)
{
    const change *first = one;
    const change *second = other;
    return first->time != second->time ? SORT_ORDER(first->time, second->time)
                                       : first->by - second->by;
}

/* Compares the beats before `horizon`. */
static void sweep(sweep_state *self, pco_ticks horizon)
{
    const uint32_t count = self->marks->len;
    g_autoptr(GArray) changes = g_array_new(false, false, sizeof(change));
    for (uint32_t place = 0; place < count; place++) {
        const mark *each = mark_at(self, place);
        const change both[] = {{each->from, place, 1}, {each->until, place, -1}};
        if (each->from < MIN(each->until, horizon)) {
            g_array_append_vals(changes, both, each->until < horizon ? 2 : 1);
        }
    }
    g_array_sort(changes, in_order);
    for (uint32_t node = 0; node < self->run->nodes; node++) {
        self->nodes[node].nearest = PCO_NEVER;
    }
    place_set nearest = {.room = 1U << g_bit_storage(count)};
    nearest.sums = g_new0(int32_t, nearest.room + 1);
    for (uint32_t place = 0, done = 0; place < count && mark_at(self, place)->time < horizon;
         place++) {
        mark *beat = mark_at(self, place);
        for (; done < changes->len && g_array_index(changes, change, done).time <= beat->time;
             done++) {
            const change *next = &g_array_index(changes, change, done);
            const mark *changed = mark_at(self, next->place);
            place_set_change(&nearest, next->place, next->by);
            self->nodes[changed->node].nearest = next->by > 0 ? changed->time : PCO_NEVER;
        }
        if (beat->is_due) {
            compare(self, beat, &nearest);
        }
    }
    g_free(nearest.sums);
}

static void take_batch(sweep_state *self)
{
    pco_ticks horizon = PCO_NEVER;
    for (const node_state *node = self->nodes; node < self->nodes + self->run->nodes; node++) {
        horizon = node->is_running ? MIN(horizon, mark_at(self, node->latest)->time) : horizon;
    }
    if (horizon > self->run->window_start) {
        sweep(self, horizon);
    }
    uint32_t kept = 0;
    for (uint32_t place = 0; place < self->marks->len; place++) {
        const mark each = *mark_at(self, place);
        if (each.until > MAX(horizon, self->run->window_start)) {
            self->nodes[each.node].latest = kept;
            *mark_at(self, kept++) = each;
        }
    }
    g_array_set_size(self->marks, kept);
    self->batch = UINT64_C(2) * kept + self->run->nodes / 4 + LEAST_BATCH;
}

static void start(void *state, const pco_measured_run *run)
{
    sweep_state *self = state;
    self->run = run;
    self->marks = g_array_new(false, false, sizeof(mark));
    for (uint32_t node = 0; node < run->nodes; node++) {
        run->per_node[node] =
            (pco_node_result){.offset = NAN, .spread = NAN, .local_spread = NAN, .current_ma = NAN};
    }
}

static void release(void *state)
{
    g_array_unref(((sweep_state *)state)->marks);
}

static void add_mark(sweep_state *self, mark added)
{
    self->nodes[added.node].latest = self->marks->len;
    g_array_append_val(self->marks, added);
}

static void join(void *state, uint32_t node, pco_ticks time)
{
    sweep_state *self = state;
    self->run->per_node[node].is_legitimate = self->nodes[node].is_running = true;
    self->nodes[node].has_beaten = false;
    if (self->run->follower_period == 0) {
        add_mark(self, (mark){time, time, PCO_NEVER, node, false});
    }
}

static void beat(void *state, uint32_t node, pco_ticks time)
{
    sweep_state *self = state;
    const pco_measured_run *run = self->run;
    if (run->follower_period != 0) {
        return;
    }
    mark *before = mark_at(self, self->nodes[node].latest);
    if (self->nodes[node].has_beaten && before->time == time) {
        return;
    }
    before->until =
        self->nodes[node].has_beaten ? before->time + (time - before->time) / 2 + 1 : before->from;
    self->nodes[node].has_beaten = true;
    const bool is_due = time >= run->window_start && time <= run->end - PCO_HALF_PERIOD;
    add_mark(self, (mark){time, before->until, PCO_NEVER, node, is_due});
    if (self->marks->len >= self->batch) {
        take_batch(self);
    }
}

static void leave(void *state, uint32_t node, pco_ticks time)
{
    sweep_state *self = state;
    self->nodes[node].is_running = false;
    self->run->per_node[node].is_legitimate = time > self->run->window_start;
    if (self->run->follower_period == 0) {
        mark_at(self, self->nodes[node].latest)->until = time;
    }
}

static pco_ticks first_snapshot(const void *state)
{
    const pco_measured_run *run = ((const sweep_state *)state)->run;
    return run->follower_period == 0 ? PCO_NEVER : run->window_start;
}

/* Followers have no beats, so each gets those that its phase stands for: the next one, and the one
 * a period before or after it that some node's next one can be nearest to. */
static void snapshot(void *state, const pco_snapshot *phases)
{
    sweep_state *self = state;
    const pco_ticks period = self->run->follower_period;
    for (uint32_t node = 0; node < phases->nodes; node++) {
        const pco_ticks next = period - pco_wrap(phases->offsets[node] + phases->time) % period;
        const pco_ticks times[] = {next, next > period / 2 ? next - period : next + period};
        for (uint32_t i = 0; i < PCO_COUNT(times) && phases->offsets[node] != PCO_NO_PHASE; i++) {
            const pco_ticks from = times[i] - period / 2;
            add_mark(self, (mark){times[i], from, from + period, node, i == 0});
        }
    }
    G_STATIC_ASSERT(offsetof(mark, time) == 0);
    g_array_sort(self->marks, ticks_rising);
    sweep(self, period + 1);
    g_array_set_size(self->marks, 0);
}

static double finish(void *state, const pco_measured_run *run)
{
    sweep_state *self = state;
    sweep(self, PCO_NEVER);
    const double tick = pco_to_periods(1) * run->period_seconds;
    for (uint32_t node = 0; node < run->nodes; node++) {
        const node_state *own = &self->nodes[node];
        if (own->beats > 0) {
            run->per_node[node].offset = (double)own->lateness / 2 / (double)own->beats * tick;
            run->per_node[node].spread = (double)own->farthest * tick;
            run->per_node[node].local_spread = (double)own->farthest_neighbour * tick;
        }
    }
    return NAN;
}

const pco_measurer per_node_measurer = {
    PCO_DESCRIPTOR(pco_measurer),
    .name = "per_node",
    .state_size = sizeof(sweep_state),
    .node_state_size = sizeof(node_state),
    .start = start,
    .join = join,
    .beat = beat,
    .leave = leave,
    .first_snapshot = first_snapshot,
    .snapshot = snapshot,
    .finish = finish,
    .release = release,
};
