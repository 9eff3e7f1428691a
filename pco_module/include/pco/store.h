/* A store: the inputs and the results of a study, in one SQLite file. docs/store.md gives its
 * schema and defines the statistics. Use a store from one thread at a time. */
#ifndef PCO_STORE_H
#define PCO_STORE_H

#include "result.h"
#include "scenario.h"

PCO_BEGIN_DECLS

typedef struct pco_store pco_store;

#define PCO_NO_CELL UINT32_MAX

/* A value with its 95% interval. What the data cannot give is NaN. It never grows. */
typedef struct pco_estimate {
    double value;
    double low;
    double high;
} pco_estimate;

/* The store owns the structs below, and they may grow at their ends. They last as long as it does,
 * unless a function says otherwise. */

/* A varied attribute. Named variants are the values of an axis called "variant". */
typedef struct pco_axis {
    const char *name;
    const char *const *values; /* as they were written, in rising order */
    uint32_t value_count;
    bool is_text; /* its values are names, even those that look like numbers */
    pco_type type;
    bool is_choice; /* it picks or tunes the rule, so a ranking compares its values */
} pco_axis;

typedef struct pco_store_info {
    const char *version;         /* of the product that made the store */
    const char *const *commands; /* that made and extended it, oldest first; ends with NULL */
    const char *baseline;        /* as "NAME=VALUE", or NULL */
    uint32_t axis_count;
    uint32_t cell_count;
    const char *setting;      /* what all cells share, as given: "lab.xml range=50 loss=0.1" */
    const char *const *notes; /* on a store of an earlier format; ends with NULL */
} pco_store_info;

/* One combination of values. Cells are sorted by their values, first axis first. A study that was
 * extended in several steps may lack some combinations. */
typedef struct pco_cell {
    const char *label;         /* "rule=cutoff coupling=0.3"; empty when nothing was varied */
    const char *const *values; /* one for each axis: the same pointers as in its `values` */
    const char *skipped;       /* why its rule cannot work at these values, or NULL */
    const char *failure;       /* "run 7: cause" for the first failed run, or NULL */
    uint32_t baseline;         /* the cell to compare it with, or PCO_NO_CELL */
    uint64_t planned_runs;     /* 0 if it was skipped */
    uint64_t runs; /* with a result; the cell is finished once these and the unsuitable ones reach
                      that */
    uint64_t failed_runs;
    uint64_t synchronized; /* these three count the runs of each verdict */
    uint64_t off_period;
    uint64_t not_synchronized;
    uint64_t no_opening;             /* runs in which the attackers found no opening */
    uint64_t alarmed;                /* runs with an alarm */
    pco_estimate synchronized_share; /* with Wilson's interval */
    uint64_t storms;          /* runs that ended in a storm of firings, so not synchronized */
    uint64_t cut_off_runs;    /* runs whose network had nodes that were cut off */
    uint64_t unsuitable_runs; /* with no result, as the rule cannot work on their random network */
    const char *unsuitable;   /* "run 7: cause" for the first of those, or NULL */
    uint64_t period_moved;    /* runs with that flag */

    /* As in the pco_plan_info of a run; NaN or false where the store does not have it. */
    double period_seconds;
    double tolerance; /* in periods */
    bool uses_seconds;
    bool is_ideal;
    bool judges_spread;

    uint64_t unattacked_runs; /* in which there were attackers, and they sent nothing */
} pco_cell;

/* A rule that a cell uses. */
typedef struct pco_citation {
    const char *rule;
    const char *source;
    pco_fidelity fidelity;
    bool has_followers;
    const char *design;           /* the networks that its authors made it for, or NULL */
    uint64_t runs_outside_design; /* on other networks than those */
} pco_citation;

/* Over the runs that have a value. What they are too few for is NaN. */
typedef struct pco_statistics {
    uint64_t count;
    uint64_t missing;  /* runs with no value, such as the sync time of one that never did */
    pco_estimate mean; /* with Student's interval */
    double deviation;
    double min;
    double q05;
    double q25;
    double median;
    double q75;
    double q95;
    double max;
} pco_statistics;

