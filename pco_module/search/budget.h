/* What a search may spend, and the batches of tasks on which it spends that. Every run is made in
 * a worker, so that a plug-in that crashes or sticks ends the search with a message. */
#ifndef PCO_SEARCH_BUDGET_H
#define PCO_SEARCH_BUDGET_H

#include <pco/simulation.h>

#include <glib.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(pco_simulation, pco_simulation_free)

typedef struct {
    uint32_t jobs;
    pco_engine engine;
    uint64_t run_limit; /* 0 for none, as for the next */
    double time_limit;  /* seconds */
    pco_progress_callback progress;
    void *user;

    uint64_t runs;    /* charged so far */
    int64_t started;  /* microseconds */
    bool was_stopped; /* by the progress callback */
} search_budget;

/* As in a job_batch. */
typedef pco_status (*search_task)(void *work, uint64_t index, GByteArray *output, pco_error *error);

typedef struct {
    search_task task;
    void *work;
    uint64_t count;
    bool is_free; /* the budget neither limits nor counts it */

    /* The batch ends with the first output for which this holds. It may be NULL. */
    bool (*is_hit)(const void *work, const void *output);
} search_batch;

void budget_open(search_budget *self);
bool budget_remains(const search_budget *self);

/* Calls the progress callback. Returns false once that has asked for a stop. */
bool budget_report(search_budget *self);

/* A batch that was stopped only because the budget is spent has ended well. */
pco_status budget_ending(const search_budget *self, pco_status status, pco_error *error);

/* Gives the outputs of the first tasks, as far as the budget, a hit or a stop let it come. Returns
 * PCO_STOPPED if the progress callback asked for that. */
pco_status budget_run(search_budget *self, const search_batch *batch, GPtrArray **outputs,
                      pco_error *error);

/* One free task, whose output has `size` bytes. */
pco_status budget_run_one(search_budget *self, search_task task, void *work, void *output,
                          size_t size, pco_error *error);

/* The failure of a search that ran to its end and tested nothing. */
pco_status budget_fail_unspent(const search_budget *self, pco_error *error);

static inline void output_append(GByteArray *output, const void *data, size_t size)
{
    g_byte_array_append(output, data, (guint)size);
}

#endif
