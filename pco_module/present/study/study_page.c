/* The page of a study: its answer, the figures that carry it, and the rest one click away. */
#include "base/error.h"
#include "present/ranking.h"
#include "present/report.h"
#include "present/study/figures.h"
#include "present/study/headline.h"
#include "present/study/summary.h"

enum { MOST_TABLE_ROWS = 1000, MOST_RANKINGS = 16, MOST_OPEN_RANKINGS = 2, MOST_RANKED = 40 };

static pco_status add_ranking(page *on, const study_view *study, const GPtrArray *rankings,
                              guint index, pco_error *error)
{
    const cell_ranking *ranked = rankings->pdata[index];
    const guint count = MIN(ranked->cells->len, MOST_RANKED);
    g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GArray) cells = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    g_autofree ranking_row *rows = g_new0(ranking_row, count);
    for (guint i = 0; i < count; i++) {
        const ranked_cell *each = ranked_at(ranked, i);
        g_autofree char *choice = text_choice(study->store, ranked, i);
        const bool has_moved = cell_lost_period(pco_store_cell(study->store, each->cell));
        const bool is_marked = layout_rule_axis(study->store) != NO_AXIS &&
                               cell_is_reconstructed(study->store, each->cell);
        g_ptr_array_add(labels, g_strdup_printf("%u. %s%s%s", each->rank, choice,
                                                is_marked ? " (reconstruction)" : "",
                                                has_moved ? ", period moved" : ""));
        g_array_append_val(cells, each->cell);
        pco_estimate mean;
        TRY(measure_mean(study, ranked->by, each->cell, &mean, error));
        rows[i] = (ranking_row){labels->pdata[i], {mean}};
    }
    g_autofree char *title =
        g_strconcat("Ranking", *ranked->condition != '\0' ? ", " : "", ranked->condition, NULL);
    g_autofree char *caption =
        g_strdup_printf("Means with 95%% intervals, best first. Equal ranks cannot be told apart, "
                        "run by run; a run with no value counts as the worst.%s",
                        count < ranked->cells->len ? " Only the best are drawn." : "");
    page_set_cells(on, study->store, cells);
    page_ranking(on, &(ranking_figure){.name = rankings->len > 1
                                                   ? text_phrase("ranking-%u", index + 1).text
                                                   : "ranking",
                                       .title = title,
                                       .caption = caption,
                                       .axis = measure_label(study, ranked->by).text,
                                       .in_seconds = measure_in_seconds(study, ranked->by),
                                       .rows = rows,
                                       .count = count});
    return PCO_OK;
}

/* `main_field` is set to the measure whose figure it has shown, or to NULL. */
static pco_status add_answer(page *on, const study_view *study, const pco_field **main_field,
                             pco_error *error)
{
    g_autoptr(GPtrArray) rankings = NULL;
    g_autoptr(pco_answer) answer = answer_new(json_object());
    TRY(store_rank(study->store, &rankings, error));
    TRY(answer_headline(answer, study, rankings, error));
    TRY(answer_study_caveats(answer, study, error));
    page_answer(on, answer);

    const bool are_open = rankings->len <= MOST_OPEN_RANKINGS;
    for (guint i = 0; are_open && i < rankings->len; i++) {
        TRY(add_ranking(on, study, rankings, i, error));
    }
    *main_field = NULL;
    if (rankings->len > 0 &&
        (!are_open || layout_is_numeric(study->store, layout_best_axis(study->store, NO_AXIS)))) {
        *main_field = ((const cell_ranking *)rankings->pdata[0])->by;
        TRY(add_main_sweep(on, study, *main_field, error));
    }
    if (!are_open) {
        page_open_details(on, rankings->len > MOST_RANKINGS ? "The first rankings"
                                                            : "The ranking under each condition");
        for (guint i = 0; i < MIN(rankings->len, MOST_RANKINGS); i++) {
            TRY(add_ranking(on, study, rankings, i, error));
        }
        page_close_details(on);
    }
    return PCO_OK;
}

