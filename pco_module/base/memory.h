/* Arrays that a run reads all over. */
#ifndef PCO_BASE_MEMORY_H
#define PCO_BASE_MEMORY_H

#include <stddef.h>

enum { CACHE_LINE = 64 };

/* Aligned to a cache line, and on huge pages if it is large: looking up small pages would otherwise
 * take most of a large run. Returns NULL if memory is short. Release it with free. */
void *scattered_array(size_t count, size_t size);

#endif
