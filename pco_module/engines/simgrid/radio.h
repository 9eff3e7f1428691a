/* Pulses as SimGrid messages. */
#ifndef PCO_ENGINES_SIMGRID_RADIO_H
#define PCO_ENGINES_SIMGRID_RADIO_H

#include "engines/simgrid/stage.h"

/* Starts a node's first radio. */
void radio_start(player *listener);

/* Sends a zero-byte message over a link, from the actor of the link's sender. */
void radio_send(stage *play, uint32_t link, bool is_legitimate);

#endif
