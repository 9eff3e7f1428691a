#include "message.h"
#include "searching.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static const char CAVEAT[] = "A worse attack may exist: the search proves no bound.";

static void print_json(const pco_worst_attack *outcome, const pco_plan *plan)
{
    json_t *built_in = outcome->best_built_in == NULL
                           ? NULL
                           : json_pack("{s:s, s:o}", "attack", outcome->best_built_in, "harm",
                                       cli_json_real(outcome->built_in_harm));
    cli_json_print(json_pack("{s:b, s:s, s:I, s:o?, s:o?, s:s, s:o, s:o?}", "found", plan != NULL,
                             "goal", outcome->goal, "runs", (json_int_t)outcome->runs, "harm",
                             plan != NULL ? cli_json_real(outcome->harm) : NULL, "best_built_in",
                             built_in, "caveat", CAVEAT, "without_attackers",
                             cli_json_result(outcome->unharmed), "find",
                             plan != NULL ? cli_json_find(plan, outcome->result) : NULL));
}

static char *harm_text(const pco_worst_attack *outcome, double harm, const pco_plan_info *info)
{
    if (strcmp(outcome->goal, "period") == 0) {
        return harm == fabs(pco_to_periods(info->window) - outcome->unharmed->period_ratio)
                   ? g_strdup("a period too long to measure in the window")
                   : g_strdup_printf("a period that is %.4g T off", harm);
    }
    if (strcmp(outcome->goal, "sync-time") == 0) {
        return g_strdup_printf("%s %.4g periods",
                               harm < pco_to_periods(info->duration) ? "synchronization after"
                                                                     : "no synchronization in",
                               harm);
    }
    g_autofree char *size = cli_angle_text(info, harm);
    return g_strdup_printf("a %s of %s",
                           strcmp(outcome->goal, "error") == 0 ? "peak arc" : "mean error", size);
}

static void add_measure(cli_table *table, const char *name, double attacked, double unharmed)
{
    cli_table_add(table, "%s", name);
    cli_table_add_number(table, attacked, 4);
    cli_table_add_number(table, unharmed, 4);
}

static void print_measures(const pco_result *attacked, const pco_result *unharmed)
{
    g_autoptr(cli_table) table = cli_table_new("lrr");
    cli_table_add(table, "%s", "");
    cli_table_add(table, "attacked");
    cli_table_add(table, "no attack");
    cli_table_add(table, "Verdict");
    cli_table_add(table, "%s", pco_verdict_name(attacked->verdict));
    cli_table_add(table, "%s", pco_verdict_name(unharmed->verdict));
    add_measure(table, "Peak arc (rad)", attacked->peak_arc, unharmed->peak_arc);
    add_measure(table, "Mean error (rad)", attacked->mean_error, unharmed->mean_error);
    add_measure(table, "Time to sync (periods)", attacked->sync_time, unharmed->sync_time);
    add_measure(table, "Period (T)", attacked->period_ratio, unharmed->period_ratio);
    add_measure(table, "Alarms", (double)attacked->alarms, (double)unharmed->alarms);
    cli_table_print(table, 2, stdout);
}

static void print_text(const cli_call *call, const pco_worst_attack *outcome,
                       const pco_scenario *scenario, const pco_plan *plan, const char *headline)
{
    printf("%s\n%s\n\n", headline, CAVEAT);
    print_measures(outcome->result, outcome->unharmed);
    putchar('\n');
    g_autoptr(cli_table) table = cli_table_new("lw");
    g_autofree char *attackers = cli_attackers_text(plan);
    g_autoptr(pco_guarantee) guarantee = pco_guarantee_new(plan);
    cli_add_rule_rows(table, plan);
    cli_table_add(table, "Attackers");
    cli_table_add(table, "%s, with %" PRIu64 " stealthy pulse%s in all", attackers,
                  outcome->result->attack_pulses, cli_plural(outcome->result->attack_pulses));
    if (outcome->best_built_in != NULL) {
        g_autofree char *harm = harm_text(outcome, outcome->built_in_harm, pco_plan_describe(plan));
        cli_table_add(table, "Built-in");
        cli_table_add(table, "the worst that was tried is %s, with %s", outcome->best_built_in,
                      harm);
    }
    cli_add_guarantee_rows(table, guarantee);
    cli_add_effort_row(table, scenario, outcome->runs);
    cli_add_files_row(table, cli_value(call, "output"));
    cli_table_print(table, 2, stdout);
}

