#include "base/system.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <glib.h>
#include <link.h>
#include <stdlib.h>
#include <unistd.h>

#if defined(__GLIBC__) && !defined(PCO_POSIX_ONLY)

static void leave(int status, G_GNUC_UNUSED void *unused)
{
    _exit(status);
}

void system_skip_exit_handlers(void)
{
    on_exit(leave, NULL);
}

#else

static void leave(void)
{
    _exit(EXIT_FAILURE);
}

void system_skip_exit_handlers(void)
{
    atexit(leave);
}

#endif

#if defined(__linux__) && !defined(PCO_POSIX_ONLY)

#include <sched.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/prctl.h>

enum { SET_LOCK = F_OFD_SETLK };

int system_scratch_file(void)
{
    return memfd_create("pco", MFD_CLOEXEC);
}

int system_nameless_file(const char *folder)
{
    return access("/proc/self/fd", X_OK) == 0 ? open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666)
                                              : -1;
}

bool system_name_file(int file, const char *path)
{
    g_autofree char *nameless = g_strdup_printf("/proc/self/fd/%d", file);
    return linkat(AT_FDCWD, nameless, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
}

void system_die_with_parent(pid_t parent)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) {
        _exit(EXIT_FAILURE);
    }
}

uint64_t system_address_space(void)
{
    g_autofree char *pages = NULL;
    return g_file_get_contents("/proc/self/statm", &pages, NULL, NULL)
               ? g_ascii_strtoull(pages, NULL, 10) * (uint64_t)sysconf(_SC_PAGESIZE)
               : 0;
}

uint32_t system_cores(void)
{
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (uint32_t)CPU_COUNT(&cores)
                                                           : g_get_num_processors();
}

char *system_program_path(void)
{
    return g_file_read_link("/proc/self/exe", NULL);
}

void system_prefer_huge_pages(void *memory, size_t bytes)
{
    madvise(memory, bytes, MADV_HUGEPAGE);
}

#else

#include <pthread.h>

enum { SET_LOCK = F_SETLK, PARENT_CHECK_MICROSECONDS = 100000 };

int system_scratch_file(void)
{
    g_autofree char *path = g_build_filename(g_get_tmp_dir(), "pco-XXXXXX", NULL);
    const int file = g_mkstemp_full(path, O_RDWR | O_CLOEXEC, 0600);
    if (file >= 0) {
        unlink(path);
    }
    return file;
}

int system_nameless_file(G_GNUC_UNUSED const char *folder)
{
    return -1;
}

bool system_name_file(G_GNUC_UNUSED int file, G_GNUC_UNUSED const char *path)
{
    return false;
}

static void *watch_parent(void *parent)
{
    while (getppid() == GPOINTER_TO_INT(parent)) {
        g_usleep(PARENT_CHECK_MICROSECONDS);
    }
    _exit(EXIT_FAILURE);
}

void system_die_with_parent(pid_t parent)
{
    pthread_t watcher;
    pthread_create(&watcher, NULL, watch_parent, GINT_TO_POINTER(parent));
}

uint64_t system_address_space(void)
{
    return 0;
}

uint32_t system_cores(void)
{
    return g_get_num_processors();
}

char *system_program_path(void)
{
    g_autofree char *found =
        g_get_prgname() == NULL ? NULL : g_find_program_in_path(g_get_prgname());
    return found == NULL ? NULL : realpath(found, NULL);
}

void system_prefer_huge_pages(G_GNUC_UNUSED void *memory, G_GNUC_UNUSED size_t bytes)
{
}

#endif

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
    g_autofree char *program = system_program_path();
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
    return fcntl(file, SET_LOCK,
                 &(struct flock){.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_len = 1});
}
