/* The attributes of a rule or an attacker that a search may choose, and points among their values.
 */
#ifndef PCO_SEARCH_TUNABLES_H
#define PCO_SEARCH_TUNABLES_H

#include "config/value_range.h"
#include "search/rng.h"

#include <pco/scenario.h>

enum { MOST_TUNABLES = 12 };

typedef struct {
    const pco_attribute *attribute;
    value_range *range;
    pco_attribute *unbounded; /* what the range is read for, if its ends may be out of bounds */
} tunable;

/* Start with {0}. */
typedef struct {
    tunable items[MOST_TUNABLES];
    uint32_t count;

    /* For an attack, whose times need many digits and an even scale. A rule gets two digits, on a
     * logarithmic scale where a range spans more than a decade. */
    bool is_fine;
} tunable_set;

/* A share of the way through each range; NaN leaves the attribute as it is. */
typedef struct {
    double shares[MOST_TUNABLES];
} tunable_point;

/* Both skip an attribute that the set has already, or that the user set in `scenario`.
 * The second takes the attribute's own range, and skips texts and lists too. */
pco_status tunables_add(tunable_set *set, const pco_scenario *scenario, const pco_tunable *wish,
                        pco_error *error);
void tunables_add_whole(tunable_set *set, const pco_scenario *scenario,
                        const pco_attribute *attribute);
void tunables_clear(tunable_set *set);

/* Whether one of the attributes is a list or a curve that has no value. */
bool attributes_need_input(const pco_attribute *attributes, uint32_t count,
                           const pco_scenario *scenario);

tunable_point tunables_default(void);

/* The points of successive numbers cover the ranges evenly. */
tunable_point tunables_draw(const tunable_set *set, uint32_t number, rng *random);
tunable_point tunables_vary(const tunable_set *set, tunable_point point, rng *random);

/* Sets the point's values in `scenario`, and appends " NAME=VALUE" for each to `words`. */
void tunables_apply(const tunable_set *set, const tunable_point *point, pco_scenario *scenario,
                    GString *words);

#endif
