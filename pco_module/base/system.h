/* What pco asks of Linux and glibc, beyond what GLib offers. */
#ifndef PCO_BASE_SYSTEM_H
#define PCO_BASE_SYSTEM_H

#include <stdint.h>

/* The bytes of address space that this process takes, or 0 if that is not known. */
uint64_t system_address_space(void);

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

#endif
