/* One node of a simulated run: what it is, what it heard, and what it did. */
#ifndef PCO_FIRMWARE_NODE_LOG_H
#define PCO_FIRMWARE_NODE_LOG_H

#include "engines/simulation.h"
#include "firmware/target/replay.h"

typedef struct {
    pco_simulation *simulation; /* it owns what `node` points to */
    uint32_t number;
    const node_profile *profile;
    oscillator node;
    pco_ticks stagger;
    GArray *inputs;  /* of replay_record, as the board is to take them */
    GArray *outputs; /* likewise, as it is to give them */
    uint64_t pulses;
    bool has_sends; /* a board can repeat its sends; under carrier sense, for one, it cannot */
} node_log;

/* Logs the node from its start until it first stops. With no `name`, it takes the first node that
 * never attacks. Unless `is_whole`, the run ends at the node's start. */
pco_status node_log_make(const pco_plan *plan, const char *name, bool is_whole, node_log *made,
                         pco_error *error);
void node_log_clear(node_log *made);

#endif
