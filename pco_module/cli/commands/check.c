#include "facts.h"
#include "message.h"
#include "ranges.h"
#include "setup.h"

#include <inttypes.h>

enum { MOST_TOLERATED = 1000000 };

static GPtrArray *least_degree_names(const pco_plan *plan)
{
    GPtrArray *names = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    pco_node_info node;
    for (uint32_t i = 0; pco_plan_node(plan, i, &node, sizeof node); i++) {
        if (MIN(node.in_degree, node.out_degree) == pco_plan_describe(plan)->degree) {
            g_ptr_array_add(names, (void *)node.name);
        }
    }
    return names;
}

static void add_degree_row(cli_table *table, const pco_plan *plan)
{
    const pco_plan_info *info = pco_plan_describe(plan);
    cli_table_add(table, "Degree");
    if (info->degree == info->greatest_degree) {
        cli_table_add(table, "d = %u, at every node", info->degree);
        return;
    }
    g_autoptr(GPtrArray) names = least_degree_names(plan);
    g_autofree char *list = cli_names_text(names);
    cli_table_add(table, "d = %u, at node%s %s; the greatest is %u", info->degree,
                  cli_plural(names->len), list, info->greatest_degree);
}

static char *span_text(int64_t least, int64_t greatest)
{
    return least == greatest ? g_strdup_printf("%" PRId64, least)
                             : g_strdup_printf("%" PRId64 " to %" PRId64, least, greatest);
}

static void print_facts(const pco_plan *plan, const pco_guarantee *guarantee)
{
    const pco_plan_info *info = pco_plan_describe(plan);
    g_autoptr(cli_table) table = cli_table_new("lw");
    cli_table_add(table, "Network");
    cli_table_add(table, "N = %u, with %" PRIu64 " directed link%s", info->nodes, info->links,
                  cli_plural(info->links));
    add_degree_row(table, plan);
    cli_add_rule_rows(table, plan);
    if (guarantee->has_thresholds) {
        g_autofree char *lower = span_text(guarantee->least_lambda, guarantee->greatest_lambda);
        g_autofree char *upper =
            span_text(guarantee->least_lambda_bar, guarantee->greatest_lambda_bar);
        cli_table_add(table, "Thresholds");
        cli_table_add(table, "lambda = %s, lambda-bar = %s", lower, upper);
    }
    g_autofree char *attackers = cli_attackers_text(plan);
    cli_table_add(table, "Attackers");
    cli_table_add(table, "%s", attackers);
    cli_add_guarantee_rows(table, guarantee);
    cli_table_print(table, 0, stdout);
}

static void print_promises(const pco_plan_info *info)
{
    static const char *const HEADINGS[] = {"Rule",       "Needs",         "lambda",
                                           "lambda-bar", "Non-colluding", "Colluding"};
    g_autoptr(cli_table) table = cli_table_new("llrrrr");
    for (size_t i = 0; i < G_N_ELEMENTS(HEADINGS); i++) {
        cli_table_add(table, "%s", HEADINGS[i]);
    }
    bool any_holds = false;
    for (uint32_t i = 0; i < CLI_MECHANISMS; i++) {
        const pco_mechanism mechanism = (pco_mechanism)i;
        const pco_promise promise = pco_mechanism_promise(mechanism, info->nodes, info->degree);
        any_holds = any_holds || promise.degree_holds;
        cli_table_add(table, "%s", cli_mechanism_name(mechanism));
        cli_table_add(table, "d >= %u (%s)", promise.least_degree,
                      promise.degree_holds ? "met" : "not met");
        cli_table_add(table, "%" PRId64, promise.lambda);
        cli_table_add(table, "%" PRId64, promise.lambda_bar);
        cli_table_add(table, "%u", promise.non_colluding);
        cli_table_add(table, "%u", promise.colluding);
    }
    printf("\nThe attackers that each rule tolerates at d = %u, by the paper's Table 1:\n",
           info->degree);
    cli_table_print(table, 2, stdout);
    if (!any_holds) {
        cli_print_wrapped("This network is too sparse for either guarantee. It may synchronize "
                          "all the same; 'pco run' shows whether it does.",
                          0, stdout);
    }
}

