/* Opening a plug-in's file, which is a shared object or a C file, and checking what it describes.
 */
#ifndef PCO_CONFIG_PLUGIN_H
#define PCO_CONFIG_PLUGIN_H

#include <glib.h>
#include <pco/error.h>
#include <pco/plugin.h>

/* What to do about a plug-in that was built for another version of pco. */
#define PLUGIN_ADVICE "compile it again with this pco's headers, or give its .c file"

typedef struct {
    char *path; /* as the user gave it */
    char *hash; /* SHA-256 of the file, followed by the headers of its own that a C file includes */
    void *library;
    const pco_plugin *entry;
} plugin_file;

/* An error's message does not name the file. */
pco_status plugin_open(const char *path, plugin_file **file, pco_error *error);
void plugin_close(plugin_file *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(plugin_file, plugin_close)

/* Both leave it to the registry to check that a name is not taken. */
pco_status plugin_check(const pco_plugin *plugin, pco_error *error);
pco_status plugin_check_name(const char *name, pco_error *error);

#endif
