/* Cells that differ only on some of a store's axes. */
#ifndef PCO_STUDY_GROUPS_H
#define PCO_STUDY_GROUPS_H

#include <glib.h>
#include <pco/store.h>

/* A set of axes has a bit for each. An axis past the 64th has none, and so is in no set. */
static inline uint64_t axis_bit(uint32_t index)
{
    return index < 64 ? UINT64_C(1) << index : 0;
}

typedef struct {
    char *label; /* the values that they share, as "coupling = 0.3"; may be empty */
    GArray *cells;
} cell_group;

/* One group for each combination of the values on the axes that are not in `varying`. */
GPtrArray *cell_groups(const pco_store *store, uint64_t varying);

#endif
