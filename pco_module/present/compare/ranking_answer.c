/* A ranking in words, as tables, and as JSON. */
#include "present/search/answers.h"

#include <math.h>

static const char *const PLAIN_MEANS[] = {"peak_arc", "period_ratio", "alarms", "pulses",
                                          "sync_time"};

/* The attribute's value, or NULL if it has none. */
static const char *value_in(const pco_scenario *scenario, const char *name)
{
    const typed_value *value = scenario_value(scenario, name);
    return value != NULL && value->is_set ? value->text : NULL;
}

static void append_setting(GString *text, const pco_scenario *scenario, const char *name)
{
    if (value_in(scenario, name) != NULL) {
        g_string_append_printf(text, "%s%s=%s", text->len > 0 ? ", " : "", name,
                               value_in(scenario, name));
    }
}

/* Such as "coupling=0.3, ms.b=2". */
static char *text_settings(const compared_rule *rule)
{
    GString *text = g_string_new(NULL);
    for (uint32_t index = 0; rule->quiet != NULL && index < rule->shown->len; index++) {
        append_setting(text, rule->quiet->scenario, rule->shown->pdata[index]);
    }
    return g_string_free(text, false);
}

char *text_attack(const judged_runs *runs)
{
    const attack_space *space = runs->attack->space;
    const pco_attacker *attacker = runs->attack->kind->attacker;
    g_autoptr(GPtrArray) hosts = g_ptr_array_new();
    for (uint32_t member = 0; member < runs->attack->count; member++) {
        g_ptr_array_add(hosts, (char *)space->network->network->names[runs->attack->nodes[member]]);
    }
    g_autofree char *places = space->keeps_places
                                  ? g_strdup(scenario_text(runs->scenario, "attackers"))
                                  : text_names(hosts);
    g_autoptr(GString) settings = g_string_new(NULL);
    for (uint32_t index = 0; index < attacker->attribute_count; index++) {
        append_setting(settings, runs->scenario, attacker->attributes[index].name);
    }
    append_setting(settings, runs->scenario, "claimed-lateness");
    return g_strdup_printf("%s at %s%s%s", attacker->name, places,
                           settings->len > 0 ? ", with " : "", settings->str);
}

static uint64_t runs_without(const judged_runs *runs, const pco_field *field)
{
    uint64_t known = 0;
    judged_mean(runs, field, &known);
    return runs != NULL ? runs->trials->len - known : 0;
}

static void set_estimate(json_t *object, const judged_runs *runs, const pco_field *field)
{
    const pco_estimate mean = judged_mean(runs, field, NULL);
    json_object_set_new(object, field->name, json_of_real(mean.value));
    json_object_set_new(object, text_phrase("%s_low", field->name).text, json_of_real(mean.low));
    json_object_set_new(object, text_phrase("%s_high", field->name).text, json_of_real(mean.high));
}

static json_t *json_of_runs(const comparison *ranking, const judged_runs *runs)
{
    if (runs == NULL) {
        return json_null();
    }
    json_t *object = json_object();
    set_estimate(object, runs, pco_field_named(NULL, "spread"));
    set_estimate(object, runs, ranking->space.goal);
    for (uint32_t index = 0; index < PCO_COUNT(PLAIN_MEANS); index++) {
        json_object_set_new(object, PLAIN_MEANS[index],
                            json_of_real(judged_value(runs, PLAIN_MEANS[index])));
    }
    json_object_set_new(object, "runs_without_value",
                        json_of_count(runs_without(runs, ranking->space.goal)));
    json_object_set_new(object, "synchronized", json_of_count(runs->synchronized));
    json_object_set_new(object, "phases_apart", json_boolean(runs->has_phases_apart));
    if (runs->attack != NULL) {
        g_autofree char *worst = text_attack(runs);
        json_object_set_new(object, "attack", json_of_text(worst));
        json_object_set_new(object, "attack_pulses",
                            json_of_real(judged_value(runs, "attack_pulses")));
    }
    return object;
}

