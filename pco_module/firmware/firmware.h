/* Firmware: one node of a scenario as two C files for a microcontroller. */
#ifndef PCO_FIRMWARE_FIRMWARE_H
#define PCO_FIRMWARE_FIRMWARE_H

#include "engines/engine.h"
#include "firmware/target/replay.h"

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

/* The stages of firmware.c: a node of a simulated run is logged (node_log.c), written as two C
 * files (sources.c, with clock_words.c), and checked against its log in QEMU (check.c). */

/* A source that the library carries, under the name by which it is included. */
typedef struct {
    const char *name;
    const char *text;
} carried_file;

/* The last has no name. */
extern const carried_file CARRIED_FILES[];

/* NULL if there is no such file. */
const char *carried_text(const char *name);

/* One node of a simulated run: what it is, what it heard, and what it did. */
typedef struct {
    pco_simulation *simulation; /* it owns what `node` points to */
    uint32_t number;
    const node_profile *profile;
    oscillator node;
    sim_profile unpadded; /* its rules, with their states laid out as on a chip */
    pco_ticks stagger;
    pco_ticks turnaround;
    GArray *inputs;  /* of replay_record, as the board is to take them */
    GArray *outputs; /* likewise, as it is to give them */
    uint64_t pulses;
    bool has_sends; /* a board can repeat its sends; under carrier sense, for one, it cannot */
} node_log;

/* Logs the node from its start until it first stops. With no `name`, it takes the first node that
 * never attacks. Unless `is_whole`, the run ends at the node's start. The caller provides the two
 * arrays of `made`, and frees its simulation. */
pco_status node_log_make(const pco_plan *plan, const char *name, bool is_whole, node_log *made,
                         pco_error *error);

/* Firmware sets its clock back before it can overflow, and with it the readings of the clock in a
 * rule's state. This appends their places to `words`, as uint32_t, and returns whether the node
 * then acts the same with and without setting its clock back. `model` is left alone. */
bool clock_words_find(const oscillator *model, GArray *words);

typedef struct {
    char *header;
    char *code;
    bool uses_c_library;
    bool uses_libm;
    bool runs_for_ever; /* its rule acts the same when the clock is set back */
} firmware_sources;

/* The caller frees both texts with g_free. */
pco_status sources_make(const pco_registry *registry, const node_log *node, uint64_t counter_hz,
                        firmware_sources *made, pco_error *error);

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

/* Builds the files for the micro:bit's Cortex-M0, and replays the log. `found` must start zeroed.
 */
pco_status check_firmware(const firmware_sources *sources, const node_log *node,
                          firmware_check *found, pco_error *error);

#endif