/* One cell minus another, run by run, over the run numbers that both have finished. */
typedef struct pco_difference {
    uint64_t pairs;         /* runs with a value in both cells */
    uint64_t only_cell;     /* runs left out, as only the cell has a value */
    uint64_t only_baseline; /* likewise */
    uint64_t neither;
    pco_estimate mean; /* with Student's interval */
    double deviation;
    pco_estimate share; /* the difference in the share of runs that have a value: for
                           sync_time, in the share that synchronized */
} pco_difference;

/* The error over time, across a cell's runs. Each array has `count` entries. */
typedef struct pco_series {
    uint32_t count;
    const double *time;      /* periods */
    const double *mean;      /* radians */
    const double *deviation; /* radians; NaN for a single run */
    const uint64_t *runs;    /* in which some legitimate node was up; never 0 */
} pco_series;

/* Takes a temporary copy of the store as it is now, so a study can go on writing to it. */
PCO_API pco_status pco_store_open(const char *path, pco_store **store, pco_error *error);
PCO_API void pco_store_free(pco_store *store);

PCO_API const pco_store_info *pco_store_describe(const pco_store *store);

/* The fields of its results, those of plug-ins included. A run that is older than a field has NaN
 * for it, or 0. */
PCO_API const pco_fields *pco_store_fields(const pco_store *store);

/* Each listing counts from 0, and returns NULL past its end. */
PCO_API const pco_axis *pco_store_axis(const pco_store *store, uint32_t index);
PCO_API const pco_cell *pco_store_cell(const pco_store *store, uint32_t index);
PCO_API const pco_citation *pco_store_citation(const pco_store *store, uint32_t cell,
                                               uint32_t index);

/* Finds the one cell that has all the `choices`, a list that ends with NULL. A choice is
 * "NAME=VALUE", or a value that only one axis has. */
PCO_API pco_status pco_store_find_cell(const pco_store *store, const char *const *choices,
                                       uint32_t *cell, pco_error *error);

/* Pairs each cell with the one that has `choice` and otherwise the same values, in place of the
 * study's own baseline. The file stays as it is. */
PCO_API pco_status pco_store_set_baseline(pco_store *store, const char *choice, pco_error *error);

/* An answer of these lasts until the next call that gives the same struct. */
PCO_API pco_status pco_store_field_statistics(pco_store *store, uint32_t cell,
                                              const pco_field *field,
                                              const pco_statistics **statistics, pco_error *error);
PCO_API pco_status pco_store_field_difference(pco_store *store, uint32_t cell, uint32_t baseline,
                                              const pco_field *field,
                                              const pco_difference **difference, pco_error *error);
PCO_API pco_status pco_store_error_over_time(pco_store *store, uint32_t cell,
                                             const pco_series **series, pco_error *error);

/* Returns true to go on, or false to end the visit with PCO_STOPPED. */
typedef bool (*pco_run_callback)(uint64_t run, const pco_result *result, void *user);

/* Visits a cell's finished runs from number `first` on, in order. */
PCO_API pco_status pco_store_visit_runs(pco_store *store, uint32_t cell, uint64_t first,
                                        pco_run_callback callback, void *user, pco_error *error);

/* The same runs as a table of numbers, for a caller to whom a callback is slow. `table` has a row
 * for each of the cell's `runs`: its number, and then pco_field_value of each of the store's
 * fields. */
PCO_API pco_status pco_store_read_runs(pco_store *store, uint32_t cell, double *table,
                                       pco_error *error);

/* The scenario of one run, from the stored files. `registry` must hold the study's plug-ins, byte
 * for byte if this version made the store; it may be NULL if there were none. */
PCO_API pco_status pco_store_scenario(pco_store *store, uint32_t cell, uint64_t run,
                                      const pco_registry *registry, pco_scenario **scenario,
                                      pco_error *error);

/* Adds all or none of the stores in `sources`, a list that ends with NULL, to the store at `path`,
 * which may be new. They must all be of one study. */
PCO_API pco_status pco_store_merge(const char *path, const char *const *sources, pco_error *error);

PCO_END_DECLS

#endif
