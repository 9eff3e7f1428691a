/* An open store, as its readers share it. */
#ifndef PCO_STUDY_STORE_H
#define PCO_STUDY_STORE_H

#include "measures/fields.h"
#include "study/database.h"

#include <glib.h>
#include <pco/store.h>

typedef struct {
    pco_cell shown;
    int64_t id;             /* its key in the tables */
    const uint32_t *places; /* of its values in their axes, and then UINT32_MAX */
    uint32_t citation_count;
    const pco_citation *citations;
} stored_cell;

struct pco_store {
    database *db;
    GPtrArray *memory; /* all that the fields below point to */
    pco_store_info info;
    pco_fields fields;
    const char *ranked_by; /* the spread, unless no run has one or a note names another field */
    pco_axis *axes;
    stored_cell *cells;

    pco_statistics statistics;
    pco_difference difference;
    pco_series series;
    double *series_reals;
    uint64_t *series_runs;
};

G_DEFINE_AUTOPTR_CLEANUP_FUNC(pco_store, pco_store_free)

/* Takes the database, even if it fails. */
pco_status store_read(database *db, pco_store **store, pco_error *error);

/* Refuses a number that is past the last cell. */
pco_status store_check_cell(const pco_store *store, uint32_t cell, pco_error *error);

/* The cell that has the value at `place` on `axis`, and otherwise the values of `cell`.
 * PCO_NO_CELL if there is none, or if that is `cell` itself. */
uint32_t store_cell_beside(const pco_store *store, uint32_t cell, uint32_t axis, uint32_t place);

/* Fails, and names the field, if the store has that run with another result. `fields` are those of
 * the result's plan. */
pco_status store_check_run(pco_store *store, uint32_t cell, uint64_t run, const pco_result *result,
                           const pco_fields *fields, pco_error *error);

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
