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

/* Appends checked copies of the descriptors, at this library's size, to arrays that free them with
 * g_free. Whether their names are free is the registry's matter. */
pco_status plugin_copy_descriptors(const pco_plugin *plugin, GPtrArray *rules, GPtrArray *attackers,
                                   pco_error *error);

#endif
