#include "base/error.h"
#include "searching.h"

/* NULL without --output. */
static char *folder_of(const cli_call *call, const char *rule)
{
    return cli_has(call, "output") ? g_build_filename(cli_value(call, "output"), rule, NULL) : NULL;
}

/* Bad input is refused here, before any run. A rule that cannot work on this network is not. */
static pco_status add_search(const cli_call *call, pco_scenario *scenario, const char *rule,
                             GPtrArray *searches, pco_error *error)
{
    g_autoptr(pco_plan) plan = NULL;
    g_autoptr(pco_search) search = NULL;
    g_autofree char *folder = folder_of(call, rule);
    TRY(pco_scenario_set(scenario, "rule", rule, error));
    TRY(cli_search(call, scenario, &search, error));
    g_ptr_array_add(searches, g_steal_pointer(&search));
    const pco_status status = searches->len == 1 ? cli_plan(scenario, &plan, error)
                                                 : pco_plan_new(scenario, &plan, error);
    return status == PCO_OK || status == PCO_UNSUITABLE ? pco_search_check_folder(folder, error)
                                                        : status;
}

static pco_status search_rule(const cli_call *call, pco_search *search, const char *rule,
                              pco_error *error)
{
    g_autoptr(cli_progress) progress = cli_progress_new(rule);
    pco_search_on_progress(search, cli_progress_update, progress);
    const pco_resilience *outcome = NULL;
    const pco_status status = pco_search_tolerance(search, &outcome, error);
    if (outcome != NULL) {
        g_autofree char *folder = folder_of(call, rule);
        pco_answer *answer = pco_answer_of_tolerance((const pco_search *[]){search}, 1, NULL);
        g_autofree char *sentence = g_strdup(pco_answer_sentence(answer));
        pco_answer_free(answer);
        TRY(cli_keep_find(call, search, folder, "The fewest attackers that broke the error budget",
                          (const char *[]){sentence, NULL}, error));
    }
    return status;
}

/* What one rule leaves of its time goes to those after it. */
static pco_status search_rules(const cli_call *call, const GPtrArray *searches, char **rules,
                               pco_error *error)
{
    cli_budget budget = CLI_USUAL_BUDGET;
    TRY(cli_read_budget(call, &budget, error));
    const int64_t start = g_get_monotonic_time();
    pco_status status = PCO_OK;
    for (uint32_t row = 0; (status == PCO_OK || status == PCO_UNSUITABLE) && row < searches->len;
         row++) {
        const double spent = (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC;
        const double left = MAX(budget.seconds - spent, budget.seconds / searches->len);
        pco_search_set_budget(searches->pdata[row], budget.runs, left / (searches->len - row));
        status = search_rule(call, searches->pdata[row], rules[row], error);
    }
    return status;
}

static pco_status run(cli_call *call, pco_error *error)
{
    g_autoptr(pco_scenario) scenario = NULL;
    g_autoptr(GPtrArray) searches = g_ptr_array_new_with_free_func((GDestroyNotify)pco_search_free);
    TRY(cli_scenario(call, cli_operand(call, 0), &scenario, error));
    const char *list =
        cli_has(call, "rules") ? cli_value(call, "rules") : pco_scenario_get(scenario, "rule");
    g_auto(GStrv) rules = g_strsplit(*list != '\0' ? list : " ", ",", -1);
    for (char **rule = rules; *rule != NULL; rule++) {
        g_strstrip(*rule);
        for (char **earlier = rules; earlier < rule; earlier++) {
            if (g_str_equal(*earlier, *rule)) {
                return error_set(error, PCO_BAD_INPUT, "--rules: %s is listed twice", *rule);
            }
        }
        TRY(add_search(call, scenario, *rule, searches, error));
    }
    const pco_status status = search_rules(call, searches, rules, error);
    if (status == PCO_BAD_INPUT || status == PCO_FAILED) {
        return status;
    }
    /* A rule that cannot work here gets a row that says so, unless no rule can. */
    pco_answer *answer = pco_answer_of_tolerance((const pco_search *const *)searches->pdata,
                                                 searches->len, cli_value(call, "output"));
    if (answer == NULL) {
        return status;
    }
    TRY(cli_answer(call, answer, error));
    return status == PCO_STOPPED ? status : PCO_OK;
}

static const cli_option OPTIONS[] = {
    CLI_SCENARIO_OPTIONS,
    {.name = "rules",
     .value = "A,B,...",
     .help = "The rules to compare. The default is the scenario's."},
    {.name = "count",
     .value = "K",
     .help = "The most attackers to try. The default is just under half of the nodes."},
    CLI_BUDGET_OPTION(". The rules share a time, and each gets the number of runs"),
    {.name = "output",
     .letter = 'o',
     .value = "DIR",
     .help = "Writes each run that broke the budget into DIR/RULE, with a report."},
    CLI_SEARCH_OPTIONS,
};

static const cli_example EXAMPLES[] = {
    {"pco tolerance deployments/paper/no-attack.xml --set tolerance=1ms --rules "
     "cutoff,conventional --budget 1000",
     "How many attackers take the paper's network past an error of 1 ms."},
};

const cli_command command_tolerance = {
    .name = "tolerance",
    .place = 62,
    .summary = "Find how few attackers break an error budget",
    .description =
        "For each rule, gives the error with no attack, the fewest stealthy attackers with which a "
        "search took the arc (or the spread, if that judges) to the attribute tolerance during the "
        "run's window, and the number of "
        "colluding attackers that the paper's Table 1 promises to bear.\n\n"
        "The search is that of 'pco attack', on one run of the scenario. A breach is a fact, and "
        "replays exactly. The lack of one proves nothing.",
    .operands = "[DEPLOYMENT.xml]",
    .most_operands = 1,
    CLI_TABLES(OPTIONS, EXAMPLES),
    .run = run,
};
