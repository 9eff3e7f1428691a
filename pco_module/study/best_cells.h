/* Which cells of a study are best. A rule and its settings are a choice, as they are the defender's
 * to make. All else that was varied is a condition, and choices are ranked under each apart. */
#ifndef PCO_STUDY_BEST_CELLS_H
#define PCO_STUDY_BEST_CELLS_H

#include <glib.h>
#include <pco/store.h>

/* A set of axes has a bit for each. An axis past the 64th has none, and so is in no set. */
static inline uint64_t axis_bit(uint32_t index)
{
    return index < 64 ? UINT64_C(1) << index : 0;
}

/* Cells that differ only on some axes. */
typedef struct {
    char *label; /* the values that they share, as "coupling = 0.3"; may be empty */
    GArray *cells;
} cell_group;

/* One group for each combination of the values on the axes that are not in `varying`. */
GPtrArray *cell_groups(const pco_store *store, uint64_t varying);

typedef struct {
    uint32_t cell;
    uint32_t rank;
    uint64_t missing; /* paired runs without a value */
} ranked_cell;

typedef struct {
    char *condition;  /* such as "loss = 0.1"; empty if there is only one */
    uint64_t choices; /* the axes on which its cells differ */
    const pco_field *by;
    uint64_t runs; /* that all its cells have */
    guint winners; /* the cells of rank 1 */
    GArray *cells; /* best first */
} cell_ranking;

static inline const ranked_cell *ranked_at(const cell_ranking *of, guint index)
{
    return &g_array_index(of->cells, ranked_cell, index);
}

/* Such a cell ranks after the others: attackers that drag all clocks along leave a small error. */
bool cell_lost_period(const pco_cell *cell);

/* The field that says best how closely the clocks agree. */
const pco_field *store_main_field(const pco_store *store);

/* Gives each ranking that has two finished cells or more. */
pco_status store_rank(pco_store *store, GPtrArray **rankings, pco_error *error);

#endif
