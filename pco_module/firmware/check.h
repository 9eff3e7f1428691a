/* Builds a node's two files for the micro:bit's Cortex-M0, and replays its log in QEMU. */
#ifndef PCO_FIRMWARE_CHECK_H
#define PCO_FIRMWARE_CHECK_H

#include "firmware/sources.h"

#include <pco/firmware.h>

/* Fills in the check's part of `found`. */
pco_status check_firmware(const firmware_sources *sources, const node_log *node,
                          pco_firmware *found, pco_error *error);

#endif
