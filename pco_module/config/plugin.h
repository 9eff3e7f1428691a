/* Checking what a plug-in describes. */
#ifndef PCO_CONFIG_PLUGIN_H
#define PCO_CONFIG_PLUGIN_H

#include <glib.h>
#include <pco/error.h>
#include <pco/plugin.h>

/* What to do about a plug-in that was built for another version of pco. */
#define PLUGIN_ADVICE "compile it again with this pco's headers, or give its .c file"

/* Checked copies of a plug-in's descriptors. */
typedef struct {
    GPtrArray *rules;
    GPtrArray *attackers;
    GPtrArray *measures;
} plugin_contents;

void plugin_contents_free(plugin_contents *contents);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(plugin_contents, plugin_contents_free)

/* The registry checks that their names are not taken. `path` is for messages. */
pco_status plugin_copy_descriptors(const pco_plugin *plugin, const char *path,
                                   plugin_contents **contents, pco_error *error);

#endif
