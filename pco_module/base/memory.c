#include "base/memory.h"

#include <glib.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

enum { HUGE_PAGE = 1 << 21 };

void *scattered_array(size_t count, size_t size)
{
    const size_t unit = count * size >= HUGE_PAGE / 2 ? HUGE_PAGE : CACHE_LINE;
    const size_t bytes = (count * size / unit + 1) * unit;
    void *array = aligned_alloc(unit, bytes);
    if (array != NULL && unit == HUGE_PAGE) {
        madvise(array, bytes, MADV_HUGEPAGE);
    }
    return array;
}

void *sparse_array(size_t count, size_t size)
{
    char *array = g_malloc0_n(count, size);
    const size_t before = (0 - (uintptr_t)array) % HUGE_PAGE;
    if (count * size >= before + HUGE_PAGE) {
        madvise(array + before, count * size - before, MADV_HUGEPAGE);
    }
    return array;
}