static json_t *json_of_rank(const compared_rule *rule)
{
    return rule->objection == NULL ? json_of_count(rule->rank) : json_null();
}

static json_t *json_of_ranking(const comparison *ranking, uint64_t search_runs)
{
    json_t *winners = json_array();
    json_t *rules = json_array();
    for (uint32_t index = 0; index < ranking->rules->len; index++) {
        const compared_rule *rule = ranking->rules->pdata[index];
        if (rule->rank == 1) {
            json_array_append_new(winners, json_of_text(rule->rule->name));
        }
        json_t *settings = json_object();
        for (uint32_t place = 0; rule->quiet != NULL && place < rule->shown->len; place++) {
            const char *value = value_in(rule->quiet->scenario, rule->shown->pdata[place]);
            if (value != NULL) {
                json_object_set_new(settings, rule->shown->pdata[place], json_of_text(value));
            }
        }
        json_array_append_new(rules,
                              json_pack("{s:o, s:o, s:s, s:o, s:o, s:o, s:o, s:o, s:o}", "rule",
                                        json_of_text(rule->rule->name), "rank", json_of_rank(rule),
                                        "fidelity", fidelity_name(rule->rule->fidelity), "settings",
                                        settings, "objection", json_of_text(rule->objection),
                                        "outside_design", json_of_text(rule->design), "quiet",
                                        json_of_runs(ranking, rule->quiet), "attacked",
                                        json_of_runs(ranking, rule->attacked), "period_moved",
                                        json_of_runs(ranking, rule->period_moved)));
    }
    return json_pack("{s:o, s:s, s:o, s:o, s:o, s:o, s:b, s:o}", "winners", winners, "by",
                     ranking->space.goal->name, "attackers", json_of_count(ranking->space.count),
                     "runs", json_of_count(ranking->runs), "rounds", json_of_count(ranking->rounds),
                     "search_runs", json_of_count(search_runs), "stopped", ranking->was_stopped,
                     "rules", rules);
}

/* The mean of the ranked field, and how many runs lack it. */
static phrase text_figure(const comparison *ranking, const judged_runs *runs)
{
    const pco_field *field = ranking->space.goal;
    const user_units units = units_of_plan(ranking->network);
    uint64_t known = 0;
    const double mean = judged_mean(runs, field, &known).value;
    const phrase value =
        field->unit == PCO_UNIT_RADIANS && units.in_seconds ? text_seconds(units_error(units, mean))
        : field->unit == PCO_UNIT_SECONDS
            ? text_seconds(mean)
            : text_phrase("%s%s%s", text_number(mean).text, field->unit != PCO_UNIT_NONE ? " " : "",
                          pco_unit_name(field->unit));
    if (runs == NULL || known == runs->trials->len) {
        return runs == NULL ? text_seconds((double)NAN) : value;
    }
    return known == 0 ? text_phrase("none")
                      : text_phrase("%s in %s/%s", value.text, text_count(known).text,
                                    text_count(runs->trials->len).text);
}

/* Such as "midpoint (midpoint.f=4; a reconstruction)". */
static char *text_tuned(const compared_rule *rule)
{
    g_autofree char *settings = text_settings(rule);
    const bool is_marked = rule->rule->fidelity == PCO_FIDELITY_RECONSTRUCTION;
    if (*settings == '\0' && !is_marked) {
        return g_strdup(rule->rule->name);
    }
    return g_strdup_printf("%s (%s%s%s)", rule->rule->name, settings,
                           *settings != '\0' && is_marked ? "; " : "",
                           is_marked ? "a reconstruction" : "");
}

static phrase text_period_move(const compared_rule *rule)
{
    const double period = judged_value(rule->period_moved, "period_ratio");
    return isnan(period)
               ? text_phrase("stops its firing")
               : text_phrase("moves its period, to a mean of %s T", text_digits(period, 4).text);
}

