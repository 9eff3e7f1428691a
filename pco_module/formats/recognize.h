/* The list of formats, and which of them a file has. */
#ifndef PCO_FORMATS_RECOGNIZE_H
#define PCO_FORMATS_RECOGNIZE_H

#include "formats/format.h"

/* For any but SOURCE_AUTO. */
const network_format *format_descriptor(source_format format);

typedef struct {
    source_format best;
    source_format rival; /* one that fits less, but enough for a warning; else SOURCE_AUTO */
    bool is_sure;
} recognition;

/* `expected`, unless it is SOURCE_AUTO, is the format of a table whose rows leave any doubt. The
 * error says what the file is instead, or between which formats the user must choose. */
pco_status recognize_format(network_file *file, source_format expected, recognition *found,
                            pco_error *error);

#endif
