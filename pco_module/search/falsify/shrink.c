/* Applies simplifications for as long as one still breaks the claim. */
#include "search/falsify/claim_search.h"

#include "base/error.h"
#include "search/falsify/simplify.h"

enum { MOST_PASSES = 4 };

/* Keeps these draws apart from those of the exploration. */
static const uint64_t FIRST_NUMBER = UINT64_C(1) << 63U;

typedef struct {
    claim_search *search;
    judge_depth depth;
    search_case best;
    const simplification *way;
    uint64_t number; /* of the way's first proposal */
    uint32_t first;  /* the first proposal of this batch */
    bool *was_run;   /* for each task of the batch */
    judgement verdict;
} shrinking;

static bool propose(const shrinking *self, uint32_t index, search_case *proposal)
{
    const claim *about = self->search->about;
    rng random = rng_for(about->seed, self->number + index);
    *proposal = self->best;
    return self->way->propose(proposal, about, index, &random) &&
           case_mend(proposal, about, &random) && case_is_plainer(proposal, &self->best, about);
}

static pco_status try_proposal(void *work, uint32_t index, bool *is_hit, pco_error *error)
{
    const shrinking *self = work;
    search_case proposal;
    judgement outcome = {0};
    self->was_run[index] = propose(self, self->first + index, &proposal);
    if (self->was_run[index]) {
        TRY(judge_case(self->search->team, self->search->about, &proposal, self->depth, &outcome,
                       error));
    }
    *is_hit = outcome.last.breach != PCO_BREACH_NONE;
    return PCO_OK;
}

static pco_status follow_way(shrinking *self, pco_error *error)
{
    g_autofree bool *was_run = g_new0(bool, self->way->proposals);
    self->was_run = was_run;
    for (self->first = 0; self->first < self->way->proposals;) {
        crew_batch batch = {.task = try_proposal,
                            .work = self,
                            .count = self->way->proposals - self->first,
                            .is_free = true};
        TRY(crew_run(self->search->team, &batch, error));
        for (uint32_t index = 0; index < batch.done; index++) {
            self->search->shrinking_runs += was_run[index] ? 1 : 0;
        }
        self->first += batch.done;
        search_case proposal;
        if (batch.has_hit && propose(self, self->first - 1, &proposal)) {
            self->best = proposal;
        }
    }
    self->number += self->way->proposals;
    return PCO_OK;
}

static pco_status confirm(void *work, uint32_t index, bool *is_hit, pco_error *error)
{
    (void)index;
    shrinking *self = work;
    TRY(judge_case(self->search->team, self->search->about, &self->best, JUDGE_FULLY,
                   &self->verdict, error));
    *is_hit = self->verdict.last.breach != PCO_BREACH_NONE;
    return PCO_OK;
}

static pco_status make_pass(shrinking *self, bool is_first, pco_error *error)
{
    self->best = self->search->find;
    for (uint32_t index = 0; (self->way = simplification_at(index)) != NULL; index++) {
        if (is_first || !self->way->starts_afresh) {
            TRY(follow_way(self, error));
        }
    }
    return crew_run_one(self->search->team, confirm, self, error);
}

/* Brief judgements guide a pass, and a full one checks its end. If that fails, they were fooled by
 * a slow case, and the pass is made again with full ones. */
pco_status claim_search_shrink(claim_search *self, pco_error *error)
{
    shrinking work = {.search = self, .depth = JUDGE_BRIEFLY, .number = FIRST_NUMBER};
    for (uint32_t pass = 0; pass < MOST_PASSES; pass++) {
        TRY(make_pass(&work, pass == 0, error));
        if (work.verdict.last.breach == PCO_BREACH_NONE) {
            work.depth = JUDGE_FULLY;
            TRY(make_pass(&work, pass == 0, error));
        }
        if (!case_is_plainer(&work.best, &self->find, self->about)) {
            break;
        }
        self->find = work.best;
        self->verdict = work.verdict;
    }
    return PCO_OK;
}
