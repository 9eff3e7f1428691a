/* A check of a plan against the paper's guarantees, with the ranges they need. */
#include "network/strength.h"
#include "present/facts.h"
#include "scenario/mechanism.h"
#include "scenario/placement.h"
#include "scenario/survey.h"

#include <inttypes.h>
#include <pco/planning.h>
#include <pco/report.h>

static const char TOO_LARGE[] = "not worked out: too slow for a network of this size";

/* Steps through the rules that the paper's guarantees are about. Start `index` at 0. */
static const pco_rule *next_mechanism(uint32_t *index, pco_mechanism *mechanism)
{
    const pco_rule *rule = NULL;
    do {
        rule = pco_registry_rule(NULL, (*index)++);
    } while (rule != NULL && !mechanism_of(rule, mechanism));
    return rule;
}

/* The names of the flagged nodes: as JSON, and in `words` for a sentence. */
static json_t *name_nodes(const pco_plan *plan, const bool *is_named, char **words)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (uint32_t node = 0; node < plan->info.nodes; node++) {
        if (is_named[node]) {
            g_ptr_array_add(names, (void *)plan->start->names[node]);
        }
    }
    g_autofree char *list = text_names(names);
    *words = g_strdup_printf("node%s %s", text_plural(names->len), list);
    g_ptr_array_add(names, NULL);
    return json_of_texts((const char **)names->pdata);
}

static void add_network(pco_answer *answer, const pco_plan *plan)
{
    const pco_plan_info *info = pco_plan_describe(plan);
    g_autofree bool *is_weakest = g_new0(bool, info->nodes);
    for (uint32_t i = 0; i < info->nodes; i++) {
        is_weakest[i] = plan_degree_of(plan, i) == info->degree;
    }
    g_autofree char *list = NULL;
    json_object_update_new(answer_json(answer),
                           json_pack("{s:I, s:I, s:I, s:I, s:o}", "nodes", (json_int_t)info->nodes,
                                     "degree", (json_int_t)info->degree, "greatest_degree",
                                     (json_int_t)info->greatest_degree, "links",
                                     (json_int_t)info->links, "least_degree_nodes",
                                     name_nodes(plan, is_weakest, &list)));
    answer_fact(answer, "Network", "N = %u, with %s", info->nodes,
                text_counted(info->links, "directed link").text);
    if (info->degree == info->greatest_degree) {
        answer_fact(answer, "Degree", "d = %u, at every node", info->degree);
    } else {
        answer_fact(answer, "Degree", "d = %u, at %s; the greatest is %u", info->degree, list,
                    info->greatest_degree);
    }
}

static void set_figure(pco_answer *answer, const char *key, uint32_t figure)
{
    json_object_set_new(answer_json(answer), key,
                        figure != STRENGTH_UNKNOWN ? json_of_count(figure) : json_null());
}

/* Over one-way links the nodes that are cut off may still lead the rest, so a cut proves less. */
static void say_cut(pco_answer *answer, const pco_plan *plan, const bool *is_cut, uint32_t size,
                    const char *names)
{
    if (plan->start->one_way_links > 0) {
        answer_fact(answer, "Cut",
                    "Connectivity %u: without %s, some node's pulses cannot spread to all. As "
                    "some links go one way, the others may still lead it.",
                    size, names);
        return;
    }
    g_autofree uint32_t *cut = g_new(uint32_t, size + 1);
    for (uint32_t node = 0, count = 0; node < plan->info.nodes; node++) {
        cut[count] = node;
        count += is_cut[node];
    }
    const phrase liars = text_phrase(" Nor can any bear %u there that send each side other pulses, "
                                     "which pco's attackers cannot do.",
                                     (size + 1) / 2);
    answer_fact(answer, "Cut",
                "Connectivity %u: the network falls apart without %s. So no rule can bear %s in "
                "that place, as silence is enough%s.%s",
                size, names, text_counted(size, "attacker").text,
                placement_is_allowed(plan, cut, size) ? "" : ", but local-attackers rules it out",
                size > 1 ? liars.text : "");
}

