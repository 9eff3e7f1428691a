/* Opening a plug-in, and checking what it describes. */
#ifndef PCO_CONFIG_PLUGIN_H
#define PCO_CONFIG_PLUGIN_H

#include <glib.h>
#include <pco/error.h>
#include <pco/plugin.h>

/* The caller closes `library` with plugin_close. An error has no place. */
pco_status plugin_open(const char *path, void **library, const pco_plugin **entry,
                       pco_error *error);
void plugin_close(void *library);

/* Checked copies of a plug-in's descriptors, at this library's size. */
typedef struct {
    GPtrArray *rules;
    GPtrArray *attackers;
    GPtrArray *measures;
} plugin_contents;

void plugin_contents_free(plugin_contents *contents);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(plugin_contents, plugin_contents_free)

/* Whether their names are free is the registry's matter. */
pco_status plugin_copy_descriptors(const pco_plugin *plugin, plugin_contents **contents,
                                   pco_error *error);

#endif
