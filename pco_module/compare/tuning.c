/* The best setting of a rule is the one whose worst attack does least harm. A search for the worst
 * attack on every setting would cost far too much, so settings and attacks take turns.
 *
 * The tuning keeps a list of tests. Each is a few runs, under an attack or none, that did most harm
 * to some setting. A new setting makes one run with no attack, and then takes the tests, newest
 * first. Another test can hardly make it look better, so it stops as soon as it looks worse than
 * one that has taken them all, and most cost only a few runs. The setting that is best after that
 * gets an attack search of its own, and what that finds joins the list.
 *
 * A failure is a fact, which no mean makes up for: a setting that has failed comes after all that
 * have not. Among those that break under attack, the best is the one that works best without it. */
#include "compare/compare.h"

#include "base/error.h"
#include "study/ranking.h"

#include <math.h>

enum { NEW_SETTINGS = 8, DRAWS_FOR_EACH = 4, AT_ONCE = 2 };
enum { QUIET_RUNS = 8, ATTACKED_RUNS = 3, LONG_RUNS = 6 };

typedef struct {
    const attack *attack; /* or NULL; the search of some setting owns it */
    uint64_t first_run;
    uint32_t runs;
    double window;
} tuning_test;

static void setting_free(void *memory)
{
    rule_setting *setting = memory;
    judged_runs_free(setting->quiet.judged);
    judged_runs_free(setting->attacked.judged);
    strategy_search_free(setting->search);
    pco_scenario_free(setting->quiet.scenario);
    pco_scenario_free(setting->attacked.scenario);
    g_ptr_array_unref(setting->unmet);
    g_free(setting);
}

void tuning_init(rule_tuning *tuning, const pco_rule *rule, const attack_space *space,
                 const exam *test, search_budget *budget)
{
    /* No draw depends on the rule's name, so a copy of a rule is tuned as the rule is. */
    *tuning = (rule_tuning){space, test, budget, pco_scenario_copy(space->scenario),
                            .random = rng_for(space->network->info.seed, 1)};
    pco_scenario_set(tuning->scenario, "rule", rule->name, NULL);
    tuning->settings = g_ptr_array_new_with_free_func(setting_free);
    tuning->known = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    tuning->retired = g_ptr_array_new_with_free_func((GDestroyNotify)strategy_search_free);
    tuning->tests = g_ptr_array_new_with_free_func(g_free);
}

void tuning_clear(rule_tuning *tuning)
{
    g_clear_pointer(&tuning->settings, g_ptr_array_unref);
    g_clear_pointer(&tuning->known, g_hash_table_unref);
    g_clear_pointer(&tuning->retired, g_ptr_array_unref);
    g_clear_pointer(&tuning->tests, g_ptr_array_unref);
    g_clear_pointer(&tuning->scenario, pco_scenario_free);
    tunables_clear(&tuning->tunables);
}

/* All settings but `taker` have yet to take it. */
static void add_test(rule_tuning *tuning, tuning_test test, const rule_setting *taker)
{
    for (uint32_t index = 0; index < tuning->tests->len; index++) {
        const tuning_test *known = tuning->tests->pdata[index];
        if (known->attack == test.attack && known->first_run == test.first_run &&
            known->window == test.window) {
            return;
        }
    }
    tuning_test *kept = g_memdup2(&test, sizeof test);
    g_ptr_array_add(tuning->tests, kept);
    for (uint32_t index = 0; index < tuning->settings->len; index++) {
        rule_setting *setting = tuning->settings->pdata[index];
        if (setting != taker) {
            g_ptr_array_add(setting->unmet, kept);
        }
    }
}

static void forget_side(setting_side *side)
{
    judged_runs_free(side->judged);
    *side = (setting_side){side->scenario, .harm = -HUGE_VAL};
}

static void add_setting(rule_tuning *tuning, tunable_point point)
{
    GString *key = tunables_key(&tuning->tunables, &point, tuning->scenario);
    if (!g_hash_table_add(tuning->known, g_string_free(key, false))) {
        return;
    }
    rule_setting *setting = g_new(rule_setting, 1);
    *setting = (rule_setting){.quiet.harm = -HUGE_VAL,
                              .attacked = {pco_scenario_copy(tuning->scenario), .harm = -HUGE_VAL},
                              .point = point,
                              .span = tuning->exam->search,
                              .unmet = g_ptr_array_new()};
    tunables_apply(&tuning->tunables, &point, setting->attacked.scenario);
    setting->quiet.scenario = pco_scenario_copy(setting->attacked.scenario);
    scenario_set_attackers(setting->quiet.scenario, tuning->space->network, NULL, 0);
    g_ptr_array_extend(setting->unmet, tuning->tests, NULL, NULL);
    g_ptr_array_add(tuning->settings, setting);
}

