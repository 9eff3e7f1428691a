/* Where a rule's state holds readings of the clock. Firmware sets its clock back before it can
 * overflow, and must set those back with it. */
#ifndef PCO_FIRMWARE_CLOCK_WORDS_H
#define PCO_FIRMWARE_CLOCK_WORDS_H

#include "node/oscillator.h"

#include <glib.h>

/* Appends their places to `words`, as uint32_t. Returns whether the node then acts the same with
 * and without setting its clock back. `model` is left alone. */
bool clock_words_find(const oscillator *model, GArray *words);

#endif
