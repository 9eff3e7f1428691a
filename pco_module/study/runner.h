/* Does a study's runs in a worker, and lays out what they give. */
#ifndef PCO_STUDY_RUNNER_H
#define PCO_STUDY_RUNNER_H

#include "study/rows.h"
#include "study/series.h"

#include <pco/simulation.h>

/* Start with {0}. It keeps one cell's simulation from run to run, until its process ends. */
typedef struct {
    pco_plan *plan;
    pco_simulation *simulation; /* NULL unless runner_start has succeeded */
    pco_ticks interval;
    uint32_t series_size; /* in bytes */

    /* Of the run in progress, which may yet fail. */
    uint32_t point_count;
    pco_ticks errors[SERIES_MAX_POINTS];
} runner;

/* Takes up a cell's scenario. Its plan is made for `run`, the first run to come, because on a
 * random network another run may not suit the rule. */
pco_status runner_start(runner *self, pco_scenario *scenario, pco_engine engine, uint64_t run,
                        pco_error *error);

/* Adds the run to `output`, which is empty or holds runs of the same cell. */
pco_status runner_run(runner *self, uint64_t run, GByteArray *output, pco_error *error);

typedef struct {
    const series_point *points; /* summed over the rows */
    uint32_t point_count;
    const run_row *rows;
} finished_runs;

/* Points into an output that holds `count` runs. */
finished_runs runner_read(const void *output, size_t size, uint64_t count);

#endif