static void propose(rule_tuning *tuning)
{
    add_setting(tuning, tunables_at_defaults());
    const uint32_t wanted = tuning->best == NULL ? 2 * NEW_SETTINGS : NEW_SETTINGS;
    const uint32_t end = tuning->settings->len + wanted;
    for (uint32_t draw = 0; tuning->settings->len < end && draw < DRAWS_FOR_EACH * wanted; draw++) {
        add_setting(tuning,
                    tuning->best == NULL || draw % 3 == 0
                        ? tunables_draw(&tuning->tunables, tuning->drawn++, &tuning->random)
                        : tunables_vary(&tuning->tunables, tuning->best->point, &tuning->random));
    }
}

/* With no attack the harm is the mean of all runs, and under attack that of the worst test. */
static void note(rule_setting *setting, const trial_tally *seen)
{
    const bool is_quiet = seen->worst.attack == NULL;
    setting_side *side = is_quiet ? &setting->quiet : &setting->attacked;
    trial_tally *all = &side->seen;
    all->worst = all->failures == 0 ? seen->worst : all->worst;
    all->runs += seen->runs;
    all->failures += seen->failures;
    all->unsuitable += seen->unsuitable;
    all->moved_runs += seen->moved_runs;
    all->harm_sum += seen->harm_sum;
    side->harm =
        is_quiet ? all->harm_sum / all->runs : fmax(side->harm, seen->harm_sum / seen->runs);
    side->loses_period =
        is_quiet ? period_moved_in_most(all->moved_runs, all->runs)
                 : side->loses_period || period_moved_in_most(seen->moved_runs, seen->runs);
}

/* Less is better, in the order of the fields. */
typedef struct {
    double standing;
    double harm;
} setting_score;

static setting_score score_of(const rule_setting *setting)
{
    const setting_side *quiet = &setting->quiet;
    const setting_side *attacked = &setting->attacked;
    if (quiet->seen.failures > 0) {
        return (setting_score){4 + (double)quiet->seen.failures / quiet->seen.runs, quiet->harm};
    }
    return attacked->seen.failures > 0
               ? (setting_score){2 + quiet->loses_period, quiet->harm}
               : (setting_score){quiet->loses_period || attacked->loses_period,
                                 fmax(quiet->harm, attacked->harm)};
}

/* A closer look finds more harm, so a setting that has had none is not taken at its word. Nor is
 * one that failed its only run, as each further one would take all the time that there is. */
static setting_score doubted_score(const rule_setting *setting, tuning_choice choice)
{
    setting_score score = score_of(setting);
    const bool is_untried = setting->search == NULL && !setting_fails(setting);
    const double doubt = setting->quiet.seen.failures > 0 && setting->unmet->len > 0 ? 1.5
                         : choice == CHOOSE_ANY || setting->is_finalist              ? 1
                         : is_untried                                                ? 2
                                                                                     : 1.25;
    score.harm = harm_times(score.harm, doubt);
    return score;
}

static bool is_better(const rule_setting *one, const rule_setting *other, tuning_choice choice)
{
    if (other == NULL) {
        return true;
    }
    const setting_score first = doubted_score(one, choice);
    const setting_score second = doubted_score(other, choice);
    return first.standing != second.standing ? first.standing < second.standing
                                             : first.harm < second.harm;
}

/* The best among the settings that have taken all tests, or among those that have not. */
static rule_setting *least(const rule_tuning *tuning, tuning_choice choice, bool has_met_all,
                           GPtrArray *skipped)
{
    rule_setting *best = NULL;
    for (uint32_t index = 0; index < tuning->settings->len; index++) {
        rule_setting *next = tuning->settings->pdata[index];
        /* One that has failed need not be attacked again. */
        for (uint32_t test = next->unmet->len; setting_fails(next) && test-- > 0;) {
            if (((const tuning_test *)next->unmet->pdata[test])->attack != NULL) {
                g_ptr_array_remove_index(next->unmet, test);
            }
        }
        if ((choice != CHOOSE_FINALIST || next->is_finalist) && next->quiet.seen.runs > 0 &&
            next->quiet.seen.unsuitable == 0 && (next->unmet->len == 0) == has_met_all &&
            is_better(next, best, choice) && !g_ptr_array_find(skipped, next, NULL)) {
            best = next;
        }
    }
    return best;
}

