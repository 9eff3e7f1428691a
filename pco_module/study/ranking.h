/* Ranks entries by the mean of paired values, least first, and says which cannot be told apart. */
#ifndef PCO_STUDY_RANKING_H
#define PCO_STUDY_RANKING_H

#include <pco/store.h>

/* Differences under this share of the smaller mean are too small to matter. */
#define RANKING_RELATIVE_FLOOR 0.05

typedef struct {
    const char *name;     /* orders entries that are equal in all else */
    const double *values; /* one a run, of the same runs for all; NaN is worse than any number */
    uint32_t tier;        /* a higher one ranks later, if it has any value */
    void *user;

    /* Set by rank_entries. */
    pco_estimate mean; /* of the values that are numbers */
    uint64_t missing;
    uint32_t rank; /* from 1; one that cannot be told from the first of a tie shares its rank */
} ranked_entry;

/* Whether the period counts as moved in a set of runs, of which `moved` have that flag. */
static inline bool period_moved_in_most(uint64_t moved, uint64_t runs)
{
    return 2 * moved > runs;
}

/* The difference that is too small to matter: a millionth of a period, in the field's unit. */
double ranking_floor(const pco_field *field, double period_seconds);

/* Sorts the entries, best first. Means that differ by `floor` or less are a tie. */
void rank_entries(ranked_entry *entries, uint32_t count, uint64_t runs, double floor);

#endif
