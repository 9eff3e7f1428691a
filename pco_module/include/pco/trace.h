/* Trace sources: what observers see of a run. The library owns these structs for the length of a
 * callback, and they may grow at their ends. */
#ifndef PCO_TRACE_H
#define PCO_TRACE_H

#include "rule.h"

PCO_BEGIN_DECLS

typedef enum pco_source {
    PCO_SOURCE_FIRE,
    PCO_SOURCE_ATTACK,
    PCO_SOURCE_JUMP,
    PCO_SOURCE_IGNORE,
    PCO_SOURCE_ALARM,
    PCO_SOURCE_START,
    PCO_SOURCE_STOP,
    PCO_SOURCE_MOVE,
    PCO_SOURCE_SEND,
    PCO_SOURCE_COLLIDE
} pco_source;

#define PCO_SOURCE_BIT(source) (UINT32_C(1) << (uint32_t)(source))
#define PCO_ALL_SOURCES UINT32_MAX

/* In place of the phase of an attacker, or of a node that is down. */
#define PCO_NO_PHASE INT64_C(-1)

/* Events arrive sorted by time, then node, then that node's own order. */
typedef struct pco_event {
    pco_ticks time;
    uint32_t node;
    pco_source source;
    pco_ticks phase_before;
    pco_ticks phase;
    const char *reason;   /* a string constant, or NULL */
    bool is_top;          /* the phase had reached 2 pi, whether or not the node sent */
    uint32_t tally_count; /* for a jump or an ignored pulse: the counts behind the decision */
    pco_tally tallies[PCO_MAX_TALLIES];
} pco_event;

/* The settled state of one tick, over the nodes that are up and legitimate. */
typedef struct pco_sample {
    pco_ticks time;
    uint32_t legitimate; /* how many there are; with none, the measures are 0 */
    pco_ticks arc;
    pco_ticks error;
    pco_ticks peak_arc;      /* with PCO_SAMPLE_PEAK: the largest arc since the previous sample */
    const pco_ticks *phases; /* with PCO_SAMPLE_PHASES: one for each node */
} pco_sample;

typedef enum pco_sample_extra {
    PCO_SAMPLE_PEAK = 1,
    PCO_SAMPLE_PHASES = 2,
    PCO_SAMPLE_MOVES = 4 /* also sample every instant in which a phase moved */
} pco_sample_extra;

/* A callback returns true to go on, or false to end the run with PCO_STOPPED. */
typedef bool (*pco_event_callback)(const pco_event *event, void *user);
typedef bool (*pco_sample_callback)(const pco_sample *sample, void *user);
typedef bool (*pco_progress_callback)(double share_done, void *user);

/* Both return NULL past the last source. */
PCO_API const char *pco_source_name(pco_source source);
PCO_API const char *pco_source_help(pco_source source);

/* The reason as a trace file has it, with the count of the test that failed. Acts as snprintf. */
PCO_API size_t pco_event_reason(const pco_event *event, char *text, size_t size);

PCO_END_DECLS

#endif
