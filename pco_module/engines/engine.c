#include "engines/engine.h"

#include "base/error.h"

#include <inttypes.h>

static pco_status admit(const engine_driver *mover, const char *what, uint64_t count,
                        uint64_t limit, pco_error *error)
{
    if (count <= limit) {
        return PCO_OK;
    }
    return error_set(error, PCO_BAD_INPUT,
                     "the %s engine takes at most %" PRIu64 " %s, and this run has %" PRIu64 "%s",
                     mover->name, limit, what, count, mover->advice);
}

static uint64_t whole_periods(pco_ticks ticks)
{
    return (uint64_t)((ticks + PCO_PERIOD - 1) / PCO_PERIOD);
}

pco_status engine_admit(const engine_driver *mover, const pco_plan *plan, pco_error *error)
{
    const pco_plan_info *info = &plan->info;
    const engine_limits *limits = &mover->limits;
    TRY(mover->load == NULL ? PCO_OK : mover->load(error));
    TRY(admit(mover, "nodes", info->nodes, limits->nodes, error));
    TRY(admit(mover, "links", info->links, limits->links, error));
    TRY(admit(mover, "periods", whole_periods(info->duration), limits->periods, error));
    /* Each link carries one pulse a period. */
    return admit(mover, "pulses in flight", info->links * whole_periods(channel_horizon(plan)),
                 limits->pulses_in_flight, error);
}

pco_status engine_refuse_pulses(const engine_driver *mover, pco_error *error)
{
    return error_set(error, PCO_BAD_INPUT,
                     "the %s engine takes at most %" PRIu64
                     " pulses in flight, and this run came to more%s",
                     mover->name, mover->limits.pulses_in_flight, mover->advice);
}
