/* What POSIX does not offer. Each function uses Linux's way where there is one, and else does
 * without. Defining PCO_POSIX_ONLY builds the fallbacks on Linux too. */
#ifndef PCO_BASE_SYSTEM_H
#define PCO_BASE_SYSTEM_H

#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

/* The value of a system call, which is made again whenever a signal interrupts it. */
#define UNINTERRUPTED(call)                                                                        \
    __extension__({                                                                                \
        ssize_t outcome_ = -1;                                                                     \
        do {                                                                                       \
            outcome_ = (call);                                                                     \
        } while (outcome_ == -1 && errno == EINTR);                                                \
        outcome_;                                                                                  \
    })

/* A descriptor of a new file that has no name, in memory if possible; or -1, with errno. */
int system_scratch_file(void);

/* A new file for writing that gets a name in `folder` only from system_name_file, so that a killed
 * process leaves nothing behind; or -1, as not every file system has them. */
int system_nameless_file(const char *folder);
bool system_name_file(int file, const char *path);

/* For a new child: it is killed when `parent` ends, or on Linux the thread that forked it. */
void system_die_with_parent(pid_t parent);

/* From now on, `exit` runs none of the handlers that were registered before. Only glibc can keep
 * its status; elsewhere that is 1. */
void system_skip_exit_handlers(void);

/* The bytes of address space that this process takes, or 0 if that is not known. */
uint64_t system_address_space(void);

/* The cores that this process may run on. */
uint32_t system_cores(void);

/* The running program's file, which the caller frees, or NULL. The fallback looks g_get_prgname()
 * up as a shell would. */
char *system_program_path(void);

/* The path of libpco.so, which the caller frees, or NULL if this code is part of the program. */
char *system_library_path(void);

/* The path of one of pco's own files, such as "share/pco/platforms", which the caller frees. A
 * build tree, an installation and a wheel have the same layout, and may have been moved, so the
 * search starts from the file that holds this code. */
char *system_installed_path(const char *relative);

/* Takes a lock without waiting, and returns 0, or -1 with errno. On Linux it belongs to the open
 * file; elsewhere to the process, which loses it by closing any descriptor of that file. */
int system_lock_first_byte(int file);

void system_prefer_huge_pages(void *memory, size_t bytes);

#endif
