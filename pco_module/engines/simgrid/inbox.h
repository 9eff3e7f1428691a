/* Pulses as SimGrid messages. */
#ifndef PCO_ENGINES_SIMGRID_INBOX_H
#define PCO_ENGINES_SIMGRID_INBOX_H

#include "engines/simgrid/actors.h"

/* Starts a node's first radio. */
void radio_start(node_actor *listener);

/* Sends a zero-byte message over a link, from the actor of the link's sender. */
void radio_send(actor_set *set, uint32_t link, bool is_legitimate);

#endif