static void add_trials(GArray *trials, const rule_tuning *tuning, rule_setting *setting,
                       const tuning_test *test)
{
    trial first = {test->attack != NULL ? setting->attacked.scenario : setting->quiet.scenario,
                   test->attack, test->first_run, setting->span, .user = setting};
    first.span.window = test->window;
    first.ends_batch =
        test->attack != NULL || test->runs > QUIET_RUNS || test->window > setting->span.window;
    trials_add(trials, first, test->runs, tuning->exam->runs);
}

/* The trials of each setting are in a row. Later ones start from the time that these needed. */
static pco_status run_tests(const rule_tuning *tuning, GArray *trials, pco_error *error)
{
    TRY(trials_run(tuning->budget, trials, tuning->space->goal, false, error));
    for (uint32_t index = 0; index < trials->len;) {
        rule_setting *setting = g_array_index(trials, trial, index).user;
        trial_span *span = &setting->span;
        trial_tally seen = {0};
        double needs = 0;
        for (; index < trials->len && g_array_index(trials, trial, index).user == setting;
             index++) {
            tally_add(&seen, &g_array_index(trials, trial, index), tuning->space);
            needs += g_array_index(trials, trial, index).needs;
        }
        if (seen.worst.attack == NULL) {
            span->settling = CLAMP(ceil(1.25 * needs / seen.runs), span->origin + 1, span->limit);
            span->patience = CLAMP(span->origin + 4 * (span->settling - span->origin),
                                   span->patience, span->limit);
        }
        if (setting->quiet.seen.runs > 0) {
            g_ptr_array_set_size(setting->unmet, (int)setting->unmet->len - 1);
        }
        note(setting, &seen);
    }
    return PCO_OK;
}

static pco_status run_new_settings(rule_tuning *tuning, pco_error *error)
{
    const tuning_test first = {.runs = 1, .window = tuning->exam->search.window};
    g_autoptr(GArray) trials = trials_new();
    for (uint32_t index = 0; index < tuning->settings->len; index++) {
        rule_setting *setting = tuning->settings->pdata[index];
        if (setting->quiet.seen.runs == 0) {
            add_trials(trials, tuning, setting, &first);
        }
    }
    return run_tests(tuning, trials, error);
}

pco_status tuning_explore(rule_tuning *tuning, pco_error *error)
{
    /* On a random network, a setting must suit every one that will judge it. */
    const uint32_t runs = tuning->exam->draws_networks ? tuning->exam->runs : QUIET_RUNS;
    add_test(tuning, (tuning_test){NULL, 1, runs, tuning->exam->search.window}, NULL);
    propose(tuning);
    budget_allow(tuning->budget, 0.4);
    TRY(run_new_settings(tuning, error));
    budget_allow(tuning->budget, tuning->space->count > 0 ? 0.5 : 1);
    return tuning_choose(tuning, CHOOSE_ANY, error);
}

/* An attacker whose own code has failed is left out, and so are its tests. */
static const tuning_test *next_test(rule_setting *setting)
{
    const tuning_test *test = setting->unmet->pdata[setting->unmet->len - 1];
    if (test->attack != NULL && test->attack->kind->failure.status != PCO_OK) {
        g_ptr_array_set_size(setting->unmet, (int)setting->unmet->len - 1);
        return NULL;
    }
    return test;
}

/* `next` has tests left that there is no budget for. It is taken only if the others have failed. */
static pco_status conclude(rule_tuning *tuning, rule_setting *best, rule_setting *next,
                           tuning_choice choice, pco_error *error)
{
    if (next != NULL && tuning->best != NULL && tuning->best->quiet.seen.unsuitable == 0 &&
        is_better(tuning->best, best, choice)) {
        best = tuning->best;
    }
    if (next != NULL &&
        (best == NULL || score_of(next).standing < floor(score_of(best).standing))) {
        best = next;
    }
    /* With no time for any run, the rule is judged at its defaults. */
    rule_setting *first = tuning->settings->pdata[0];
    tuning->best = best != NULL || first->quiet.seen.runs > 0 ? best : first;
    return tuning->best != NULL ? PCO_OK : error_copy(error, &tuning->budget->objection);
}

/* The best setting seemed to fail a run that it `passed` with more time. It takes the tests again,
 * with all the time there is. */
static void start_over(rule_tuning *tuning, const trial *passed)
{
    rule_setting *best = tuning->best;
    best->span.patience = best->span.limit;
    g_ptr_array_set_size(best->unmet, 0);
    g_ptr_array_extend(best->unmet, tuning->tests, NULL, NULL);
    forget_side(&best->attacked);
    g_ptr_array_add(tuning->retired, g_steal_pointer(&best->search));
    best->rounds = 0;
    best->was_silenced = best->was_hunted = false;
    best->worst = NULL;
    best->window = 0;
    if (passed->attack == NULL) {
        trial_tally seen = {0};
        tally_add(&seen, passed, tuning->space);
        forget_side(&best->quiet);
        note(best, &seen);
    }
}