/* Returns the connectivity. */
static uint32_t add_cut(pco_answer *answer, const pco_plan *plan)
{
    g_autofree bool *is_cut = g_new0(bool, plan->info.nodes);
    g_autofree char *names = NULL;
    const uint32_t size = graph_connectivity(plan->start, is_cut);
    const bool has_cut = size > 0 && size < plan->info.nodes - 1;
    set_figure(answer, "connectivity", size);
    json_object_set_new(answer_json(answer), "cut",
                        has_cut ? name_nodes(plan, is_cut, &names) : json_null());
    if (has_cut) {
        say_cut(answer, plan, is_cut, size, names);
    } else if (size == STRENGTH_UNKNOWN) {
        answer_fact(answer, "Cut", "%s", TOO_LARGE);
    } else {
        answer_fact(answer, "Cut", "Connectivity %u: %s.", size,
                    size == plan->info.nodes - 1 ? "all hear all, so no loss of nodes parts them"
                                                 : "the network is in parts already");
    }
    return size;
}

/* A rule that drops f pulses on each side of its own time needs a (2f + 1)-robust graph. */
static void add_trimming(pco_answer *answer, robustness bounds)
{
    if (bounds.high == STRENGTH_UNKNOWN) {
        json_object_set_new(answer_json(answer), "quorum_f_low", json_null());
        json_object_set_new(answer_json(answer), "quorum_f_high", json_null());
        return;
    }
    const int64_t low = ((int64_t)bounds.low + 1) / 2 - 1;
    const int64_t high = ((int64_t)bounds.high + 1) / 2 - 1;
    g_autoptr(GString) text = g_string_new("It needs r >= 2f + 1 where a node hears f attackers.");
    if (low >= 0) {
        g_string_append_printf(text, " That is met up to f = %" PRId64 ".", low);
    }
    if (high > low) {
        g_string_append_printf(text, " It may be met up to f = %" PRId64 ".", high);
    }
    answer_fact(answer, "Rule quorum", "%s It is not met from f = %" PRId64 ".", text->str,
                high + 1);
    json_object_update_new(answer_json(answer),
                           json_pack("{s:I, s:I}", "quorum_f_low", (json_int_t)low, "quorum_f_high",
                                     (json_int_t)high));
}

static void add_robustness(pco_answer *answer, const pco_plan *plan)
{
    g_autofree bool *in_first = g_new0(bool, plan->info.nodes);
    g_autofree bool *in_second = g_new0(bool, plan->info.nodes);
    g_autofree char *first = NULL;
    g_autofree char *second = NULL;
    const robustness bounds = graph_robustness(plan->start, in_first, in_second);
    json_t *sets = json_null();
    if (bounds.high == STRENGTH_UNKNOWN) {
        answer_fact(answer, "Robustness", "%s", TOO_LARGE);
    } else if (plan->info.nodes > 1) {
        sets = json_pack("[o, o]", name_nodes(plan, in_first, &first),
                         name_nodes(plan, in_second, &second));
        answer_fact(answer, "Robustness",
                    "r = %s. In these two sets, no node hears more than %u outside its own: %s; "
                    "and %s.",
                    text_span(bounds.low, bounds.high).text, bounds.high, first, second);
    }
    set_figure(answer, "robustness_low", bounds.low);
    set_figure(answer, "robustness_high", bounds.high);
    json_object_set_new(answer_json(answer), "robustness_sets", sets);
    add_trimming(answer, bounds);
}

static void add_strength(pco_answer *answer, const pco_plan *plan)
{
    const uint32_t diameter = graph_diameter(plan->start);
    const bool is_in_parts = add_cut(answer, plan) == 0;
    add_robustness(answer, plan);
    set_figure(answer, "diameter", diameter);
    answer_fact(answer, "Diameter", "%s",
                diameter != STRENGTH_UNKNOWN ? text_counted(diameter, "hop").text
                : is_in_parts                ? "none"
                                             : TOO_LARGE);
}

static json_t *add_thresholds(pco_answer *answer, const pco_guarantee *guarantee)
{
    if (!guarantee->has_thresholds) {
        return json_null();
    }
    answer_fact(answer, "Thresholds", "lambda = %s, lambda-bar = %s",
                text_span(guarantee->least_lambda, guarantee->greatest_lambda).text,
                text_span(guarantee->least_lambda_bar, guarantee->greatest_lambda_bar).text);
    return json_pack("{s:I, s:I, s:I, s:I}", "least_lambda", (json_int_t)guarantee->least_lambda,
                     "greatest_lambda", (json_int_t)guarantee->greatest_lambda, "least_lambda_bar",
                     (json_int_t)guarantee->least_lambda_bar, "greatest_lambda_bar",
                     (json_int_t)guarantee->greatest_lambda_bar);
}

