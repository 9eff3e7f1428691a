/* The page of a study: its answer, the figures that carry it, and the rest one click away. */
#include "base/error.h"
#include "present/study/view.h"

enum { MOST_TABLE_ROWS = 1000, MOST_RANKINGS = 16, MOST_OPEN_RANKINGS = 2, MOST_RANKED = 40 };

static void add_ranking(page *on, study_view *study, const GPtrArray *rankings, guint index)
{
    const cell_ranking *ranked = rankings->pdata[index];
    const guint count = MIN(ranked->cells->len, MOST_RANKED);
    g_autoptr(GArray) cells = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    const phrase label = field_label(ranked->by, study->in_seconds);
    chart *plot = chart_new_ranking(label.text, field_in_seconds(ranked->by, study->in_seconds));
    series *means = chart_add(plot, SERIES_INTERVALS, "mean", PEN_RANKED);
    means->key = NULL;
    for (guint i = 0; i < count; i++) {
        const ranked_cell *each = ranked_at(ranked, i);
        g_autofree char *choice = text_choice(study, ranked, i);
        const bool has_moved = cell_lost_period(pco_store_cell(study->store, each->cell));
        const bool is_marked =
            study->rule_axis != NO_AXIS && cell_is_reconstructed(study->store, each->cell);
        g_autofree char *row =
            g_strdup_printf("%u. %s%s%s", each->rank, choice, is_marked ? " (reconstruction)" : "",
                            has_moved ? ", period moved" : "");
        g_array_append_val(cells, each->cell);
        series_put_range(means, axis_add_category(&plot->x, row),
                         measure_mean(study, ranked->by, each->cell));
    }
    g_autofree char *title =
        g_strconcat("Ranking", *ranked->condition != '\0' ? ", " : "", ranked->condition, NULL);
    g_autofree char *caption =
        g_strdup_printf("Means with 95%% intervals, best first. Equal ranks cannot be told apart, "
                        "run by run; a run with no value counts as the worst.%s",
                        count < ranked->cells->len ? " Only the best are drawn." : "");
    page_set_cells(on, study->store, cells);
    const phrase name = text_phrase("ranking-%u", index + 1);
    chart_choose_scale(plot);
    page_figure(on, chart_finish(plot, rankings->len > 1 ? name.text : "ranking", title), caption);
}

/* Returns the measure whose figure it has shown, or NULL. */
static const pco_field *add_rankings(page *on, study_view *study, const GPtrArray *rankings)
{
    const bool are_open = rankings->len <= MOST_OPEN_RANKINGS;
    for (guint i = 0; are_open && i < rankings->len; i++) {
        add_ranking(on, study, rankings, i);
    }
    const pco_field *shown = NULL;
    if (rankings->len > 0 && (!are_open || varied_is_numeric(study, study->main_axis))) {
        shown = ((const cell_ranking *)rankings->pdata[0])->by;
        add_sweep(on, study, shown, shown->name, study->main_axis, true);
    }
    if (!are_open) {
        page_open_details(on, rankings->len > MOST_RANKINGS ? "The first rankings"
                                                            : "The ranking under each condition");
        for (guint i = 0; i < MIN(rankings->len, MOST_RANKINGS); i++) {
            add_ranking(on, study, rankings, i);
        }
        page_close_details(on);
    }
    return shown;
}

static void add_tables(page *on, study_view *study)
{
    g_autoptr(pco_answer) means = answer_new(json_object());
    answer_means(means, study, MOST_TABLE_ROWS);
    page_answer(on, means);
    if (study->store->info.baseline != NULL || study->main_axis != NO_AXIS) {
        g_autoptr(pco_answer) differences = answer_new(json_object());
        answer_differences(differences, study, MOST_TABLE_ROWS);
        page_open_details(on, "Paired comparisons");
        page_answer(on, differences);
        page_close_details(on);
    }
}

static void add_errors(page *on, study_view *study)
{
    add_error_over_time(on, study, AXIS_LOG, CHART_PLAIN, "error-over-time-log");
    add_error_over_time(on, study, AXIS_LINEAR, CHART_PLAIN, "error-over-time");
}

static void add_further_figures(page *on, study_view *study, const pco_field *shown)
{
    const uint32_t x = study->main_axis;
    page_open_details(on, "Error over time");
    add_errors(on, study);
    page_close_details(on);

    page_open_details(on, text_phrase("Each measure against %s", study->store->axes[x].name).text);
    add_sweep(on, study, NULL, "synchronized", x, false);
    const pco_field *field = NULL;
    for (uint32_t i = 0; (field = pco_field_at(study->fields, i)) != NULL; i++) {
        if (field != shown && measure_is_informative(study, field)) {
            add_sweep(on, study, field, field->name, x, false);
        }
    }
    page_close_details(on);

    if (study_has_heat_maps(study)) {
        page_open_details(on, "Heat maps");
        add_heat_maps(on, study, NULL, "map-synchronized");
        for (uint32_t i = 0; (field = pco_field_at(study->fields, i)) != NULL; i++) {
            if (measure_is_informative(study, field)) {
                add_heat_maps(on, study, field, text_phrase("map-%s", field->name).text);
            }
        }
        page_close_details(on);
    }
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
    g_autoptr(GPtrArray) rankings = NULL;
    TRY(store_rank(store, &rankings, error));
    g_autofree char *title = study_title(store);
    g_autoptr(pco_report) on = report_new(title, "report");

    g_autoptr(pco_answer) answer = answer_new(json_object());
    answer_headline(answer, &study, rankings);
    answer_study_caveats(answer, &study);
    page_answer(on, answer);
    const pco_field *shown = add_rankings(on, &study, rankings);
    if (study.main_axis == NO_AXIS) {
        add_errors(on, &study);
    }
    page_section(on, "details", "Details");
    add_tables(on, &study);
    if (study.main_axis != NO_AXIS) {
        add_further_figures(on, &study, shown);
    }
    page_paragraph(on, "%s, run by pco %s%s", text_counted(info->cell_count, "cell").text,
                   info->version, info->commands[0] != NULL ? " with:" : ".");
    for (const char *const *command = info->commands; *command != NULL; command++) {
        page_command(on, *command);
    }
    TRY(study_view_status(&study, error));
    *report = g_steal_pointer(&on);
    return PCO_OK;
}
