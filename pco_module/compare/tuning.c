/* The best setting of a rule is the one whose worst attack does least harm. A search for the worst
 * attack on every setting would cost far too much, so settings and attacks take turns.
 *
 * The tuning keeps a list of attacks, each of which was the worst for some setting. A new setting
 * runs with no attack first, and then meets the attacks on the list, newest first. Its score is the
 * most harm that it has suffered, which another attack can only raise. So a setting stops meeting
 * attacks as soon as it scores worse than one that has met them all, and most cost only a few runs.
 *
 * The setting that is best after that gets one round of an attack search of its own. What that
 * finds joins the list, and may well make another setting the best in the next round. */
#include "compare/compare.h"

#include "base/error.h"
#include "study/ranking.h"

#include <math.h>

enum { NEW_SETTINGS = 8, DRAWS_FOR_EACH = 4, AT_ONCE = 2, MOST_ATTACKS = 64 };

/* The runs for each setting and attack. Where there is no attack to pay for, settings get more. */
enum { RUNS = 3, RUNS_WITHOUT_ATTACK = 12 };

/* A rule that loses its period ranks late, so a setting that keeps it is preferred. That holds only
 * up to this factor of harm, or a setting that keeps the period by never listening would win. */
static const double PERIOD_WEIGHT = 10;

static void setting_free(void *memory)
{
    rule_setting *setting = memory;
    strategy_search_free(setting->search);
    pco_scenario_free(setting->scenario);
    pco_scenario_free(setting->quiet);
    g_free(setting);
}

void tuning_init(rule_tuning *tuning, const pco_rule *rule, const attack_space *space,
                 search_budget *budget)
{
    /* No draw depends on the rule's name, so a copy of a rule is tuned as the rule is. */
    *tuning = (rule_tuning){space, budget, pco_scenario_copy(space->scenario),
                            .random = rng_for(space->network->info.seed, FIRST_SEARCH_RUN + 1)};
    pco_scenario_set(tuning->scenario, "rule", rule->name, NULL);
    tuning->settings = g_ptr_array_new_with_free_func(setting_free);
    tuning->known = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    tuning->attacks = g_ptr_array_new();
}

void tuning_clear(rule_tuning *tuning)
{
    g_clear_pointer(&tuning->settings, g_ptr_array_unref);
    g_clear_pointer(&tuning->known, g_hash_table_unref);
    g_clear_pointer(&tuning->attacks, g_ptr_array_unref);
    g_clear_pointer(&tuning->scenario, pco_scenario_free);
    tunables_clear(&tuning->tunables);
}

/* Returns false if it is known already. */
static bool add_setting(rule_tuning *tuning, tunable_point point)
{
    GString *key = tunables_key(&tuning->tunables, &point, tuning->scenario);
    if (!g_hash_table_add(tuning->known, g_string_free(key, false))) {
        return false;
    }
    rule_setting *setting = g_new(rule_setting, 1);
    *setting = (rule_setting){point, pco_scenario_copy(tuning->scenario), .harm = -HUGE_VAL};
    tunables_apply(&tuning->tunables, &point, setting->scenario);
    setting->quiet = pco_scenario_copy(setting->scenario);
    scenario_set_attackers(setting->quiet, tuning->space->network, NULL, 0);
    g_ptr_array_add(tuning->settings, setting);
    return true;
}

static void propose(rule_tuning *tuning)
{
    add_setting(tuning, tunables_at_defaults());
    const uint32_t wanted = tuning->best == NULL ? 2 * NEW_SETTINGS : NEW_SETTINGS;
    uint32_t added = 0;
    for (uint32_t draw = 0; added < wanted && draw < DRAWS_FOR_EACH * wanted; draw++) {
        added += add_setting(
            tuning, tuning->best == NULL || draw % 3 == 0
                        ? tunables_draw(&tuning->tunables, tuning->drawn++, &tuning->random)
                        : tunables_vary(&tuning->tunables, tuning->best->point, &tuning->random));
    }
}

static double score(const rule_setting *setting)
{
    return setting->loses_period ? harm_times(setting->harm, PERIOD_WEIGHT) : setting->harm;
}

/* The newest attack that the setting has not met, as newer ones tend to be worse; or -1. */
static int32_t next_attack(const rule_tuning *tuning, const rule_setting *setting)
{
    int32_t index = (int32_t)tuning->attacks->len - 1;
    while (index >= 0 && (setting->attacks_met >> (uint32_t)index & 1U) != 0) {
        index--;
    }
    return index;
}

/* `trials` has `runs` runs in a row for each setting. */
static pco_status score_settings(const rule_tuning *tuning, GArray *trials, uint32_t runs,
                                 pco_error *error)
{
    TRY(trials_run(tuning->budget, trials, false, error));
    for (uint32_t first = 0; first < trials->len; first += runs) {
        rule_setting *setting = g_array_index(trials, trial, first).user;
        double harm = 0;
        uint32_t moved = 0;
        uint32_t unsuitable = 0;
        for (uint32_t index = first; index < first + runs; index++) {
            const trial *done = &g_array_index(trials, trial, index);
            harm += trial_harm(done, tuning->space) / runs;
            moved += done->result.period_moved;
            unsuitable += done->is_unsuitable;
        }
        setting->harm = unsuitable == runs ? HUGE_VAL : fmax(setting->harm, harm);
        setting->loses_period |= period_moved_in_most(moved, runs);
    }
    return PCO_OK;
}

