/* What a report keeps of a run. Its size has a bound that does not grow with the run's length.
 *
 * Slices cover the whole run and every node, and keep the extremes of each measure.
 * Stretches cover a few periods and a few followed nodes, in full detail. */
#ifndef PCO_PRESENT_RUN_RECORDING_H
#define PCO_PRESENT_RUN_RECORDING_H

#include "present/text.h"

#include <pco/simulation.h>

enum {
    RECORDING_MAX_STRETCHES = 2,
    RECORDING_MAX_TRACKS = 64,
    RECORDING_MAX_OUTCOMES = 8,
    OUTCOME_USED = 0 /* the other outcomes are reasons to ignore a pulse */
};

#define RECORDING_NO_NODE UINT32_MAX

/* NaN while empty. */
typedef struct {
    double least;
    double greatest;
} extent;

typedef struct {
    extent arc;           /* radians */
    extent neighbour_arc; /* over the listeners of the featured attacker */
    extent interval;      /* periods */
    pco_ticks attack;     /* the time of its first attack pulse, or PCO_NEVER */
    pco_ticks featured_attack;
} slice;

typedef struct {
    pco_ticks start;
    pco_ticks end;
    GArray *arcs;         /* pco_ticks, one for each frame; PCO_NO_PHASE with no node up */
    GArray *phases;       /* pco_ticks, frame by frame, one for each track */
    uint32_t most_pulses; /* for one track */
} stretch;

typedef struct {
    pco_event event; /* its strings are gone: see the indexes below */
    uint8_t outcome;
    uint8_t tests[PCO_MAX_TALLIES];
} heard_pulse;

typedef struct {
    pco_ticks time;
    uint64_t number; /* among all the pulses of its sender */
    uint32_t track;
} attack_pulse;

/* A followed node. */
typedef struct {
    uint32_t node;
    GArray *firings; /* pco_ticks */
    uint64_t sent;
    pco_ticks last_attack; /* that was kept */
    GArray *pulses;        /* heard_pulse; NULL if this node's are not kept */
    uint32_t pulses_in[RECORDING_MAX_STRETCHES];
} track;

typedef struct {
    uint64_t outcomes[RECORDING_MAX_OUTCOMES];
    pco_ticks last_firing; /* PCO_NEVER before the first */
    uint32_t track;        /* or RECORDING_NO_NODE */
} node_count;

typedef struct {
    const pco_plan *plan;
    const pco_plan_info *info;
    const pco_simulation *simulation;
    user_units units;

    pco_ticks end; /* of what was seen: a storm ends a run early */
    pco_ticks frame_interval;
    pco_ticks slice_width;
    uint32_t slice_count;
    slice *slices;

    uint32_t stretch_count;
    stretch stretches[RECORDING_MAX_STRETCHES];
    uint32_t track_count;
    track tracks[RECORDING_MAX_TRACKS];
    GArray *attacks;     /* attack_pulse: every figure and the player show these */
    pco_ticks least_gap; /* between two pulses of one node that are both kept */
    bool has_merged_times;
    bool has_dropped_pulses;

    node_count *counts;
    GPtrArray *outcomes;                     /* their names */
    uint64_t totals[RECORDING_MAX_OUTCOMES]; /* over all nodes */

    uint32_t featured; /* the first attacker that an oscillator hears, or RECORDING_NO_NODE */
    pco_node_info featured_info;
    bool sees_every_move; /* otherwise its listeners' arc is read once a frame */
} recording;

/* Records the run that `simulation`, made from `plan`, is about to make. */
recording *recording_new(const pco_plan *plan, pco_simulation *simulation);
void recording_free(recording *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(recording, recording_free)

/* Runs the plan on the native engine, and records it; `simulation` is then NULL. */
pco_status recording_make(const pco_plan *plan, recording **made, pco_error *error);

#endif
