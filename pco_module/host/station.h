/* The steps of one node within an instant: start or stop, timer, firing, pulses, settle. */
#ifndef PCO_HOST_STATION_H
#define PCO_HOST_STATION_H

#include "host/world.h"

/* The node is down, and its first deadline is its start. */
void station_reset(world *run, uint32_t node);

/* Takes the steps that come before the pulses. */
void world_wake(world *run, uint32_t node);

void station_settle(world *run, uint32_t node);

/* Works out the node's deadline during world_close, and lists it for the engine. */
void station_reschedule(world *run, uint32_t node);

/* The rare parts of hearing a pulse. */
void station_react(world *run, uint32_t node, pco_reaction reaction, bool detected);
void station_hear_in_full(world *run, uint32_t node, uint32_t pulses, bool is_legitimate);

static inline void station_touch(world *run, uint32_t node)
{
    station *self = &run->stations[node];
    if (run->lists_touches && !self->is_touched) {
        self->is_touched = true;
        run->touched.nodes[run->touched.count++] = node;
    }
}

/* Tells the meter if the phase moved. */
static inline void station_publish(world *run, uint32_t node, pco_ticks clock_start)
{
    station *self = &run->stations[node];
    const pco_ticks offset = pco_wrap(self->node.view.phase - self->node.view.now - clock_start);
    if (offset != self->offset) {
        self->offset = offset;
        dial_note(&run->gauge.phases, node, offset);
    }
}

/* The detector, the rule and the record, for one pulse. */
static inline pco_reaction station_take_pulse(oscillator *node, bool *detected)
{
    *detected = oscillator_detects(node);
    const pco_reaction reaction = oscillator_answer(node);
    oscillator_record(node);
    return reaction;
}

/* `pulses` arrive together. Only an attacker can tell whether their senders are legitimate. */
static inline void world_hear(world *run, uint32_t node, uint32_t pulses, bool is_legitimate)
{
    station *self = &run->stations[node];
    if (!self->is_plain) {
        station_hear_in_full(run, node, pulses, is_legitimate);
        return;
    }
    oscillator_advance(&self->node, run->now);
    run->result.deliveries += pulses;
    for (; pulses > 0; pulses--) {
        bool detected = false;
        const pco_reaction reaction = station_take_pulse(&self->node, &detected);
        if (detected || reaction.phase == PCO_PERIOD ||
            (reaction.actions & (PCO_SEND | PCO_ALARM)) != 0) {
            station_react(run, node, reaction, detected);
        }
    }
    station_touch(run, node);
    station_publish(run, node, 0);
    run->deadlines[node] = oscillator_deadline(&self->node);
}

#endif
