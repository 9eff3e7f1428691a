/* The frames on the air at one listener, and which of them collide.
 *
 * When a frame is sent, it is entered at each listener with its start, end and power there. It adds
 * its power to the interference of each frame that it overlaps, and they add theirs to its own. A
 * frame is lost once it is no longer `capture` times as strong as its interference. Its fate is
 * certain by its end, because every frame that overlaps it has been sent by then.
 *
 * The engine still carries the pulse of a lost frame. The listener keeps a heap of the ticks at
 * which such pulses will arrive, and drops that many of the pulses of each tick. Pulses are
 * identical, so it does not matter which ones it drops. */
#ifndef PCO_SIM_AIR_H
#define PCO_SIM_AIR_H

#include "base/system.h"
#include "sim/pulse_heap.h"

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

/* A frame that overlaps no other touches only the first cache line of this struct. */
typedef struct {
    _Alignas(CACHE_LINE) air_frame newest;
    pco_ticks clear_at;   /* all frames have ended by then */
    pco_ticks first_lost; /* the earliest in `lost`, or PCO_NEVER */
    uint32_t to_drop[2];  /* of this instant's pulses: the attackers', and the legitimate */

    pulse_heap lost;  /* the deliveries of lost frames */
    air_frame *older; /* the earlier frames; some may have ended */
    uint32_t older_count;
    uint32_t older_room;
} air;

/* The tick at which a pulse arrives and the kind of its sender, as one number. */
static inline int64_t air_delivery(pco_ticks time, bool is_legitimate)
{
    return 2 * time + is_legitimate;
}

/* Converts decibels above the sensitivity to a power. */
double air_power(double decibels);

/* Before its first reset, `here` must be all zero. */
void air_reset(air *here);
void air_clear(air *here);

void air_overlap(air *here, pco_ticks now, air_frame *frame, double capture);

/* Enters a frame that is sent at `now`. `capture` is a ratio of powers. */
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

/* How many pulses that arrive at `now` were lost. Later calls in the same instant return 0. */
static inline uint32_t air_collisions(air *here, pco_ticks now)
{
    return here->first_lost <= now ? air_take_lost(here, now) : 0;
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
