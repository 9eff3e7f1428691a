/* Large arrays that a run reads in no particular order. */
#ifndef PCO_BASE_MEMORY_H
#define PCO_BASE_MEMORY_H

#include <stddef.h>
#include <string.h>

enum { CACHE_LINE = 64 };

/* Aligned to a cache line, and on huge pages if it is large: looking up small pages would otherwise
 * take most of a large run. Returns NULL if memory is short. Release it with free. */
void *scattered_array(size_t count, size_t size);

/* For entries that are 0 in most runs, and take no memory until one is written. Release it with
 * g_free. */
void *sparse_array(size_t count, size_t size);

static inline void sparse_write(void *entry, const void *value, size_t size)
{
    if (memcmp(entry, value, size) != 0) {
        memcpy(entry, value, size);
    }
}

#endif
