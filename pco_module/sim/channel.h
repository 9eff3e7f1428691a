/* What happens to a pulse on each link: latency, delay and loss; and with a radio model, distance,
 * fading, a sleeping listener and collisions. */
#ifndef PCO_SIM_CHANNEL_H
#define PCO_SIM_CHANNEL_H

#include "base/random.h"
#include "base/system.h"
#include "scenario/plan.h"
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

/* In place of the delay of a delivery that is lost. */
#define CHANNEL_LOST INT64_C(-1)

/* A node's newest frame. */
typedef struct {
    pco_ticks start;
    pco_ticks hold; /* how long listeners keep it from their rules */
    bool is_legitimate;
} sent_frame;

/* A node listens for `length` from `opens_at`, and so in every period. 0 means always. */
typedef struct {
    pco_ticks opens_at;
    pco_ticks length;
} listening_window;

/* A frame meets the window that held before its instant, so the engine's order does not show. */
typedef struct {
    listening_window before;
    listening_window after;
    pco_ticks changed_at;
} listening_schedule;

/* `link_power` has an entry for each link, the other arrays for each node. Unused ones are NULL. */
typedef struct {
    const pco_plan *plan;
    random_key key;
    random_key fading_key;
    double capture; /* as a ratio of powers */
    sent_frame *frames;
    air *air;
    listening_schedule *schedules;
    movement_leg *legs;
    double *link_power; /* from air_power; NULL if the power changes from frame to frame */
} channel;

void channel_init(channel *medium, const pco_plan *plan);
void channel_clear(channel *medium);
void channel_reset(channel *medium, uint64_t run);

/* When a pulse reaches its listeners. */
typedef enum {
    TIMING_INSTANT, /* all listeners hear it in the instant in which it is sent */
    TIMING_COMMON,  /* all hear it together, after channel_draw_common's delay */
    TIMING_EACH_LINK
} channel_timing;

channel_timing channel_timing_of(const pco_plan *plan);

/* The time from sending to hearing that all but a vanishing share of deliveries stay within. */
pco_ticks channel_horizon(const pco_plan *plan);

/* The node loses each frame that overlaps that time. */
void channel_deafen(channel *medium, uint32_t node, pco_ticks now, pco_ticks until);

/* The node's frame goes on the air, and it hears nothing until `deaf` after its end. */
void channel_send(channel *medium, uint32_t sender, sent_frame frame, pco_ticks deaf);

void channel_set_window(channel *medium, uint32_t node, pco_ticks now, listening_window window);

/* Draws a delay, or CHANNEL_LOST, for each link of the sender; the link's latency is not included.
 * Call it once for each pulse, in the instant in which the pulse is sent. */
void channel_draw(channel *medium, uint32_t sender, uint64_t pulse_number, pco_ticks *delays);

/* In place of channel_draw, under TIMING_COMMON. It includes the latency. */
pco_ticks channel_draw_common(const channel *medium, uint32_t sender, uint64_t pulse_number);

static inline pco_ticks channel_latency(const pco_plan *plan, uint32_t link)
{
    return plan->link_latency == NULL ? 0 : plan->link_latency[link];
}

#endif
