/* What happens to a pulse on each link: latency, delay and loss; and with a radio model, distance,
 * fading, a sleeping listener and collisions. */
#ifndef PCO_SIM_CHANNEL_H
#define PCO_SIM_CHANNEL_H

#include "base/random.h"
#include "scenario/plan.h"
#include "sim/air.h"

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