static pco_status run_new_settings(rule_tuning *tuning, pco_error *error)
{
    const uint32_t runs = tuning->space->count > 0 ? RUNS : RUNS_WITHOUT_ATTACK;
    g_autoptr(GArray) trials = trials_new();
    for (uint32_t index = 0; index < tuning->settings->len; index++) {
        rule_setting *setting = g_ptr_array_index(tuning->settings, index);
        if (setting->harm == -HUGE_VAL) {
            trials_add(trials, setting->quiet, NULL, FIRST_SEARCH_RUN, FIRST_SEARCH_RUN + runs,
                       setting);
        }
    }
    return score_settings(tuning, trials, runs, error);
}

/* The setting with the least score, among those that have met all attacks or those that have not.
 */
static rule_setting *least(const rule_tuning *tuning, tuning_stage stage, bool has_met_all,
                           const GPtrArray *skipped)
{
    rule_setting *best = NULL;
    for (uint32_t index = 0; index < tuning->settings->len; index++) {
        rule_setting *next = g_ptr_array_index(tuning->settings, index);
        if ((stage == STAGE_EXPLORE || next->search != NULL) && next->harm < HUGE_VAL &&
            (next_attack(tuning, next) < 0) == has_met_all &&
            (best == NULL || score(next) < score(best)) &&
            !g_ptr_array_find((GPtrArray *)skipped, next, NULL)) {
            best = next;
        }
    }
    return best;
}

static pco_status choose_best(rule_tuning *tuning, tuning_stage stage, pco_error *error)
{
    for (;;) {
        g_autoptr(GPtrArray) chosen = g_ptr_array_new();
        g_autoptr(GArray) trials = trials_new();
        rule_setting *best = least(tuning, stage, true, chosen);
        rule_setting *next = NULL;
        while (chosen->len < AT_ONCE && (next = least(tuning, stage, false, chosen)) != NULL &&
               (best == NULL || score(next) < score(best))) {
            const uint32_t index = (uint32_t)next_attack(tuning, next);
            trials_add(trials, next->scenario, tuning->attacks->pdata[index], FIRST_SEARCH_RUN,
                       FIRST_SEARCH_RUN + RUNS, next);
            g_ptr_array_add(chosen, next);
            next->attacks_met |= UINT64_C(1) << index;
        }
        if (chosen->len == 0) {
            tuning->best = best;
            return best != NULL ? PCO_OK : error_copy(error, &tuning->budget->objection);
        }
        TRY(score_settings(tuning, trials, RUNS, error));
    }
}

static void keep_attack(rule_tuning *tuning, const strategy_score *found)
{
    if (found != NULL && tuning->attacks->len < MOST_ATTACKS &&
        !g_ptr_array_find(tuning->attacks, found->attack, NULL)) {
        tuning->best->attacks_met |= UINT64_C(1) << tuning->attacks->len;
        g_ptr_array_add(tuning->attacks, found->attack);
    }
}

static pco_status attack_best(rule_tuning *tuning, pco_error *error)
{
    rule_setting *best = tuning->best;
    if (best->search == NULL) {
        best->search = strategy_search_new(tuning->space, best->scenario, false);
    }
    for (uint32_t index = 0; index < tuning->attacks->len; index++) {
        strategy_search_suggest(best->search, g_ptr_array_index(tuning->attacks, index));
    }
    TRY(strategy_search_round(best->search, tuning->budget, error));
    const strategy_score *worst = strategy_search_worst(best->search);
    const strategy_score *mover = strategy_search_period_mover(best->search);
    best->harm = worst != NULL ? fmax(best->harm, worst->harm) : best->harm;
    if (mover != NULL && !best->loses_period) {
        best->loses_period = true;
        keep_attack(tuning, mover);
    }
    keep_attack(tuning, worst);
    return PCO_OK;
}

pco_status tuning_round(rule_tuning *tuning, tuning_stage stage, pco_error *error)
{
    const bool is_attacked = tuning->space->count > 0;
    if (stage == STAGE_LAST_CHOICE) {
        return is_attacked ? choose_best(tuning, stage, error) : PCO_OK;
    }
    stage = is_attacked ? stage : STAGE_EXPLORE;
    rule_setting *before = tuning->best;
    if (stage == STAGE_EXPLORE) {
        propose(tuning);
        TRY(run_new_settings(tuning, error));
    }
    if (stage != STAGE_ATTACK) {
        TRY(choose_best(tuning, stage, error));
    }
    const pco_status status = is_attacked ? attack_best(tuning, error) : PCO_OK;
    if (status != PCO_OK && before != NULL) {
        /* A setting whose search was cut short would look better than it is. */
        tuning->best = before;
    }
    return status;
}
