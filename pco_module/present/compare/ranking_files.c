/* The files of a ranking: its page, its tables, and a deployment for each rule. */
#include "base/error.h"
#include "base/folder.h"
#include "present/answer.h"
#include "present/compare/wording.h"
#include "present/report.h"
#include "scenario/export.h"

static pco_status add_page(file_set *files, const pco_ranking *ranking, pco_error *error)
{
    g_autoptr(pco_report) report = NULL;
    TRY(pco_report_of_ranking(ranking, &report, error));
    memory_stream file;
    const pco_status status = pco_report_write_html(report, memory_stream_open(&file), error);
    file_set_take(files, "index.html", &file);
    return status;
}

static pco_status add_table(file_set *files, const char *name, const pco_answer *answer,
                            pco_format format, pco_error *error)
{
    memory_stream file;
    const pco_status status = pco_answer_write(answer, format, memory_stream_open(&file), error);
    file_set_take(files, name, &file);
    return status;
}

static pco_status add_deployment(file_set *files, const pco_ranked_rule *rule, pco_error *error)
{
    const pco_judged_runs *runs = ranked_runs(rule);
    const export_options options = {
        .comment = runs->attacker != NULL
                       ? "A rule as tuned, under its worst attack. pco study repeats the runs that "
                         "judged it."
                       : "A rule as tuned. pco study repeats the runs that judged it.",
        .runs = runs->runs};
    g_autoptr(file_set) own = NULL;
    TRY(scenario_export(runs->scenario, &options, &own, error));
    const char *name = NULL;
    GBytes *bytes = NULL;
    for (uint32_t index = 0; file_set_entry(own, index, &name, &bytes); index++) {
        g_autofree char *path = g_build_filename(rule->rule->name, name, NULL);
        file_set_provide(files, path, bytes);
    }
    return PCO_OK;
}

pco_status pco_ranking_write(const pco_ranking *ranking, const char *folder, pco_error *error)
{
    REQUIRE(ranking != NULL && folder != NULL, error);
    g_autoptr(file_set) files = file_set_new();
    g_autoptr(pco_answer) answer = pco_answer_of_ranking(ranking);
    TRY(add_table(files, "ranking.csv", answer, PCO_FORMAT_CSV, error));
    TRY(add_table(files, "ranking.tex", answer, PCO_FORMAT_LATEX, error));
    TRY(add_page(files, ranking, error));
    for (uint32_t index = 0; index < ranking->ranked_count; index++) {
        TRY(add_deployment(files, ranking->rules[index], error));
    }
    return file_set_replace(files, folder, error);
}