/* The search gives up early on a network that stays scattered. If that is how the best setting
 * failed, this is the run; otherwise NULL. */
static trial *hasty_failure(rule_setting *best)
{
    trial *failure =
        best->quiet.seen.failures > 0 ? &best->quiet.seen.worst : &best->attacked.seen.worst;
    return setting_fails(best) && failure->is_scattered && !failure->result.storm &&
                   failure->span.patience < failure->span.limit
               ? failure
               : NULL;
}

static pco_status confirm(rule_tuning *tuning, trial *failure, pco_error *error)
{
    g_autoptr(GArray) trials = trials_new();
    failure->span.patience = failure->span.limit;
    trials_add(trials, *failure, 1, 0);
    TRY(trials_run(tuning->budget, trials, tuning->space->goal, true, error));
    if (trials->len > 0 && !trial_failed(&g_array_index(trials, trial, 0))) {
        start_over(tuning, &g_array_index(trials, trial, 0));
    }
    return PCO_OK;
}

pco_status tuning_choose(rule_tuning *tuning, tuning_choice choice, pco_error *error)
{
    for (;;) {
        g_autoptr(GPtrArray) chosen = g_ptr_array_new();
        g_autoptr(GArray) trials = trials_new();
        rule_setting *best = least(tuning, choice, true, chosen);
        rule_setting *next = least(tuning, choice, false, chosen);
        if (next == NULL || !is_better(next, best, choice) || !budget_remains(tuning->budget)) {
            TRY(conclude(tuning, best, next, choice, error));
            trial *failure = hasty_failure(tuning->best);
            if (failure == NULL) {
                return PCO_OK;
            }
            TRY(confirm(tuning, failure, error));
            continue;
        }
        for (; chosen->len < AT_ONCE && next != NULL && is_better(next, best, choice);
             next = least(tuning, choice, false, chosen)) {
            const tuning_test *test = next_test(next);
            if (test != NULL) {
                add_trials(trials, tuning, next, test);
            }
            g_ptr_array_add(chosen, next);
        }
        TRY(run_tests(tuning, trials, error));
    }
}

void tuning_learn(rule_tuning *tuning, const trial_tally *seen)
{
    rule_setting *best = tuning->best;
    if (seen->runs == 0) {
        return;
    }
    const trial *worst = &seen->worst;
    const setting_score before = score_of(best);
    const bool is_long = worst->span.window > best->span.window;
    const bool is_news =
        seen->failures > 0 ||
        trial_harm(worst, tuning->space) > harm_times(before.harm, SURPRISE) ||
        (period_moved_in_most(seen->moved_runs, seen->runs) && before.standing < 1);
    if (is_long && !is_news) {
        return;
    }
    note(best, seen);
    /* The run that showed it comes first. A setting that still holds is scored on the same runs. */
    const tuning_test test = {worst->attack, is_news ? worst->run : 0,
                              !is_long                                         ? ATTACKED_RUNS
                              : worst->span.window > tuning->exam->long_window ? 1
                                                                               : LONG_RUNS,
                              worst->span.window};
    add_test(tuning, test, is_long && seen->failures == 0 ? NULL : best);
}

strategy_search *tuning_search(rule_tuning *tuning)
{
    rule_setting *best = tuning->best;
    if (best->search == NULL) {
        best->search =
            strategy_search_new(tuning->space, best->attacked.scenario, &best->span, false);
    }
    if (best->attacked.seen.failures > 0) {
        strategy_search_tell(best->search, &best->attacked.seen.worst);
    }
    return best->search;
}

pco_status tuning_attack(rule_tuning *tuning, pco_error *error)
{
    rule_setting *best = tuning->best;
    tuning_search(tuning);
    for (uint32_t index = tuning->tests->len; index-- > 0;) {
        const tuning_test *test = tuning->tests->pdata[index];
        if (test->attack != NULL) {
            strategy_search_suggest(best->search, test->attack);
        }
    }
    best->rounds++;
    const bool had_failed = best->attacked.seen.failures > 0;
    TRY(strategy_search_round(best->search, tuning->budget, error));
    const strategy_score *found[] = {strategy_search_period_mover(best->search),
                                     strategy_search_worst(best->search)};
    for (uint32_t index = 0; index < PCO_COUNT(found) && !had_failed; index++) {
        if (found[index] != NULL && (index > 0 || !best->attacked.loses_period)) {
            tuning_learn(tuning, &found[index]->seen);
        }
    }
    return PCO_OK;
}
