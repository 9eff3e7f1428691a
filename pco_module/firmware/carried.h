/* The sources that the library carries, under the names by which they are included. */
#ifndef PCO_FIRMWARE_CARRIED_H
#define PCO_FIRMWARE_CARRIED_H

#include <string.h>

typedef struct {
    const char *name;
    const char *text;
} carried_file;

/* The last has no name. */
extern const carried_file CARRIED_FILES[];

/* NULL if there is no such file. */
static inline const char *carried_text(const char *name)
{
    const carried_file *file = CARRIED_FILES;
    while (file->name != NULL && strcmp(file->name, name) != 0) {
        file++;
    }
    return file->text;
}

#endif