static void say_runner_up(pco_answer *answer, const comparison *ranking, const compared_rule *rule)
{
    g_autofree char *tuned = text_tuned(rule);
    const phrase figure = text_figure(ranking, rule->ranked);
    if (rule->attacked == NULL) {
        answer_say(answer, "Next is %s, with %s.", tuned, figure.text);
        return;
    }
    g_autofree char *worst = text_attack(rule->attacked);
    answer_say(answer, "Next is %s, with %s under %s.", tuned, figure.text, worst);
    if (rule->period_moved != NULL) {
        answer_say(answer, "%s attack %s.",
                   rule->period_moved == rule->attacked ? "That" : "Another",
                   text_period_move(rule).text);
    }
}

static const compared_rule *rule_at(const comparison *ranking, uint32_t index)
{
    return ranking->rules->pdata[index];
}

/* Such as "spread stays under 10 ms". */
static phrase text_tolerance(const comparison *ranking)
{
    const pco_plan_info *info = &ranking->network->info;
    return text_phrase("%s stays under %s", text_judge(info),
                       text_ticks(units_of_plan(ranking->network), info->tolerance).text);
}

/* What a reader must know before the name of a winner. Returns whether any rule synchronizes. */
static bool say_reservations(pco_answer *answer, const comparison *ranking, uint32_t winners)
{
    bool any_synchronizes = false;
    for (uint32_t index = 0; index < ranking->ranked_count; index++) {
        const compared_rule *rule = rule_at(ranking, index);
        any_synchronizes |= rule->ranked->synchronized > 0;
        /* A search that chose silence had tried attacks that send, and they did no more harm. */
        if (index < winners && rule->ranked->unattacked > 0 && ranking->space.keeps_attacker) {
            answer_say(
                answer, "Against %s the attackers sent nothing%s, which is no proof of resilience.",
                rule->rule->name, text_some_runs(rule->ranked->unattacked, ranking->runs).text);
        }
    }
    if (!any_synchronizes) {
        answer_say(answer, "No rule synchronizes in any run.");
    }
    return any_synchronizes;
}

static void say_winner(pco_answer *answer, const comparison *ranking)
{
    const compared_rule *first = ranking->rules->pdata[0];
    g_autoptr(GPtrArray) tied = g_ptr_array_new();
    uint32_t next = 1;
    for (; next < ranking->rules->len && rule_at(ranking, next)->rank == 1; next++) {
        g_ptr_array_add(tied, (char *)rule_at(ranking, next)->rule->name);
    }
    const judged_runs *runs = first->ranked;
    const bool holds = runs->synchronized == ranking->runs && first->period_moved == NULL;
    answer_set_tone(answer, holds ? TONE_GOOD : TONE_BAD);
    g_autofree char *tuned = text_tuned(first);
    g_autofree char *field = g_strdelimit(g_strdup(ranking->space.goal->name), "_", ' ');
    const phrase figure = runs_without(runs, ranking->space.goal) == ranking->runs
                              ? text_phrase("it has no %s", field)
                              : text_phrase("its %s is %s", field, text_figure(ranking, runs).text);
    const phrase against = ranking->space.count == 0
                               ? text_phrase("with no attack")
                               : text_phrase("under the worst attack found for %s",
                                             text_counted(ranking->space.count, "attacker").text);
    const char *word = text_first(say_reservations(answer, ranking, next));
    answer_say(answer, "The %s rule is %s: %s %s%s.", word, tuned, figure.text, against.text,
               runs->unattacked == ranking->runs ? ", which sends nothing" : "");
    answer_cut_off(answer, ranking->network, runs->most_cut_off, runs->cut_off_runs, ranking->runs);
    if (runs->in_step < ranking->runs) {
        answer_say(answer, "But its %s in %u of %s.", text_tolerance(ranking).text, runs->in_step,
                   text_counted(ranking->runs, "run").text);
    }
    if (first->period_moved != NULL) {
        answer_say(answer, "No rule keeps its period: for this one, %s %s.",
                   first->attacked != NULL ? "an attack" : "the network alone",
                   text_period_move(first).text);
    }
    if (tied->len > 0) {
        g_autofree char *names = text_names(tied);
        answer_say(answer, "These runs cannot tell %s from it.", names);
    }
    if (next < ranking->ranked_count) {
        say_runner_up(answer, ranking, ranking->rules->pdata[next]);
    }
}

