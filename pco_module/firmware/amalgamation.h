/* Several C files, and the headers that they include, as one file. */
#ifndef PCO_FIRMWARE_AMALGAMATION_H
#define PCO_FIRMWARE_AMALGAMATION_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    GString *text;
    GHashTable *seen;    /* the names of the files that it holds, or is to leave out */
    GPtrArray *owed;     /* the C files to append at the end, one for each carried header */
    bool uses_c_library; /* it includes a header that a freestanding compiler need not have */
} amalgamation;

amalgamation amalgamation_new(void);
void amalgamation_clear(amalgamation *joined);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(amalgamation, amalgamation_clear)

/* Appends a carried file, or else the one at that path, unless it is there already. With a
 * `prefix`, its static names get that in front. Functions of carried headers and descriptors
 * become static, so that the compiler can drop what is not used. False if it cannot be read. */
bool amalgamation_add(amalgamation *joined, const char *name, const char *prefix);

/* Appends `text` in place of the carried header `name`. */
void amalgamation_replace(amalgamation *joined, const char *name, const char *text);

/* Appends the C files of the carried headers. */
void amalgamation_finish(amalgamation *joined);

#endif
