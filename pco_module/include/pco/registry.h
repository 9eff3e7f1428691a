/* The rules, attackers, measures and attributes that a scenario can name. */
#ifndef PCO_REGISTRY_H
#define PCO_REGISTRY_H

#include "error.h"
#include "plugin.h"

PCO_BEGIN_DECLS

typedef struct pco_registry pco_registry;

/* The product's version, such as "2.0.0". */
PCO_API const char *pco_version(void);

/* Holds the built-in rules and attackers. It must outlive all that is made from it. */
PCO_API pco_registry *pco_registry_new(void);
PCO_API void pco_registry_free(pco_registry *registry);

/* Adds all of a plug-in's descriptors, or none: from a file, or from memory. The file is a shared
 * object, or C source if its name ends in ".c". $CC, or else cc, compiles that; the result is kept
 * by its contents in pco/plugins under $XDG_CACHE_HOME or ~/.cache. */
PCO_API pco_status pco_registry_load(pco_registry *registry, const char *path, pco_error *error);
PCO_API pco_status pco_registry_add(pco_registry *registry, const pco_plugin *plugin,
                                    pco_error *error);

/* Each listing counts from 0, and returns NULL past its end. */
PCO_API const pco_rule *pco_registry_rule(const pco_registry *registry, uint32_t index);
PCO_API const pco_attacker *pco_registry_attacker(const pco_registry *registry, uint32_t index);

/* The fields of a result: the built-in ones, then the measures of plug-ins. */
PCO_API const pco_fields *pco_registry_fields(const pco_registry *registry);

/* The scenario's own attributes; rules and attackers list theirs in their descriptors. */
PCO_API const pco_attribute *pco_scenario_attribute(uint32_t index);

/* Lookups return NULL for an unknown name. Here and in the listings, a NULL registry stands for
 * one that holds only what is built in. */
PCO_API const pco_rule *pco_registry_find_rule(const pco_registry *registry, const char *name);
PCO_API const pco_attacker *pco_registry_find_attacker(const pco_registry *registry,
                                                       const char *name);

PCO_END_DECLS

#endif
