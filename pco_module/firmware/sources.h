/* The two files of a node's firmware. */
#ifndef PCO_FIRMWARE_SOURCES_H
#define PCO_FIRMWARE_SOURCES_H

#include "firmware/node_log.h"

typedef struct {
    char *header;
    char *code;
    bool uses_c_library;
    bool uses_libm;
    bool runs_for_ever; /* its rule acts the same when the clock is set back */
} firmware_sources;

pco_status sources_make(const pco_registry *registry, const node_log *node, uint64_t counter_hz,
                        firmware_sources *made, pco_error *error);
void sources_clear(firmware_sources *made);

#endif
