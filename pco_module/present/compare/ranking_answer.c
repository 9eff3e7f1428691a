/* A ranking in words, as tables, and as JSON. */
#include "present/compare/wording.h"
#include "present/facts.h"

#include <math.h>
#include <string.h>

/* Phases are far further apart than firings from this ratio on, if by this share of the period. */
static const double FAR_RATIO = 10;
static const double FAR_SHARE = 0.001;

static const char CYCLE[] = "period_ratio";
static const char *const PLAIN_MEANS[] = {"peak_arc", "period_ratio", CYCLE,
                                          "alarms",   "pulses",       "sync_time"};

char *text_settings(const char *const *settings)
{
    GString *text = g_string_new(NULL);
    for (; *settings != NULL; settings += 2) {
        g_string_append_printf(text, "%s%s=%s", text->len > 0 ? ", " : "", settings[0],
                               settings[1]);
    }
    return g_string_free(text, false);
}

char *text_attack(const pco_judged_runs *runs)
{
    g_autoptr(GPtrArray) hosts = g_ptr_array_new();
    for (const char *const *host = runs->hosts; *host != NULL; host++) {
        g_ptr_array_add(hosts, (char *)*host);
    }
    g_autofree char *places = text_names(hosts);
    g_autofree char *settings = text_settings(runs->attack_settings);
    return g_strdup_printf("%s at %s%s%s", runs->attacker->name, places,
                           *settings != '\0' ? ", with " : "", settings);
}

/* NaN for NULL runs. */
static double mean_of(const pco_judged_runs *runs, const char *field)
{
    return pco_judged_mean(runs, pco_field_named(NULL, field)).value;
}

static uint64_t runs_with(const pco_judged_runs *runs, const pco_field *field)
{
    uint64_t count = 0;
    for (uint64_t run = 0; runs != NULL && run < runs->runs; run++) {
        count += isnan(pco_field_value(field, runs->results[run])) ? 0 : 1;
    }
    return count;
}

static double arc_in_seconds(const pco_ranking *ranking, const pco_judged_runs *runs)
{
    return mean_of(runs, "peak_arc") / PCO_TWO_PI *
           pco_plan_describe(ranking->network)->period_seconds;
}

static bool has_phases_apart(const pco_ranking *ranking, const pco_judged_runs *runs)
{
    return mean_of(runs, "peak_arc") > FAR_SHARE * PCO_TWO_PI &&
           arc_in_seconds(ranking, runs) > FAR_RATIO * mean_of(runs, "spread");
}

static void set_estimate(json_t *object, const pco_judged_runs *runs, const pco_field *field)
{
    const pco_estimate mean = pco_judged_mean(runs, field);
    json_object_set_new(object, field->name, json_of_real(mean.value));
    json_object_set_new(object, text_phrase("%s_low", field->name).text, json_of_real(mean.low));
    json_object_set_new(object, text_phrase("%s_high", field->name).text, json_of_real(mean.high));
}

static json_t *json_of_runs(const pco_ranking *ranking, const pco_judged_runs *runs)
{
    if (runs == NULL) {
        return json_null();
    }
    json_t *object = json_object();
    set_estimate(object, runs, pco_field_named(NULL, "spread"));
    set_estimate(object, runs, ranking->field);
    for (uint32_t index = 0; index < PCO_COUNT(PLAIN_MEANS); index++) {
        json_object_set_new(object, PLAIN_MEANS[index],
                            json_of_real(mean_of(runs, PLAIN_MEANS[index])));
    }
    json_object_set_new(object, "runs_without_value",
                        json_of_count(runs->runs - runs_with(runs, ranking->field)));
    json_object_set_new(object, "phases_apart", json_boolean(has_phases_apart(ranking, runs)));
    if (runs->attacker != NULL) {
        g_autofree char *attack = text_attack(runs);
        json_object_set_new(object, "attack", json_of_text(attack));
        json_object_set_new(object, "attack_pulses", json_of_real(mean_of(runs, "attack_pulses")));
    }
    return object;
}

static json_t *json_of_rank(const pco_ranked_rule *rule)
{
    return rule->objection == NULL ? json_of_count(rule->rank) : json_null();
}