static json_t *add_promises(pco_answer *answer, uint32_t nodes, uint32_t degree)
{
    tabular *table = answer_table(
        answer, text_phrase("The attackers that each rule tolerates at d = %u, by the paper's "
                            "Table 1:",
                            degree)
                    .text);
    tabular_headings(table, "Rule|Needs|>lambda|>lambda-bar|>Non-colluding|>Colluding");
    json_t *object = json_object();
    bool any_holds = false;
    pco_mechanism mechanism;
    const pco_rule *rule = NULL;
    for (uint32_t i = 0; (rule = next_mechanism(&i, &mechanism)) != NULL;) {
        const paper_promise promise = mechanism_promise(mechanism, nodes, degree);
        any_holds = any_holds || promise.degree_holds;
        tabular_text(table, "%s", rule->name);
        tabular_text(table, "d >= %u (%s)", promise.least_degree,
                     promise.degree_holds ? "met" : "not met");
        tabular_text(table, "%" PRId64, promise.lambda);
        tabular_text(table, "%" PRId64, promise.lambda_bar);
        tabular_count(table, promise.non_colluding, NULL);
        tabular_count(table, promise.colluding, NULL);
        json_object_set_new(object, rule->name,
                            json_pack("{s:I, s:b, s:I, s:I, s:I, s:I}", "least_degree",
                                      (json_int_t)promise.least_degree, "degree_holds",
                                      promise.degree_holds, "lambda", (json_int_t)promise.lambda,
                                      "lambda_bar", (json_int_t)promise.lambda_bar, "non_colluding",
                                      (json_int_t)promise.non_colluding, "colluding",
                                      (json_int_t)promise.colluding));
    }
    if (!any_holds) {
        answer_paragraph(answer,
                         "At this degree the network is too sparse for either guarantee. It may "
                         "synchronize all the same; 'pco run' shows whether it does.");
    }
    return object;
}

/* Frees the range. */
static json_t *add_range(tabular *table, const pco_plan *plan, const char *goal, pco_range *range)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (uint32_t i = 0; i < range->limiting_count; i++) {
        g_ptr_array_add(names, (void *)plan_node(plan, range->limiting[i]).name);
    }
    g_autofree char *list = text_names(names);
    g_ptr_array_add(names, NULL);
    const bool is_found = range->outcome == PCO_RANGE_FOUND;
    const char *lack = range->outcome == PCO_RANGE_IMPOSSIBLE ? "none" : "unknown";
    tabular_text(table, "%s", goal);
    tabular_text(table, "%s%s", is_found ? range->text : lack, is_found ? " m" : "");
    tabular_count(table, range->degree, is_found && range->degree > 0 ? NULL : "-");
    tabular_text(table, "%s", is_found ? list : range->reason);
    json_t *object = json_pack("{s:o, s:I, s:o, s:o}", "metres", json_of_real(range->metres),
                               "degree", (json_int_t)range->degree, "limiting_nodes",
                               json_of_texts((const char **)names->pdata), "reason",
                               json_of_text(range->reason));
    pco_range_free(range);
    return object;
}

static json_t *add_ranges(pco_answer *answer, const pco_plan *plan, uint32_t attackers)
{
    tabular *table =
        answer_table(answer, "The least radio range for each goal, from the positions alone:");
    tabular_headings(table, "Goal|>Range|>Degree|~Limited by");
    json_t *object = json_pack("{s:I, s:o}", "attackers", (json_int_t)attackers, "connected",
                               add_range(table, plan, "connected", pco_range_to_connect(plan)));
    const struct {
        const char *key;
        phrase words;
        uint32_t attackers;
        bool colluding;
    } goals[] = {
        {"degree_condition", text_phrase("degree condition"), 0, false},
        {"non_colluding", text_counted(attackers, "non-colluding attacker"), attackers, false},
        {"colluding", text_counted(attackers, "colluding attacker"), attackers, true}};
    pco_mechanism mechanism;
    const pco_rule *rule = NULL;
    for (uint32_t i = 0; (rule = next_mechanism(&i, &mechanism)) != NULL;) {
        json_t *ranges = json_object();
        for (uint32_t g = 0; g < PCO_COUNT(goals); g++) {
            pco_range *range =
                pco_range_to_tolerate(plan, mechanism, goals[g].attackers, goals[g].colluding);
            const phrase goal = text_phrase("%s, %s", rule->name, goals[g].words.text);
            json_object_set_new(ranges, goals[g].key, add_range(table, plan, goal.text, range));
        }
        json_object_set_new(object, rule->name, ranges);
    }
    return object;
}

