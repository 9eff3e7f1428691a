/* The guard against runs that would not end. There are two kinds.
 *
 * In a storm, pulses set each other off without pause. Its sign is a node that sends too many
 * pulses within a short span, or a network that sends too many within a period. The run then ends
 * early, and the storm is its result. The other kind is a callback that asks again and again to be
 * run almost at once. That is a fault of the rule or the attacker, so the run fails with a message
 * that names the callback.
 *
 * The guard counts events in simulated time, and acts only when an instant closes. Therefore every
 * engine and every machine stops at the same tick. */
#include "base/callback.h"
#include "base/error.h"
#include "sim/state.h"

enum { STORM_SENDS = 64, SENDS_A_PERIOD = 16 };

static const pco_ticks SHORTEST_STORM_SPAN = PCO_PERIOD / 256;

static pco_ticks shortest_period(const pco_plan *plan)
{
    pco_ticks period = PCO_PERIOD;
    for (uint32_t i = 0; i < plan->profile_count; i++) {
        period = plan->profiles[i].period > 0 ? MIN(period, plan->profiles[i].period) : period;
    }
    return period;
}

/* Under a long delay a storm grows slowly, and its pulses in flight would fill the memory before
 * any node sent fast enough. So the span grows with the delay. */
void runaway_reset(runaway_watch *watch, const pco_plan *plan)
{
    const pco_ticks horizon = channel_horizon(plan);
    const pco_ticks period = shortest_period(plan);
    watch->storm_span = MAX(SHORTEST_STORM_SPAN, horizon / 4);
    watch->storm_sends = STORM_SENDS + SENDS_A_PERIOD * (uint64_t)(watch->storm_span / period);
    const pco_ticks span = MAX(period, MAX(horizon, watch->storm_span));
    const double allowed = (double)span / (double)period * STORM_SENDS * plan->info.nodes;
    watch->flood = (flood_count){span, .allowed = (uint64_t)MIN(allowed, 0x1p62)};
    watch->most_sends = 0;
    watch->is_suspected = false;
    watch->failed_node = UINT32_MAX;
    watch->failure.status = PCO_OK;
}

void flood_advance(flood_count *flood, pco_ticks now)
{
    flood->attacks_before = now - flood->until < flood->span ? flood->attacks : 0;
    flood->until = now - now % flood->span + flood->span;
    flood->sends = flood->attacks = 0;
}

/* The node with the lowest number is blamed, so that the engine's order does not show. */
void runaway_fail(runaway_watch *watch, uint32_t node, const void *descriptor, const char *format,
                  ...)
{
    if (node < watch->failed_node) {
        va_list arguments;
        va_start(arguments, format);
        g_autofree char *message = g_strdup_vprintf(format, arguments);
        va_end(arguments);
        watch->failed_node = node;
        watch->is_suspected = true;
        error_set(&watch->failure, PCO_FAILED, "%s", message);
        watch->failure.owner = descriptor;
    }
}

void runaway_blame(runaway_watch *watch, uint32_t node, const void *descriptor, const char *kind,
                   const char *name, const char *callback)
{
    const char *owner = callback_owner_of(descriptor);
    g_autofree char *built_in = g_strdup_printf("the %s '%s'", kind, name);
    runaway_fail(watch, node, descriptor,
                 "%s would keep the run from ending: its callback '%s' asks again and again to run "
                 "almost at once. A time that is not in the future means the next tick, and "
                 "PCO_NEVER means none",
                 owner != NULL ? owner : built_in, callback);
}

/* A jammer can make a node fire at each attack pulse. That is no storm, so it raises the limit. */
bool runaway_confirm(runaway_watch *watch, uint32_t nodes)
{
    const flood_count *flood = &watch->flood;
    const uint64_t attacks = flood->attacks + flood->attacks_before;
    const bool is_storm = watch->most_sends > watch->storm_sends + attacks ||
                          flood->sends > flood->allowed + attacks * nodes;
    watch->most_sends = 0;
    watch->is_suspected = false;
    return is_storm || watch->failure.status != PCO_OK;
}
