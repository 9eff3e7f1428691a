/* What happens to a pulse on each link: latency, delay and loss. */
#ifndef PCO_SIM_CHANNEL_H
#define PCO_SIM_CHANNEL_H

#include "base/random.h"
#include "scenario/plan.h"

/* In place of the delay of a delivery that is lost. */
#define CHANNEL_LOST INT64_C(-1)

typedef struct {
    const pco_plan *plan;
    random_key key;
} channel;

channel channel_for(const pco_plan *plan, uint64_t run);

/* Whether every pulse reaches every listener in the instant it is sent. */
bool channel_is_instant(const pco_plan *plan);

/* The latency plus delay that all but a vanishing share of deliveries stay within. */
pco_ticks channel_horizon(const pco_plan *plan);

/* Fills in a delay, or CHANNEL_LOST, for each link of the sender. Latency comes on top. */
void channel_draw(const channel *medium, uint32_t sender, uint64_t pulse_number, pco_ticks *delays);

static inline pco_ticks channel_latency(const pco_plan *plan, uint32_t link)
{
    return plan->link_latency == NULL ? 0 : plan->link_latency[link];
}

#endif
