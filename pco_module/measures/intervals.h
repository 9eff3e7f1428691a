/* The firing intervals in the verdict's window: those between two instants at which one node
 * reached 2 pi, whether or not it sent. */
#ifndef PCO_MEASURES_INTERVALS_H
#define PCO_MEASURES_INTERVALS_H

#include <pco/ticks.h>

typedef struct {
    pco_ticks *last_top; /* for each node; PCO_NEVER before its first in the window */
    pco_ticks window_start;
    pco_ticks tolerance;
    pco_ticks longest_period; /* among the rules of the nodes so far */
    pco_ticks quiet_since;
    __uint128_t sum;
    uint64_t count;
    bool is_off_period;
} interval_watch;

void intervals_reset(interval_watch *watch, pco_ticks window_start, pco_ticks tolerance);

/* `period` is the synchronized period of the node's rule. */
void intervals_start(interval_watch *watch, uint32_t node, pco_ticks time, pco_ticks period);
void intervals_top(interval_watch *watch, uint32_t node, pco_ticks time, pco_ticks period);
void intervals_finish(interval_watch *watch, pco_ticks time);

/* The mean interval over T, or NaN. */
double intervals_ratio(const interval_watch *watch);

#endif
