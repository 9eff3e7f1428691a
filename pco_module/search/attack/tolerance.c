/* The fewest attackers that break an error budget. A few runs each for ever more attackers finds a
 * first breach cheaply; the rest of the budget then goes to doing it with one attacker fewer. */
#include "search/search.h"

#include "base/error.h"
#include "search/attack/attack_search.h"

typedef struct {
    const fixed_run *target;
    const pco_field *goal;
    uint32_t most_tried;
    attack_script *breach; /* the smallest so far, or NULL */
    pco_result result;
} descent;

/* Ends at a breach, at the end of the budget, or with `is_probe` after the first steps. */
static pco_status try_count(descent *self, uint32_t count, bool is_probe, pco_error *error)
{
    g_auto(attack_search) attacks = {.target = self->target,
                                     .goal = self->goal,
                                     .count = count,
                                     .ends_at_breach = true,
                                     .larger = self->breach};
    attempt *worst = &attacks.lines[0];
    pco_status status = PCO_OK;
    bool is_broken = false;
    do {
        status = attack_search_advance(&attacks, error);
        is_broken = attacks.line_count > 0 && is_breach(&worst->done.result);
    } while (status == PCO_OK && !is_broken && (!is_probe || attacks.steps < FIRST_STEPS) &&
             budget_remains(self->target->budget));
    self->most_tried = attacks.line_count > 0 ? MAX(self->most_tried, count) : self->most_tried;
    if (is_broken) {
        script_free(self->breach);
        self->breach = g_steal_pointer(&worst->script);
        self->result = worst->done.result;
    }
    return status;
}

static pco_status descend(descent *self, uint32_t most, pco_error *error)
{
    const search_budget *budget = self->target->budget;
    for (uint32_t count = 1; count < most && self->breach == NULL && budget_remains(budget);
         count += 1 + count / 4) {
        TRY(try_count(self, count, true, error));
    }
    while (budget_remains(budget)) {
        const uint32_t count = self->breach != NULL ? self->breach->count - 1 : most;
        if (count == 0) {
            break;
        }
        TRY(try_count(self, count, false, error));
    }
    return PCO_OK;
}

static void note_theory(const pco_plan *plan, search_record *record)
{
    pco_mechanism mechanism = PCO_MECHANISM_CUTOFF;
    if (table_row_of(plan, &mechanism) != NULL) {
        record->promise = pco_mechanism_promise(mechanism, plan->info.nodes, plan->info.degree);
        record->resilience.promise = &record->promise;
    }
    record->guarantee = pco_guarantee_new(plan);
    record->resilience.guarantee = record->guarantee;
}

static pco_status search_tolerance(pco_search *search, pco_error *error)
{
    search_record *record = &search->last;
    fixed_run *target = &record->target;
    TRY(fixed_run_init(target, search->scenario, &search->budget, error));
    const uint32_t asked = search->options.count;
    const uint32_t most = asked != OPTION_UNSET ? asked : (target->honest->info.nodes - 1) / 2;
    if (most > 0) {
        TRY(fixed_run_admit(target, most, error));
    }
    const char *judge = target->honest->info.judge;
    record->goal = pco_field_named(NULL, judge != NULL ? judge : "peak_arc");

    descent found = {.target = target, .goal = record->goal, .result = target->unharmed};
    found.breach = is_breach(&target->unharmed) ? script_new(0) : NULL;
    const pco_status status = found.breach == NULL ? descend(&found, most, error) : PCO_OK;
    g_autoptr(attack_script) breach = found.breach;
    if (status == PCO_OK && breach == NULL && most > 0 && search->budget.runs == 0) {
        return budget_fail_unspent(&search->budget, error);
    }
    record->resilience =
        (pco_resilience){.runs = search->budget.runs,
                         .unharmed = &target->unharmed,
                         .result = breach != NULL ? &record->result : NULL,
                         .attackers = breach != NULL ? breach->count : found.most_tried};
    note_theory(target->honest, record);
    return search_has_outcome(status) && breach != NULL
               ? search_keep_attack(search, breach, &found.result, error)
               : status;
}

pco_status pco_search_tolerance(pco_search *search, const pco_resilience **outcome,
                                pco_error *error)
{
    REQUIRE(search != NULL && outcome != NULL, error);
    const pco_status status = search_run(search, search_tolerance, error);
    const bool has_outcome = search_has_outcome(status) && search->last.resilience.unharmed != NULL;
    *outcome = has_outcome ? &search->last.resilience : NULL;
    return status;
}
