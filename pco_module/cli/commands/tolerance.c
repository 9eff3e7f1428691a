#include "message.h"
#include "searching.h"

#include <inttypes.h>

static const char CAVEAT[] =
    "Fewer attackers may break the budget too: the search proves no bound.";

/* One rule's row. */
typedef struct {
    pco_scenario *scenario;
    pco_plan *plan;
    char *objection; /* why there is no plan */
    char *folder;
    pco_search *search;
    const pco_resilience *outcome;
} rule_row;

static void rule_row_free(void *data)
{
    rule_row *self = data;
    pco_search_free(self->search);
    g_free(self->folder);
    g_free(self->objection);
    pco_plan_free(self->plan);
    pco_scenario_free(self->scenario);
    g_free(self);
}

static const char *rule_name(const rule_row *self)
{
    return pco_scenario_get(self->scenario, "rule");
}

/* A rule that cannot work on this network gets a row that says so, unless it is the only one. */
static pco_status add_rule_row(const cli_call *call, const pco_scenario *scenario, const char *rule,
                               bool is_alone, GPtrArray *rows, pco_error *error)
{
    for (uint32_t row = 0; row < rows->len; row++) {
        if (g_str_equal(rule_name(g_ptr_array_index(rows, row)), rule)) {
            return cli_fail(error, PCO_BAD_INPUT, "--rules: %s is listed twice", rule);
        }
    }
    rule_row *self = g_new0(rule_row, 1);
    g_ptr_array_add(rows, self);
    self->scenario = pco_scenario_copy(scenario);
    pco_status status = pco_scenario_set(self->scenario, "rule", rule, error);
    if (status == PCO_OK) {
        status = rows->len == 1 ? cli_plan(self->scenario, &self->plan, error)
                                : pco_plan_new(self->scenario, &self->plan, error);
    }
    if (status == PCO_UNSUITABLE && !is_alone) {
        self->objection = g_strdup(error->message);
        return PCO_OK;
    }
    if (cli_has(call, "output")) {
        self->folder = g_build_filename(cli_value(call, "output"), rule, NULL);
    }
    return status == PCO_OK ? cli_check_find_folder(call, scenario, self->folder, error) : status;
}

static pco_status add_rule_rows(cli_call *call, GPtrArray *rows, pco_error *error)
{
    g_autoptr(pco_scenario) scenario = NULL;
    pco_status status = cli_scenario(call, cli_operand(call, 0), &scenario, error);
    if (status != PCO_OK) {
        return status;
    }
    const char *list =
        cli_has(call, "rules") ? cli_value(call, "rules") : pco_scenario_get(scenario, "rule");
    g_auto(GStrv) rules = g_strsplit(*list != '\0' ? list : " ", ",", -1);
    for (char **rule = rules; status == PCO_OK && *rule != NULL; rule++) {
        status = add_rule_row(call, scenario, g_strstrip(*rule), rules[1] == NULL, rows, error);
    }
    return status;
}

static pco_status search_rule(const cli_call *call, rule_row *self, cli_budget budget,
                              pco_error *error)
{
    g_autoptr(cli_progress) progress = cli_progress_new(rule_name(self));
    pco_status status = cli_search(call, self->scenario, budget, progress, &self->search, error);
    if (status == PCO_OK) {
        status = pco_search_tolerance(self->search, &self->outcome, error);
    }
    if (self->outcome == NULL) {
        return status;
    }
    const char *const paragraphs[] = {CAVEAT, NULL};
    const pco_status kept =
        cli_keep_find(call, self->search, self->folder,
                      "The fewest attackers that broke the error budget", paragraphs, error);
    return kept != PCO_OK ? kept : status;
}

static json_t *row_json(const rule_row *self)
{
    const pco_resilience *outcome = self->outcome;
    json_t *row = cli_json_searched_rule(self->scenario);
    json_object_set_new(row, "objection", cli_json_text(self->objection));
    if (outcome == NULL) {
        return row;
    }
    const pco_promise *promise = outcome->promise;
    json_t *theory = promise == NULL ? NULL
                                     : json_pack("{s:I, s:I, s:b, s:o}", "colluding",
                                                 (json_int_t)promise->colluding, "non_colluding",
                                                 (json_int_t)promise->non_colluding, "applies",
                                                 outcome->guarantee->applies, "reasons",
                                                 cli_json_texts(outcome->guarantee->reasons));
    const bool is_broken = outcome->result != NULL;
    json_object_update_new(
        row, json_pack("{s:I, s:o, s:o?, s:o?, s:o?, s:o?}", "runs", (json_int_t)outcome->runs,
                       "without_attackers", cli_json_result(outcome->unharmed), "fewest_attackers",
                       is_broken ? json_integer(outcome->attackers) : NULL, "most_tried",
                       is_broken ? NULL : json_integer(outcome->attackers), "breach",
                       is_broken ? cli_json_result(outcome->result) : NULL, "promise", theory));
    return row;
}

static void print_json(const GPtrArray *rows, const pco_plan_info *info)
{
    json_t *list = json_array();
    for (uint32_t row = 0; row < rows->len; row++) {
        json_array_append_new(list, row_json(g_ptr_array_index(rows, row)));
    }
    cli_json_print(json_pack("{s:I, s:I, s:f, s:s, s:o}", "nodes", (json_int_t)info->nodes,
                             "degree", (json_int_t)info->degree, "tolerance",
                             pco_to_radians(info->tolerance), "caveat", CAVEAT, "rules", list));
}

