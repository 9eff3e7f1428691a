#include "engines/engine.h"

#include "base/error.h"

#include <inttypes.h>

static pco_status admit(const engine_driver *engine, const char *what, uint64_t count,
                        uint64_t limit, pco_error *error)
{
    if (count <= limit) {
        return PCO_OK;
    }
    return error_set(error, PCO_BAD_INPUT,
                     "the %s engine takes at most %" PRIu64 " %s, and this run has %" PRIu64 "%s",
                     engine->name, limit, what, count, engine->advice);
}

static uint64_t whole_periods(pco_ticks ticks)
{
    return (uint64_t)((ticks + PCO_PERIOD - 1) / PCO_PERIOD);
}

static pco_status load(const engine_driver *engine, pco_error *error)
{
    pco_error failure;
    return engine->load == NULL || engine->load(&failure) == PCO_OK
               ? PCO_OK
               : error_set(error, failure.status, "%s%s", failure.message, engine->advice);
}

pco_status engine_admit_nodes(const engine_driver *engine, uint64_t nodes, pco_error *error)
{
    TRY(admit(engine, "nodes", nodes, engine->limits.nodes, error));
    return load(engine, error);
}

pco_status engine_admit(const engine_driver *engine, const pco_plan *plan, pco_error *error)
{
    const pco_plan_info *info = &plan->info;
    const engine_limits *limits = &engine->limits;
    TRY(admit(engine, "nodes", info->nodes, limits->nodes, error));
    TRY(admit(engine, "links", plan_link_count(plan), limits->links, error));
    TRY(admit(engine, "periods", whole_periods(info->duration), limits->periods, error));
    /* An estimate, for which each link carries one pulse a period. */
    TRY(admit(engine, "pulses in flight",
              plan_link_count(plan) * whole_periods(channel_horizon(plan)),
              limits->pulses_in_flight, error));
    return load(engine, error);
}

pco_status engine_refuse_pulses(const engine_driver *engine, pco_error *error)
{
    return error_set(error, PCO_BAD_INPUT,
                     "the %s engine takes at most %" PRIu64
                     " pulses in flight, and this run came to more%s",
                     engine->name, engine->limits.pulses_in_flight, engine->advice);
}
