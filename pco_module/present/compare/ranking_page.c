/* The page of a ranking, and its files: that page, its table, and a deployment for each rule. */
#include "base/error.h"
#include "present/compare/ranking.h"
#include "present/run/parts.h"

static void add_figure(page *on, const comparison *ranking)
{
    const pco_field *field = ranking->space.goal;
    const user_units units = units_of_plan(ranking->network);
    const double factor = field->unit == PCO_UNIT_RADIANS ? units_error(units, 1) : 1;
    const bool is_attacked = ranking->space.count > 0;
    const phrase label = field_label(field, units.in_seconds);
    chart *plot = chart_new_ranking(label.text, field_in_seconds(field, units.in_seconds));
    series *ranked =
        chart_add(plot, SERIES_INTERVALS, is_attacked ? "worst attack" : "mean", PEN_RANKED);
    series *quiet =
        chart_add(plot, SERIES_INTERVALS, "no attack", (pen){FAINT_INK, "none", MARKER_CROSS});
    ranked->key = is_attacked ? ranked->key : NULL;
    page_set_setting(on, "%s with %s, each rule as tuned.",
                     text_counted(ranking->network->info.nodes, "node").text,
                     text_counted(ranking->space.count, "attacker").text);
    for (uint32_t index = 0; index < ranking->ranked_count; index++) {
        const compared_rule *rule = ranking->rules->pdata[index];
        const double row = axis_add_category(&plot->x, rule->rule->name);
        series_put_range(ranked, row,
                         estimate_times(judged_mean(main_runs(rule), field, NULL), factor));
        if (is_attacked) {
            series_put_range(quiet, row,
                             estimate_times(judged_mean(rule->quiet, field, NULL), factor));
        }
        page_cite(on, rule->rule->name, rule->rule->fidelity);
    }
    chart_choose_scale(plot);
    page_figure(on, chart_finish(plot, "ranking", "The rules, best first"),
                "Means with their 95% intervals.");
}

static pco_status add_worst_run(page *on, const pco_search *search, const compared_rule *rule,
                                pco_error *error)
{
    const comparison *ranking = search->outcome;
    const judged_runs *runs = rule->failed != NULL ? rule->failed : rule->ranked;
    const char *name = rule->rule->name;
    const trial *worst = &runs->seen.worst;
    const quantity run = quantity_integer(worst->run);
    g_autoptr(pco_scenario) scenario = pco_scenario_copy(runs->scenario);
    g_autoptr(pco_plan) plan = NULL;
    TRY(scenario_set_quantity(scenario, NULL, "run", run, error));
    TRY(pco_plan_new(scenario, &plan, error));

    const double value = pco_field_value(ranking->space.goal, &worst->result);
    g_autofree char *title = g_strdup_printf(
        "%s%s: %s", name,
        rule->rule->fidelity == PCO_FIDELITY_RECONSTRUCTION ? " (reconstruction)" : "",
        text_field(units_of_plan(plan), ranking->space.goal, value).text);
    page_open_details(on, title);
    if (runs->attack != NULL) {
        g_autofree char *words = text_attack(runs->attack, runs->scenario);
        page_paragraph(on, "The attack is %s.", words);
    }
    g_autofree char *command = text_replay(search, rule, runs, ".");
    page_command(on, command);
    const pco_status status = page_run(on, plan, name, error);
    page_close_details(on);
    return status;
}

pco_status pco_report_of_ranking(const pco_search *search, pco_report **report, pco_error *error)
{
    REQUIRE(search != NULL && report != NULL, error);
    if (!search->has_answer || search->kind != SEARCH_COMPARE) {
        return error_set(error, PCO_BAD_INPUT, "the last search was no comparison of rules");
    }
    const comparison *ranking = search->outcome;
    g_autoptr(pco_report) on = report_new("Which rule is best", "ranking");
    g_autoptr(pco_answer) answer = answer_of_ranking(search, ".");
    page_answer(on, answer);
    if (ranking->ranked_count > 0) {
        page_section(on, "ranking", "The ranking");
        add_figure(on, ranking);
        page_section(on, "worst-runs", "Each rule's worst run");
    }
    for (uint32_t index = 0; index < ranking->ranked_count; index++) {
        TRY(add_worst_run(on, search, ranking->rules->pdata[index], error));
    }
    *report = g_steal_pointer(&on);
    return PCO_OK;
}

static pco_status add_table(file_set *files, const char *name, const pco_answer *answer,
                            pco_format format, pco_error *error)
{
    memory_stream file;
    const pco_status status = pco_answer_write(answer, format, memory_stream_open(&file), error);
    file_set_take(files, name, &file);
    return status;
}

static pco_status add_deployment(file_set *files, const compared_rule *rule,
                                 const judged_runs *runs, pco_error *error)
{
    const export_options options = {
        .comment = "A rule as pco compare tuned it. pco study repeats the runs that judged it.",
        .runs = runs->trials->len};
    g_autofree char *folder = text_folder(rule, runs);
    return scenario_export_into(runs->scenario, &options, folder, files, error);
}

pco_status ranking_add_files(const pco_search *search, file_set *files, pco_error *error)
{
    const comparison *ranking = search->outcome;
    g_autoptr(pco_report) report = NULL;
    g_autoptr(pco_answer) answer = answer_of_ranking(search, ".");
    TRY(add_table(files, "ranking.csv", answer, PCO_FORMAT_CSV, error));
    TRY(add_table(files, "ranking.tex", answer, PCO_FORMAT_LATEX, error));
    TRY(pco_report_of_ranking(search, &report, error));
    TRY(report_add_page(report, "index.html", files, error));
    for (uint32_t index = 0; index < ranking->ranked_count; index++) {
        const compared_rule *rule = ranking->rules->pdata[index];
        const judged_runs *all[] = {rule->quiet, rule->attacked,
                                    rule->period_moved == rule->mover ? rule->mover : NULL};
        for (uint32_t which = 0; which < PCO_COUNT(all); which++) {
            TRY(all[which] != NULL ? add_deployment(files, rule, all[which], error) : PCO_OK);
        }
    }
    return PCO_OK;
}
