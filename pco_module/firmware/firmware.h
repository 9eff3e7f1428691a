/* Firmware: one node of a scenario as two C files for a microcontroller. */
#ifndef PCO_FIRMWARE_FIRMWARE_H
#define PCO_FIRMWARE_FIRMWARE_H

#include <pco/answer.h>
#include <pco/scenario.h>

typedef struct {
    const char *node;   /* NULL for the first that never attacks */
    const char *folder; /* for pco_node.h, pco_node.c and an example board; or NULL */
    bool checks;        /* builds the files for a Cortex-M0, and replays the node's run in QEMU */
} firmware_request;

/* A file that was changed by hand is never overwritten: a check of the same scenario takes it as it
 * is, and any other call fails. A check that finds a mismatch fails too, but leaves an answer. */
pco_status firmware_make(const pco_scenario *scenario, firmware_request request,
                         pco_answer **answer, pco_error *error);

#endif
