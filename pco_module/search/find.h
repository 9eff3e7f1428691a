/* A find as the two files that replay it. */
#ifndef PCO_SEARCH_FIND_H
#define PCO_SEARCH_FIND_H

#include "scenario/plan.h"
#include "scenario/scenario.h"

#include <pco/result.h>

#define FIND_PLATFORM "platform.xml"
#define FIND_DEPLOYMENT "deployment.xml"

/* The platform file of the plan's network. */
GBytes *find_platform(const pco_plan *plan);

/* Spells `scenario` out, and reads the files back from memory, so that `find` is what a user
 * will load. `comment` heads the deployment. */
pco_status find_new(const pco_scenario *scenario, const char *comment, pco_scenario **find,
                    pco_error *error);

pco_status find_write(const pco_scenario *find, const char *folder, pco_error *error);

/* Whether two runs measured the same, to the last bit. */
bool results_are_equal(const pco_result *first, const pco_result *second);

#endif
