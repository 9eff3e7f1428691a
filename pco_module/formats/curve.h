/* A response function as a table of (phase, shift) points. */
#ifndef PCO_FORMATS_CURVE_H
#define PCO_FORMATS_CURVE_H

#include <glib.h>
#include <pco/error.h>

/* The fields as written, units and all, but with decimal points. */
typedef struct {
    char *phase;
    char *shift;
    uint32_t line;
} curve_row;

/* Gives an array of curve_row that frees its strings. `path` is for messages only, and
 * `encoding` is as for text_decode. */
pco_status curve_read(const char *path, GBytes *bytes, const char *encoding, GArray **rows,
                      pco_error *error);

#endif