static pco_status conclude(const cli_call *call, const pco_scenario *scenario,
                           const pco_search *search, const pco_worst_attack *outcome,
                           pco_error *error)
{
    g_autoptr(pco_plan) plan = NULL;
    g_autofree char *headline = NULL;
    if (outcome->result != NULL) {
        const pco_status planned = pco_plan_new(pco_search_find(search), &plan, error);
        if (planned != PCO_OK) {
            return planned;
        }
        g_autofree char *harm = harm_text(outcome, outcome->harm, pco_plan_describe(plan));
        headline = g_strdup_printf("The worst attack in %" PRIu64 " run%s causes %s.",
                                   outcome->runs, cli_plural(outcome->runs), harm);
    }
    const char *const paragraphs[] = {headline, CAVEAT, NULL};
    const pco_status status = cli_keep_find(call, search, cli_value(call, "output"),
                                            "The worst attack found", paragraphs, error);
    if (status == PCO_OK && cli_has(call, "json")) {
        print_json(outcome, plan);
    } else if (status == PCO_OK && plan != NULL) {
        print_text(call, outcome, scenario, plan, headline);
    } else if (status == PCO_OK) {
        puts("No attack was tried: the search ended before its first run did.");
    }
    return status;
}

static pco_status run(cli_call *call, pco_error *error)
{
    g_autoptr(pco_scenario) scenario = NULL;
    g_autoptr(pco_search) search = NULL;
    g_autoptr(pco_plan) checked = NULL;
    g_autoptr(cli_progress) progress = cli_progress_new("Searching");
    pco_status status = cli_prepare_search(call, progress, &scenario, &search, error);
    if (status == PCO_OK) {
        status = cli_plan(scenario, &checked, error);
    }
    const pco_worst_attack *outcome = NULL;
    if (status == PCO_OK) {
        status = pco_search_attack(search, &outcome, error);
    }
    cli_progress_erase();
    const pco_status ending =
        outcome != NULL ? conclude(call, scenario, search, outcome, error) : PCO_OK;
    return ending != PCO_OK ? ending : status;
}

static const cli_option OPTIONS[] = {
    CLI_SCENARIO_OPTIONS,
    {.name = "count",
     .value = "K",
     .help = "How many nodes attack. The default is as many as in the scenario."},
    {.name = "goal",
     .value = "error|mean-error|sync-time|period",
     .help = "What to make largest: the peak arc in the window (the default), the mean error, the "
             "time to synchronize, or the change of period."},
    CLI_BUDGET_OPTION(""),
    CLI_FIND_OPTION,
    CLI_SEARCH_OPTIONS,
};

static const cli_example EXAMPLES[] = {
    {"pco attack deployments/paper/four-colluding.xml --budget 2000 -o worst/",
     "What four attackers can do to the paper's network at worst."},
    {"pco attack --platform ring:20:14 --set delay=uniform:0:10ms --count 3 --goal period "
     "--budget 1000",
     "How far three attackers can move the period of a ring with delay."},
};

const cli_command command_attack = {
    .name = "attack",
    .place = 61,
    .summary = "Search for the worst attack on a network",
    .description =
        "Searches the placement and the timing of stealthy attackers for the most harm to one run "
        "of a scenario, under its own rule, delay, loss and drift. It starts from recordings of "
        "the built-in attackers and from random scripts. The scenario's own attackers are one "
        "more start; otherwise they count as legitimate nodes.\n\n"
        "The result is a deployment with script attackers that replays exactly. The scripts fit "
        "that run's phases and random draws, as if the attackers knew them all.",
    .operands = "[DEPLOYMENT.xml]",
    .most_operands = 1,
    CLI_TABLES(OPTIONS, EXAMPLES),
    .run = run,
};
