/* One thing that the user gave, in a deployment or by a call: an actor, or a value. */
#ifndef PCO_SCENARIO_ENTRY_H
#define PCO_SCENARIO_ENTRY_H

#include "scenario/scenario.h"

typedef struct {
    scenario_call call;
    uint32_t attribute; /* its number in the registry, for a value */
    uint32_t line;
    const char *file; /* the deployment, which outlives the entry; NULL for a call */
} entry;

/* An array of entries that owns their hosts and values. */
GArray *entries_new(void);
void entries_add(GArray *entries, const entry *given);

/* Whether its name is `runs`, `baseline`, `vary.*` or `variant.*`, which are no attributes. */
bool entry_describes_study(const entry *given);

/* Checks a value as far as that needs no platform, file or period, and fills in `attribute`. */
pco_status entry_check(entry *given, const pco_registry *registry, pco_error *error);

/* Such as "lab.xml:7: phase=3T" or "node 2: phase=3T". */
char *entry_place(const entry *given);

/* Puts the place in front of the message. A NULL entry stands for a default, and adds nothing. */
pco_status entry_blame(const entry *given, pco_status status, pco_error *error);

#endif
