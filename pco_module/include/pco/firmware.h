/* Firmware: one node of a scenario as two C files for a microcontroller. */
#ifndef PCO_FIRMWARE_H
#define PCO_FIRMWARE_H

#include "answer.h"
#include "scenario.h"

PCO_BEGIN_DECLS

/* The library owns this struct, and it may grow at its end. */
typedef struct pco_firmware {
    const char *node; /* whose rule, settings and degree it has */
    uint64_t counter_hz;
    bool runs_for_ever; /* its rule acts the same when the clock is set back before it overflows */

    /* The rest is 0 without a check. The counts are those of the simulated node. */
    bool is_checked;
    uint64_t pulses;
    uint64_t firings;
    uint64_t alarms;
    uint64_t mismatches;     /* firings, alarms and sends that the chip lacks, adds or moves */
    uint64_t first_mismatch; /* its count, from the node's start */
    uint32_t flash;          /* bytes, as are the next two */
    uint32_t ram;            /* with the stack */
    uint32_t stack;
    double instructions; /* all of the node's, over the pulses that it heard; NaN with none */
} pco_firmware;

/* Writes pco_node.h, pco_node.c and an example board to `folder`, unless that is NULL. `node` is
 * NULL for the first that never attacks. With `checks`, it also builds the two files for a
 * Cortex-M0, and replays the node's run on them in QEMU. A file that was changed by hand is never
 * overwritten: a check of the same scenario takes it as it is, and any other call fails. */
PCO_API pco_status pco_firmware_make(const pco_scenario *scenario, const char *node,
                                     const char *folder, bool checks, pco_firmware **firmware,
                                     pco_error *error);
PCO_API void pco_firmware_free(pco_firmware *firmware);

PCO_API pco_answer *pco_answer_of_firmware(const pco_firmware *firmware);

PCO_END_DECLS

#endif
