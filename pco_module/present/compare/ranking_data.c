/* A ranking as JSON, and the names and commands that repeat its runs. */
#include "base/words.h"
#include "config/registry.h"
#include "present/compare/ranking.h"

#include <inttypes.h>
#include <math.h>

static const char *const PLAIN_MEANS[] = {"local_spread", "peak_arc",  "period_ratio", "alarms",
                                          "pulses",       "sync_time", "recovery_time"};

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

char *text_settings(const compared_rule *rule)
{
    GString *text = g_string_new(NULL);
    for (uint32_t index = 0; rule->quiet != NULL && index < rule->shown->len; index++) {
        append_setting(text, rule->quiet->scenario, rule->shown->pdata[index]);
    }
    return g_string_free(text, false);
}

char *text_attack(const attack *under, const pco_scenario *scenario)
{
    const attack_space *space = under->space;
    const pco_attacker *attacker = under->kind->attacker;
    g_autoptr(pco_scenario) attacked = pco_scenario_copy(scenario);
    attacker_kind_apply(under->kind, &under->point, attacked);
    g_autoptr(GPtrArray) hosts = g_ptr_array_new();
    for (uint32_t member = 0; member < under->count; member++) {
        g_ptr_array_add(hosts, (char *)space->network->network->names[under->nodes[member]]);
    }
    g_autofree char *places =
        space->keeps_places ? g_strdup(scenario_text(attacked, "attackers")) : text_names(hosts);
    g_autoptr(GString) settings = g_string_new(NULL);
    for (uint32_t index = 0; index < attacker->attribute_count; index++) {
        append_setting(settings, attacked, attacker->attributes[index].name);
    }
    append_setting(settings, attacked, "claimed-lateness");
    return g_strdup_printf("%s at %s%s%s", attacker->name, places,
                           settings->len > 0 ? ", with " : "", settings->str);
}

char *text_folder(const compared_rule *rule, const judged_runs *runs)
{
    const char *inner = runs == rule->mover                             ? "period"
                        : runs == rule->quiet && rule->attacked != NULL ? "quiet"
                                                                        : NULL;
    return g_build_filename(rule->rule->name, inner, NULL);
}

static void append_word(GString *command, const char *option, const char *word)
{
    g_autofree char *quoted = word_for_shell(word);
    g_string_append_printf(command, " %s%s", option, quoted);
}

/* False if options cannot say it: where nodes have values or roles of their own, or the network was
 * handed over in memory. A comparison drops a deployment's attackers, which --set does too. */
static bool append_options(GString *command, const pco_search *search, const judged_runs *runs)
{
    const pco_scenario *scenario = runs->scenario;
    const char *path = scenario_deployment_path(scenario);
    bool can_say = scenario->topology == NULL && (path != NULL || scenario->deployment == NULL) &&
                   scenario_actor_count(search->scenario) + scenario_actor_count(scenario) == 0 &&
                   (path == NULL || !scenario_is_set(search->scenario, "honest"));
    if (path != NULL) {
        append_word(command, "", path);
        g_string_append(command,
                        scenario_is_set(scenario, "attackers") ? "" : " --set attackers=none");
    }
    const scenario_call *call = NULL;
    for (uint32_t index = 0; can_say && (call = scenario_call_at(scenario, index)) != NULL;
         index++) {
        can_say = call->host == NULL;
        if (can_say && call == scenario_given(scenario, call->name) &&
            !g_str_equal(call->name, "run")) {
            g_autofree char *setting = g_strconcat(call->name, "=", call->value, NULL);
            append_word(command, "--set ", setting);
        }
    }
    return can_say;
}

char *text_replay(const pco_search *search, const compared_rule *rule, const judged_runs *runs,
                  const char *folder)
{
    GString *command = g_string_new("pco run");
    if (folder != NULL || !append_options(command, search, runs)) {
        g_autofree char *inner = text_folder(rule, runs);
        g_autofree char *path =
            g_build_filename(folder != NULL ? folder : "DIR", inner, EXPORT_DEPLOYMENT, NULL);
        append_word(g_string_assign(command, "pco run"), "", path);
    }
    const plugin_file *file = NULL;
    for (uint32_t index = 0; (file = registry_plugin(search->scenario->registry, index)) != NULL;
         index++) {
        append_word(command, "--plugin ", file->path);
    }
    g_string_append_printf(command, " --set run=%" PRIu64 " --engine native", runs->seen.worst.run);
    return g_string_free(command, false);
}

uint64_t runs_without(const judged_runs *runs, const pco_field *field)
{
    uint64_t known = 0;
    judged_mean(runs, field, &known);
    return runs != NULL ? runs->trials->len - known : 0;
}

double phase_error_of(const comparison *ranking, const compared_rule *rule)
{
    return rule->attacked != NULL
               ? rule->largest_arc / PCO_TWO_PI * ranking->network->info.period_seconds
               : (double)NAN;
}

bool has_phases_apart(const comparison *ranking, const judged_runs *runs)
{
    const double arc = judged_value(runs, "peak_arc") / PCO_TWO_PI;
    return arc > 0.001 &&
           arc * ranking->network->info.period_seconds > 10 * judged_value(runs, "spread");
}

static void set_real(json_t *object, const char *name, const char *ending, double value)
{
    json_object_set_new(object, text_phrase("%s%s", name, ending).text, json_of_real(value));
}

