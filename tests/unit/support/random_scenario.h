/* Seeded random scenarios over every rule, attacker and fault. A new one belongs in here. */
#ifndef PCO_TESTS_RANDOM_SCENARIO_H
#define PCO_TESTS_RANDOM_SCENARIO_H

#include "support/runs.h"

/* `settings` gets the scenario in words, with the seed, for a failure message. */
pco_plan *random_plan(uint32_t seed, GString *settings);

/* The same scenario on real clocks and radios. */
pco_plan *random_radio_plan(uint32_t seed, GString *settings);

/* How many seeds to try: `usual`, times the environment's PCO_TEST_EFFORT. */
int seed_count(int usual);

#endif
