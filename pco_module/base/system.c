#include "base/system.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <glib.h>
#include <link.h>
#include <sched.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum { HUGE_PAGE = 1 << 21 };

uint64_t system_address_space(void)
{
    g_autofree char *pages = NULL;
    return g_file_get_contents("/proc/self/statm", &pages, NULL, NULL)
               ? g_ascii_strtoull(pages, NULL, 10) * (uint64_t)sysconf(_SC_PAGESIZE)
               : 0;
}

uint64_t system_memory_at_hand(void)
{
    struct rlimit space;
    struct rlimit data;
    getrlimit(RLIMIT_AS, &space);
    getrlimit(RLIMIT_DATA, &data);
    const uint64_t machine = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    const uint64_t limit = MIN(space.rlim_cur, data.rlim_cur);
    /* Only a limit counts address space that was never used, of which a sanitizer has terabytes. */
    return MIN(machine, limit - MIN(limit, system_address_space()));
}

/* In GLib 2.72, g_get_num_processors ignores the affinity that a batch system sets. */
uint32_t system_cores(void)
{
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (uint32_t)CPU_COUNT(&cores)
                                                           : g_get_num_processors();
}

char *system_library_path(void)
{
    static const char ANCHOR = 0;
    Dl_info symbol;
    struct link_map *holder = NULL;
    dladdr1(&ANCHOR, &symbol, (void **)&holder, RTLD_DL_LINKMAP);
    return holder == NULL || holder->l_name[0] == '\0' ? NULL : realpath(holder->l_name, NULL);
}

char *system_installed_path(const char *relative)
{
    g_autofree char *library = system_library_path();
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    const char *own = library != NULL ? library : program != NULL ? program : "/";
    /* This code lies in bin/ or lib/, or one folder deeper, as in lib/x86_64-linux-gnu/. */
    g_autofree char *prefix = g_canonicalize_filename("../..", own);
    g_autofree char *shipped = g_build_filename(prefix, "share", "pco", NULL);
    g_autofree char *shipped_above = g_canonicalize_filename("../share/pco", prefix);
    const bool is_deeper =
        !g_file_test(shipped, G_FILE_TEST_IS_DIR) && g_file_test(shipped_above, G_FILE_TEST_IS_DIR);
    g_autofree char *path = g_build_filename(is_deeper ? ".." : ".", relative, NULL);
    return g_canonicalize_filename(path, prefix);
}

int system_lock_first_byte(int file)
{
    return fcntl(file, F_OFD_SETLK,
                 &(struct flock){.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_len = 1});
}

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
