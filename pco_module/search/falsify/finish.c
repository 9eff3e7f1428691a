/* The time for what follows a find. */
#include "search/falsify/falsify.h"

/* Each step ends by this share of the time that was left at the find, so the later ones get some.
 */
static const double ENDS[] = {[STEP_PROOF] = 0.4,
                              [STEP_SHRINKING] = 0.6,
                              [STEP_CONFIRMING] = 0.75,
                              [STEP_REPLAY] = 1,
                              [STEP_SIMGRID] = 1};

pco_status falsification_run(falsification *self, search_budget *budget, finishing_step step,
                             const search_batch *batch, GPtrArray **outputs, pco_error *error)
{
    search_budget part = *budget;
    part.run_limit = 0;
    if (budget->time_limit > 0) {
        const double end = (double)(budget->last_moment - budget->started) / G_USEC_PER_SEC;
        part.time_limit = self->found_at + ENDS[step] * (end - self->found_at);
    }
    const pco_status status = budget_run(&part, batch, outputs, error);
    budget->was_stopped = part.was_stopped;
    budget->share_shown = part.share_shown;
    budget->objection = part.objection;
    const uint32_t done = (*outputs)->len;
    const void *last = done > 0 ? (*outputs)->pdata[done - 1] : NULL;
    const bool has_hit = last != NULL && batch->is_hit != NULL && batch->is_hit(batch->work, last);
    if (status == PCO_OK && done < batch->count && !has_hit) {
        self->left_out |= OPTION_BIT(step);
    }
    return status;
}
