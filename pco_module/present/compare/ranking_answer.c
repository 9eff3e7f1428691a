/* A ranking in words and as tables. */
#include "present/compare/ranking.h"

#include <math.h>

static const compared_rule *rule_at(const comparison *ranking, uint32_t index)
{
    return ranking->rules->pdata[index];
}

/* A value of the ranked field. */
static phrase text_value(const comparison *ranking, double value)
{
    const pco_field *field = ranking->space.goal;
    const user_units units = units_of_plan(ranking->network);
    if (isnan(value)) {
        return text_phrase("none");
    }
    return field->unit == PCO_UNIT_RADIANS && units.in_seconds
               ? text_seconds(units_error(units, value))
           : field->unit == PCO_UNIT_SECONDS
               ? text_seconds(value)
               : text_phrase("%s%s%s", text_number(value).text,
                             field->unit != PCO_UNIT_NONE ? " " : "", pco_unit_name(field->unit));
}

/* In T, and from the runs in which it moved, if it did. */
static double period_of(const compared_rule *rule)
{
    return judged_value(rule->period_moved != NULL ? rule->period_moved : main_runs(rule),
                        "period_ratio");
}

static double typical_of(const comparison *ranking, const judged_runs *runs)
{
    return judged_quantile(runs, ranking->space.goal, 0.5);
}

/* NaN if some run has no value. */
static double worst_of(const comparison *ranking, const judged_runs *runs)
{
    const pco_field *field = ranking->space.goal;
    return runs_without(runs, field) > 0
               ? (double)NAN
               : judged_quantile(runs, field, field->better == PCO_BETTER_MORE ? 0 : 1);
}

