/* One pulse-coupled oscillator for a microcontroller. The board supplies the three pco_board
 * functions, and calls the pco_node ones, never one inside another. */
#ifndef PCO_NODE_H
#define PCO_NODE_H

#include "constants.h"

#include <stdbool.h>
#include <stdint.h>

/* The counter wraps after this many bits, at most 32. */
#ifndef PCO_NODE_COUNTER_BITS
#define PCO_NODE_COUNTER_BITS 32
#endif

/* A phase of 2 pi. */
#define PCO_NODE_PERIOD (INT64_C(1) << 40)

#ifdef __cplusplus
extern "C" {
#endif

/* It runs freely at PCO_NODE_COUNTER_HZ. */
uint32_t pco_board_read_counter(void);

/* Call pco_node_on_wake at that count, or soon if it has come. Each request replaces the last, and
 * is less than half the counter's range ahead. An early call does no harm. */
void pco_board_wake_at(uint32_t count);

/* Send a pulse now. Under a stagger, put `late` in the frame; otherwise it is 0. A board that
 * senses the carrier returns false if the channel is busy, and the node then tries later, if it
 * can. If the channel is clear, it adds to `late` the counts that its radio takes to turn round. */
bool pco_board_send(uint32_t late);

/* What happened in a call. */
typedef struct {
    uint16_t firings;
    uint16_t alarms;
} pco_node_news;

/* Give each node its own `seed`. Returns false, and must not be run, if this compiler lays out the
 * rule's state otherwise than the one that built pco. */
bool pco_node_start(uint64_t seed, int64_t phase);

pco_node_news pco_node_on_wake(void);

/* A frame has just ended. A node must not hear its own. */
pco_node_news pco_node_on_pulse(uint32_t late);

/* Whether the receiver must be on. It can change only in one of the calls above. */
bool pco_node_is_listening(void);

/* The time that the nodes share: the phase, from 0 to PCO_NODE_PERIOD. */
int64_t pco_node_phase(void);

/* For a replay of a simulated run, where pulses can come together, and on the very count. */
pco_node_news pco_node_replay(uint32_t pulses, bool is_on_count);

#ifdef __cplusplus
}
#endif

#endif
