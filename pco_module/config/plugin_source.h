/* A plug-in given as a C file. The user's compiler builds it, and the result is kept by content. */
#ifndef PCO_CONFIG_PLUGIN_SOURCE_H
#define PCO_CONFIG_PLUGIN_SOURCE_H

#include <glib.h>
#include <pco/error.h>

typedef struct {
    char *object;     /* the shared object, whose name is never used for other contents */
    char *scratch;    /* a folder to remove with the object, where there is no cache; or NULL */
    GPtrArray *files; /* the source, and then the headers of its own that it includes */
} compiled_plugin;

/* An error has no place. The caller clears `compiled` either way. */
pco_status plugin_compile(const char *source, compiled_plugin *compiled, pco_error *error);

void compiled_plugin_clear(compiled_plugin *compiled);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(compiled_plugin, compiled_plugin_clear)

#endif
