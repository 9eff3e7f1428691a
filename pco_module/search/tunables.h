/* The attributes of a rule or an attacker that a search may choose, and choices of their values. */
#ifndef PCO_SEARCH_TUNABLES_H
#define PCO_SEARCH_TUNABLES_H

#include "search/search.h"

enum { MOST_TUNABLES = 12, MILLION = 1000000, SHARE_UNSET = -1 };

typedef struct {
    const value_range *range;
    value_range *own_range; /* the same, unless it is borrowed */
} tunable;

/* Start with {0}. */
typedef struct {
    tunable items[MOST_TUNABLES];
    uint32_t count;

    /* True for an attack, whose times need four digits and an even scale. A rule gets two digits,
     * on a logarithmic scale where a range spans more than a decade. */
    bool is_fine;
} tunable_set;

/* For each tunable, how far through its range the value lies, in millionths. SHARE_UNSET leaves the
 * attribute at its default. */
typedef struct {
    int32_t shares[MOST_TUNABLES];
} tunable_point;

/* All three skip an attribute that the set has already, or that the user set in `scenario`. The
 * first borrows its range. The last searches all values that the attribute allows, and skips texts
 * and lists too. */
pco_status tunables_add(tunable_set *set, const pco_scenario *scenario, const value_range *range,
                        pco_error *error);
pco_status tunables_add_declared(tunable_set *set, const pco_scenario *scenario,
                                 const pco_tunable *declared, pco_error *error);
void tunables_add_whole(tunable_set *set, const pco_scenario *scenario,
                        const pco_attribute *attribute);
void tunables_clear(tunable_set *set);

/* Whether it takes one of a list of values, and not any between two ends. */
static inline bool tunable_is_listed(const tunable *item)
{
    return item->range->values != NULL;
}

/* Whether one of the attributes is a list or a curve that has no value for the whole run. */
bool attributes_need_input(const pco_attribute *attributes, uint32_t count,
                           const pco_scenario *scenario);

tunable_point tunables_at_defaults(void);

/* The points of successive numbers cover the ranges evenly. */
tunable_point tunables_draw(const tunable_set *set, uint32_t number, rng *random);
tunable_point tunables_vary(const tunable_set *set, tunable_point point, rng *random);

void tunables_apply(const tunable_set *set, const tunable_point *point, pco_scenario *scenario);

/* A text that is the same for all points that round to the same values in `scenario`. */
GString *tunables_key(const tunable_set *set, const tunable_point *point,
                      const pco_scenario *scenario);

#endif
