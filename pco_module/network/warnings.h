/* What was left out of a file or a network, for the user to see: one warning for each kind of
 * thing, at the place where it first came. */
#ifndef PCO_NETWORK_WARNINGS_H
#define PCO_NETWORK_WARNINGS_H

#include <glib.h>
#include <stdint.h>

typedef struct warning_list warning_list;

warning_list *warnings_new(void);
void warnings_free(warning_list *list);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(warning_list, warnings_free)

/* Warnings with equal text are counted together. `list` and `path` may be NULL, and `line` 0. */
void warnings_add(warning_list *list, const char *path, uint32_t line, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* Such as "lab.xml:7: <disk> is not modelled (3 times)". NULL past the last. */
const char *warnings_at(const warning_list *list, uint32_t index);

#endif
