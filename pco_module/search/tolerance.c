/* The fewest attackers that break an error budget, which is to say that they make the verdict of
 * the run not-synchronized.
 *
 * Many attackers break it easily, and few only after a long search. So a brief search for ever more
 * attackers comes first, until one succeeds. All the rest of the budget then goes to doing the same
 * with one attacker fewer. */
#include "search/worst_attack.h"

#include "base/error.h"
#include "search/falsify/claim.h"

/* `breach` is the smallest attack so far that broke the budget; its script is NULL before that. */
static pco_status descend(rule_tolerance *self, search_budget *budget, uint32_t most,
                          worst_script *breach, pco_error *error)
{
    for (uint32_t count = MIN(1, most); count > 0 && budget_remains(budget);) {
        const bool is_rising = breach->script == NULL && count < most;
        worst_script found;
        const pco_status status =
            attack_target_search(&self->target, count, is_rising ? UNTIL_FIRST_STEPS : UNTIL_BROKEN,
                                 budget, &found, error);
        if (breaks_budget(&found) || (breach->script == NULL && found.script != NULL)) {
            self->attackers = count;
        }
        if (breaks_budget(&found)) {
            attack_free(breach->script);
            *breach = found;
        } else {
            attack_free(found.script);
        }
        TRY(status);
        count = breach->script != NULL ? self->attackers - 1 : MIN(count + 1 + count / 4, most);
    }
    return most > 0 && budget->runs == 0 ? budget_fail_unspent(budget, error) : PCO_OK;
}

static pco_status search_rule(pco_search *search, rule_tolerance *self, pco_error *error)
{
    attack_target *target = &self->target;
    const pco_plan_info *info = &target->plan->info;
    const uint32_t asked = search->options.count;
    const uint32_t most = asked != OPTION_UNSET ? asked : (info->nodes - 1) / 2;
    TRY(most > 0 ? attack_admit_count(target->plan, most, error) : PCO_OK);
    target->scripts.goal = pco_field_named(NULL, info->judge != NULL ? info->judge : "peak_arc");
    pco_mechanism mechanism = PCO_MECHANISM_CUTOFF;
    if (table_row_of(target->plan, &mechanism) != NULL) {
        self->promise = mechanism_promise(mechanism, info->nodes, info->degree);
        self->guarantee = pco_guarantee_new(target->plan);
    }
    worst_script breach = {.result = target->unharmed.result};
    pco_status status = breach.result.verdict == PCO_VERDICT_NOT_SYNCHRONIZED
                            ? PCO_OK
                            : descend(self, &search->budget, most, &breach, error);
    self->was_searched = true;
    self->runs = search->budget.runs;
    if (search_end(search, status) && breach.result.verdict == PCO_VERDICT_NOT_SYNCHRONIZED) {
        status = attack_target_keep(target, search, &breach, self->rule->name, &self->find, error);
    }
    attack_free(breach.script);
    return status;
}

/* A rule whose budget never broke bears more than any whose budget did. */
static bool bears_more(const rule_tolerance *one, const rule_tolerance *other)
{
    return (one->find == NULL) != (other->find == NULL) ? one->find == NULL
                                                        : one->attackers > other->attackers;
}

/* Each rule gets the whole of a number of runs. They share a time, and what one leaves of its part
 * goes to those after it. */
static pco_status search_rules(pco_search *search, tolerances *self, pco_error *error)
{
    search_budget *budget = &search->budget;
    const double seconds = budget->time_limit;
    const int64_t start = g_get_monotonic_time();
    for (uint32_t index = 0; index < self->count; index++) {
        rule_tolerance *next = &self->rules[index];
        if (next->objection.status != PCO_OK) {
            continue;
        }
        budget->started = g_get_monotonic_time();
        const double spent = (double)(budget->started - start) / G_USEC_PER_SEC;
        budget->time_limit = MAX(seconds - spent, seconds / self->count) / (self->count - index);
        budget->runs = 0;
        budget->searches_before = index;
        budget->searches_after = self->count - 1 - index;
        const pco_status status = search_rule(search, next, error);
        if (self->searched++ == 0 || bears_more(next, self->best)) {
            self->best = next;
        }
        TRY(status);
    }
    return self->searched > 0 ? PCO_OK : error_copy(error, &self->rules[0].objection);
}

static void tolerances_clear(void *memory)
{
    const tolerances *self = memory;
    for (uint32_t index = 0; index < self->count; index++) {
        attack_target_clear(&self->rules[index].target);
        pco_guarantee_free(self->rules[index].guarantee);
    }
    g_free(self->rules);
}

pco_status pco_search_tolerance(pco_search *search, pco_error *error)
{
    REQUIRE(search != NULL, error);
    tolerances *self = search_begin(search, SEARCH_TOLERANCE, sizeof *self, tolerances_clear);
    const GPtrArray *named = search->options.rules;
    self->count = MAX(named->len, 1);
    self->rules = g_new0(rule_tolerance, self->count);
    /* Bad input for any rule is refused before the first search. A rule that merely cannot work on
     * this network gets a row that says so, unless no rule can. */
    for (uint32_t index = 0; index < self->count; index++) {
        rule_tolerance *next = &self->rules[index];
        next->rule = named->len > 0 ? named->pdata[index] : search_own_rule(search);
        const pco_status status =
            attack_target_init(&next->target, search, next->rule, &next->objection);
        if (status != PCO_OK && status != PCO_UNSUITABLE) {
            return error_copy(error, &next->objection);
        }
    }
    const pco_status status = search_rules(search, self, error);
    search_end(search, status);
    return status;
}
