/* The measures of a run and its verdict. The simulator tells the meter what each node did, between
 * meter_open and meter_close for each instant. The meter only watches, and never changes a run. */
#ifndef PCO_MEASURES_METER_H
#define PCO_MEASURES_METER_H

#include "measures/arc_watch.h"
#include "measures/fields.h"

#include <glib.h>
#include <pco/plan.h>
#include <pco/result.h>
#include <pco/ticks.h>
#include <pco/trace.h>
#include <stdio.h>

typedef struct {
    uint32_t sources;
    pco_event_callback callback;
    void *user;
} event_observer;

typedef struct {
    pco_ticks interval;
    uint32_t extras;
    pco_sample_callback callback;
    void *user;
} sample_observer;

typedef struct {
    GArray *events;  /* of event_observer */
    GArray *samples; /* of sample_observer */
    pco_progress_callback progress;
    void *progress_user;
    pco_ticks *course;         /* as in pco_measured_run; only the native engine fills it in */
    pco_node_result *per_node; /* likewise, but both engines fill it in */
} observers;

void observers_init(observers *watchers);
void observers_clear(observers *watchers);
void observers_copy(observers *copy, const observers *watchers);

/* The trace sources that anyone observes. */
uint32_t observers_sources(const observers *watchers);

/* Returns false if one of them asks to stop. */
bool observers_tell(const observers *watchers, const pco_event *event);

typedef struct {
    FILE *file;
    const char *const *names;
    double period_seconds;
    int decimals;
    int failure; /* the errno of a failed write, or 0 */
} trace_file;

/* Writes the header. */
trace_file trace_file_begin(FILE *file, const char *const *names, double period_seconds);

/* A pco_event_callback; `trace` is the trace_file. */
bool trace_file_write(const pco_event *event, void *trace);

typedef struct {
    pco_ticks *started; /* for each node; PCO_NEVER before its first beat in the window */
    pco_ticks window_start;
    pco_ticks longest_period; /* among the rules of the nodes so far */
    pco_ticks quiet_since;    /* the latest beat of any node */
    pco_ticks follower_period;
    pco_ticks round_start, round_before; /* the first beats of the two latest rounds */
    uint64_t count;
    __uint128_t length;     /* of all cycles together */
    __uint128_t own_length; /* the same, had each lasted its rule's period */
    pco_ticks worst;        /* the most by which one cycle missed that period */
} cycle_lengths;

void cycles_reset(cycle_lengths *watch, pco_ticks window_start, pco_ticks follower_period);

/* `period` is that of the node's rule. Beats before the window need not be told. */
void cycles_join(cycle_lengths *watch, uint32_t node, pco_ticks time, pco_ticks period);
void cycles_beat(cycle_lengths *watch, uint32_t node, pco_ticks time, pco_ticks period);
void cycles_end_silence(cycle_lengths *watch, pco_ticks time); /* call it at the end of the run */

/* The mean length over T, or NaN. */
double cycles_ratio(const cycle_lengths *watch);

/* How far the nodes are from their rule's period. If they are in step, every cycle counts, so that
 * a long one cannot make up for a short one. Nodes that are out of step pull each other to and fro,
 * so only their mean cycle counts, less what their `spread` within the `window` explains. */
pco_ticks cycles_deviation(const cycle_lengths *watch, bool is_in_step, pco_ticks spread,
                           pco_ticks window);

/* The field local_spread, from the state of the measurer `spread` once it has finished. */
double spread_between_neighbours(const void *state);

/* It has no field, and runs only where there is room for `per_node`. The host adds each node's
 * degree and current. */
extern const pco_measurer per_node_measurer;

/* A measurer of the run, with its state. */
typedef struct {
    const pco_measurer *measurer;
    const pco_field *field; /* or NULL */
    const char *owner;      /* for the message if it crashes; NULL if it is built in */
    void *state;
    size_t state_size;
    GArray
        *news; /* for a plug-in: the joins, beats and leaves of one tick that it has yet to get */
    pco_ticks news_time;
    pco_measured_run run;
    pco_ticks first_snapshot;
    uint64_t arcs_seen; /* the phase table's count at its latest snapshot */
} measuring;