static pco_status add_tables(page *on, const study_view *study, pco_error *error)
{
    g_autoptr(pco_answer) means = answer_new(json_object());
    TRY(answer_means(means, study, MOST_TABLE_ROWS, error));
    page_answer(on, means);

    g_autofree char *baseline = NULL;
    g_autofree uint32_t *baselines = layout_baselines(study->store, &baseline);
    if (baseline != NULL) {
        g_autoptr(pco_answer) differences = answer_new(json_object());
        TRY(answer_differences(differences, study, baseline, baselines, MOST_TABLE_ROWS, error));
        page_open_details(on, "Paired comparisons");
        page_answer(on, differences);
        page_close_details(on);
    }
    return PCO_OK;
}

static pco_status add_errors(page *on, const study_view *study, pco_error *error)
{
    TRY(add_error_over_time(on, study, AXIS_LOG, CHART_PLAIN, "error-over-time-log", error));
    return add_error_over_time(on, study, AXIS_LINEAR, CHART_PLAIN, "error-over-time", error);
}

typedef pco_status (*figure_adder)(page *on, const study_view *study, const pco_field *field,
                                   const char *name, pco_error *error);

static pco_status add_each_measure(page *on, const study_view *study, figure_adder add,
                                   const char *prefix, const pco_field *skipped, pco_error *error)
{
    TRY(add(on, study, NULL, text_phrase("%ssynchronized", prefix).text, error));
    const pco_field *field = NULL;
    for (uint32_t i = 0; (field = pco_field_at(study->fields, i)) != NULL; i++) {
        bool is_informative = false;
        if (field->is_measure && field != skipped) {
            TRY(measure_is_informative(study, field, &is_informative, error));
        }
        if (is_informative) {
            TRY(add(on, study, field, text_phrase("%s%s", prefix, field->name).text, error));
        }
    }
    return PCO_OK;
}

static pco_status add_further_figures(page *on, const study_view *study, const pco_field *shown,
                                      pco_error *error)
{
    const uint32_t x = layout_best_axis(study->store, NO_AXIS);
    page_open_details(on, "Error over time");
    TRY(add_errors(on, study, error));
    page_close_details(on);
    page_open_details(
        on, text_phrase("Each measure against %s", pco_store_axis(study->store, x)->name).text);
    TRY(add_each_measure(on, study, add_sweep, "", shown, error));
    page_close_details(on);
    if (study_has_heat_maps(study)) {
        page_open_details(on, "Heat maps");
        TRY(add_each_measure(on, study, add_heat_maps, "map-", NULL, error));
        page_close_details(on);
    }
    return PCO_OK;
}

static char *study_title(const pco_store *store)
{
    const uint32_t axes = pco_store_describe(store)->axis_count;
    GString *title = g_string_new(axes > 0 ? "A study over " : "A study of one scenario");
    for (uint32_t i = 0; i < axes; i++) {
        text_separate(title, i, axes);
        g_string_append(title, pco_store_axis(store, i)->name);
    }
    return g_string_free(title, FALSE);
}

pco_status pco_report_of_store(pco_store *store, pco_report **report, pco_error *error)
{
    REQUIRE(store != NULL && report != NULL, error);
    *report = NULL;
    const pco_store_info *info = pco_store_describe(store);
    g_auto(study_view) study = study_view_of(store);
    const bool is_varied = layout_best_axis(store, NO_AXIS) != NO_AXIS;
    g_autofree char *title = study_title(store);
    g_autoptr(pco_report) made = report_new(title);
    page *on = &made->content;

    const pco_field *shown = NULL;
    TRY(add_answer(on, &study, &shown, error));
    TRY(is_varied ? PCO_OK : add_errors(on, &study, error));
    page_section(on, "details", "Details");
    TRY(add_tables(on, &study, error));
    TRY(is_varied ? add_further_figures(on, &study, shown, error) : PCO_OK);
    page_paragraph(on, "%s, run by pco %s%s", text_counted(info->cell_count, "cell").text,
                   info->version, info->commands[0] != NULL ? " with:" : ".");
    for (const char *const *command = info->commands; *command != NULL; command++) {
        page_command(on, *command);
    }
    *report = g_steal_pointer(&made);
    return PCO_OK;
}
