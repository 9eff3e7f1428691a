/* Rounds of fresh specimens, and of variations on those whose arc shrank most slowly. The slowest
 * of each family, size and presence of attackers is kept, so that no one kind takes over. */
#include "search/hunt.h"

#include "base/error.h"

enum {
    ROUND_SIZE = 256,
    SIZE_STEP = 8,
    SIZE_CLASSES = WIRING_MAX_NODES / SIZE_STEP,
    NICHES = FAMILY_COUNT * SIZE_CLASSES * 2
};

/* A keeper's score fades with each round, so that a dead end gives way. */
static const double FADING = 0.99;

typedef struct {
    specimen subject;
    ruling outcome;
} entrant;

typedef struct {
    hunt *quest;
    uint64_t first_number; /* of this round */
    entrant round[ROUND_SIZE];
    entrant keepers[NICHES];
    uint32_t filled[NICHES];
    uint32_t filled_count;
} exploration;

static uint32_t niche_of(const specimen *subject)
{
    const uint32_t size = (subject->net.nodes - 1) / SIZE_STEP;
    return (subject->kind * SIZE_CLASSES + size) * 2 + (subject->attackers != 0 ? 1 : 0);
}

/* The slower of two keepers. */
static const specimen *choose_parent(const exploration *self, dice *luck)
{
    const entrant *first = &self->keepers[self->filled[dice_below(luck, self->filled_count)]];
    const entrant *second = &self->keepers[self->filled[dice_below(luck, self->filled_count)]];
    return first->outcome.slowness >= second->outcome.slowness ? &first->subject : &second->subject;
}

static pco_status try_entrant(void *work, uint32_t index, bool *is_hit, pco_error *error)
{
    exploration *self = work;
    const claim *about = self->quest->about;
    entrant *next = &self->round[index];
    dice luck = dice_for(about->seed, self->first_number + index);
    next->subject = self->filled_count == 0 || dice_one_in(&luck, 2)
                        ? specimen_draw(about, &luck)
                        : specimen_vary(choose_parent(self, &luck), about, &luck);
    TRY(trial_hold(self->quest->team, about, &next->subject, TRIAL_FULL, &next->outcome, error));
    *is_hit = next->outcome.last.breach != PCO_BREACH_NONE;
    return PCO_OK;
}

static void consider(exploration *self, const entrant *next)
{
    self->quest->runs_with_attackers += next->subject.attackers != 0 ? 1 : 0;
    self->quest->unsuitable_runs += next->outcome.is_unsuitable ? 1 : 0;
    const uint32_t niche = niche_of(&next->subject);
    entrant *keeper = &self->keepers[niche];
    if (next->outcome.is_unsuitable || next->outcome.slowness < keeper->outcome.slowness) {
        return;
    }
    if (keeper->subject.net.nodes == 0) {
        self->filled[self->filled_count++] = niche;
    }
    *keeper = *next;
}

pco_status hunt_explore(hunt *self, pco_error *error)
{
    g_autofree exploration *search = g_new0(exploration, 1);
    search->quest = self;
    pco_status status = PCO_OK;
    while (status == PCO_OK && crew_has_budget(self->team)) {
        crew_batch batch = {.task = try_entrant, .work = search, .count = ROUND_SIZE};
        search->first_number = self->team->runs;
        status = crew_run(self->team, &batch, error);
        for (uint32_t niche = 0; niche < NICHES; niche++) {
            search->keepers[niche].outcome.slowness *= FADING;
        }
        for (uint32_t index = 0; index < batch.done; index++) {
            consider(search, &search->round[index]);
        }
        if (batch.has_hit) {
            self->find = search->round[batch.done - 1].subject;
            self->verdict = search->round[batch.done - 1].outcome;
            break;
        }
    }
    return status;
}
