/* What pco_search_set has been told. */
#ifndef PCO_SEARCH_OPTIONS_H
#define PCO_SEARCH_OPTIONS_H

#include "config/value_range.h"
#include "search/bound.h"

#include <pco/search.h>

#define OPTION_UNSET UINT32_MAX
#define OPTION_BIT(value) (UINT32_C(1) << (uint32_t)(value))

enum { MOST_BOUNDS = 16, MOST_RANGES = 16 };

typedef struct {
    result_bound bounds[MOST_BOUNDS];
    value_range *ranges[MOST_RANGES];
    uint32_t bound_count;
    uint32_t range_count;
    const pco_registry *registry;

    /* The degree is more than this share of N; or, with no share, at least `least_degree`. */
    uint32_t share_numerator;
    uint32_t share_denominator;
    uint32_t least_degree;

    pco_ticks arc;   /* the initial arc is under this; 0 while it is not stated, as the next four */
    uint32_t kinds;  /* a bit for each pco_threat */
    uint32_t checks; /* a bit for each pco_breach */
    uint32_t min_nodes;
    uint32_t max_nodes;
    uint32_t attackers;
    const pco_field *tightest;

    uint32_t count;
    const pco_field *goal;
} search_options;

/* The registry must outlive them. */
search_options options_new(const pco_registry *registry);
void options_clear(search_options *options);

pco_status options_set(search_options *options, const char *name, const char *value,
                       pco_error *error);

/* As --goal names it. */
const char *goal_name(const pco_field *goal);

#endif