static json_t *json_of_ranking(const pco_ranking *ranking)
{
    json_t *winners = json_array();
    json_t *rules = json_array();
    for (uint32_t index = 0; index < ranking->rule_count; index++) {
        const pco_ranked_rule *rule = ranking->rules[index];
        if (rule->rank == 1) {
            json_array_append_new(winners, json_of_text(rule->rule->name));
        }
        json_t *settings = json_object();
        for (const char *const *pair = rule->settings; *pair != NULL; pair += 2) {
            json_object_set_new(settings, pair[0], json_of_text(pair[1]));
        }
        json_array_append_new(
            rules,
            json_pack("{s:o, s:o, s:s, s:o, s:o, s:o, s:o, s:o}", "rule",
                      json_of_text(rule->rule->name), "rank", json_of_rank(rule), "fidelity",
                      pco_fidelity_name(rule->rule->fidelity), "settings", settings, "objection",
                      json_of_text(rule->objection), "quiet", json_of_runs(ranking, rule->quiet),
                      "attacked", json_of_runs(ranking, rule->attacked), "period_moved",
                      json_of_runs(ranking, rule->period_moved)));
    }
    return json_pack("{s:o, s:s, s:o, s:o, s:o, s:o, s:b, s:o}", "winners", winners, "by",
                     ranking->field->name, "attackers", json_of_count(ranking->attackers), "runs",
                     json_of_count(ranking->runs), "rounds", json_of_count(ranking->rounds),
                     "search_runs", json_of_count(ranking->search_runs), "stopped",
                     ranking->was_stopped, "rules", rules);
}

/* The mean of the ranked field, and how many runs lack it. */
static phrase text_figure(const pco_ranking *ranking, const pco_judged_runs *runs)
{
    const pco_field *field = ranking->field;
    const user_units units = units_of_plan(ranking->network);
    const double mean = pco_judged_mean(runs, field).value;
    const phrase value =
        field->unit == PCO_UNIT_RADIANS && units.in_seconds ? text_seconds(units_error(units, mean))
        : field->unit == PCO_UNIT_SECONDS
            ? text_seconds(mean)
            : text_phrase("%s%s%s", text_number(mean).text, field->unit != PCO_UNIT_NONE ? " " : "",
                          pco_unit_name(field->unit));
    const uint64_t known = runs_with(runs, field);
    if (runs == NULL || known == runs->runs) {
        return runs == NULL ? text_seconds((double)NAN) : value;
    }
    return known == 0 ? text_phrase("none")
                      : text_phrase("%s in %s/%s", value.text, text_count(known).text,
                                    text_count(runs->runs).text);
}

/* Such as "midpoint (midpoint.f=4; a reconstruction)". */
static char *text_tuned(const pco_ranked_rule *rule)
{
    g_autofree char *settings = text_settings(rule->settings);
    const bool is_marked = rule->rule->fidelity == PCO_FIDELITY_RECONSTRUCTION;
    if (*settings == '\0' && !is_marked) {
        return g_strdup(rule->rule->name);
    }
    return g_strdup_printf("%s (%s%s%s)", rule->rule->name, settings,
                           *settings != '\0' && is_marked ? "; " : "",
                           is_marked ? "a reconstruction" : "");
}

static phrase text_period_move(const pco_ranked_rule *rule)
{
    const double move = mean_of(rule->period_moved, CYCLE) / mean_of(rule->quiet, CYCLE) - 1;
    return isnan(move) ? text_phrase("stops its firing")
                       : text_phrase("%s its period by %s%%", move > 0 ? "lengthens" : "shortens",
                                     text_digits(100 * fabs(move), 2).text);
}

static void say_runner_up(pco_answer *answer, const pco_ranking *ranking,
                          const pco_ranked_rule *rule)
{
    g_autofree char *tuned = text_tuned(rule);
    const phrase figure = text_figure(ranking, ranked_runs(rule));
    if (rule->attacked == NULL) {
        answer_say(answer, "Next is %s, with %s.", tuned, figure.text);
        return;
    }
    g_autofree char *attack = text_attack(rule->attacked);
    answer_say(answer, "Next is %s, with %s under %s.", tuned, figure.text, attack);
    if (rule->period_moved != NULL) {
        answer_say(answer, "%s attack %s.",
                   rule->period_moved == rule->attacked ? "That" : "Another",
                   text_period_move(rule).text);
    }
}

static void say_winner(pco_answer *answer, const pco_ranking *ranking)
{
    const pco_ranked_rule *first = ranking->rules[0];
    g_autoptr(GPtrArray) tied = g_ptr_array_new();
    uint32_t next = 1;
    for (; next < ranking->rule_count && ranking->rules[next]->rank == 1; next++) {
        g_ptr_array_add(tied, (char *)ranking->rules[next]->rule->name);
    }
    const pco_judged_runs *runs = ranked_runs(first);
    const double period = pco_plan_describe(ranking->network)->period_seconds;
    const bool holds = mean_of(runs, "spread") <
                       LEAST_DISAGREEMENT * period * fmin(mean_of(first->quiet, CYCLE), 1);
    answer_set_tone(answer, holds && first->period_moved == NULL ? TONE_GOOD : TONE_BAD);
    g_autofree char *tuned = text_tuned(first);
    g_autofree char *field = g_strdelimit(g_strdup(ranking->field->name), "_", ' ');
    const phrase figure = runs_with(runs, ranking->field) == 0
                              ? text_phrase("it has no %s", field)
                              : text_phrase("its %s is %s", field, text_figure(ranking, runs).text);
    const phrase against = ranking->attackers == 0
                               ? text_phrase("with no attack")
                               : text_phrase("under the worst attack found for %s",
                                             text_counted(ranking->attackers, "attacker").text);
    answer_say(answer, "%s %s: %s %s.",
               holds ? "The best rule is" : "No rule keeps the nodes together. The least bad is",
               tuned, figure.text, against.text);
    if (first->period_moved != NULL) {
        answer_say(answer, "But an attack %s, and no rule keeps its period.",
                   text_period_move(first).text);
    }
    if (tied->len > 0) {
        g_autofree char *names = text_names(tied);
        answer_say(answer, "These runs cannot tell %s from it.", names);
    }
    if (next < ranking->ranked_count) {
        say_runner_up(answer, ranking, ranking->rules[next]);
    }
}