static void set_estimate(json_t *object, const judged_runs *runs, const pco_field *field)
{
    const pco_estimate mean = judged_mean(runs, field, NULL);
    set_real(object, field->name, "", mean.value);
    set_real(object, field->name, "_low", mean.low);
    set_real(object, field->name, "_high", mean.high);
    set_real(object, field->name, "_median", judged_quantile(runs, field, 0.5));
    set_real(object, field->name, "_max", judged_quantile(runs, field, 1));
}

static json_t *json_of_runs(const comparison *ranking, const compared_rule *rule,
                            const judged_runs *runs)
{
    if (runs == NULL) {
        return json_null();
    }
    json_t *object =
        json_pack("{s:o, s:o, s:o, s:o, s:o, s:o, s:o, s:b}", "runs",
                  json_of_count(runs->trials->len), "started", json_of_count(runs->started), "held",
                  json_of_count(runs->held), "synchronized", json_of_count(runs->synchronized),
                  "periods", json_of_real(runs->span.settling + runs->span.window), "window",
                  json_of_real(runs->span.window), "runs_without_value",
                  json_of_count(runs_without(runs, ranking->space.goal)), "phases_apart",
                  has_phases_apart(ranking, runs));
    set_estimate(object, runs, pco_field_named(NULL, "spread"));
    set_estimate(object, runs, ranking->space.goal);
    for (uint32_t index = 0; index < PCO_COUNT(PLAIN_MEANS); index++) {
        set_real(object, PLAIN_MEANS[index], "", judged_value(runs, PLAIN_MEANS[index]));
    }
    if (runs->attack != NULL) {
        g_autofree char *worst = text_attack(runs->attack, runs->scenario);
        json_object_set_new(object, "attack", json_of_text(worst));
        set_real(object, "attack_pulses", "", judged_value(runs, "attack_pulses"));
    }
    if (runs == rule->attacked) {
        g_autofree char *thrower = text_attack(rule->thrower, rule->tuning.best->attacked.scenario);
        set_real(object, "phase_error_max", "", phase_error_of(ranking, rule));
        json_object_set_new(object, "phase_attack", json_of_text(thrower));
    }
    return object;
}

static json_t *json_of_failure(const pco_search *search, const compared_rule *rule,
                               const char *folder)
{
    if (rule->failed == NULL) {
        return json_null();
    }
    const trial *failure = &rule->failed->seen.worst;
    g_autofree char *command = text_replay(search, rule, rule->failed, folder);
    return json_pack("{s:b, s:o, s:b, s:o}", "attacked", rule->failed->attack != NULL, "run",
                     json_of_count(failure->run), "started", failure->has_started, "command",
                     json_of_text(command));
}

json_t *json_of_rank(const compared_rule *rule)
{
    return rule->objection == NULL ? json_of_count(rule->rank) : json_null();
}

static json_t *json_of_compared(const pco_search *search, const compared_rule *rule,
                                const char *folder)
{
    const comparison *ranking = search->outcome;
    const judged_runs *main = main_runs(rule);
    json_t *settings = json_object();
    for (uint32_t place = 0; rule->quiet != NULL && place < rule->shown->len; place++) {
        const char *value = value_in(rule->quiet->scenario, rule->shown->pdata[place]);
        if (value != NULL) {
            json_object_set_new(settings, rule->shown->pdata[place], json_of_text(value));
        }
    }
    return json_pack(
        "{s:o, s:o, s:s, s:o, s:o, s:o, s:o, s:o, s:o, s:o, s:o}", "rule",
        json_of_text(rule->rule->name), "rank", json_of_rank(rule), "fidelity",
        fidelity_name(rule->rule->fidelity), "settings", settings, "objection",
        json_of_text(rule->objection), "outside_design", json_of_text(rule->design),
        "periods_judged",
        json_of_count(main != NULL ? (uint64_t)(main->span.window * main->trials->len) : 0),
        "failure", json_of_failure(search, rule, folder), "quiet",
        json_of_runs(ranking, rule, rule->quiet), "attacked",
        json_of_runs(ranking, rule, rule->attacked), "period_moved",
        json_of_runs(ranking, rule, rule->period_moved));
}

json_t *json_of_ranking(const pco_search *search, const char *folder)
{
    const comparison *ranking = search->outcome;
    json_t *winners = json_array();
    json_t *rules = json_array();
    for (uint32_t index = 0; index < ranking->rules->len; index++) {
        const compared_rule *rule = ranking->rules->pdata[index];
        if (rule->rank == 1) {
            json_array_append_new(winners, json_of_text(rule->rule->name));
        }
        json_array_append_new(rules, json_of_compared(search, rule, folder));
    }
    return json_pack("{s:o, s:s, s:o, s:o, s:o, s:o, s:o, s:b, s:b, s:o}", "winners", winners, "by",
                     ranking->space.goal->name, "attackers", json_of_count(ranking->space.count),
                     "runs", json_of_count(ranking->exam.runs), "settling_limit",
                     json_of_real(ranking->exam.search.limit), "rounds",
                     json_of_count(ranking->rounds), "search_runs",
                     json_of_count(search->budget.runs), "all_break", ranking->all_break, "stopped",
                     ranking->was_stopped, "rules", rules);
}
