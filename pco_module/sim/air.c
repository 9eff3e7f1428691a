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
#include "sim/channel.h"

#include <math.h>

/* Whole numbers resolve 0.02 dB at the sensitivity, and the cap lies 129 dB above it. */
double air_power(double decibels)
{
    return fmin(floor(AIR_SENSITIVITY * exp(decibels * (G_LN10 / 10))), 0x1p51);
}

void air_reset(air *here)
{
    *here = (air){.first_lost = PCO_NEVER,
                  .lost = {here->lost.entries, 0, here->lost.room},
                  .older = here->older,
                  .older_room = here->older_room};
}

void air_clear(air *here)
{
    g_free(here->older);
    g_free(here->lost.entries);
}

static inline void disturb(air *here, air_frame *frame, double power, double capture)
{
    if (frame->delivery == AIR_NOISE || power == 0) {
        return;
    }
    frame->interference += power;
    if (power == AIR_OWN_SENDING || frame->power <= capture * frame->interference) {
        pulse_heap_push(&here->lost, frame->delivery >> 1, frame->delivery & 1);
        here->first_lost = here->lost.entries[0].time;
        frame->delivery = AIR_NOISE;
    }
}

/* Lets `frame` and the frames that it overlaps disturb each other. This also moves `newest` among
 * the older frames, to make room for `frame`, and forgets those that have ended. */
void air_overlap(air *here, pco_ticks now, air_frame *frame, double capture)
{
    if (here->older_count == here->older_room) {
        here->older_room = 2 * here->older_room + 2;
        here->older = g_renew(air_frame, here->older, here->older_room);
    }
    here->older[here->older_count++] = here->newest;
    for (uint32_t i = 0; i < here->older_count;) {
        air_frame *other = &here->older[i];
        if (other->end <= now) {
            *other = here->older[--here->older_count];
            continue;
        }
        if (other->start < frame->end && frame->start < other->end) {
            disturb(here, other, frame->power, capture);
            disturb(here, frame, other->power, capture);
        }
        i++;
    }
}

pco_ticks air_busy_until(const air *here, pco_ticks now)
{
    pco_ticks until = now;
    for (uint32_t i = 0; here->clear_at > now && i <= here->older_count; i++) {
        const air_frame *frame = i < here->older_count ? &here->older[i] : &here->newest;
        if (frame->start < now && frame->power >= AIR_SENSITIVITY) {
            until = MAX(until, frame->end);
        }
    }
    return until;
}

uint32_t air_take_lost(air *here, pco_ticks now)
{
    uint32_t count = 0;
    for (; here->first_lost <= now; count++) {
        here->to_drop[pulse_heap_pop(&here->lost)]++;
        here->first_lost = pulse_heap_time(&here->lost);
    }
    return count;
}
