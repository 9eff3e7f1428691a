/* Applies simplifications for as long as one still breaks the claim. */
#include "search/falsify/claim_search.h"

#include "base/error.h"
#include "search/falsify/simplify.h"

#include <string.h>

enum { MOST_PASSES = 4, BATCH_SIZE = 64 };

/* Keeps these draws apart from those of the exploration. */
static const uint64_t FIRST_NUMBER = UINT64_C(1) << 63U;

typedef struct {
    const claim *about;
    search_budget *budget;
    judge_depth depth;
    bool needs_proof; /* a find that was proved must stay so */
    uint64_t number;  /* of the way's first proposal */
    uint64_t runs;
    search_case *best;
    search_case *proposals[BATCH_SIZE];
} shrinking;

static pco_status judge_and_prove(const shrinking *self, const search_case *subject,
                                  judge_depth depth, bool tries_proof, GByteArray *output,
                                  pco_error *error)
{
    judgement outcome;
    TRY(judge_case(self->about, subject, self->budget->engine, depth, &outcome, error));
    if (tries_proof && outcome.last.breach != PCO_BREACH_NONE) {
        TRY(judge_lasting(self->about, subject, &outcome, error));
    }
    output_append(output, &outcome, sizeof outcome);
    return PCO_OK;
}

static pco_status try_proposal(void *work, uint64_t index, GByteArray *output, pco_error *error)
{
    const shrinking *self = work;
    return judge_and_prove(self, self->proposals[index], self->depth, self->needs_proof, output,
                           error);
}

static pco_status try_best(void *work, uint64_t index, GByteArray *output, pco_error *error)
{
    (void)index;
    const shrinking *self = work;
    return judge_and_prove(self, self->best, JUDGE_FULLY, true, output, error);
}

static bool still_breaks(const void *work, const void *output)
{
    const shrinking *self = work;
    const judgement *outcome = output;
    return outcome->last.breach != PCO_BREACH_NONE &&
           (!self->needs_proof || outcome->lasting.outcome == PROOF_CYCLE);
}

/* Tries proposals from `*next` on, and leaves that after the first that is taken. */
static pco_status try_batch(shrinking *self, uint32_t way, uint32_t *next, uint32_t end,
                            pco_error *error)
{
    uint32_t indices[BATCH_SIZE];
    search_batch batch = {try_proposal, self, .is_free = true, .is_hit = still_breaks};
    for (; *next < end && batch.count < BATCH_SIZE; ++*next) {
        rng random = rng_for(self->about->sample->info.seed, self->number + *next);
        indices[batch.count] = *next;
        self->proposals[batch.count] =
            simplify_propose(way, *next, self->best, self->about, &random);
        batch.count += self->proposals[batch.count] != NULL ? 1 : 0;
    }
    g_autoptr(GPtrArray) outputs = NULL;
    const pco_status status = budget_run(self->budget, &batch, &outputs, error);
    self->runs += outputs->len;
    if (outputs->len > 0 && still_breaks(self, outputs->pdata[outputs->len - 1])) {
        g_free(self->best);
        self->best = g_steal_pointer(&self->proposals[outputs->len - 1]);
        *next = indices[outputs->len - 1] + 1;
    }
    for (uint32_t index = 0; index < batch.count; index++) {
        g_free(self->proposals[index]);
    }
    return status;
}

/* Leaves its end in `best`, and judges that in full. */
static pco_status make_pass(shrinking *self, const search_case *start, bool is_first,
                            judgement *verdict, pco_error *error)
{
    g_free(self->best);
    self->best = case_copy(start, self->about);
    for (uint32_t way = 0; way < simplify_ways(); way++) {
        const uint32_t end = simplify_proposals(way, self->best, self->about, is_first);
        for (uint32_t next = 0; next < end;) {
            TRY(try_batch(self, way, &next, end, error));
        }
        self->number += end;
    }
    return budget_run_one(self->budget, try_best, self, verdict, sizeof *verdict, error);
}

/* Brief judgements guide a pass, and a full one checks its end. If that fails, they were fooled by
 * a slow case, and the pass is made again with full ones. */
static pco_status make_passes(shrinking *self, claim_search *search, pco_error *error)
{
    for (uint32_t pass = 0; pass < MOST_PASSES; pass++) {
        judgement verdict;
        self->needs_proof = search->verdict.lasting.outcome == PROOF_CYCLE;
        TRY(make_pass(self, search->find, pass == 0, &verdict, error));
        if (!still_breaks(self, &verdict)) {
            self->depth = JUDGE_FULLY;
            TRY(make_pass(self, search->find, pass == 0, &verdict, error));
        }
        if (memcmp(self->best, search->find, case_size(self->about)) == 0) {
            break;
        }
        g_free(search->find);
        search->find = g_steal_pointer(&self->best);
        search->verdict = verdict;
    }
    return PCO_OK;
}

pco_status claim_search_shrink(claim_search *self, search_budget *budget, pco_error *error)
{
    shrinking work = {&self->about, budget, JUDGE_BRIEFLY, .number = FIRST_NUMBER};
    const pco_status status = make_passes(&work, self, error);
    self->shrinking_runs = work.runs;
    g_free(work.best);
    return status;
}

pco_status claim_search_confirm(claim_search *self, search_budget *budget, pco_error *error)
{
    shrinking work = {&self->about, budget, .best = self->find};
    return budget_run_one(budget, try_best, &work, &self->verdict, sizeof self->verdict, error);
}
