/* A plan: a scenario after every check, with its network built and its values in ticks.
 * It never changes, and threads may share it. It does not need its scenario any more.
 * Where the network, the attackers or the phases are random, it describes the scenario's `run`. */
#ifndef PCO_PLAN_H
#define PCO_PLAN_H

#include "scenario.h"

PCO_BEGIN_DECLS

typedef struct pco_plan pco_plan;

/* The library owns these structs, and they may grow at their ends. */
typedef struct pco_plan_info {
    uint32_t nodes;     /* N, attackers included */
    uint32_t attackers; /* those that turn attacker later included */
    uint32_t degree;    /* d: the least min(in-degree, out-degree) */
    uint32_t greatest_degree;
    uint64_t links; /* directed */
    uint64_t seed;
    uint64_t run;
    double period_seconds;
    pco_ticks duration; /* the last tick of the run */
    pco_ticks warmup;
    pco_ticks window;
    pco_ticks tolerance;
    pco_ticks period_tolerance;
    bool has_positions;
    bool is_ideal; /* perfect links and clocks: no latency, delay, loss, drift or radio setting */
    bool uses_seconds; /* the user gave the period, a delay, latency, drift or tolerance in real
                          time */
    const pco_fields *fields;  /* of its results */
    const char *judge;         /* the field that the verdict goes by, or NULL for the arc */
    pco_ticks rule_period;     /* of a synchronized network; of the first rule, if nodes differ */
    pco_ticks follower_period; /* of a rule whose nodes can keep time without beats; else 0 */
    const char *platform;      /* the network's file or generator; NULL for one built in memory */
    const char *read_as;       /* such as "an edge list" or "the generator grid"; likewise NULL */
    uint64_t one_way_links;    /* those with no link back */
    bool has_movement;         /* the links and degrees are then those at the start */
} pco_plan_info;

typedef struct pco_node_info {
    const char *name;
    const pco_rule *rule;       /* NULL for a node that attacks from the start */
    const pco_rule *gate;       /* the rule in front of it, or NULL */
    const pco_attacker *attack; /* NULL for a node that never attacks */
    uint32_t in_degree;
    uint32_t out_degree;
    const uint32_t *listeners; /* the out_degree nodes that hear it, in rising order */
    pco_ticks phase;           /* at its start */
    int64_t drift_ppb;
    double position[3]; /* in metres; NaN when it has none */
} pco_node_info;

PCO_API pco_status pco_plan_new(const pco_scenario *scenario, pco_plan **plan, pco_error *error);
PCO_API void pco_plan_free(pco_plan *plan);

PCO_API const pco_plan_info *pco_plan_describe(const pco_plan *plan);

/* Fills in the first `size` bytes of `info`; pass sizeof *info. False past the last node. */
PCO_API bool pco_plan_node(const pco_plan *plan, uint32_t node, pco_node_info *info, size_t size);

/* Counts from 0, and returns NULL past the last. */
PCO_API const char *pco_plan_warning(const pco_plan *plan, uint32_t index);

PCO_END_DECLS

#endif
