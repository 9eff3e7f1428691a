#include "message.h"
#include "searching.h"

#include <inttypes.h>
#include <string.h>

static const char CAVEAT[] =
    "This proves nothing: the claim may fail in a case that was not tried.";

static json_t *find_json(const pco_falsification *outcome, const pco_scenario *find,
                         const pco_plan *plan)
{
    const pco_plan_info *info = pco_plan_describe(plan);
    json_t *object = cli_json_find(plan, outcome->result);
    json_object_update_new(
        object,
        json_pack("{s:I, s:I, s:I, s:f, s:s, s:o, s:s, s:I, s:I, s:I, s:f, s:f}", "nodes",
                  (json_int_t)info->nodes, "degree", (json_int_t)info->degree, "links",
                  (json_int_t)info->links, "coupling",
                  g_ascii_strtod(pco_scenario_get(find, "coupling"), NULL), "breach",
                  pco_breach_name(outcome->breach), "account", cli_json_text(outcome->account),
                  "family", outcome->family, "first_nodes", (json_int_t)outcome->first_nodes,
                  "first_attackers", (json_int_t)outcome->first_attackers, "shrinking_runs",
                  (json_int_t)outcome->shrinking_runs, "confirmed_periods",
                  outcome->confirmed_periods, "simgrid_periods", outcome->simgrid_periods));
    return object;
}

static void print_json(const pco_falsification *outcome, const pco_scenario *scenario,
                       const pco_scenario *find, const pco_plan *plan)
{
    json_t *object = cli_json_searched_rule(scenario);
    json_object_update_new(
        object, json_pack("{s:b, s:o, s:I, s:I, s:I, s:s?, s:o?}", "found", find != NULL, "claim",
                          cli_json_text(outcome->claim), "runs", (json_int_t)outcome->runs,
                          "runs_with_attackers", (json_int_t)outcome->runs_with_attackers,
                          "unsuitable_runs", (json_int_t)outcome->unsuitable_runs, "caveat",
                          find == NULL ? CAVEAT : NULL, "find",
                          find != NULL ? find_json(outcome, find, plan) : NULL));
    cli_json_print(object);
}

static char *confirmation_text(const pco_falsification *outcome)
{
    g_autofree char *simgrid = outcome->simgrid_periods > 0
                                   ? g_strdup_printf("in %g on SimGrid", outcome->simgrid_periods)
                                   : g_strdup("not on SimGrid, as the search was interrupted");
    return g_strdup_printf("Seen in a run of %g periods on the native engine, and %s.",
                           outcome->confirmed_periods, simgrid);
}

static void add_find_rows(cli_table *table, const pco_falsification *outcome,
                          const pco_scenario *find, const pco_plan *plan)
{
    const pco_plan_info *info = pco_plan_describe(plan);
    g_autofree char *attackers = cli_attackers_text(plan);
    g_autofree char *confirmation = confirmation_text(outcome);
    cli_table_add(table, "Breach");
    cli_table_add(table, "%s %s", outcome->account, confirmation);
    cli_table_add(table, "Network");
    cli_table_add(table, "%u nodes, %" PRIu64 " one-way links, degree %u (family: %s)", info->nodes,
                  info->links, info->degree, outcome->family);
    cli_add_rule_rows(table, plan);
    cli_table_add(table, "Coupling");
    cli_table_add(table, "%s", pco_scenario_get(find, "coupling"));
    cli_table_add(table, "Attackers");
    cli_table_add(table, "%s", attackers);
    cli_table_add(table, "Shrunk");
    cli_table_add(table, "from %u nodes and %u attacker%s, in %" PRIu64 " more runs",
                  outcome->first_nodes, outcome->first_attackers,
                  cli_plural(outcome->first_attackers), outcome->shrinking_runs);
}

static void print_text(const cli_call *call, const pco_falsification *outcome,
                       const pco_scenario *scenario, const pco_scenario *find, const pco_plan *plan)
{
    g_autoptr(cli_table) table = cli_table_new("lw");
    cli_table_add(table, "Claim");
    cli_table_add(table, "%s", outcome->claim);
    if (find != NULL) {
        puts("Found a counter-example.\n");
        add_find_rows(table, outcome, find, plan);
    } else {
        printf("Found no counter-example in %" PRIu64 " run%s, %" PRIu64 " with attackers.\n%s\n\n",
               outcome->runs, cli_plural(outcome->runs), outcome->runs_with_attackers, CAVEAT);
        cli_add_fidelity_row(table, scenario);
    }
    cli_add_effort_row(table, scenario, outcome->runs);
    if (find != NULL) {
        cli_add_files_row(table, cli_value(call, "output"));
    }
    cli_table_print(table, 2, stdout);
}

