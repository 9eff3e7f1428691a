#include "base/error.h"
#include "searching.h"

#include <pco/compare.h>
#include <string.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(pco_compare, pco_compare_free)

static pco_status blame(const char *option, const char *value, pco_status status, pco_error *error)
{
    return status == PCO_OK ? status : error_prefix(error, status, "--%s %.200s", option, value);
}

static pco_status read_rules(const cli_call *call, pco_compare *compare, pco_error *error)
{
    const char *list = NULL;
    for (uint32_t index = 0; (list = cli_value_at(call, "rules", index)) != NULL; index++) {
        g_auto(GStrv) names = g_strsplit(*list != '\0' ? list : ",", ",", -1);
        for (char **name = names; *name != NULL; name++) {
            TRY(blame("rules", list, pco_compare_add_rule(compare, g_strstrip(*name), error),
                      error));
        }
    }
    return PCO_OK;
}

static pco_status read_tuning(const cli_call *call, pco_compare *compare, pco_error *error)
{
    pco_compare_set_tuning(compare, !cli_has(call, "no-tune"));
    const char *wish = NULL;
    for (uint32_t index = 0; (wish = cli_value_at(call, "tune", index)) != NULL; index++) {
        g_auto(GStrv) sides = g_strsplit(wish, "=", 2);
        const pco_status status =
            g_strv_length(sides) == 2
                ? pco_compare_tune(compare, g_strstrip(sides[0]), sides[1], error)
                : error_set(error, PCO_BAD_INPUT, "expected NAME=FROM..TO or NAME=A,B,C");
        TRY(blame("tune", wish, status, error));
    }
    return PCO_OK;
}

static pco_status read_options(const cli_call *call, pco_compare *compare, pco_error *error)
{
    TRY(read_rules(call, compare, error));
    TRY(read_tuning(call, compare, error));
    uint64_t number = 0;
    if (cli_has(call, "count")) {
        TRY(cli_number(call, "count", 0, UINT32_MAX, &number, error));
        pco_compare_set_count(compare, (uint32_t)number);
    }
    if (cli_has(call, "runs")) {
        TRY(cli_number(call, "runs", 1, UINT64_MAX, &number, error));
        TRY(blame("runs", cli_value(call, "runs"), pco_compare_set_runs(compare, number, error),
                  error));
    }
    if (cli_has(call, "by")) {
        const char *field = cli_value(call, "by");
        TRY(blame("by", field, pco_compare_set_field(compare, field, error), error));
    }
    if (cli_has(call, "budget")) {
        cli_budget budget = {0};
        TRY(cli_read_budget(call, &budget, error));
        pco_compare_set_budget(compare, budget.runs, budget.seconds);
    }
    uint32_t jobs = 0;
    TRY(cli_jobs(call, &jobs, error));
    pco_compare_set_jobs(compare, jobs);
    return PCO_OK;
}

static pco_status run(cli_call *call, pco_error *error)
{
    g_autoptr(pco_scenario) scenario = NULL;
    TRY(cli_scenario(call, cli_operand(call, 0), &scenario, error));
    g_autoptr(pco_compare) compare = pco_compare_new(scenario);
    TRY(read_options(call, compare, error));
    const pco_plan *network = NULL;
    TRY(pco_compare_check(compare, &network, error));
    cli_note_plan(network);
    const char *folder = cli_value(call, "output");
    if (folder != NULL) {
        TRY(pco_output_make_folder(folder, error));
    }

    g_autoptr(cli_progress) progress = cli_progress_new("Comparing");
    pco_compare_on_progress(compare, cli_progress_update, progress);
    const pco_ranking *ranking = NULL;
    const pco_status status = pco_compare_run(compare, &ranking, error);
    cli_progress_erase();
    if (ranking == NULL) {
        return status;
    }
    /* The answer comes first, so that a folder that fails does not lose it. */
    TRY(cli_answer(call, pco_answer_of_ranking(ranking), error));
    if (folder != NULL) {
        TRY(pco_ranking_write(ranking, folder, error));
    }
    return status;
}

static const cli_option OPTIONS[] = {
    CLI_SCENARIO_OPTIONS,
    {.name = "rules",
     .value = "A,B",
     .repeats = true,
     .help = "The rules to compare. The default is all that need no input; those of a plug-in "
             "always join."},
    {.name = "count",
     .value = "K",
     .help = "How many nodes attack, from 0. The default is as many as in the scenario, or 1 if it "
             "has none."},
    {.name = "by",
     .value = "FIELD",
     .help = "The result to rank by, least first; tuning and attack aim at it too. The default is "
             "spread."},
    {.name = "tune",
     .value = "NAME=VALUES",
     .repeats = true,
     .help =
         "Tunes an attribute over FROM..TO or A,B,C, beside or in place of the rule's own choice."},
    {.name = "no-tune", .help = "Tunes nothing but what --tune names."},
    {.name = "budget",
     .value = "TIME|RUNS",
     .help = "A time such as 20s or 10min, or the number of runs for the search. The default is 9 "
             "rounds, and fewer on a large network."},
    {.name = "runs", .value = "N", .help = "How many runs judge each rule. The default is 40."},
    {.name = "output",
     .letter = 'o',
     .value = "DIR",
     .help = "Writes index.html, ranking.csv, ranking.tex and each RULE/deployment.xml there."},
    CLI_JOBS_OPTION,
    CLI_JSON_OPTION,
};

static const cli_example EXAMPLES[] = {
    {"pco compare --platform grid:6x5 --set range=50 --set loss=0.05 --rules cutoff,midpoint "
     "--count 2 --budget 500",
     "Which of two rules withstands two attackers better, on the paper's network with loss."},
    {"pco compare --platform complete:8 --set period=1s --set delay=uniform:0:1ms --count 0 "
     "--budget 500 -o ranking/",
     "Every rule under delay alone, with a page and a deployment for each."},
};

const cli_command command_compare = {
    .name = "compare",
    .place = 15,
    .summary = "Rank rules, each tuned and under its own worst attack",
    .description =
        "Tunes every rule with the same effort, searches for the stealthy attack that does it most "
        "harm, and ranks the rules on runs that neither step saw. An attribute that you set is "
        "never "
        "tuned. Rules that the runs cannot tell apart share a rank, and one whose period the "
        "attackers can move ranks after those that keep it.\n\n"
        "The attackers of a deployment give the default count, and are otherwise searched anew; "
        "--set attackers=... and --set attack=... hold the places and the attacker. Ctrl-C ends "
        "the "
        "search, and still ranks what it has.",
    .operands = "[DEPLOYMENT.xml]",
    .most_operands = 1,
    CLI_TABLES(OPTIONS, EXAMPLES),
    .run = run,
};
