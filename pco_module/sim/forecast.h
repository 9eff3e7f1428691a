/* What pulses on the next tick would do to a node: its own rule, run on a copy of its state.
 * Pulses are identical, so one forecast for each count of pulses serves every attacker. */
#ifndef PCO_SIM_FORECAST_H
#define PCO_SIM_FORECAST_H

#include "sim/world.h"

typedef struct {
    pco_ticks made_at;
    uint32_t pulses; /* that the copy has heard */
    uint32_t room;
    bool is_final;     /* no further pulse would change the copy */
    pco_ticks *phases; /* after 0, 1, ... pulses */
    oscillator copy;
    void *state;
    pco_ticks *record;
} forecast;

typedef struct {
    const world *run;
    forecast **of_node; /* NULL until the node's first */
} forecaster;

void forecaster_init(forecaster *oracle, const world *run);
void forecaster_clear(forecaster *oracle);

const forecast *forecast_extend(forecaster *oracle, uint32_t node, uint32_t pulses);

/* The forecast for a legitimate node, which covers at least `pulses`. */
static inline const forecast *forecast_for(forecaster *oracle, uint32_t node, uint32_t pulses)
{
    const forecast *known = oracle->of_node[node];
    const bool covers = known != NULL && known->made_at == oracle->run->now &&
                        (known->pulses >= pulses || known->is_final);
    return covers ? known : forecast_extend(oracle, node, pulses);
}

static inline pco_ticks forecast_phase(const forecast *known, uint32_t pulses)
{
    return known->phases[MIN(pulses, known->pulses)];
}

#endif
