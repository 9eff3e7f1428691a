/* An example port: one cut-off node on a microcontroller. See docs/microcontroller.md. */
#ifndef PCO_EXAMPLE_PORT_H
#define PCO_EXAMPLE_PORT_H

#include <stdbool.h>
#include <stdint.h>

/* The most neighbours that the node can hear. */
#ifndef PORT_NEIGHBOURS
#define PORT_NEIGHBOURS 32
#endif

/* A period is 2^15 counts: one second of a watch crystal. */
enum { PORT_PERIOD_BITS = 15 };

/* In place of the number of nodes: use Mechanism 2, which does not need it. */
enum { PORT_UNKNOWN_NODES = 0 };

/* The board supplies these three. */
uint32_t board_read_counter(void);  /* it runs freely, and may wrap */
void board_wake_at(uint32_t count); /* calls port_on_timer then, or soon if that has passed */
void board_send_pulse(void);

/* It calls these three, and never one inside another. port_start refuses too many neighbours. */
bool port_start(uint32_t neighbours, uint32_t nodes);
void port_on_timer(void);
bool port_on_pulse(void); /* true if the detector raises an alarm */

#endif
