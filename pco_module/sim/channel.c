#include "sim/channel.h"

#include <pco/rule.h>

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

/* The pulse's own draw seeds a cheaper one for each listener. */
static random_bits draw_for(random_bits pulse, uint32_t listener)
{
    return (random_bits){pco_random_bits(pulse.first, listener),
                         pco_random_bits(pulse.second, listener)};
}

static inline pco_ticks draw_delay(const pco_distribution *delay, random_bits bits)
{
    const pco_ticks drawn = random_value(delay, bits);
    return MAX(drawn, 0);
}

static void draw_delays(const pco_plan *plan, uint32_t first, uint32_t count, random_bits pulse,
                        pco_ticks *delays)
{
    const uint32_t *listeners = plan->network->listener + first;
    const pco_distribution common = plan->delay;
    const bool each_delivery = plan->delay_scope == DELAY_EACH_DELIVERY;
    if (plan->link_delay != NULL) {
        for (uint32_t i = 0; i < count; i++) {
            delays[i] = draw_delay(&plan->link_delay[first + i],
                                   each_delivery ? draw_for(pulse, listeners[i]) : pulse);
        }
    } else if (!each_delivery || common.shape == PCO_SHAPE_FIXED) {
        const pco_ticks delay = draw_delay(&common, pulse);
        for (uint32_t i = 0; i < count; i++) {
            delays[i] = delay;
        }
    } else {
        for (uint32_t i = 0; i < count; i++) {
            delays[i] = draw_delay(&common, draw_for(pulse, listeners[i]));
        }
    }
}

void channel_draw(const channel *medium, uint32_t sender, uint64_t pulse_number, pco_ticks *delays)
{
    const pco_plan *plan = medium->plan;
    const uint32_t first = plan->network->first_link[sender];
    const uint32_t count = plan->network->first_link[sender + 1] - first;
    const uint32_t *listeners = plan->network->listener + first;
    const random_bits pulse = random_at(medium->key, sender, pulse_number);
    draw_delays(plan, first, count, pulse, delays);
    for (uint32_t i = 0; (plan->loss != 0 || plan->link_loss != NULL) && i < count; i++) {
        const pco_fraction loss = plan->link_loss == NULL ? plan->loss : plan->link_loss[first + i];
        delays[i] =
            (uint32_t)draw_for(pulse, listeners[i]).second < loss ? CHANNEL_LOST : delays[i];
    }
}
