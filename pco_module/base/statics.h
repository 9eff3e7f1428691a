/* What a loaded plug-in could remember outside its states. All nodes and runs of a process would
 * share that, so a result would depend on the engine's order and on the number of workers. */
#ifndef PCO_BASE_STATICS_H
#define PCO_BASE_STATICS_H

#include <pco/error.h>
#include <stddef.h>

/* A shared object's static and global variables, and their digest when it was loaded. */
typedef struct {
    const uint64_t *words;
    size_t count;
    uint64_t digest;
} statics;

/* `library` is from dlopen. Refuses one that has or calls something that no digest would show. */
pco_status statics_find(void *library, bool has_rules, statics *found, pco_error *error);

bool statics_have_changed(const statics *variables);

#endif
