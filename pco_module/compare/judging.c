#include "compare/judging.h"

#include "base/error.h"
#include "scenario/plan.h"
#include "scenario/scenario.h"
#include "study/statistics.h"

#include <inttypes.h>
#include <math.h>

/* A period differs little from run to run. */
enum { PERIOD_RUNS = 10 };

static void judged_runs_clear(judged_runs *runs)
{
    g_clear_pointer(&runs->trials, g_array_unref);
    g_clear_pointer(&runs->results, g_ptr_array_unref);
    g_clear_pointer(&runs->attack_settings, g_ptr_array_unref);
    g_clear_pointer(&runs->hosts, g_ptr_array_unref);
    runs->shown = (pco_judged_runs){0};
}

void compared_rule_free(void *rule)
{
    compared_rule *self = rule;
    judged_runs_clear(&self->quiet);
    judged_runs_clear(&self->attacked);
    judged_runs_clear(&self->period_moved);
    tuning_clear(&self->tuning);
    g_ptr_array_unref(self->tunable_names);
    g_clear_pointer(&self->settings, g_ptr_array_unref);
    g_free(self->objection);
    g_free(self);
}

void compared_rule_object(compared_rule *rule, const char *format, ...)
{
    static const char *const NO_SETTINGS[] = {NULL};
    va_list arguments;
    va_start(arguments, format);
    g_free(rule->objection);
    rule->objection = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    rule->shown = (pco_ranked_rule){
        .rule = rule->shown.rule, .settings = NO_SETTINGS, .objection = rule->objection};
}

pco_estimate pco_judged_mean(const pco_judged_runs *runs, const pco_field *field)
{
    moments sample = {0};
    for (uint64_t run = 0; runs != NULL && run < runs->runs; run++) {
        const double value = pco_field_value(field, runs->results[run]);
        if (!isnan(value)) {
            moments_add(&sample, value);
        }
    }
    return moments_mean(&sample);
}

static void add_name_and_value(GPtrArray *settings, const pco_scenario *scenario, const char *name)
{
    const typed_value *value = scenario_value(scenario, name);
    if (value != NULL && value->is_set) {
        g_ptr_array_add(settings, (char *)name);
        g_ptr_array_add(settings, value->text);
    }
}

static void describe_attack(judged_runs *judged, const strategy_space *space,
                            const strategy_score *found)
{
    const pco_attacker *attacker = strategy_kind(space, found->attack->kind)->attacker;
    judged->attack_settings = g_ptr_array_new();
    for (uint32_t index = 0; index < attacker->attribute_count; index++) {
        add_name_and_value(judged->attack_settings, found->scenario,
                           attacker->attributes[index].name);
    }
    add_name_and_value(judged->attack_settings, found->scenario, "claimed-lateness");
    g_ptr_array_add(judged->attack_settings, NULL);

    judged->hosts = g_ptr_array_new();
    if (space->keeps_places) {
        g_ptr_array_add(judged->hosts, (char *)pco_scenario_get(found->scenario, "attackers"));
    }
    for (uint32_t member = 0; !space->keeps_places && member < space->count; member++) {
        g_ptr_array_add(judged->hosts,
                        (char *)space->network->network->names[found->attack->nodes[member]]);
    }
    g_ptr_array_add(judged->hosts, NULL);

    judged->shown.attacker = attacker;
    judged->shown.attack_settings = (const char *const *)judged->attack_settings->pdata;
    judged->shown.hosts = (const char *const *)judged->hosts->pdata;
}

/* With a NULL `attack`, there is none. */
static pco_status judge(compared_rule *rule, const strategy_score *attack, uint64_t runs,
                        judged_runs *judged, pco_error *error)
{
    rule_tuning *tuning = &rule->tuning;
    judged_runs_clear(judged);
    judged->shown.scenario = attack != NULL ? attack->scenario : tuning->best->quiet;
    judged->trials = trials_new();
    trials_add(judged->trials, judged->shown.scenario, 0, runs, NULL);
    TRY(trials_run(tuning->runner, judged->trials, error));

    judged->results = g_ptr_array_new();
    uint64_t storms = 0;
    uint64_t unsuitable = 0;
    for (uint32_t run = 0; run < runs; run++) {
        trial *done = &g_array_index(judged->trials, trial, run);
        g_ptr_array_add(judged->results, &done->result);
        storms += done->result.storm;
        unsuitable += done->is_unsuitable;
    }
    judged->shown.results = (const pco_result *const *)judged->results->pdata;
    judged->shown.runs = runs;
    if (attack != NULL) {
        describe_attack(judged, tuning->space, attack);
    }
    if (unsuitable > 0) {
        return error_set(error, PCO_UNSUITABLE, "in %" PRIu64 " of %" PRIu64 " runs, %s",
                         unsuitable, runs, tuning->runner->objection.message);
    }
    if (storms > 0) {
        return error_set(error, PCO_UNSUITABLE,
                         "it floods the network: %" PRIu64 " of %" PRIu64
                         " runs end in a storm of firings, %s%s",
                         storms, runs, attack != NULL ? "under the attack " : "with no attack",
                         attack != NULL ? judged->shown.attacker->name : "");
    }
    return PCO_OK;
}

static bool moves_period(const compared_rule *rule, const judged_runs *attacked)
{
    const pco_field *period = pco_field_named(NULL, "period_ratio");
    return period_move(pco_judged_mean(&attacked->shown, period).value,
                       pco_judged_mean(&rule->quiet.shown, period).value) >
           rule->tuning.space->period_tolerance;
}

static pco_status judge_attacks(compared_rule *rule, uint64_t runs, pco_error *error)
{
    const strategy_search *search = rule->tuning.best->search;
    const strategy_score *worst = search != NULL ? strategy_search_worst(search) : NULL;
    if (worst == NULL) {
        return error_set(error, PCO_UNSUITABLE, "no attack was tried on it");
    }
    TRY(judge(rule, worst, runs, &rule->attacked, error));
    rule->shown.attacked = &rule->attacked.shown;
    const strategy_score *mover = strategy_search_period_mover(search);
    if (moves_period(rule, &rule->attacked)) {
        rule->shown.period_moved = &rule->attacked.shown;
    } else if (mover != NULL) {
        TRY(judge(rule, mover, MIN(runs, PERIOD_RUNS), &rule->period_moved, error));
        if (moves_period(rule, &rule->period_moved)) {
            rule->shown.period_moved = &rule->period_moved.shown;
        }
    }
    return PCO_OK;
}

pco_status judge_rule(compared_rule *rule, uint64_t runs, pco_error *error)
{
    const rule_setting *best = rule->tuning.best;
    if (best == NULL) {
        return error_set(error, PCO_UNSUITABLE, "the comparison was stopped before its turn");
    }
    g_clear_pointer(&rule->settings, g_ptr_array_unref);
    rule->settings = g_ptr_array_new();
    for (uint32_t index = 0; index < rule->tunable_names->len; index++) {
        add_name_and_value(rule->settings, best->scenario,
                           g_ptr_array_index(rule->tunable_names, index));
    }
    g_ptr_array_add(rule->settings, NULL);
    rule->shown = (pco_ranked_rule){.rule = rule->shown.rule,
                                    .settings = (const char *const *)rule->settings->pdata,
                                    .quiet = &rule->quiet.shown};
    TRY(judge(rule, NULL, runs, &rule->quiet, error));
    return rule->tuning.space->count > 0 ? judge_attacks(rule, runs, error) : PCO_OK;
}