static void add_estimate_columns(tabular *table, const char *prefix, const char *heading,
                                 const pco_field *field)
{
    tabular_column(table, text_phrase("%s_%s", prefix, field->name).text, heading, COLUMN_RIGHT);
    tabular_column(table, text_phrase("%s_%s_low", prefix, field->name).text, NULL, COLUMN_RIGHT);
    tabular_column(table, text_phrase("%s_%s_high", prefix, field->name).text, NULL, COLUMN_RIGHT);
}

static void add_estimate(tabular *table, const comparison *ranking, const judged_runs *runs)
{
    const pco_estimate mean = judged_mean(runs, ranking->space.goal, NULL);
    tabular_real(table, mean.value, text_figure(ranking, runs).text);
    tabular_real(table, mean.low, NULL);
    tabular_real(table, mean.high, NULL);
}

static void add_row(tabular *table, const comparison *ranking, const compared_rule *rule)
{
    const judged_runs *runs = rule->ranked;
    tabular_value(table, json_of_rank(rule), NULL);
    tabular_text(table, "%s", rule->rule->name);
    tabular_text(table, "%s", fidelity_name(rule->rule->fidelity));
    if (ranking->space.count > 0) {
        add_estimate(table, ranking, rule->attacked);
    }
    add_estimate(table, ranking, rule->quiet);
    const double sync = judged_value(rule->quiet, "sync_time");
    const bool is_always = runs_without(rule->quiet, pco_field_named(NULL, "sync_time")) == 0;
    tabular_real(table, sync,
                 is_always     ? text_decimals(sync, 1).text
                 : isnan(sync) ? "never"
                               : text_phrase("%s+", text_decimals(sync, 1).text).text);
    const double pulses = judged_value(rule->quiet, "pulses");
    tabular_real(table, pulses, text_decimals(pulses, 0).text);
    const double period =
        judged_value(rule->period_moved != NULL ? rule->period_moved : runs, "period_ratio");
    tabular_real(
        table, period,
        text_phrase("%s%s", rule->period_moved != NULL ? "!" : "", text_decimals(period, 3).text)
            .text);
    tabular_value(table, runs != NULL ? json_boolean(rule->period_moved == NULL) : json_null(),
                  NULL);
    tabular_real(table, judged_value(runs, "alarms"),
                 text_digits(judged_value(runs, "alarms"), 3).text);
    g_autofree char *settings = text_settings(rule);
    tabular_value(table, json_of_text(settings),
                  rule->objection != NULL ? rule->objection : settings);
    if (rule->rule->fidelity == PCO_FIDELITY_RECONSTRUCTION) {
        tabular_note(table, rule->design != NULL ? "reconstruction, outside its design"
                                                 : "reconstruction");
    } else if (rule->design != NULL) {
        tabular_note(table, "outside its design");
    }
    g_autofree char *worst = rule->attacked != NULL ? text_attack(rule->attacked) : NULL;
    tabular_value(table, json_of_text(worst), NULL);
    tabular_value(table, json_of_text(rule->objection), NULL);
    tabular_value(table, json_of_text(rule->design), NULL);
}

