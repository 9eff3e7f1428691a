/* What the library asks of a registry, beyond its public functions. */
#ifndef PCO_CONFIG_REGISTRY_H
#define PCO_CONFIG_REGISTRY_H

#include "base/statics.h"
#include "config/attributes.h"
#include "config/value.h"

#include <glib.h>
#include <pco/error.h>
#include <pco/plugin.h>
#include <pco/registry.h>

/* A rule or an attacker. Its attributes have consecutive numbers. */
typedef struct {
    const char *name;
    const pco_rule *rule;         /* NULL for an attacker */
    const pco_attacker *attacker; /* NULL for a rule */
    uint32_t first_attribute;
    uint32_t attribute_count;
    const char *plugin; /* for a plug-in's rule: its path, or "in memory"; otherwise NULL */
    uint32_t place;     /* among that plug-in's rules */
} registry_item;

/* pco_registry_free drops a reference. NULL stands for one with only what is built in. */
pco_registry *registry_ref(const pco_registry *registry);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(pco_registry, pco_registry_free)

/* Attributes are numbered from 0, the scenario's own first. A number never changes. */
uint32_t registry_attribute_count(const pco_registry *registry);
const pco_attribute *registry_attribute(const pco_registry *registry, uint32_t number);

/* NULL for an unknown name. A NULL registry stands for one with only what is built in. */
const pco_attribute *registry_find_attribute(const pco_registry *registry, const char *name);

/* NULL for an attribute that has no default. */
const typed_value *registry_default(const pco_registry *registry, uint32_t number);

/* What stands in for the default under the preset; NULL for an attribute that it leaves alone. */
const typed_value *registry_preset(const pco_registry *registry, uint32_t number);

/* An error suggests the nearest right name; the caller adds where the name came from. */
pco_status registry_number_of(const pco_registry *registry, const char *name, uint32_t *number,
                              pco_error *error);

/* What `name` means as a value of `rule`, `gate` or `attack`. No gate is a NULL item. */
pco_status registry_item_for(const pco_registry *registry, attribute_id attribute, const char *name,
                             const registry_item **item, pco_error *error);

/* The rule or attacker that has this attribute, or NULL for one of the scenario's own. */
const registry_item *registry_owner_of(const pco_registry *registry, uint32_t number);

/* Whether only an attacker has a use for this attribute. */
bool registry_concerns_attackers(const pco_registry *registry, uint32_t number);

/* What to do about a plug-in that was built for another version of pco. */
#define PLUGIN_ADVICE "compile it again with this pco's headers, or give its .c file"

typedef struct {
    char *path; /* as the user gave it */
    char *hash; /* SHA-256 of the file, followed by the headers of its own that a C file includes */
    void *library;
    const pco_plugin *entry;
    statics variables;
} plugin_file;

/* It checks the plug-in too. An error's message does not name the file. */
pco_status plugin_open(const char *path, plugin_file **file, pco_error *error);
void plugin_close(plugin_file *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(plugin_file, plugin_close)

/* The loaded files, counted from 0; NULL past the last. */
const plugin_file *registry_plugin(const pco_registry *registry, uint32_t index);

/* Both leave it to the registry to check that a name is not taken. */
pco_status plugin_check(const pco_plugin *plugin, pco_error *error);
pco_status plugin_check_name(const char *name, pco_error *error);

#endif
