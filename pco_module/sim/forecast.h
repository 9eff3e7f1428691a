/* What pulses on the next tick would do to a node: its own rule, run on a copy of its state.
 * Pulses are identical, so one forecast for each count of pulses serves every attacker. */
#ifndef PCO_SIM_FORECAST_H
#define PCO_SIM_FORECAST_H

#include "sim/state.h"

#define FORECAST_ANY_COUNT UINT32_MAX

typedef struct {
    pco_ticks for_tick;
    uint32_t covers;   /* this many pulses, or FORECAST_ANY_COUNT if more would change nothing */
    uint32_t harmless; /* of those, how many leave the phase alone */
    uint32_t pulses;   /* the count of the last entry of `after` */
    uint32_t room;
    pco_ticks before;
    pco_ticks *after; /* 1, 2, ... pulses; it leaves out those that are harmless */
} forecast;

typedef struct {
    simulator *run;
    forecast *of_node;

    /* Room for the forecast that is being made. */
    void *state;
    void *settled_state;
    pco_ticks *overwritten; /* the entries of the node's own record that it borrows */
    uint32_t overwritten_room;
} forecaster;

void forecaster_init(forecaster *forecasts, simulator *run);
void forecaster_clear(forecaster *forecasts);

/* Makes the forecasts of these legitimate nodes cover `pulses`, which is at least 1. Returns how
 * many of them are harmless to all. */
uint32_t forecaster_cover(forecaster *forecasts, node_list nodes, uint32_t pulses);

/* Until when the rules of these legitimate nodes promise to ignore `pulses`, if none takes a step.
 * It may be any time up to the next tick, where there is no such promise for that tick. */
pco_ticks forecaster_ignored_until(const forecaster *forecasts, node_list nodes, uint32_t pulses);

static inline pco_ticks forecast_phase(const forecast *known, uint32_t pulses)
{
    return pulses <= known->harmless ? known->before : known->after[MIN(pulses, known->pulses) - 1];
}

#endif
