/* The length of the nodes' cycles in the verdict's window, and whether it is their rule's period.
 *
 * A cycle lasts from one beat of a node to its next. Under delay some rules reach 2 pi several
 * times in quick succession and send once, so a beat within a quarter of the rule's period after
 * the start of a cycle starts no new one. A follower keeps time without beats, so when it beats
 * again, its cycle counts from the network's last round of beats. */
#ifndef PCO_MEASURES_CYCLES_H
#define PCO_MEASURES_CYCLES_H

#include <pco/ticks.h>

typedef struct {
    pco_ticks *started; /* for each node; PCO_NEVER before its first beat in the window */
    pco_ticks window_start;
    pco_ticks longest_period; /* among the rules of the nodes so far */
    pco_ticks quiet_since;    /* the latest beat of any node */
    pco_ticks follower_period;
    pco_ticks round_start, round_before; /* the first beats of the two latest rounds */
    uint64_t count;
    __uint128_t length;     /* of all cycles together */
    __uint128_t own_length; /* the same, had each lasted its rule's period */
    pco_ticks worst;        /* the most by which one cycle missed that period */
} cycle_lengths;

void cycles_reset(cycle_lengths *watch, pco_ticks window_start, pco_ticks follower_period);

/* `period` is that of the node's rule. Beats before the window need not be told. */
void cycles_join(cycle_lengths *watch, uint32_t node, pco_ticks time, pco_ticks period);
void cycles_beat(cycle_lengths *watch, uint32_t node, pco_ticks time, pco_ticks period);
void cycles_end_silence(cycle_lengths *watch, pco_ticks time); /* call it at the end of the run */

/* The mean length over T, or NaN. */
double cycles_ratio(const cycle_lengths *watch);

/* How far the nodes are from their rule's period. If they are in step, every cycle counts, so that
 * a long one cannot make up for a short one. Nodes that are out of step pull each other to and fro,
 * so only their mean cycle counts, less what their `spread` within the `window` explains. */
pco_ticks cycles_deviation(const cycle_lengths *watch, bool is_in_step, pco_ticks spread,
                           pco_ticks window);

#endif
