/* The page of a ranking. */
#include "base/error.h"
#include "present/compare/wording.h"
#include "present/facts.h"
#include "present/ranking.h"
#include "present/report.h"
#include "present/run/parts.h"
#include "scenario/export.h"

#include <math.h>

static pco_estimate scaled(pco_estimate estimate, double factor)
{
    return (pco_estimate){estimate.value * factor, estimate.low * factor, estimate.high * factor};
}

static void add_figure(page *on, const pco_ranking *ranking)
{
    const pco_field *field = ranking->field;
    const user_units units = units_of_plan(ranking->network);
    const bool is_angle = field->unit == PCO_UNIT_RADIANS;
    const double factor = is_angle ? units_error(units, 1) : 1;
    const bool is_attacked = ranking->attackers > 0;
    g_autoptr(GArray) rows = g_array_new(false, false, sizeof(ranking_row));
    page_set_setting(on, "%s with %s, each rule as tuned.",
                     text_counted(pco_plan_describe(ranking->network)->nodes, "node").text,
                     text_counted(ranking->attackers, "attacker").text);
    for (uint32_t index = 0; index < ranking->ranked_count; index++) {
        const pco_ranked_rule *rule = ranking->rules[index];
        const ranking_row row = {
            rule->rule->name,
            {scaled(pco_judged_mean(ranked_runs(rule), field), factor),
             scaled(pco_judged_mean(is_attacked ? rule->quiet : NULL, field), factor)}};
        g_array_append_val(rows, row);
        page_cite(on, rule->rule->name, rule->rule->fidelity);
    }
    const bool in_seconds = field->unit == PCO_UNIT_SECONDS || (is_angle && units.in_seconds);
    const phrase label = in_seconds || field->unit == PCO_UNIT_NONE
                             ? text_phrase("%s", field->title)
                             : text_phrase("%s (%s)", field->title, pco_unit_name(field->unit));
    page_ranking(on, &(ranking_figure){.name = "ranking",
                                       .title = "The rules, best first",
                                       .caption = "Means with their 95% intervals.",
                                       .axis = label.text,
                                       .in_seconds = in_seconds,
                                       .series = {is_attacked ? "worst attack" : NULL,
                                                  is_attacked ? "no attack" : NULL},
                                       .rows = (const ranking_row *)rows->data,
                                       .count = rows->len});
}

/* A run without a value is the worst. */
static uint64_t worst_run(const pco_judged_runs *runs, const pco_field *field)
{
    uint64_t worst = 0;
    for (uint64_t run = 0; run < runs->runs; run++) {
        const double value = pco_field_value(field, runs->results[run]);
        if (isnan(value)) {
            return run;
        }
        worst = value > pco_field_value(field, runs->results[worst]) ? run : worst;
    }
    return worst;
}

static pco_status add_worst_run(page *on, const pco_ranking *ranking, const pco_ranked_rule *rule,
                                pco_error *error)
{
    const pco_judged_runs *runs = ranked_runs(rule);
    const char *name = rule->rule->name;
    const uint64_t run = worst_run(runs, ranking->field);
    g_autoptr(pco_scenario) scenario = pco_scenario_copy(runs->scenario);
    g_autoptr(pco_plan) plan = NULL;
    TRY(scenario_set_quantity(scenario, NULL, "run", quantity_integer(run), error));
    TRY(pco_plan_new(scenario, &plan, error));

    const double value = pco_field_value(ranking->field, runs->results[run]);
    g_autofree char *title = g_strdup_printf(
        "%s%s: %s", name,
        rule->rule->fidelity == PCO_FIDELITY_RECONSTRUCTION ? " (reconstruction)" : "",
        text_field(units_of_plan(plan), ranking->field, value).text);
    page_open_details(on, title);
    if (runs->attacker != NULL) {
        g_autofree char *attack = text_attack(runs);
        page_paragraph(on, "The attack is %s.", attack);
    }
    g_autofree char *command = g_strdup_printf("pco run %s/" EXPORT_DEPLOYMENT " --set run=%s",
                                               name, quantity_text(quantity_integer(run)).text);
    page_command(on, command);
    const pco_status status = page_run(on, plan, name, error);
    page_close_details(on);
    return status;
}

pco_status pco_report_of_ranking(const pco_ranking *ranking, pco_report **report, pco_error *error)
{
    REQUIRE(ranking != NULL && report != NULL, error);
    g_autoptr(pco_report) made = report_new("Which rule is best");
    g_autoptr(pco_answer) answer = pco_answer_of_ranking(ranking);
    page *on = &made->content;
    page_answer(on, answer);
    if (ranking->ranked_count > 0) {
        page_section(on, "ranking", "The ranking");
        add_figure(on, ranking);
        page_section(on, "worst-runs", "Each rule's worst run");
    }
    for (uint32_t index = 0; index < ranking->ranked_count; index++) {
        TRY(add_worst_run(on, ranking, ranking->rules[index], error));
    }
    *report = g_steal_pointer(&made);
    return PCO_OK;
}
