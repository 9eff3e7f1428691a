/* A pco_firmware, with what its answer needs. */
#ifndef PCO_FIRMWARE_FIRMWARE_H
#define PCO_FIRMWARE_FIRMWARE_H

#include "firmware/sources.h"

#include <pco/firmware.h>

typedef struct {
    pco_firmware facts; /* first, so that the caller's pointer leads back here */
    pco_plan *plan;
    node_log node;
    firmware_sources sources;
    char *folder;
    bool has_usual_network; /* the scenario named none */
    bool has_usual_counter;
    bool was_changed; /* by hand, and so was checked and not written */
} firmware_job;

#endif
