/* A study: many runs of a scenario in each cell of a sweep, on worker processes, into a store. */
#ifndef PCO_STUDY_H
#define PCO_STUDY_H

#include "simulation.h"
#include "store.h"

PCO_BEGIN_DECLS

typedef struct pco_study pco_study;

/* In one cell. */
#define PCO_STUDY_MAX_RUNS UINT64_C(1000000000)

/* Copies the scenario, and takes up the sweep in its deployment, less the attributes that
 * pco_scenario_set has fixed. The calls below win over that sweep. */
PCO_API pco_status pco_study_new(const pco_scenario *scenario, pco_study **study, pco_error *error);
PCO_API void pco_study_free(pco_study *study);

/* `list` is "a,b,c", or "1,6;1,6,26" where values hold commas. An item may be a range,
 * FROM..TO:STEP, as in "0.1..0.5:0.1" or "uniform:0:1ms..5ms". */
PCO_API pco_status pco_study_vary(pco_study *study, const char *name, const char *list,
                                  pco_error *error);

/* `settings` is "NAME=VALUE; NAME=VALUE". */
PCO_API pco_status pco_study_add_variant(pco_study *study, const char *name, const char *settings,
                                         pco_error *error);

/* Run numbers 0 to runs - 1 in each cell. The default is 100. */
PCO_API pco_status pco_study_set_runs(pco_study *study, uint64_t runs, pco_error *error);

/* As for pco_store_set_baseline; the store remembers it. */
PCO_API void pco_study_set_baseline(pco_study *study, const char *choice);

/* The default is the native engine. */
PCO_API void pco_study_set_engine(pco_study *study, pco_engine engine);

/* Worker processes. The default, 0, is one for each core. */
PCO_API void pco_study_set_jobs(pco_study *study, uint32_t jobs);

/* A store knows the built-in code and plug-in files by their digests. This gives it the source, or
 * any other text that changes with it, of a plug-in that is only in memory. */
PCO_API pco_status pco_study_add_code(pco_study *study, const char *name, const char *text,
                                      pco_error *error);

/* The library owns this struct, and it may grow at its end. */
typedef struct pco_study_progress {
    uint64_t total;  /* runs that the study asks for */
    uint64_t stored; /* of those, the ones that the store already had */
    uint64_t done;   /* finished so far, `stored` included */
} pco_study_progress;

/* Called at the start, several times a second, and at the end. Returns true to go on, or false to
 * end the study with PCO_STOPPED. */
typedef bool (*pco_study_callback)(const pco_study_progress *progress, void *user);
PCO_API void pco_study_on_progress(pco_study *study, pco_study_callback callback, void *user);

/* Checks every cell, as pco_study_run does first. A cell or a run in which the rule cannot work is
 * no mistake. */
PCO_API pco_status pco_study_check(pco_study *study, pco_error *error);

/* After a check: the cells' warnings, less those about a setting that some other cell uses.
 * Counts from 0, and returns NULL past the end. */
PCO_API const char *pco_study_warning(const pco_study *study, uint32_t index);

/* Does the runs that the store at `path` lacks, and makes the store if need be. With a NULL `path`
 * the store is temporary. A run that crashes gives PCO_FAILED once the others are done.
 * `*store` is set whenever there are results to read, even after a failure or a stop, and is
 * otherwise NULL. `store` itself may be NULL. */
PCO_API pco_status pco_study_run(pco_study *study, const char *path, pco_store **store,
                                 pco_error *error);

PCO_END_DECLS

#endif
