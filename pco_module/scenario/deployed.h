/* A deployment after its names and values were checked. It never changes. */
#ifndef PCO_SCENARIO_DEPLOYED_H
#define PCO_SCENARIO_DEPLOYED_H

#include "scenario/entry.h"

typedef struct {
    char *label;
    bool is_file;
    GArray *entries;
    char *scenario_host; /* of the `scenario` actor, or NULL */
    uint32_t scenario_line;
    GPtrArray *study; /* name, value and place of each property that describes a study */
    GPtrArray *warnings;
} deployed;

pco_status deployed_new(const pco_registry *registry, const char *label, const deployment *file,
                        deployed **checked, pco_error *error);

/* Both accept NULL. */
deployed *deployed_ref(deployed *checked);
void deployed_unref(deployed *checked);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(deployed, deployed_unref)

#endif
