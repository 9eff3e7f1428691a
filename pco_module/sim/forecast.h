/* Forecasts: the phase that a node would have if 1, 2, 3... pulses reached it on the next tick.
 *
 * A forecast runs the node's own rule on a copy of its state, one pulse at a time, so it is right
 * for any rule. Pulses are identical, and therefore one forecast of a node serves all the attackers
 * that ask about the same tick. It stops at the number of pulses that was asked for, or earlier if
 * the rule declares with PCO_FINAL that more would change nothing. Copying the node's pulse record
 * would cost more than the rest, so the copy writes to the real record, which is then restored. */
#ifndef PCO_SIM_FORECAST_H
#define PCO_SIM_FORECAST_H

#include "sim/state.h"

#define FORECAST_ANY_COUNT UINT32_MAX

typedef struct {
    pco_ticks for_tick;
    uint32_t covers;   /* it holds for up to this many pulses, or for FORECAST_ANY_COUNT */
    uint32_t harmless; /* up to this many leave the phase at `before` */
    uint32_t pulses;   /* more pulses than this give the same phase as this many */
    uint32_t room;
    pco_ticks before;
    pco_ticks *after; /* after[n - 1] is the phase after n pulses, for n above `harmless` */
} forecast;

typedef struct {
    simulator *run;
    forecast *of_node;

    /* Scratch space for the forecast that is being made. */
    void *state;
    void *settled_state;
    pco_ticks *overwritten; /* the entries of the node's record that it must put back */
    uint32_t overwritten_room;
} forecaster;

void forecaster_init(forecaster *forecasts, simulator *run);
void forecaster_clear(forecaster *forecasts);

/* Makes the forecasts of these legitimate nodes cover `pulses`, which is at least 1. Returns how
 * many pulses, up to that number, would move none of the nodes. */
uint32_t forecaster_cover(forecaster *forecasts, node_list nodes, uint32_t pulses);

/* The tick before which the rules of these legitimate nodes promise to ignore `pulses`, as long as
 * no node takes a step. Without such a promise, the result is the next tick or earlier. */
pco_ticks forecaster_ignored_until(const forecaster *forecasts, node_list nodes, uint32_t pulses);

static inline pco_ticks forecast_phase(const forecast *known, uint32_t pulses)
{
    return pulses <= known->harmless ? known->before : known->after[MIN(pulses, known->pulses) - 1];
}

#endif
