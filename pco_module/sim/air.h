/* The frames on the air at each listener, and which of them collide.
 *
 * A frame is entered when it is sent, and its fate is known once it has ended, as every frame that
 * overlaps it was sent before then. Pulses are alike, so a listener needs to know only how many of
 * those that reach it in an instant were lost. Nothing here depends on the order within an instant.
 */
#ifndef PCO_SIM_AIR_H
#define PCO_SIM_AIR_H

#include "base/memory.h"

#include <pco/ticks.h>

/* The power of the weakest frame that is heard. */
#define AIR_SENSITIVITY 256.0

/* In place of a power: the listener's own sending, which no frame survives. */
#define AIR_OWN_SENDING (-1.0)

/* In place of a delivery: the frame only disturbs others. */
#define AIR_NOISE INT64_C(-1)

typedef struct {
    pco_ticks start;
    pco_ticks end;       /* the first tick after it */
    int64_t delivery;    /* see air_delivery; AIR_NOISE once it is lost */
    double power;        /* a whole number, so that sums are exact in any order */
    double interference; /* the sum of the frames that overlap it */
} air_frame;

/* What one node's antenna sees. A frame that meets no other reads only the first cache line. */
typedef struct {
    _Alignas(CACHE_LINE) air_frame newest;
    pco_ticks clear_at;  /* all frames have ended by then */
    int64_t first_lost;  /* the earliest in `lost`, or PCO_NEVER */
    uint32_t to_drop[2]; /* of the pulses that arrive now: from attackers, and legitimate ones */

    air_frame *older; /* among them, all that have not ended */
    int64_t *lost;    /* a heap of the deliveries of lost frames */
    uint32_t older_count;
    uint32_t older_room;
    uint32_t lost_count;
    uint32_t lost_room;
} air;

static inline int64_t air_delivery(pco_ticks time, bool is_legitimate)
{
    return 2 * time + is_legitimate;
}

/* From decibels above the sensitivity. */
double air_power(double decibels);

/* `here` is all zero at first. */
void air_reset(air *here);
void air_clear(air *here);

void air_overlap(air *here, pco_ticks now, air_frame *frame, double capture);

/* A frame survives if it is more than `capture` times as strong as all that overlap it. */
static inline void air_add(air *here, pco_ticks now, air_frame added, double capture)
{
    if (here->clear_at > now) {
        air_frame disturbed = added;
        air_overlap(here, now, &disturbed, capture);
        added.delivery = disturbed.delivery;
        added.interference = disturbed.interference;
    }
    here->newest = added;
    here->clear_at = added.end > here->clear_at ? added.end : here->clear_at;
}

/* When the frames that began before `now` end; `now` if the channel is clear. */
pco_ticks air_busy_until(const air *here, pco_ticks now);

uint32_t air_take_lost(air *here, pco_ticks now);

/* How many of the pulses that arrive at `now` were lost. Only the first call of an instant tells.
 */
static inline uint32_t air_collisions(air *here, pco_ticks now)
{
    return here->first_lost <= air_delivery(now, true) ? air_take_lost(here, now) : 0;
}

/* After air_collisions: how many of these pulses are heard. */
static inline uint32_t air_survivors(air *here, uint32_t pulses, bool is_legitimate)
{
    uint32_t *to_drop = &here->to_drop[is_legitimate];
    const uint32_t dropped = pulses < *to_drop ? pulses : *to_drop;
    *to_drop -= dropped;
    return pulses - dropped;
}

#endif
