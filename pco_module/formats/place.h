/* Where a reader is in its file. Its warnings go there, and its caller puts that in front of its
 * error. */
#ifndef PCO_FORMATS_PLACE_H
#define PCO_FORMATS_PLACE_H

#include "network/warnings.h"

#include <pco/error.h>

typedef struct {
    const char *path;
    uint32_t line;          /* 0 for the whole file */
    const char *item;       /* in JSON: what `line` counts instead of lines, such as "node" */
    warning_list *warnings; /* NULL to drop them */
} file_place;

#define place_warn(place, ...)                                                                     \
    warnings_add((place)->warnings, (place)->path, (place)->item == NULL ? (place)->line : 0,      \
                 __VA_ARGS__)

/* Puts the place in front of the message that is there, unless `status` is PCO_OK. */
pco_status place_blame(const file_place *place, pco_status status, pco_error *error);

/* The first few of many names, for a message. Start with {0}. */
typedef struct {
    uint32_t count;
    char text[320]; /* such as "'a', 'b', 'c' and 4 more" */
    uint32_t named_length;
} name_list;

void name_list_add(name_list *list, const char *name);

#endif
