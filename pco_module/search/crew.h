/* Spreads numbered tasks over threads, and keeps the budget. A batch has the outcome that it would
 * have on one thread: only the tasks up to the first hit, failure or halt count. */
#ifndef PCO_SEARCH_CREW_H
#define PCO_SEARCH_CREW_H

#include <pco/simulation.h>

#include <glib.h>
#include <stdatomic.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(pco_simulation, pco_simulation_free)

typedef struct {
    uint32_t jobs;
    pco_engine engine;
    uint64_t run_limit; /* 0 for none, as for the next */
    double time_limit;  /* seconds */
    pco_progress_callback progress;
    void *user;

    uint64_t runs;   /* charged to the budget so far */
    int64_t started; /* microseconds, as is the next */
    int64_t next_report;
    bool was_stopped; /* by the progress callback */

    const struct crew_batch *batch; /* the one under way */
    bool has_threads;
    atomic_bool halted; /* its tasks must end */
} crew;

/* Called from several threads at once. A task that ends early because of a halt returns
 * PCO_STOPPED. */
typedef pco_status (*crew_task)(void *work, uint32_t index, bool *is_hit, pco_error *error);

typedef struct crew_batch {
    crew_task task;
    void *work;
    uint32_t count;
    bool is_free; /* the budget neither limits nor counts it */

    uint32_t done; /* the tasks that count */
    bool has_hit;  /* the last of them is a hit */
} crew_batch;

/* Opens the budget. */
void crew_start(crew *team);
bool crew_has_budget(const crew *team);

/* Returns PCO_STOPPED if the progress callback asked for that; `done` is then still valid. */
pco_status crew_run(crew *team, crew_batch *batch, pco_error *error);

/* Runs one task on the caller's thread, outside the budget. */
pco_status crew_run_one(crew *team, crew_task task, void *work, pco_error *error);

/* For a task: a simulation that ends with PCO_STOPPED when the crew halts. */
pco_status crew_simulation(crew *team, const pco_plan *plan, pco_engine engine,
                           pco_simulation **simulation, pco_error *error);

#endif
