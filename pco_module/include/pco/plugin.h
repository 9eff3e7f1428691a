/* A plug-in is a shared object that defines `pco_plugin_entry`. */
#ifndef PCO_PLUGIN_H
#define PCO_PLUGIN_H

#include "attacker.h"
#include "measure.h"
#include "rule.h"

PCO_BEGIN_DECLS

/* Three arrays of descriptors, of which any two may be empty. */
typedef struct pco_plugin {
    uint32_t abi_version;
    const pco_rule *rules;
    uint32_t rule_count;
    const pco_attacker *attackers;
    uint32_t attacker_count;
    const pco_measurer *measures;
    uint32_t measure_count;
} pco_plugin;

PCO_API extern const pco_plugin pco_plugin_entry;

PCO_END_DECLS

#endif
