/* What pco_search_set has been told. */
#ifndef PCO_SEARCH_OPTIONS_H
#define PCO_SEARCH_OPTIONS_H

#include "base/number.h"

#include <pco/search.h>

#define OPTION_UNSET UINT32_MAX
#define OPTION_BIT(value) (UINT32_C(1) << (uint32_t)(value))

typedef enum { GOAL_ERROR, GOAL_MEAN_ERROR, GOAL_SYNC_TIME, GOAL_PERIOD } attack_goal;

typedef struct {
    uint32_t share_numerator;   /* the degree is more than this share of N */
    uint32_t share_denominator; /* 0 while no share is stated */
    pco_ticks arc;              /* the initial arc is under this */
    uint32_t attackers;
    uint32_t kinds;  /* a bit for each pco_threat */
    uint32_t checks; /* a bit for each pco_breach */
    uint32_t min_nodes;
    uint32_t max_nodes;

    uint32_t count;
    attack_goal goal;
} search_options;

search_options options_default(void);
pco_status options_set(search_options *options, const char *name, const char *value,
                       pco_error *error);

const char *goal_name(attack_goal goal);

#endif
