/* Scenarios and plans from one line of words:
 *   NAME=VALUE       for the whole run        HOST/NAME=VALUE  for one node
 *   HOST/oscillator  adds an actor            HOST/attacker    likewise */
#ifndef PCO_TESTS_SETTINGS_H
#define PCO_TESTS_SETTINGS_H

#include "scenario/plan.h"
#include "scenario/scenario.h"

#define PAPER_NETWORK "platform=grid:6x5 range=50 "

static inline topology_link *newest_link(const pco_topology *topology)
{
    return &g_array_index(topology->links, topology_link, topology->links->len - 1);
}

pco_status settings_apply(pco_scenario *scenario, const char *words, pco_error *error);

/* Applies the words to a new scenario, and plans it. `registry` may be NULL. */
pco_status settings_try(const pco_registry *registry, const char *words, pco_plan **plan,
                        pco_error *error);

/* These two fail the test on an error. */
pco_plan *settings_plan(const char *words);
pco_plan *settings_plan_of(const pco_scenario *scenario);

/* Makes `path` read as `text` for this scenario and its copies. */
void settings_provide(const pco_scenario *scenario, const char *path, const char *text);

#endif
