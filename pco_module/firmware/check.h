/* Builds a node's two files for the micro:bit's Cortex-M0, and replays its log in QEMU. */
#ifndef PCO_FIRMWARE_CHECK_H
#define PCO_FIRMWARE_CHECK_H

#include "firmware/sources.h"

typedef struct {
    uint64_t firings; /* of the simulated node, as are the alarms */
    uint64_t alarms;
    uint64_t mismatches;     /* firings, alarms and sends that the chip lacks, adds or moves */
    uint64_t first_mismatch; /* the counter's value at the first, from the node's start */
    uint32_t flash;          /* bytes, as are the next two */
    uint32_t ram;            /* with the stack */
    uint32_t stack;
    double instructions; /* all of the node's, over the pulses that it heard; NaN with none */
} firmware_check;

/* `found` must start zeroed. */
pco_status check_firmware(const firmware_sources *sources, const node_log *node,
                          firmware_check *found, pco_error *error);

#endif