static void add_estimate_columns(tabular *table, const char *prefix, const char *heading,
                                 const pco_field *field)
{
    tabular_column(table, text_phrase("%s_%s", prefix, field->name).text, heading, COLUMN_RIGHT);
    tabular_column(table, text_phrase("%s_%s_low", prefix, field->name).text, NULL, COLUMN_RIGHT);
    tabular_column(table, text_phrase("%s_%s_high", prefix, field->name).text, NULL, COLUMN_RIGHT);
}

static void add_estimate(tabular *table, const pco_ranking *ranking, const pco_judged_runs *runs)
{
    const pco_estimate mean = pco_judged_mean(runs, ranking->field);
    tabular_real(table, mean.value, text_figure(ranking, runs).text);
    tabular_real(table, mean.low, NULL);
    tabular_real(table, mean.high, NULL);
}

static void add_row(tabular *table, const pco_ranking *ranking, const pco_ranked_rule *rule)
{
    const pco_judged_runs *runs = ranked_runs(rule);
    tabular_value(table, json_of_rank(rule), NULL);
    tabular_text(table, "%s", rule->rule->name);
    tabular_text(table, "%s", pco_fidelity_name(rule->rule->fidelity));
    if (ranking->attackers > 0) {
        add_estimate(table, ranking, rule->attacked);
    }
    add_estimate(table, ranking, rule->quiet);
    const double sync = mean_of(rule->quiet, "sync_time");
    const bool is_always =
        rule->quiet == NULL ||
        runs_with(rule->quiet, pco_field_named(NULL, "sync_time")) == rule->quiet->runs;
    tabular_real(table, sync,
                 is_always     ? text_decimals(sync, 1).text
                 : isnan(sync) ? "never"
                               : text_phrase("%s+", text_decimals(sync, 1).text).text);
    const double pulses = mean_of(rule->quiet, "pulses");
    tabular_real(table, pulses, text_decimals(pulses, 0).text);
    const double period = mean_of(rule->period_moved != NULL ? rule->period_moved : runs, CYCLE);
    tabular_real(
        table, period,
        text_phrase("%s%s", rule->period_moved != NULL ? "!" : "", text_decimals(period, 3).text)
            .text);
    tabular_value(table, runs != NULL ? json_boolean(rule->period_moved == NULL) : json_null(),
                  NULL);
    tabular_real(table, mean_of(runs, "alarms"), text_digits(mean_of(runs, "alarms"), 3).text);
    g_autofree char *settings = text_settings(rule->settings);
    tabular_value(table, json_of_text(settings),
                  rule->objection != NULL ? rule->objection : settings);
    if (rule->rule->fidelity == PCO_FIDELITY_RECONSTRUCTION) {
        tabular_note(table, "reconstruction");
    }
    g_autofree char *attack = rule->attacked != NULL ? text_attack(rule->attacked) : NULL;
    tabular_value(table, json_of_text(attack), NULL);
    tabular_value(table, json_of_text(rule->objection), NULL);
}

