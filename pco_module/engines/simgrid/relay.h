/* Carries what a run shows from SimGrid's process to the caller's, where the observers are.
 * The child is a fork, so the string constants in an event have the same addresses in both. */
#ifndef PCO_ENGINES_SIMGRID_RELAY_H
#define PCO_ENGINES_SIMGRID_RELAY_H

#include "measures/observers.h"

#include <pco/error.h>
#include <pco/result.h>
#include <stdio.h>

/* In the child: observers that see what `watchers` would, and pass it on. They are never freed. */
const observers *relay_observers(const observers *watchers, uint32_t nodes, FILE *to_parent);

/* The child's last word. */
void relay_result(FILE *to_parent, const pco_result *result);
void relay_failure(FILE *to_parent, const pco_error *error);

/* In the parent: calls `watchers` until that word comes, or the pipe ends. */
pco_status relay_listen(FILE *from_child, const observers *watchers, uint32_t nodes,
                        pco_result *result, pco_error *error);

#endif
