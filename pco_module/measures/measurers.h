/* The measurers of a run, each with its state. */
#ifndef PCO_MEASURES_MEASURERS_H
#define PCO_MEASURES_MEASURERS_H

#include "base/callback.h"
#include "measures/fields.h"
#include "measures/observers.h"
#include "measures/phase_table.h"

typedef struct {
    const pco_measurer *measurer;
    const pco_field *field;
    const char *owner; /* for the message if it crashes; NULL if it is built in */
    void *state;
    pco_measured_run run;
    pco_ticks first_snapshot;
    uint64_t arcs_seen; /* the phase table's count at its latest snapshot */
} measuring;

/* Runs one of a measurer's callbacks on its state, if it has that one. */
#define MEASURING_CALL(each, callback, ...)                                                        \
    do {                                                                                           \
        if ((each)->measurer->callback != NULL) {                                                  \
            const callback_site outer_ = (each)->owner == NULL                                     \
                                             ? (callback_site){0}                                  \
                                             : callback_enter((each)->owner, #callback);           \
            (each)->measurer->callback((each)->state, __VA_ARGS__);                                \
            if ((each)->owner != NULL) {                                                           \
                callback_leave(outer_);                                                            \
            }                                                                                      \
        }                                                                                          \
    } while (0)

typedef struct {
    void (*beat)(void *state, uint32_t node, pco_ticks time);
    void *state;
    const char *node_states; /* for meter_prefetch_beat */
    size_t node_state_size;
} beat_call;

typedef struct {
    measuring *all;
    measuring *end;
    beat_call *beats; /* for those that take them, and then one that is NULL */
    pco_ticks due;    /* the tick of the next snapshot */
} measurer_set;

/* Starts those of `fields` on a set that is empty. `judge` names one, or is NULL. Those that take
 * events join `watchers`. */
void measurers_start(measurer_set *set, const pco_fields *fields, const pco_measured_run *run,
                     const char *judge, observers *watchers);

/* Leaves the set empty. */
void measurers_clear(measurer_set *set);

static inline void measurers_beat(const measurer_set *set, uint32_t node, pco_ticks time)
{
    for (const beat_call *call = set->beats; call->beat != NULL; call++) {
        call->beat(call->state, node, time);
    }
}

/* Shows them the snapshot that is due. No node moves before `until`, so without drift it stands
 * for all the snapshots up to then. */
void measurers_snapshot(measurer_set *set, phase_table *phases, pco_ticks until);

/* Fills in their fields. If one is the judge, it sets `under_since`. */
void measurers_finish(const measurer_set *set, pco_result *result, pco_ticks *under_since);

#endif
