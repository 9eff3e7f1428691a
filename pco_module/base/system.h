/* What pco asks of Linux and glibc, beyond what GLib offers. */
#ifndef PCO_BASE_SYSTEM_H
#define PCO_BASE_SYSTEM_H

#include <stdint.h>
#include <string.h>

/* The bytes of address space that this process takes, or 0 if that is not known. */
uint64_t system_address_space(void);

/* The bytes that this process may still take: the least that `ulimit -v`, `ulimit -d` and the
 * machine's memory leave it. */
uint64_t system_memory_at_hand(void);

/* The cores that this process may run on. */
uint32_t system_cores(void);

/* The path of libpco.so, which the caller frees, or NULL if this code is part of the program. */
char *system_library_path(void);

/* The path of one of pco's own files, such as "share/pco/platforms", which the caller frees. A
 * build tree, an installation and a wheel have the same layout, and may have been moved, so the
 * search starts from the file that holds this code. */
char *system_installed_path(const char *relative);

/* Takes a lock without waiting, and returns 0, or -1 with errno. The lock belongs to the open file
 * and not to the process, so closing another descriptor of the same file does not release it. */
int system_lock_first_byte(int file);

enum { CACHE_LINE = 64 };

/* An array that a run reads in no particular order. It is aligned to a cache line, and on huge
 * pages if it is large: looking up small pages would otherwise take most of a large run. Returns
 * NULL if memory is short. Release it with free. */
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