static void add_ranking_table(pco_answer *answer, const comparison *ranking)
{
    const bool is_attacked = ranking->space.count > 0;
    tabular *table =
        answer_table(answer, text_phrase("%s, the mean of %s", ranking->space.goal->title,
                                         text_counted(ranking->runs, "run").text)
                                 .text);
    tabular_column(table, "rank", "Rank", COLUMN_RIGHT);
    tabular_column(table, "rule", "Rule", COLUMN_LEFT);
    tabular_column(table, "fidelity", NULL, COLUMN_LEFT);
    if (is_attacked) {
        add_estimate_columns(table, "attacked", "Attacked", ranking->space.goal);
    }
    add_estimate_columns(table, "quiet", "No attack", ranking->space.goal);
    tabular_column(table, "sync_time", "Sync", COLUMN_RIGHT);
    tabular_column(table, "pulses", "Pulses", COLUMN_RIGHT);
    tabular_column(table, "period_ratio", "Period", COLUMN_RIGHT);
    tabular_column(table, "keeps_period", NULL, COLUMN_LEFT);
    tabular_column(table, "alarms", "Alarms", COLUMN_RIGHT);
    tabular_column(table, "settings", "Settings", COLUMN_PROSE);
    tabular_column(table, "attack", NULL, COLUMN_LEFT);
    tabular_column(table, "objection", NULL, COLUMN_LEFT);
    tabular_column(table, "outside_design", NULL, COLUMN_LEFT);
    for (uint32_t index = 0; index < ranking->rules->len; index++) {
        add_row(table, ranking, ranking->rules->pdata[index]);
    }
    answer_paragraph(
        answer,
        "Equal ranks cannot be told apart. Sync is the periods until the %s at the rule's own "
        "period (+: not in every run); it and Pulses are with no attack. Period is in T. A rule "
        "that loses its own in most runs (!) ranks after those that keep theirs.",
        text_tolerance(ranking).text);
}

static void add_attacks(pco_answer *answer, const comparison *ranking)
{
    tabular *table = answer_table(answer, NULL);
    tabular_headings(table, "Rule|~Its worst attack");
    for (uint32_t index = 0; index < ranking->ranked_count; index++) {
        const compared_rule *rule = ranking->rules->pdata[index];
        g_autofree char *worst = text_attack(rule->attacked);
        tabular_text(table, "%s", rule->rule->name);
        if (rule->period_moved != NULL && rule->period_moved != rule->attacked) {
            g_autofree char *other = text_attack(rule->period_moved);
            tabular_text(table, "%s; and %s, which %s", worst, other, text_period_move(rule).text);
        } else {
            tabular_text(table, "%s", worst);
        }
    }
}

static void add_caveats(pco_answer *answer, const comparison *ranking, uint64_t search_runs)
{
    g_autoptr(GPtrArray) apart = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) noticed = g_ptr_array_new();
    bool has_reconstruction = false;
    for (uint32_t index = 0; index < ranking->rules->len; index++) {
        const compared_rule *rule = ranking->rules->pdata[index];
        if (rule->ranked != NULL && rule->ranked->has_phases_apart) {
            const double arc = judged_value(rule->ranked, "peak_arc") / PCO_TWO_PI;
            const phrase seconds = text_seconds(arc * ranking->network->info.period_seconds);
            g_ptr_array_add(apart, g_strdup_printf("%s (%s)", rule->rule->name, seconds.text));
        }
        if (rule->notices_attack) {
            g_ptr_array_add(noticed, (char *)rule->rule->name);
        }
        if (rule->design != NULL) {
            answer_design(answer, rule->rule->name, rule->design,
                          text_some_runs(rule->runs_outside_design, ranking->runs).text);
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
    if (ranking->space.count > 0) {
        answer_caveat(answer,
                      "A stronger attack may exist: the search took %s, and proves no bound.",
                      text_counted(search_runs, "run").text);
    }
}

pco_answer *answer_of_ranking(const pco_search *search)
{
    const comparison *ranking = search->outcome;
    pco_answer *answer = answer_new(json_of_ranking(ranking, search->budget.runs));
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
    add_ranking_table(answer, ranking);
    if (has_winner && ranking->space.count > 0) {
        add_attacks(answer, ranking);
    }
    add_caveats(answer, ranking, search->budget.runs);
    for (uint32_t index = 0; index < ranking->warnings->len; index++) {
        answer_warn(answer, "%s", (const char *)ranking->warnings->pdata[index]);
    }
    return answer;
}
