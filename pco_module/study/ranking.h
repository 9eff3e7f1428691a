/* Ranks entries by the mean of paired values, best first, and says which cannot be told apart. */
#ifndef PCO_STUDY_RANKING_H
#define PCO_STUDY_RANKING_H

#include <pco/store.h>

/* Rounding to ticks moves an arc by less than this, in a run of any length. */
enum { ROUNDING_TICKS = 64 };

typedef struct {
    const char *name;     /* orders entries that are equal in all else */
    const double *values; /* the harm in each run, the same runs for all; NaN is the worst */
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

/* A value of the field, on a scale on which more is worse. */
static inline double field_harm(const pco_field *field, double value)
{
    return field->better == PCO_BETTER_MORE ? -value : value;
}

/* The largest difference that the rounding to ticks can explain, in the field's unit. */
double ranking_noise(const pco_field *field, double period_seconds);

/* Sorts the entries, best first. Values that differ by `noise` or less count as equal. */
void rank_entries(ranked_entry *entries, uint32_t count, uint64_t runs, double noise);

#endif
