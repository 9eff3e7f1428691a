/* Opening a plug-in's file: a shared object, or a C file. */
#ifndef PCO_CONFIG_PLUGIN_FILE_H
#define PCO_CONFIG_PLUGIN_FILE_H

#include <glib.h>
#include <pco/error.h>
#include <pco/plugin.h>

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

#endif