static json_t *json_promises(const pco_plan_info *info)
{
    json_t *object = json_object();
    for (uint32_t i = 0; i < CLI_MECHANISMS; i++) {
        const pco_mechanism mechanism = (pco_mechanism)i;
        const pco_promise promise = pco_mechanism_promise(mechanism, info->nodes, info->degree);
        json_object_set_new(object, cli_mechanism_name(mechanism),
                            json_pack("{s:I, s:b, s:I, s:I, s:I, s:I}", "least_degree",
                                      (json_int_t)promise.least_degree, "degree_holds",
                                      promise.degree_holds, "lambda", (json_int_t)promise.lambda,
                                      "lambda_bar", (json_int_t)promise.lambda_bar, "non_colluding",
                                      (json_int_t)promise.non_colluding, "colluding",
                                      (json_int_t)promise.colluding));
    }
    return object;
}

static json_t *json_thresholds(const pco_guarantee *guarantee)
{
    if (!guarantee->has_thresholds) {
        return json_null();
    }
    return json_pack("{s:I, s:I, s:I, s:I}", "least_lambda", (json_int_t)guarantee->least_lambda,
                     "greatest_lambda", (json_int_t)guarantee->greatest_lambda, "least_lambda_bar",
                     (json_int_t)guarantee->least_lambda_bar, "greatest_lambda_bar",
                     (json_int_t)guarantee->greatest_lambda_bar);
}

static void print_json(const pco_plan *plan, const pco_guarantee *guarantee, uint32_t tolerate)
{
    const pco_plan_info *info = pco_plan_describe(plan);
    g_autoptr(GPtrArray) names = least_degree_names(plan);
    json_t *object =
        json_pack("{s:I, s:I, s:I, s:I, s:o}", "nodes", (json_int_t)info->nodes, "degree",
                  (json_int_t)info->degree, "greatest_degree", (json_int_t)info->greatest_degree,
                  "links", (json_int_t)info->links, "least_degree_nodes",
                  cli_json_texts((const char *const *)names->pdata));
    cli_add_json_facts(object, plan, guarantee);
    json_object_set_new(object, "thresholds", json_thresholds(guarantee));
    json_object_set_new(object, "mechanisms", json_promises(info));
    json_object_set_new(object, "ranges",
                        info->has_positions ? cli_json_ranges(plan, tolerate) : json_null());
    cli_json_print(object);
}

static void print_check(const cli_call *call, const pco_plan *plan, uint32_t tolerate)
{
    const pco_plan_info *info = pco_plan_describe(plan);
    g_autoptr(pco_guarantee) guarantee = cli_guarantee(plan);
    if (cli_has(call, "tolerate") && !info->has_positions) {
        cli_warn("--tolerate: no range can be planned, since the nodes have no positions");
    }
    if (cli_has(call, "json")) {
        print_json(plan, guarantee, tolerate);
        return;
    }
    print_facts(plan, guarantee);
    print_promises(info);
    if (info->has_positions) {
        cli_print_ranges(plan, tolerate);
    }
}

static pco_status run(cli_call *call, pco_error *error)
{
    g_autoptr(pco_scenario) scenario = NULL;
    g_autoptr(pco_plan) plan = NULL;
    uint64_t tolerate = 1;
    pco_status status = cli_number(call, "tolerate", 0, MOST_TOLERATED, &tolerate, error);
    if (status == PCO_OK) {
        status = cli_scenario(call, cli_operand(call, 0), &scenario, error);
    }
    if (status == PCO_OK) {
        status = cli_plan(scenario, &plan, error);
    }
    if (status != PCO_OK) {
        return status;
    }
    if (!cli_has(call, "tolerate")) {
        tolerate = MAX(pco_plan_describe(plan)->attackers, 1);
    }
    print_check(call, plan, (uint32_t)tolerate);
    return PCO_OK;
}

static const cli_option OPTIONS[] = {
    CLI_SCENARIO_OPTIONS,
    {.name = "tolerate",
     .value = "K",
     .help = "Plans the range for K attackers. The default is the scenario's number, or 1."},
    CLI_JSON_OPTION,
};

static const cli_example EXAMPLES[] = {
    {"pco check deployments/paper/four-colluding.xml",
     "Why the guarantee does not cover four attackers that collude."},
    {"pco check --platform motes.txt --set range=30 --tolerate 3",
     "The radio range that a testbed needs against three attackers."},
};

const cli_command command_check = {
    .name = "check",
    .place = 20,
    .summary = "Check a scenario against the paper's guarantees, and plan a radio range",
    .description =
        "Checks a scenario without running it. It gives the degrees, the thresholds, the attackers "
        "that each of the paper's rules tolerates, and each condition of the guarantee that is not "
        "met. Where the nodes have positions, it also gives the least radio range for each goal, "
        "and the nodes that limit it.",
    .operands = "[DEPLOYMENT.xml]",
    .most_operands = 1,
    CLI_TABLES(OPTIONS, EXAMPLES),
    .run = run,
};