typedef struct {
    void (*beat)(void *state, uint32_t node, pco_ticks time);
    void *state;
    const char *node_states; /* for meter_prefetch_beat */
    size_t node_state_size;
} beat_call;

/* Serves one observer of samples. */
typedef struct {
    sample_observer observer;
    pco_ticks due;
    pco_ticks next_regular; /* the next multiple of the interval */
    peak_watch watch;
} sampler;

typedef struct {
    cycle_lengths cycles;
    phase_table phases;
    sync_watch sync;
    pco_ticks due; /* the first tick that something waits to read */
    const pco_plan_info *info;
    pco_links listeners, neighbours; /* as in pco_measured_run; the host sets and owns them */
    pco_ticks last_upset; /* the host notes each join, restart and turn here; 0 is none */
    pco_ticks window_due; /* PCO_NEVER once the window is open */
    peak_watch window;
    GArray *starts; /* the clocks of the nodes that start or change rate in the open instant */

    measuring *measurers;
    measuring *measurers_end;
    beat_call *beats; /* for the measurers that take them, and then one that is NULL */
    pco_ticks snapshot_due;
    observers watchers; /* for the host to tell: the caller's, and the measurers that take events */
    sampler *samplers;
    pco_ticks *sampled_phases; /* room for those of a sample, once an observer wants them */
    uint32_t sampler_count;
    bool samplers_follow_moves;
    bool window_has_data;
    bool is_stopped; /* an observer asked to stop */
} meter;

void meter_init(meter *self, uint32_t nodes);
void meter_clear(meter *self);

/* `info` must last until the run is finished. */
void meter_reset(meter *self, const pco_plan_info *info, const observers *watchers);

/* A node becomes legitimate. `period` is the synchronized period of its rule. */
void meter_start(meter *self, uint32_t node, local_clock clock, pco_ticks period);

/* The node's clock changes rate. Note its offset in the same instant, even if that stays. */
void meter_set_clock(meter *self, uint32_t node, local_clock clock);

/* The node's offset changes. Returns true if the move cannot change a measure, and is done with. */
static inline bool meter_try_move(meter *self, uint32_t node, pco_ticks offset)
{
    phase_table *phases = &self->phases;
    if (G_UNLIKELY(!phase_table_is_free_at(phases, offset) || node == phases->unfree[0] ||
                   node == phases->unfree[1])) {
        return false;
    }
    phase_table_slide(phases, node, offset);
    return true;
}

/* For a move for which meter_try_move returned false. */
void meter_move(meter *self, uint32_t node, pco_ticks offset);

/* The node's phase reached 2 pi, whether or not it sent. */
static inline void meter_beat(meter *self, uint32_t node, pco_ticks time, pco_ticks period)
{
    if (time >= self->cycles.window_start) {
        cycles_beat(&self->cycles, node, time, period);
    }
    for (const beat_call *call = self->beats; call->beat != NULL; call++) {
        call->beat(call->state, node, time);
    }
}

/* A hint that the node will beat soon after `time`. */
G_ALWAYS_INLINE static inline void meter_prefetch_beat(const meter *self, size_t node,
                                                       pco_ticks time)
{
    if (time >= self->cycles.window_start) {
        __builtin_prefetch(&self->cycles.started[node]);
    }
    for (const beat_call *call = self->beats; call->beat != NULL; call++) {
        __builtin_prefetch(call->node_states + node * call->node_state_size);
    }
}

/* The node crashed, or turned attacker. */
void meter_stop(meter *self, uint32_t node, pco_ticks time);

void meter_read_before(meter *self, pco_ticks time);
void meter_take_moves(meter *self, pco_ticks time);

/* An instant opens, so every earlier tick is settled. */
static inline void meter_open(meter *self, pco_ticks time)
{
    if (self->due < time) {
        meter_read_before(self, time);
    }
}

/* The instant is settled. */
static inline void meter_close(meter *self, pco_ticks time)
{
    if (self->phases.move_count > 0) {
        meter_take_moves(self, time);
    }
}

/* Fills in the verdict and the measures; the counts are the host's. A run that ends before its
 * last tick has no measures, and is not synchronized. */
void meter_finish(meter *self, pco_ticks time, pco_result *result);

#endif