static phrase text_figure(const comparison *ranking, const judged_runs *runs)
{
    return text_value(ranking, typical_of(ranking, runs));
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

/* Such as "spread stays under 10 ms". */
static phrase text_tolerance(const comparison *ranking)
{
    const pco_plan_info *info = &ranking->network->info;
    return text_phrase("%s stays under %s", text_judge(info),
                       text_ticks(units_of_plan(ranking->network), info->tolerance).text);
}

/* Such as "3 of 40 runs never start, and 1 breaks". */
static phrase text_failures(const judged_runs *runs)
{
    const uint32_t unstarted = runs->trials->len - runs->started;
    const uint32_t broken = runs->started - runs->held;
    const uint32_t first = unstarted > 0 ? unstarted : broken;
    return text_phrase("%u of %s %s%s%s", first, text_counted(runs->trials->len, "run").text,
                       unstarted > 0 ? "never start" : "break", first == 1 ? "s" : "",
                       unstarted > 0 && broken > 0
                           ? text_phrase(", and %u break%s", broken, broken == 1 ? "s" : "").text
                           : "");
}

static void say_period_move(pco_answer *answer, const compared_rule *rule)
{
    if (rule->period_moved != NULL &&
        (rule->failed == NULL || rule->period_moved == rule->ranked)) {
        answer_say(answer, "But %s %s.",
                   rule->period_moved->attack != NULL ? "an attack" : "the network alone",
                   text_period_move(rule).text);
    }
}

static void say_runner_up(pco_answer *answer, const comparison *ranking, const compared_rule *rule)
{
    g_autofree char *tuned = text_tuned(rule);
    if (rule->failed != NULL && rule->failed == rule->ranked) {
        answer_say(answer, "Next is %s, where %s%s.", tuned, text_failures(rule->failed).text,
                   rule->failed->attack != NULL ? " under attack" : "");
        return;
    }
    answer_say(answer, "Next is %s, with %s.", tuned, text_figure(ranking, rule->ranked).text);
    say_period_move(answer, rule);
}

/* What a reader must know before the name of a winner. Returns whether it is any good. */
static bool say_reservations(pco_answer *answer, const comparison *ranking, uint32_t winners)
{
    bool any_synchronizes = false;
    for (uint32_t index = 0; index < ranking->ranked_count; index++) {
        const compared_rule *rule = rule_at(ranking, index);
        any_synchronizes |= rule->ranked->held > 0;
        /* A search that chose silence had tried attacks that send, and they did no more harm. */
        if (index < winners && rule->ranked->unattacked > 0 && ranking->space.keeps_attacker) {
            answer_say(answer,
                       "Against %s the attackers sent nothing%s, which is no proof of resilience.",
                       rule->rule->name,
                       text_some_runs(rule->ranked->unattacked, rule->ranked->trials->len).text);
        }
    }
    const compared_rule *first = rule_at(ranking, 0);
    if (!any_synchronizes) {
        answer_say(answer, "No rule synchronizes in any run.");
    } else if (ranking->all_break && first->fate > FARES_HOLDS && first->fate <= FARES_BREAKS) {
        answer_say(
            answer,
            "No rule withstands %s, so all are tuned and ranked as they work without attack.",
            text_counted(ranking->space.count, "attacker").text);
        return true;
    } else if (first->failed != NULL || first->period_moved != NULL) {
        answer_say(answer, "No rule holds in every run%s.",
                   first->failed == NULL ? " and keeps its period" : "");
    }
    return first->failed == NULL && first->period_moved == NULL;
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
    const uint32_t count = runs->trials->len;
    answer_set_tone(answer,
                    first->failed == NULL && first->period_moved == NULL ? TONE_GOOD : TONE_BAD);
    g_autofree char *tuned = text_tuned(first);
    g_autofree char *field =
        g_strdelimit(g_strconcat(ranking->space.goal->kind == PCO_FIELD_COUNT ? "count of " : "",
                                 ranking->space.goal->name, NULL),
                     "_", ' ');
    const phrase figure =
        runs_without(runs, ranking->space.goal) == count
            ? text_phrase("it has no %s", field)
            : text_phrase("its %s is %s, and at worst %s,", field, text_figure(ranking, runs).text,
                          text_value(ranking, worst_of(ranking, runs)).text);
    const phrase against = runs->attack == NULL
                               ? text_phrase("with no attack")
                               : text_phrase("under the worst attack found for %s",
                                             text_counted(ranking->space.count, "attacker").text);
    const char *word = text_first(say_reservations(answer, ranking, next));
    answer_say(answer, "The %s rule is %s: %s %s%s.", word, tuned, figure.text, against.text,
               runs->unattacked == count ? ", which sends nothing" : "");
    answer_cut_off(answer, ranking->network, runs->most_cut_off, runs->cut_off_runs, count);
    if (runs->held < count) {
        answer_say(answer, "But %s.", text_failures(runs).text);
    } else {
        answer_say(answer, "It started and held in %s%s, over %s.", count > 1 ? "all " : "",
                   text_counted(count, "run").text,
                   text_counted((uint64_t)(runs->span.window * count), "period").text);
    }
    say_period_move(answer, first);
    if (tied->len > 0) {
        g_autofree char *names = text_names(tied);
        answer_say(answer, "These runs cannot tell %s from it.", names);
    }
    if (next < ranking->ranked_count) {
        say_runner_up(answer, ranking, ranking->rules->pdata[next]);
    }
}

/* The columns of the runs with no attack, or of those under one. The text shows all figures of the
 * `main` ones, and only the median of the others. */
static void add_side_columns(tabular *table, const char *side, const pco_field *field, bool is_main)
{
    const struct {
        const char *stem;
        const char *ending;
        const char *heading;
    } columns[] = {{"started", "", is_main ? "Started" : NULL},
                   {"held", "", is_main ? "Held" : NULL},
                   {field->name, "_median", is_main ? "Typical" : "No attack"},
                   {field->name, "_worst", is_main ? "Worst" : NULL},
                   {field->name, "", NULL},
                   {field->name, "_low", NULL},
                   {field->name, "_high", NULL}};
    for (uint32_t index = 0; index < PCO_COUNT(columns); index++) {
        tabular_column(
            table, text_phrase("%s_%s%s", side, columns[index].stem, columns[index].ending).text,
            columns[index].heading, COLUMN_RIGHT);
    }
}

static void add_side(tabular *table, const comparison *ranking, const compared_rule *rule,
                     const judged_runs *runs)
{
    const bool is_main = ranking->space.count == 0 || runs == rule->attacked;
    const bool is_marked =
        runs != NULL && (is_main ? rule->period_moved != NULL : runs->seen.failures > 0);
    const pco_estimate mean = judged_mean(runs, ranking->space.goal, NULL);
    tabular_value(table, runs != NULL ? json_of_count(runs->started) : json_null(), NULL);
    tabular_value(table, runs != NULL ? json_of_count(runs->held) : json_null(), NULL);
    const phrase typical = text_phrase("%s%s",
                                       !is_marked ? ""
                                       : is_main  ? "!"
                                                  : "*",
                                       text_figure(ranking, runs).text);
    const double worst = worst_of(ranking, runs);
    tabular_real(table, typical_of(ranking, runs), runs != NULL ? typical.text : "");
    tabular_real(table, worst, runs != NULL ? text_value(ranking, worst).text : "");
    tabular_real(table, mean.value, NULL);
    tabular_real(table, mean.low, NULL);
    tabular_real(table, mean.high, NULL);
}

static void add_row(tabular *table, const comparison *ranking, const compared_rule *rule)
{
    const judged_runs *runs = main_runs(rule);
    tabular_value(table, json_of_rank(rule), NULL);
    tabular_text(table, "%s", rule->rule->name);
    tabular_text(table, "%s", fidelity_name(rule->rule->fidelity));
    if (ranking->space.count > 0) {
        const double thrown = phase_error_of(ranking, rule);
        add_side(table, ranking, rule, rule->attacked);
        tabular_real(table, thrown, text_seconds(thrown).text);
    }
    add_side(table, ranking, rule, rule->quiet);
    tabular_real(table, judged_value(rule->quiet, "sync_time"), NULL);
    tabular_real(table, judged_value(rule->quiet, "pulses"), NULL);
    tabular_real(table, period_of(rule), NULL);
    tabular_value(table, runs != NULL ? json_boolean(rule->period_moved == NULL) : json_null(),
                  NULL);
    tabular_real(table, judged_value(runs, "alarms"), NULL);
    g_autofree char *settings = text_settings(rule);
    tabular_value(table, json_of_text(settings),
                  rule->objection != NULL ? rule->objection : settings);
    if (rule->rule->fidelity == PCO_FIDELITY_RECONSTRUCTION) {
        tabular_note(table, rule->design != NULL ? "reconstruction, outside its design"
                                                 : "reconstruction");
    } else if (rule->design != NULL) {
        tabular_note(table, "outside its design");
    }
    g_autofree char *worst =
        rule->attacked != NULL ? text_attack(runs->attack, runs->scenario) : NULL;
    tabular_value(table, json_of_text(worst), NULL);
    tabular_value(table, json_of_text(rule->objection), NULL);
    tabular_value(table, json_of_text(rule->design), NULL);
}

static void add_ranking_table(pco_answer *answer, const comparison *ranking)
{
    const bool is_attacked = ranking->space.count > 0;
    const pco_field *field = ranking->space.goal;
    tabular *table =
        answer_table(answer, text_phrase("%s in %s%s", field->title,
                                         text_counted(ranking->exam.runs, "run").text,
                                         is_attacked ? " under each rule's worst attack" : "")
                                 .text);
    tabular_column(table, "rank", "Rank", COLUMN_RIGHT);
    tabular_column(table, "rule", "Rule", COLUMN_LEFT);
    tabular_column(table, "fidelity", NULL, COLUMN_LEFT);
    if (is_attacked) {
        add_side_columns(table, "attacked", field, true);
        tabular_column(table, "phase_error_max", "Phases", COLUMN_RIGHT);
    }
    add_side_columns(table, "quiet", field, !is_attacked);
    const char *const keys[] = {"sync_time", "pulses", "period_ratio", "keeps_period",  "alarms",
                                "settings",  "attack", "objection",    "outside_design"};
    for (uint32_t index = 0; index < PCO_COUNT(keys); index++) {
        const bool is_shown = g_str_equal(keys[index], "settings");
        tabular_column(table, keys[index], is_shown ? "Settings" : NULL,
                       is_shown ? COLUMN_PROSE : COLUMN_RIGHT);
    }
    for (uint32_t index = 0; index < ranking->rules->len; index++) {
        add_row(table, ranking, ranking->rules->pdata[index]);
    }
    answer_paragraph(
        answer,
        "A run has started once its %s, and has held if that lasts. A rule that failed in any run "
        "ranks after all that did not, and equal ranks cannot be told apart. Typical is the median "
        "of the runs that held, or of all if none did. ! marks a rule that loses its period%s",
        text_tolerance(ranking).text,
        is_attacked ? ", and * one that fails with no attack too. Phases is the furthest that any "
                      "attack threw them after a start."
                    : ".");
}

/* A mean for each period of the runs, shared among so many. */
static number_text text_rate(const judged_runs *runs, const char *field, double sharers)
{
    return text_decimals(
        judged_value(runs, field) / (runs->span.settling + runs->span.window) / sharers, 2);
}

static void add_details(pco_answer *answer, const comparison *ranking)
{
    const bool is_attacked = ranking->space.count > 0;
    tabular *table = answer_table(answer, NULL);
    tabular_headings(
        table, is_attacked ? "Rule|>Sync|>Judged|>Local|>Pulses|>Period|>Alarms|~Its worst attack"
                           : "Rule|>Sync|>Judged|>Local|>Pulses|>Period|>Alarms");
    for (uint32_t index = 0; index < ranking->ranked_count; index++) {
        const compared_rule *rule = ranking->rules->pdata[index];
        const judged_runs *runs = main_runs(rule);
        const pco_field *sync = pco_field_named(NULL, "sync_time");
        const double time = judged_mean(rule->quiet, sync, NULL).value;
        tabular_text(table, "%s", rule->rule->name);
        tabular_text(table, "%s%s", isnan(time) ? "never" : text_decimals(time, 1).text,
                     !isnan(time) && runs_without(rule->quiet, sync) > 0 ? "+" : "");
        tabular_text(table, "%s-%s", text_number(runs->span.settling).text,
                     text_number(runs->span.settling + runs->span.window).text);
        tabular_text(
            table, "%s",
            text_seconds(judged_quantile(runs, pco_field_named(NULL, "local_spread"), 0.5)).text);
        tabular_text(table, "%s",
                     text_rate(rule->quiet, "pulses", ranking->network->info.nodes).text);
        tabular_text(table, "%s", text_decimals(period_of(rule), 3).text);
        tabular_text(table, "%s", text_rate(runs, "alarms", 1).text);
        g_autofree char *worst = is_attacked ? text_attack(runs->attack, runs->scenario) : NULL;
        if (rule->period_moved != NULL && rule->period_moved == rule->mover) {
            g_autofree char *other = text_attack(rule->mover->attack, rule->mover->scenario);
            tabular_text(table, "%s; and %s, which %s", worst, other, text_period_move(rule).text);
        } else if (is_attacked) {
            tabular_text(table, "%s", worst);
        }
    }
    answer_paragraph(answer,
                     "Sync is the periods that a run with no attack takes to synchronize (+: not "
                     "every run does), and Judged the periods of each run that count. "
                     "Local is the spread between neighbours, Pulses what a node sends in a "
                     "period, and Alarms what all raise in one. Period is in T.");
}

static void add_failures(pco_answer *answer, const pco_search *search, const char *folder)
{
    const comparison *ranking = search->outcome;
    for (uint32_t index = 0; index < ranking->ranked_count; index++) {
        const compared_rule *rule = ranking->rules->pdata[index];
        if (rule->failed != NULL) {
            g_autofree char *command = text_replay(search, rule, rule->failed, folder);
            answer_paragraph(answer, "%s: %s, %s. To see one%s:", rule->rule->name,
                             text_failures(rule->failed).text,
                             rule->failed->attack != NULL ? "under attack" : "with no attack",
                             folder == NULL && g_str_has_prefix(command, "pco run DIR/")
                                 ? ", add -o DIR, and then"
                                 : "");
            answer_command(answer, command);
        }
    }
}

static void add_assumptions(pco_answer *answer, const pco_search *search)
{
    const comparison *ranking = search->outcome;
    const exam *test = &ranking->exam;
    const scenario_call *phase = scenario_given(search->scenario, "phase");
    answer_caveat(answer, "Nodes start %s%s. To settle, a rule gets %s%s.",
                  phase != NULL ? "at phase=" : "anywhere on the circle",
                  phase != NULL ? phase->value : "",
                  test->is_fixed ? "" : "the time that it needs, up to ",
                  text_counted((uint64_t)test->search.limit, "period").text);
    if (ranking->space.count == 0) {
        return;
    }
    const scenario_call *local = scenario_given(search->scenario, "local-attackers");
    const scenario_call *stealth = scenario_given(search->scenario, "stealthy");
    if (stealth == NULL || stealth->typed->choice != 0) {
        answer_caveat(answer, "Attackers are stealthy: each keeps its pulses more than half a "
                              "period apart. Nothing forces that on them, and lost pulses hide "
                              "more from the detector; --set stealthy=no lifts it.");
    }
    if (local != NULL) {
        answer_caveat(answer, "No node hears more than %s of the attackers.", local->value);
    } else if (ranking->space.count > 1 && !ranking->space.keeps_places &&
               ranking->network->info.degree <= 3 * ranking->space.count) {
        answer_caveat(
            answer,
            "The attackers may all surround one node; --set local-attackers=1 keeps them apart.");
    }
    answer_caveat(answer, "A stronger attack may exist: the search took %s, and proves no bound.",
                  text_counted(search->budget.runs, "run").text);
}

static void add_caveats(pco_answer *answer, const comparison *ranking)
{
    g_autoptr(GPtrArray) noticed = g_ptr_array_new();
    bool has_reconstruction = false;
    for (uint32_t index = 0; index < ranking->ranked_count; index++) {
        const compared_rule *rule = ranking->rules->pdata[index];
        const uint32_t runs =
            MIN(rule->quiet->trials->len,
                rule->attacked != NULL ? rule->attacked->trials->len : UINT32_MAX);
        if (runs < ranking->exam.runs) {
            answer_caveat(answer, "The rule %s used up its share of the time, so only %s judge it.",
                          rule->rule->name, text_counted(runs, "run").text);
        }
        if (rule->notices_attack) {
            g_ptr_array_add(noticed, (char *)rule->rule->name);
        }
        if (rule->design != NULL) {
            answer_design(answer, rule->rule->name, rule->design,
                          text_some_runs(rule->runs_outside_design, rule->quiet->trials->len).text);
        }
        has_reconstruction |= rule->rule->fidelity == PCO_FIDELITY_RECONSTRUCTION;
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
}

pco_answer *answer_of_ranking(const pco_search *search, const char *folder)
{
    const comparison *ranking = search->outcome;
    pco_answer *answer = answer_new(json_of_ranking(search, folder));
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
    if (has_winner) {
        add_details(answer, ranking);
    }
    add_failures(answer, search, folder);
    add_caveats(answer, ranking);
    add_assumptions(answer, search);
    for (uint32_t index = 0; index < ranking->warnings->len; index++) {
        answer_warn(answer, "%s", (const char *)ranking->warnings->pdata[index]);
    }
    return answer;
}
