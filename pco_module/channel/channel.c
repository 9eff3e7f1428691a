#include "channel/channel.h"

/* In place of a listener, for the draw that all deliveries of a pulse share. */
#define EVERY_LISTENER UINT32_MAX

channel channel_for(const pco_plan *plan, uint64_t run)
{
    return (channel){plan, random_key_for(plan->info.seed, run, PURPOSE_CHANNEL)};
}

static pco_ticks likely_bound(const pco_distribution *delay)
{
    switch (delay->shape) {
    case PCO_SHAPE_UNIFORM:
        return delay->b;
    case PCO_SHAPE_NORMAL:
        return delay->a + 4 * delay->b;
    case PCO_SHAPE_EXPONENTIAL:
        return 6 * delay->a;
    default:
        return delay->a;
    }
}

pco_ticks channel_horizon(const pco_plan *plan)
{
    const bool links_differ = plan->link_latency != NULL || plan->link_delay != NULL;
    const uint32_t links = links_differ ? (uint32_t)plan->info.links : 1;
    pco_ticks horizon = 0;
    for (uint32_t link = 0; link < links; link++) {
        const pco_ticks delay =
            likely_bound(plan->link_delay == NULL ? &plan->delay : &plan->link_delay[link]);
        horizon = MAX(horizon, channel_latency(plan, link) + MAX(delay, 0));
    }
    return MIN(horizon, plan->info.duration);
}

bool channel_is_instant(const pco_plan *plan)
{
    return plan->link_latency == NULL && plan->link_loss == NULL && plan->link_delay == NULL &&
           plan->loss == 0 && plan->delay.shape == PCO_SHAPE_FIXED && plan->delay.a <= 0;
}

static inline random_bits draw(const channel *air, uint32_t sender, uint64_t pulse_number,
                               uint32_t listener)
{
    return random_at(air->key, (uint64_t)sender << 32U | listener, pulse_number);
}

void channel_draw(const channel *air, uint32_t sender, uint64_t pulse_number, pco_ticks *delays)
{
    const pco_plan *plan = air->plan;
    const uint32_t first = plan->network->first_link[sender];
    const uint32_t end = plan->network->first_link[sender + 1];
    const bool each_delivery = plan->delay_scope == DELAY_EACH_DELIVERY;
    const random_bits shared =
        each_delivery ? (random_bits){0} : draw(air, sender, pulse_number, EVERY_LISTENER);
    for (uint32_t link = first; link < end; link++) {
        const pco_distribution *delay =
            plan->link_delay == NULL ? &plan->delay : &plan->link_delay[link];
        const pco_fraction loss = plan->link_loss == NULL ? plan->loss : plan->link_loss[link];
        const bool needs_draw = loss != 0 || (each_delivery && delay->shape != PCO_SHAPE_FIXED);
        const random_bits own =
            needs_draw ? draw(air, sender, pulse_number, plan->network->listener[link]) : shared;
        const pco_ticks drawn = random_value(delay, each_delivery ? own : shared);
        delays[link - first] = (uint32_t)own.second < loss ? CHANNEL_LOST : MAX(drawn, 0);
    }
}
