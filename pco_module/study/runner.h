/* Does a study's runs in a worker, and lays out what they give. */
#ifndef PCO_STUDY_RUNNER_H
#define PCO_STUDY_RUNNER_H

#include "study/rows.h"
#include "study/series.h"

#include <pco/simulation.h>

/* Start with the first three fields. It keeps a cell's simulation from one run to the next, until
 * its process ends. */
typedef struct {
    pco_status (*scenario_of)(const void *source, uint32_t cell, pco_scenario **scenario,
                              pco_error *error);
    const void *source;
    pco_engine engine;

    pco_plan *plan;
    pco_simulation *simulation;
    uint32_t cell;
    pco_ticks interval;
    uint32_t series_size; /* in bytes */

    /* Of the run in progress, which may yet fail. */
    uint32_t point_count;
    pco_ticks errors[SERIES_MAX_POINTS];
} runner;

/* Adds the run to `output`, which is empty or holds runs of the same cell. */
pco_status runner_run(runner *self, uint32_t cell, uint64_t run, GByteArray *output,
                      pco_error *error);

typedef struct {
    const series_point *points; /* summed over the rows */
    uint32_t point_count;
    const run_row *rows;
} finished_runs;

/* Points into an output that holds `count` runs. */
finished_runs runner_read(const void *output, size_t size, uint64_t count);

#endif
