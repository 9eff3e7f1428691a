/* Rounds of cases. While the search by structure lasts, every other case is its next. Of the rest,
 * half are fresh, and half are variations on those that came nearest to a breach. The nearest of
 * each family, size and presence of attackers is kept, so that no one kind takes over. */
#include "search/falsify/claim_search.h"

#include "base/error.h"

#include <math.h>

enum { ROUND_SIZE = 256, SIZE_CLASSES = 8, NICHES = (FAMILY_GIVEN + 1) * SIZE_CLASSES * 2 };

/* A kept case's score fades by this share with each round, so that a dead end gives way. */
static const double FADING = 0.01;

typedef struct {
    search_case *subject;
    double score;
} kept_case;

typedef struct {
    claim_search *search;
    const search_budget *budget;
    uint64_t first_number;        /* of this round */
    structure places[ROUND_SIZE]; /* with 0 nodes where the case is a random one */
    kept_case kept[NICHES];
    uint32_t filled[NICHES];
    uint32_t filled_count;
} exploration;

/* On the user's network all have one size, and the attack or the delays tell cases apart. */
static uint32_t niche_of(const search_case *subject, const claim *about)
{
    const bool is_attacked = case_attackers(subject) > 0;
    uint32_t class = (subject->net.nodes - 1) * SIZE_CLASSES / case_most_drawn_nodes(about);
    if (about->given != NULL) {
        class = is_attacked ? subject->style : subject->draws_delays;
    }
    return (subject->kind * SIZE_CLASSES + class) * 2 + (is_attacked ? 1 : 0);
}

/* The better of two kept cases, or often the best so far, if there is one. */
static const search_case *choose_parent(const exploration *self, rng *random)
{
    if (self->search->find != NULL && rng_one_in(random, 3)) {
        return self->search->find;
    }
    const kept_case *first = &self->kept[self->filled[rng_below(random, self->filled_count)]];
    const kept_case *second = &self->kept[self->filled[rng_below(random, self->filled_count)]];
    return first->score >= second->score ? first->subject : second->subject;
}

static search_case *make_case(const exploration *self, uint64_t index)
{
    const claim *about = &self->search->about;
    rng random = rng_for(about->sample->info.seed, self->first_number + index);
    if (self->places[index].nodes > 0) {
        return structure_case(&self->places[index], about, &random);
    }
    return self->filled_count == 0 || rng_one_in(&random, 2)
               ? case_draw(about, &random)
               : case_vary(choose_parent(self, &random), about, &random);
}

/* The output is the judgement, and then the case. */
static pco_status try_case(void *work, uint64_t index, GByteArray *output, pco_error *error)
{
    const exploration *self = work;
    const claim *about = &self->search->about;
    g_autofree search_case *subject = make_case(self, index);
    judgement outcome;
    TRY(judge_case(about, subject, self->budget->engine, JUDGE_FULLY, &outcome, error));
    output_append(output, &outcome, sizeof outcome);
    output_append(output, subject, case_size(about));
    return PCO_OK;
}

static bool ends_search(const void *work, const void *output)
{
    const exploration *self = work;
    const judgement *outcome = output;
    return self->search->about.stated->tightest != NULL ? isinf(outcome->score) != 0
                                                        : outcome->last.breach != PCO_BREACH_NONE;
}

/* A breach counts before any value. */
static void consider_as_find(claim_search *self, const judgement *outcome,
                             const search_case *subject)
{
    const bool has_breach = outcome->last.breach != PCO_BREACH_NONE;
    const bool had_breach = self->verdict.last.breach != PCO_BREACH_NONE;
    bool is_better = has_breach;
    if (self->about.stated->tightest != NULL) {
        self->tightest = fmax(self->tightest, outcome->score);
        is_better = has_breach != had_breach
                        ? has_breach
                        : self->find == NULL || outcome->score > self->verdict.score;
    }
    if (is_better) {
        g_free(self->find);
        self->find = case_copy(subject, &self->about);
        self->verdict = *outcome;
    }
}

static void consider(exploration *self, const judgement *outcome)
{
    claim_search *search = self->search;
    const search_case *subject = (const search_case *)(outcome + 1);
    search->runs_with_attackers +=
        case_attackers(subject) + search->about.sample->info.attackers > 0 ? 1 : 0;
    if (outcome->objection.status != PCO_OK) {
        search->objection = search->unsuitable_runs++ == 0 ? outcome->objection : search->objection;
        return;
    }
    consider_as_find(search, outcome, subject);
    if (subject->net.nodes > case_most_drawn_nodes(&search->about)) {
        return;
    }
    const uint32_t niche = niche_of(subject, &search->about);
    kept_case *kept = &self->kept[niche];
    if (kept->subject == NULL) {
        self->filled[self->filled_count++] = niche;
    } else if (outcome->score < kept->score) {
        return;
    }
    g_free(kept->subject);
    *kept = (kept_case){case_copy(subject, &search->about), outcome->score};
}

/* Fills in the places of the first `count` cases of a round, and returns how many there are. */
static uint32_t take_places(exploration *self, structure_cursor *cursor, uint32_t count)
{
    uint32_t taken = 0;
    for (uint32_t index = 0; index < count; index++) {
        self->places[index].nodes = 0;
        if (index % 2 == 1 && structure_take(cursor, &self->search->about, &self->places[index])) {
            taken++;
        }
    }
    return taken;
}

static pco_status run_round(exploration *self, search_budget *budget, bool *is_over,
                            pco_error *error)
{
    claim_search *search = self->search;
    structure_cursor ahead = search->sweeps;
    take_places(self, &ahead, ROUND_SIZE);
    self->first_number = budget->runs;
    const search_batch batch = {try_case, self, ROUND_SIZE, .is_hit = ends_search};
    g_autoptr(GPtrArray) outputs = NULL;
    const pco_status status = budget_run(budget, &batch, &outputs, error);
    /* The sweeps have come only as far as the cases that were run. */
    search->structured_runs += take_places(self, &search->sweeps, outputs->len);
    for (kept_case *kept = self->kept; kept < self->kept + NICHES; kept++) {
        kept->score -= FADING * fabs(kept->score);
    }
    for (uint32_t index = 0; index < outputs->len; index++) {
        consider(self, outputs->pdata[index]);
        *is_over = ends_search(self, outputs->pdata[index]);
    }
    return status;
}

pco_status claim_search_explore(claim_search *self, search_budget *budget, pco_error *error)
{
    exploration state = {.search = self, .budget = budget};
    self->sweeps = structure_begin(&self->about);
    self->tightest = (double)NAN;
    pco_status status = PCO_OK;
    for (bool is_over = false; status == PCO_OK && !is_over && budget_remains(budget);) {
        status = run_round(&state, budget, &is_over, error);
    }
    for (uint32_t niche = 0; niche < NICHES; niche++) {
        g_free(state.kept[niche].subject);
    }
    return status;
}