static void add_ranking_table(pco_answer *answer, const pco_ranking *ranking)
{
    const bool is_attacked = ranking->attackers > 0;
    tabular *table = answer_table(answer, text_phrase("%s, the mean of %s", ranking->field->title,
                                                      text_counted(ranking->runs, "run").text)
                                              .text);
    tabular_column(table, "rank", "Rank", COLUMN_RIGHT);
    tabular_column(table, "rule", "Rule", COLUMN_LEFT);
    tabular_column(table, "fidelity", NULL, COLUMN_LEFT);
    if (is_attacked) {
        add_estimate_columns(table, "attacked", "Attacked", ranking->field);
    }
    add_estimate_columns(table, "quiet", "No attack", ranking->field);
    tabular_column(table, "sync_time", "Sync", COLUMN_RIGHT);
    tabular_column(table, "pulses", "Pulses", COLUMN_RIGHT);
    tabular_column(table, CYCLE, "Period", COLUMN_RIGHT);
    tabular_column(table, "keeps_period", NULL, COLUMN_LEFT);
    tabular_column(table, "alarms", "Alarms", COLUMN_RIGHT);
    tabular_column(table, "settings", "Settings", COLUMN_PROSE);
    tabular_column(table, "attack", NULL, COLUMN_LEFT);
    tabular_column(table, "objection", NULL, COLUMN_LEFT);
    for (uint32_t index = 0; index < ranking->rule_count; index++) {
        add_row(table, ranking, ranking->rules[index]);
    }
    const pco_plan_info *info = pco_plan_describe(ranking->network);
    answer_paragraph(
        answer,
        "Equal ranks cannot be told apart. Sync is the periods until the %s stays under %s (+: not "
        "in every run); it and Pulses are with no attack. Period is in T.%s",
        info->judge != NULL ? info->judge : "arc",
        text_seconds(pco_to_periods(info->tolerance) * info->period_seconds).text,
        is_attacked
            ? text_phrase(" Where an attack moves it by more than %s%% (!), the rule ranks after "
                          "those that keep it.",
                          text_number(100 * ranking->period_tolerance).text)
                  .text
            : "");
}

static void add_attacks(pco_answer *answer, const pco_ranking *ranking)
{
    tabular *table = answer_table(answer, NULL);
    tabular_headings(table, "Rule|~Its worst attack");
    for (uint32_t index = 0; index < ranking->ranked_count; index++) {
        const pco_ranked_rule *rule = ranking->rules[index];
        g_autofree char *attack = text_attack(rule->attacked);
        tabular_text(table, "%s", rule->rule->name);
        if (rule->period_moved != NULL && rule->period_moved != rule->attacked) {
            g_autofree char *other = text_attack(rule->period_moved);
            tabular_text(table, "%s; and %s, %s", attack, other, text_period_move(rule).text);
        } else {
            tabular_text(table, "%s", attack);
        }
    }
}

static void add_caveats(pco_answer *answer, const pco_ranking *ranking)
{
    g_autoptr(GPtrArray) apart = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) noticed = g_ptr_array_new();
    bool has_reconstruction = false;
    for (uint32_t index = 0; index < ranking->rule_count; index++) {
        const pco_ranked_rule *rule = ranking->rules[index];
        const pco_judged_runs *runs = ranked_runs(rule);
        if (has_phases_apart(ranking, runs)) {
            g_ptr_array_add(apart,
                            g_strdup_printf("%s (%s)", rule->rule->name,
                                            text_seconds(arc_in_seconds(ranking, runs)).text));
        }
        if (mean_of(rule->attacked, "alarms") >= mean_of(rule->quiet, "alarms") + 1) {
            g_ptr_array_add(noticed, (char *)rule->rule->name);
        }
        has_reconstruction |= rule->rule->fidelity == PCO_FIDELITY_RECONSTRUCTION;
    }
    if (apart->len > 0) {
        g_autofree char *names = text_names(apart);
        answer_caveat(answer,
                      "The phases are far further apart than the firings under %s. That "
                      "matters if you read the phase as a clock; --by peak_arc ranks by it.",
                      names);
    }
    if (noticed->len > 0) {
        g_autofree char *names = text_names(noticed);
        answer_caveat(answer,
                      "There are more alarms under the attack on %s than with none, so a "
                      "network could notice it.",
                      names);
    }
    if (has_reconstruction) {
        answer_caveat(answer, "A reconstruction was not checked against its paper.");
    }
    if (ranking->attackers > 0) {
        answer_caveat(answer,
                      "A stronger attack may exist: the search took %s, and proves no bound.",
                      text_counted(ranking->search_runs, "run").text);
    }
}

pco_answer *pco_answer_of_ranking(const pco_ranking *ranking)
{
    if (ranking == NULL) {
        return NULL;
    }
    pco_answer *answer = answer_new(json_of_ranking(ranking));
    const bool has_winner = ranking->ranked_count > 0;
    if (ranking->was_stopped) {
        answer_say(answer, "Stopped early, after %s.",
                   text_counted(ranking->rounds, "full round").text);
    }
    if (has_winner) {
        say_winner(answer, ranking);
    } else {
        answer_say(answer, "No rule could be ranked; the table gives the reasons.");
    }
    answer_cut_off(answer, ranking->network, pco_plan_cut_off(ranking->network));
    add_ranking_table(answer, ranking);
    if (has_winner && ranking->attackers > 0) {
        add_attacks(answer, ranking);
    }
    add_caveats(answer, ranking);
    for (const char *const *warning = ranking->warnings; *warning != NULL; warning++) {
        answer_warn(answer, "%s", *warning);
    }
    return answer;
}
