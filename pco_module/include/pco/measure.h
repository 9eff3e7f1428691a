/* A measurer: it watches a run and gives one number, which becomes a field of the result. Built-in
 * measures and plug-ins use this same descriptor. A callback changes nothing but `state`. */
#ifndef PCO_MEASURE_H
#define PCO_MEASURE_H

#include "result.h"
#include "trace.h"

/* A list for each node: that of node i is nodes[first[i]] to nodes[first[i + 1] - 1]. */
typedef struct pco_links {
    const uint32_t *first;
    const uint32_t *nodes;
} pco_links;

/* The run that is measured. The host owns it until `finish`, and it may grow at its end. */
typedef struct pco_measured_run {
    uint32_t nodes; /* attackers included */
    double period_seconds;
    pco_ticks end; /* the last tick */
    pco_ticks warmup;
    pco_ticks window_start;
    pco_ticks tolerance;
    pco_ticks follower_period; /* of a rule whose nodes can keep time without beats; else 0 */
    bool is_judge;             /* the verdict goes by this measure */

    /* The graph, attackers included. Under movement it has each link that could carry a pulse. */
    pco_links listeners;  /* the nodes that hear each one, in rising order */
    pco_links neighbours; /* those, and after them the others that it hears */

    /* For the built-in measures alone: NULL, or room for the largest spread in each period, and for
     * the result of each node. */
    pco_ticks *course;
    pco_node_result *per_node;
} pco_measured_run;

/* The settled state of one tick, over the nodes that are up and legitimate. It lasts as long as
 * the callback, and may grow at its end. */
typedef struct pco_snapshot {
    uint32_t nodes;
    uint32_t legitimate; /* at least 1 */
    bool has_moved;      /* if not, the offsets are those of the previous snapshot */
    pco_ticks time;
    uint64_t count; /* 1, unless the measurer `merges_snapshots` */
    pco_ticks arc;
    pco_ticks error;
    const pco_ticks *offsets; /* for each node: its phase less `time`, wrapped, or PCO_NO_PHASE */
} pco_snapshot;

#define PCO_SNAPSHOT_INTERVAL (PCO_PERIOD / 16)

typedef struct pco_measurer {
    uint32_t abi_version;
    const char *name;  /* of its field: small letters, digits and underscores */
    const char *title; /* over a column or a figure; without one, the name */
    const char *help;  /* one sentence */
    pco_unit unit;
    pco_better better;

    /* The state has state_size + nodes * node_state_size bytes, so it can end in an array with an
     * element for each node. The host aligns it for any type, and zeroes it before each run. */
    uint32_t state_size;
    uint32_t node_state_size;

    /* The events that `event` is told of: a set of PCO_SOURCE_BIT values. */
    uint32_t sources;

    /* For speed: one snapshot may stand for `count` in a row, which have the same offsets. How they
     * are merged depends on the engine, and the value must not. Only the built-in measures are
     * tested for that, so a plug-in gets each snapshot by itself. */
    bool merges_snapshots;

    /* The value, or NaN for none. This is the only callback that a measurer must have. */
    double (*finish)(void *state, const pco_measured_run *run);

    /* Before tick 0. */
    void (*start)(void *state, const pco_measured_run *run);

    /* The events of the trace, in its order. */
    void (*event)(void *state, const pco_event *event);

    /* Each multiple of PCO_SNAPSHOT_INTERVAL at which a node is legitimate, from the warm-up on,
     * or from the tick that `first_snapshot` returns after `start`. */
    void (*snapshot)(void *state, const pco_snapshot *snapshot);
    pco_ticks (*first_snapshot)(const void *state);

    /* A node becomes legitimate; its phase reaches 2 pi, whether or not it sends; it stops. These
     * cost less than events. Within one tick a plug-in gets them in the order of the nodes, and a
     * built-in measure in no fixed order. */
    void (*join)(void *state, uint32_t node, pco_ticks time);
    void (*beat)(void *state, uint32_t node, pco_ticks time);
    void (*leave)(void *state, uint32_t node, pco_ticks time);

    /* For a judge, after `finish`: the tick since which it has been under the tolerance, or
     * PCO_NEVER if it was not under it throughout the window. */
    pco_ticks (*under_since)(const void *state);

    /* Frees what the state points to. It follows every `start`, even if the run did not finish. */
    void (*release)(void *state);
} pco_measurer;

#endif