static void add_row(cli_table *table, const rule_row *self, const pco_plan_info *info)
{
    const pco_resilience *outcome = self->outcome;
    g_autofree char *unharmed = cli_angle_text(info, outcome->unharmed->peak_arc);
    cli_table_add(table, "%s", rule_name(self));
    cli_table_add(table, "%s", unharmed);
    if (outcome->result == NULL) {
        cli_table_add(table, "none of up to %u", outcome->attackers);
    } else if (outcome->attackers == 0) {
        cli_table_add(table, "no attacker");
    } else {
        cli_table_add(table, "%u attacker%s", outcome->attackers, cli_plural(outcome->attackers));
    }
    if (outcome->promise == NULL || !outcome->promise->degree_holds) {
        cli_table_add(table, "nothing");
    } else {
        cli_table_add(table, "safe with %u%s", outcome->promise->colluding,
                      outcome->guarantee->applies ? "" : " (see below)");
    }
    cli_table_add(table, "%" PRIu64, outcome->runs);
}

static void add_notes(cli_table *notes, const rule_row *self)
{
    if (self->objection != NULL) {
        cli_table_add(notes, "%s", rule_name(self));
        cli_table_add(notes, "%s", self->objection);
        return;
    }
    cli_add_fidelity_row(notes, self->scenario);
    if (self->outcome != NULL && self->outcome->promise != NULL) {
        const pco_guarantee *guarantee = self->outcome->guarantee;
        const char *const *lists[] = {guarantee->reasons, guarantee->warnings};
        for (uint32_t list = 0; list < PCO_COUNT(lists); list++) {
            for (const char *const *note = lists[list]; *note != NULL; note++) {
                cli_table_add(notes, "%s", rule_name(self));
                cli_table_add(notes, "%s", *note);
            }
        }
    }
}

static void print_text(const cli_call *call, const GPtrArray *rows, const pco_plan_info *info)
{
    static const char *const HEADINGS[] = {"Rule", "Peak arc with no attack", "Budget broken by",
                                           "Table 1 promises", "Runs"};
    g_autofree char *tolerance = cli_angle_text(info, pco_to_radians(info->tolerance));
    printf("An error budget of %s, on %u nodes of degree %u.\n\n", tolerance, info->nodes,
           info->degree);
    g_autoptr(cli_table) table = cli_table_new("llllr");
    g_autoptr(cli_table) notes = cli_table_new("lw");
    for (uint32_t column = 0; column < PCO_COUNT(HEADINGS); column++) {
        cli_table_add(table, "%s", HEADINGS[column]);
    }
    for (uint32_t row = 0; row < rows->len; row++) {
        const rule_row *self = g_ptr_array_index(rows, row);
        if (self->outcome != NULL) {
            add_row(table, self, info);
        }
        add_notes(notes, self);
    }
    if (cli_has(call, "output")) {
        cli_table_add(notes, "Files");
        cli_table_add(notes, "each run that broke the budget is in its rule's folder under %s",
                      cli_value(call, "output"));
    }
    cli_table_print(table, 2, stdout);
    printf("\n%s\n", CAVEAT);
    cli_table_print(notes, 2, stdout);
}

static pco_status run(cli_call *call, pco_error *error)
{
    g_autoptr(GPtrArray) rows = g_ptr_array_new_with_free_func(rule_row_free);
    cli_budget budget;
    pco_status status = cli_read_budget(call, &budget, error);
    if (status == PCO_OK) {
        status = add_rule_rows(call, rows, error);
    }
    const int64_t start = g_get_monotonic_time();
    const pco_plan_info *info = NULL;
    for (uint32_t row = 0; status == PCO_OK && row < rows->len; row++) {
        rule_row *self = g_ptr_array_index(rows, row);
        /* What one rule leaves of its time goes to those after it. */
        const double spent = (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC;
        const double left = MAX(budget.seconds - spent, budget.seconds / rows->len);
        if (self->plan != NULL) {
            info = pco_plan_describe(self->plan);
            status =
                search_rule(call, self, (cli_budget){budget.runs, left / (rows->len - row)}, error);
        }
    }
    if (status != PCO_OK && status != PCO_STOPPED) {
        return status;
    }
    if (info == NULL) {
        const rule_row *first = g_ptr_array_index(rows, 0);
        return cli_fail(error, PCO_UNSUITABLE, "%s", first->objection);
    }
    if (cli_has(call, "json")) {
        print_json(rows, info);
    } else {
        print_text(call, rows, info);
    }
    return status;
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
        "search took the arc to the attribute tolerance during the run's window, and the number of "
        "colluding attackers that the paper's Table 1 promises to bear.\n\n"
        "The search is that of 'pco attack', on one run of the scenario. A breach is a fact, and "
        "replays exactly. The lack of one proves nothing.",
    .operands = "[DEPLOYMENT.xml]",
    .most_operands = 1,
    CLI_TABLES(OPTIONS, EXAMPLES),
    .run = run,
};
