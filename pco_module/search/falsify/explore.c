/* Rounds of fresh cases, and of variations on those whose arc shrank most slowly. The slowest
 * of each family, size and presence of attackers is kept, so that no one kind takes over. */
#include "search/falsify/claim_search.h"

#include "base/error.h"

enum {
    ROUND_SIZE = 256,
    SIZE_STEP = 8,
    SIZE_CLASSES = SMALL_GRAPH_MAX_NODES / SIZE_STEP,
    NICHES = FAMILY_COUNT * SIZE_CLASSES * 2
};

/* A keeper's score fades with each round, so that a dead end gives way. */
static const double FADING = 0.99;

typedef struct {
    search_case subject;
    judgement outcome;
} candidate;

typedef struct {
    claim_search *search;
    uint64_t first_number; /* of this round */
    candidate round[ROUND_SIZE];
    candidate keepers[NICHES];
    uint32_t filled[NICHES];
    uint32_t filled_count;
} exploration;

static uint32_t niche_of(const search_case *subject)
{
    const uint32_t size = (subject->net.nodes - 1) / SIZE_STEP;
    return (subject->kind * SIZE_CLASSES + size) * 2 + (subject->attackers != 0 ? 1 : 0);
}

/* The slower of two keepers. */
static const search_case *choose_parent(const exploration *self, rng *random)
{
    const candidate *first = &self->keepers[self->filled[rng_below(random, self->filled_count)]];
    const candidate *second = &self->keepers[self->filled[rng_below(random, self->filled_count)]];
    return first->outcome.slowness >= second->outcome.slowness ? &first->subject : &second->subject;
}

static pco_status try_candidate(void *work, uint32_t index, bool *is_hit, pco_error *error)
{
    exploration *self = work;
    const claim *about = self->search->about;
    candidate *next = &self->round[index];
    rng random = rng_for(about->seed, self->first_number + index);
    next->subject = self->filled_count == 0 || rng_one_in(&random, 2)
                        ? case_draw(about, &random)
                        : case_vary(choose_parent(self, &random), about, &random);
    TRY(judge_case(self->search->team, about, &next->subject, JUDGE_FULLY, &next->outcome, error));
    *is_hit = next->outcome.last.breach != PCO_BREACH_NONE;
    return PCO_OK;
}

static void consider(exploration *self, const candidate *next)
{
    self->search->runs_with_attackers += next->subject.attackers != 0 ? 1 : 0;
    self->search->unsuitable_runs += next->outcome.is_unsuitable ? 1 : 0;
    const uint32_t niche = niche_of(&next->subject);
    candidate *keeper = &self->keepers[niche];
    if (next->outcome.is_unsuitable || next->outcome.slowness < keeper->outcome.slowness) {
        return;
    }
    if (keeper->subject.net.nodes == 0) {
        self->filled[self->filled_count++] = niche;
    }
    *keeper = *next;
}

pco_status claim_search_explore(claim_search *self, pco_error *error)
{
    g_autofree exploration *state = g_new0(exploration, 1);
    state->search = self;
    pco_status status = PCO_OK;
    while (status == PCO_OK && crew_has_budget(self->team)) {
        crew_batch batch = {.task = try_candidate, .work = state, .count = ROUND_SIZE};
        state->first_number = self->team->runs;
        status = crew_run(self->team, &batch, error);
        for (uint32_t niche = 0; niche < NICHES; niche++) {
            state->keepers[niche].outcome.slowness *= FADING;
        }
        for (uint32_t index = 0; index < batch.done; index++) {
            consider(state, &state->round[index]);
        }
        if (batch.has_hit) {
            self->find = state->round[batch.done - 1].subject;
            self->verdict = state->round[batch.done - 1].outcome;
            break;
        }
    }
    return status;
}
