/* What pulses on the next tick would do to a node: its own rule, run on a copy of its state.
 * Pulses are identical, so one forecast for each count of pulses serves every attacker. */
#ifndef PCO_SIM_FORECAST_H
#define PCO_SIM_FORECAST_H

#include "sim/state.h"

typedef struct {
    pco_ticks made_at;
    uint32_t pulses; /* that the copy has heard */
    uint32_t room;
    bool is_plain;
    bool is_final;     /* no further pulse would change the copy */
    pco_ticks *phases; /* after 0, 1, ... pulses */
    oscillator copy;
    void *state;
    void *settled_state;
    pco_ticks *record;
    uint32_t borrowed_place;
    pco_ticks borrowed_time;
    pco_ticks crystal; /* on the next tick */
} forecast;

typedef struct {
    const simulator *run;
    forecast **of_node; /* NULL until the node's first */
} forecaster;

void forecaster_init(forecaster *forecasts, const simulator *run);
void forecaster_clear(forecaster *forecasts);

const forecast *forecast_extend(forecaster *forecasts, uint32_t node, uint32_t pulses);

/* The forecast for a legitimate node, which covers at least `pulses`. */
static inline const forecast *forecast_for(forecaster *forecasts, uint32_t node, uint32_t pulses)
{
    const forecast *known = forecasts->of_node[node];
    const bool covers = known != NULL && known->made_at == forecasts->run->now &&
                        (known->pulses >= pulses || known->is_final);
    return covers ? known : forecast_extend(forecasts, node, pulses);
}

static inline pco_ticks forecast_phase(const forecast *known, uint32_t pulses)
{
    return known->phases[MIN(pulses, known->pulses)];
}

#endif