/* A setting that cannot work is the first thing that a check must tell. */
static json_t *add_warnings(pco_answer *answer, const pco_plan *plan)
{
    json_t *warnings = json_array();
    const char *warning = NULL;
    for (uint32_t i = 0; (warning = pco_plan_warning(plan, i)) != NULL; i++) {
        answer_caveat(answer, "Warning: %s", warning);
        json_array_append_new(warnings, json_of_text(warning));
    }
    return warnings;
}

static void say_coverage(pco_answer *answer, const pco_plan_info *info, const run_survey *survey)
{
    const char *covers = survey->covered > 0 ? "covers" : "does not cover";
    if (survey->drawn == NULL) {
        answer_say(answer, "The paper's guarantee %s this scenario.", covers);
    } else if (survey->runs == 1) {
        answer_say(answer,
                   "Each run draws its %s anew, and only run %" PRIu64
                   " was looked at. The paper's guarantee %s it.",
                   survey->drawn, info->run, covers);
    } else {
        const phrase share =
            survey->covered == 0
                ? text_phrase("does not cover any")
                : text_phrase("covers %s%s", survey->covered < survey->runs ? "only " : "",
                              text_count(survey->covered).text);
        answer_say(answer,
                   "Each run draws its %s anew, and the paper's guarantee %s of the first %s.",
                   survey->drawn, share.text, text_counted(survey->runs, "run").text);
    }
    if (survey->unsuitable > 0) {
        answer_say(answer, "In %s the rule cannot work at all.",
                   text_counted(survey->unsuitable, "run").text);
    }
}

static json_t *add_draws(pco_answer *answer, const pco_plan_info *info, const run_survey *survey)
{
    if (survey->drawn == NULL) {
        return json_null();
    }
    if (survey->runs > 1) {
        answer_fact(answer, "Draws",
                    "d = %s over those runs. The guarantee below is that of run %" PRIu64
                    ", Table 1 is for the least d, and the rest is of run %" PRIu64 ".",
                    text_span(survey->least_degree, survey->greatest_degree).text,
                    survey->guarantee_run, info->run);
    }
    return json_pack("{s:s, s:o, s:o, s:o, s:o, s:o, s:o, s:o}", "drawn", survey->drawn, "runs",
                     json_of_count(survey->runs), "covered", json_of_count(survey->covered),
                     "unsuitable", json_of_count(survey->unsuitable), "cut_off",
                     json_of_count(survey->cut_off_runs), "least_degree",
                     json_of_count(survey->least_degree), "greatest_degree",
                     json_of_count(survey->greatest_degree), "guarantee_run",
                     json_of_count(survey->guarantee_run));
}

pco_answer *pco_answer_of_check(const pco_plan *plan, uint32_t attackers)
{
    if (plan == NULL) {
        return NULL;
    }
    const pco_plan_info *info = pco_plan_describe(plan);
    g_autoptr(pco_guarantee) guarantee = pco_guarantee_new(plan);
    pco_answer *answer = answer_new(json_object());
    json_t *object = answer_json(answer);
    const run_survey survey = plan_survey(plan);
    g_autoptr(pco_guarantee) weakest = survey.guarantee;
    say_coverage(answer, info, &survey);
    answer_cut_off(answer, plan, survey.most_cut_off, survey.cut_off_runs, survey.runs);
    json_t *warnings = add_warnings(answer, plan);
    json_object_set_new(object, "draws", add_draws(answer, info, &survey));
    add_network(answer, plan);
    add_strength(answer, plan);
    json_object_update_new(object, json_of_plan(plan));
    json_object_set_new(object, "guarantee", json_of_guarantee(weakest));
    answer_rules(answer, plan);
    json_object_set_new(object, "thresholds", add_thresholds(answer, guarantee));
    g_autofree char *names = text_attackers(plan);
    answer_fact(answer, "Attackers", "%s", names);
    answer_guarantee(answer, weakest);
    json_object_set_new(object, "mechanisms",
                        add_promises(answer, info->nodes, survey.least_degree));
    json_object_set_new(object, "ranges",
                        info->has_positions ? add_ranges(answer, plan, attackers) : json_null());
    json_object_set_new(object, "warnings", warnings);
    return answer;
}