static pco_status conclude(const cli_call *call, const pco_scenario *scenario,
                           const pco_search *search, const pco_falsification *outcome,
                           pco_error *error)
{
    const pco_scenario *find = pco_search_find(search);
    g_autoptr(pco_plan) plan = NULL;
    pco_status status = find != NULL ? pco_plan_new(find, &plan, error) : PCO_OK;
    if (status != PCO_OK) {
        return status;
    }
    if (outcome->unsuitable_runs > 0) {
        cli_warn("the rule could not work at the values of %" PRIu64 " of the %" PRIu64 " cases",
                 outcome->unsuitable_runs, outcome->runs);
    }
    g_autofree char *confirmation = confirmation_text(outcome);
    const char *const paragraphs[] = {outcome->claim, outcome->account, confirmation, NULL};
    status = cli_keep_find(call, search, cli_value(call, "output"), "A counter-example", paragraphs,
                           error);
    if (status == PCO_OK && cli_has(call, "json")) {
        print_json(outcome, scenario, find, plan);
    } else if (status == PCO_OK) {
        print_text(call, outcome, scenario, find, plan);
    }
    return status;
}

/* There is no plan yet to say so, and a long search would test another claim than was meant. */
static void warn_of_other_rules(const cli_call *call, const pco_scenario *scenario)
{
    const char *setting = NULL;
    for (uint32_t i = 0; (setting = cli_value_at(call, "set", i)) != NULL; i++) {
        g_autofree char *owner = g_strndup(setting, strcspn(setting, ".="));
        if (pco_registry_find_rule(pco_scenario_registry(scenario), owner) != NULL &&
            strcmp(owner, pco_scenario_get(scenario, "rule")) != 0 &&
            strcmp(owner, pco_scenario_get(scenario, "gate")) != 0) {
            cli_warn("--set %s reaches no node, as none runs %s", setting, owner);
        }
    }
}

static pco_status run(cli_call *call, pco_error *error)
{
    g_autoptr(pco_scenario) scenario = NULL;
    g_autoptr(pco_search) search = NULL;
    g_autoptr(cli_progress) progress = cli_progress_new("Searching");
    pco_status status = cli_prepare_search(call, progress, &scenario, &search, error);
    const pco_falsification *outcome = NULL;
    if (status == PCO_OK) {
        warn_of_other_rules(call, scenario);
        status = pco_search_falsify(search, &outcome, error);
    }
    cli_progress_erase();
    const pco_status ending =
        outcome != NULL ? conclude(call, scenario, search, outcome, error) : PCO_OK;
    return ending != PCO_OK ? ending : status;
}

static const cli_option OPTIONS[] = {
    CLI_SET_OPTION,
    CLI_PLUGIN_OPTION,
    {.name = "degree",
     .value = "SHARE",
     .help = "The claim holds where the degree is more than this share of N, such as 2/3; 1 means "
             "all-to-all. The default is Table 1's, and any other rule needs it."},
    {.name = "arc",
     .value = "PHASE",
     .help = "The initial arc is under this; 2pi allows any start. The default is 1pi."},
    {.name = "attackers",
     .value = "K",
     .help = "At most this many nodes attack. The default is Table 1's bound, and 0 for any other "
             "rule."},
    {.name = "kind",
     .value = "KINDS",
     .help = "The attackers are non-colluding, colluding (which takes in every stealthy one), or "
             "by default either. --set attack=NAME allows that attacker alone."},
    {.name = "check",
     .value = "CHECKS",
     .help = "What breaks the claim, between commas: growth of the arc, no sync, a wrong period. "
             "The default is growth,sync,period."},
    {.name = "min-nodes", .value = "N", .help = "The smallest network to try; 2 by default."},
    {.name = "max-nodes", .value = "N", .help = "The largest; the default and the limit are 64."},
    CLI_BUDGET_OPTION(""),
    CLI_FIND_OPTION,
    CLI_SEARCH_OPTIONS,
};

static const cli_example EXAMPLES[] = {
    {"pco falsify --set rule=cutoff-local --budget 30s -o found/",
     "A counter-example to the guarantee of Mechanism 2."},
    {"pco falsify --set rule=conventional --degree 1/2 --attackers 1 --budget 2000",
     "A claim of your own: that this rule bears one attacker on a dense graph."},
};

const cli_command command_falsify = {
    .name = "falsify",
    .place = 60,
    .summary = "Search for a counter-example to a rule's guarantee",
    .description =
        "Searches graphs, initial phases, couplings and attackers that meet a claim's conditions "
        "for a run in which the arc grows, the network does not synchronize, or the period is "
        "wrong. For cutoff and cutoff-local the claim is the paper's Table 1, unless options state "
        "another.\n\n"
        "A find is confirmed in a far longer run, shrunk, and run again on SimGrid; that takes "
        "some "
        "seconds beyond the budget. The seed and the number of runs fix the outcome. Finding "
        "nothing proves nothing.",
    CLI_TABLES(OPTIONS, EXAMPLES),
    .run = run,
};
