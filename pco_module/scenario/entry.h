/* One thing that the user gave, in a deployment or by a call: an actor, or a value. */
#ifndef PCO_SCENARIO_ENTRY_H
#define PCO_SCENARIO_ENTRY_H

#include "config/attributes.h"
#include "config/value.h"

#include <pco/scenario.h>

typedef struct {
    const char *host;  /* NULL for a value of the whole run */
    const char *name;  /* NULL for an actor */
    const char *value; /* the text of `typed` */
    pco_role role;     /* of an actor */
    const typed_value *typed;
    uint32_t attribute; /* its number in the registry */
    uint32_t line;
    const char *file; /* the deployment; NULL for a call */
} scenario_call;

/* An array of entries that holds a reference to the value, host and file of each. */
GArray *entries_new(void);
GArray *entries_copy(const GArray *entries);
void entries_append(GArray *entries, const scenario_call *given);

/* Whether the name is `runs`, `baseline`, `vary.*` or `variant.*`, which are no attributes. */
bool entry_describes_study(const char *name);

/* Finds the attribute of `name`, and makes `typed` from `value` unless it is there. Checks all that
 * needs no platform, file or period. What it makes goes to `parsed` too, for the caller to drop. */
pco_status entry_check(scenario_call *given, const pco_registry *registry, typed_value **parsed,
                       pco_error *error);

/* Such as "lab.xml:7: phase=3T" or "node 2: phase=3T". */
char *entry_place(const scenario_call *given);

/* Puts the place in front of the message. A NULL entry stands for a default, and adds nothing. */
pco_status entry_blame(const scenario_call *given, pco_status status, pco_error *error);

/* Gives PCO_BAD_INPUT, with the place in front of `cause`. */
pco_status entry_refuse(const scenario_call *given, const char *cause, pco_error *error);

#endif
