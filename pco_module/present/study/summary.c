/* The answer of a study: its caveats and its tables. */
#include "base/error.h"
#include "present/facts.h"
#include "present/study/view.h"

#include <math.h>
#include <pco/report.h>
#include <string.h>

enum { MOST_CELL_CAVEATS = 20 };

/* Caveats */

static void add_cell_caveat(pco_answer *answer, uint32_t *count, const pco_cell *cell,
                            const char *what, const char *cause)
{
    if (cause != NULL && (*count)++ < MOST_CELL_CAVEATS) {
        answer_caveat(answer, "%s%s%s: %s", what, cell->label[0] != '\0' ? " in " : "", cell->label,
                      cause);
    }
}

/* The caveat for cells that lost their period. It names the first of them. */
static void add_moved_periods(pco_answer *answer, study_view *study)
{
    uint32_t count = 0;
    uint32_t first = 0;
    bool some_kept_it = false;
    for (uint32_t cell = study->cells; cell-- > 0;) {
        const pco_cell *each = pco_store_cell(study->store, cell);
        if (cell_lost_period(each)) {
            first = cell;
            count++;
        } else if (each->runs > 0) {
            some_kept_it = true;
        }
    }
    if (count == 0) {
        return;
    }
    const pco_estimate period =
        measure_mean(study, pco_field_named(study->fields, "period_ratio"), first);
    const char *label = pco_store_cell(study->store, first)->label;
    const phrase more = text_phrase(", and in %s", text_counted(count - 1, "more cell").text);
    answer_caveat(answer,
                  "In most runs the nodes do not keep their rule's period%s%s (%s T on average)%s. "
                  "A small error does not show that%s",
                  *label != '\0' ? " at " : "", label, text_digits(period.value, 7).text,
                  count > 1 ? more.text : "", some_kept_it ? ", so such cells rank last." : ".");
}

static void add_count_caveat(pco_answer *answer, uint64_t runs, const char *what)
{
    if (runs > 0) {
        answer_caveat(answer, "In %s %s", text_counted(runs, "run").text, what);
    }
}

/* One caveat for each rule that ran outside its design. It names the first cell in which it did. */
static void add_designs(pco_answer *answer, const study_view *study)
{
    const bool names_cell = study->cells > varied_count(study, study->rule_axis);
    g_autoptr(GHashTable) told = g_hash_table_new(g_str_hash, g_str_equal);
    for (uint32_t index = 0; index < study->cells; index++) {
        const pco_cell *cell = pco_store_cell(study->store, index);
        const pco_citation *cited = NULL;
        for (uint32_t i = 0; (cited = pco_store_citation(study->store, index, i)) != NULL; i++) {
            if (cited->runs_outside_design > 0 && g_hash_table_add(told, (char *)cited->rule)) {
                g_autofree char *where =
                    g_strconcat(text_some_runs(cited->runs_outside_design, cell->runs).text,
                                names_cell ? " at " : "", names_cell ? cell->label : "", NULL);
                answer_design(answer, cited->rule, cited->design, where);
            }
        }
    }
}

void answer_study_caveats(pco_answer *answer, study_view *study)
{
    pco_cell all = {0};
    uint32_t troubles = 0;
    const pco_cell *cell = NULL;
    for (uint32_t index = 0; (cell = pco_store_cell(study->store, index)) != NULL; index++) {
        const pco_citation *cited = NULL;
        for (uint32_t i = 0; (cited = pco_store_citation(study->store, index, i)) != NULL; i++) {
            answer_fidelity(answer, cited->rule, cited->source, cited->fidelity);
            answer_followers(answer, cited->rule, cited->has_followers);
        }
        add_cell_caveat(answer, &troubles, cell, "Skipped the runs", cell->skipped);
        add_cell_caveat(answer, &troubles, cell,
                        text_phrase("%s failed", text_counted(cell->failed_runs, "run").text).text,
                        cell->failure);
        add_cell_caveat(answer, &troubles, cell,
                        text_phrase("The means leave out %s that did not suit the rule",
                                    text_counted(cell->unsuitable_runs, "run").text)
                            .text,
                        cell->unsuitable);
        all.planned_runs += cell->planned_runs;
        all.runs += cell->runs + cell->unsuitable_runs;
        all.no_opening += cell->no_opening;
        all.storms += cell->storms;
        all.cut_off_runs += cell->cut_off_runs;
    }
    if (troubles > MOST_CELL_CAVEATS) {
        answer_caveat(answer, "%s more cells have runs that were skipped, unsuitable or failed.",
                      text_count(troubles - MOST_CELL_CAVEATS).text);
    }
    if (all.runs < all.planned_runs) {
        answer_caveat(answer, "The study is unfinished: it has %s of its %s runs.",
                      text_count(all.runs).text, text_count(all.planned_runs).text);
    }
    add_designs(answer, study);
    add_count_caveat(answer, all.cut_off_runs,
                     "some nodes were cut off from the rest, which no rule can make up for.");
    add_count_caveat(answer, all.storms,
                     "the nodes set each other off without pause. Such a storm of firings ends the "
                     "run: it counts as not synchronized, and has no error.");
    add_count_caveat(answer, all.no_opening,
                     "the attackers found no opening and sent nothing, which is no proof of "
                     "resilience; pco compare searches for an attack that works.");
    for (const char *const *note = pco_store_describe(study->store)->notes; *note != NULL; note++) {
        answer_caveat(answer, "%s", *note);
    }
    add_moved_periods(answer, study);
}

/* Tables */

/* On a dense network the local spread only repeats the spread. */
static bool neighbours_are_closer(study_view *study, const pco_field *local)
{
    const pco_field *spread = pco_field_named(study->fields, "spread");
    for (uint32_t cell = 0; cell < study->cells; cell++) {
        if (measure_mean(study, local, cell).value <
            0.8 * measure_mean(study, spread, cell).value) {
            return true;
        }
    }
    return false;
}

/* The main measures, and those of the radio and of plug-ins that have something to say. */
static GPtrArray *choose_fields(study_view *study)
{
    /* The first four are left out where no run has them. */
    static const char *const MAIN[] = {"spread",     "local_spread", "sync_time", "recovery_time",
                                       "mean_error", "period_ratio", "pulses"};
    GPtrArray *shown = g_ptr_array_new();
    for (size_t i = 0; i < G_N_ELEMENTS(MAIN); i++) {
        const pco_field *field = pco_field_named(study->fields, MAIN[i]);
        if (i >= 4 || (field_is(field, "local_spread") ? neighbours_are_closer(study, field)
                                                       : measure_is_informative(study, field))) {
            g_ptr_array_add(shown, (void *)field);
        }
    }
    const pco_field *field = NULL;
    for (uint32_t i = 0; (field = pco_field_at(study->fields, i)) != NULL; i++) {
        if (field_is_further(field) && measure_is_informative(study, field)) {
            g_ptr_array_add(shown, (void *)field);
        }
    }
    return shown;
}

/* A column for each axis, and then `headings`. */
static tabular *add_table(pco_answer *answer, const study_view *study, const char *caption,
                          const char *headings)
{
    tabular *table = answer_table(answer, caption);
    const pco_axis *each = NULL;
    for (uint32_t i = 0; (each = pco_store_axis(study->store, i)) != NULL; i++) {
        tabular_column(table, NULL, each->name, COLUMN_LEFT);
    }
    tabular_headings(table, headings);
    return table;
}

static void add_field_columns(tabular *table, const study_view *study, const GPtrArray *fields)
{
    for (guint i = 0; i < fields->len; i++) {
        const pco_field *field = fields->pdata[i];
        const char *unit = field->unit == PCO_UNIT_PERIODS ? "T" : pco_unit_name(field->unit);
        phrase heading =
            text_phrase("%s", field_is(field, "period_ratio") ? "period" : field->name);
        g_strdelimit(heading.text, "_", ' ');
        if (*unit != '\0' && !field_in_seconds(field, study->in_seconds)) {
            heading = text_phrase("%s (%s)", heading.text, unit);
        }
        tabular_column(table, NULL, heading.text, COLUMN_RIGHT);
    }
}

static void add_values(tabular *table, const study_view *study, uint32_t cell)
{
    for (uint32_t i = 0; i < pco_store_describe(study->store)->axis_count; i++) {
        tabular_text(table, "%s", pco_store_cell(study->store, cell)->values[i]);
        if (i == study->rule_axis && cell_is_reconstructed(study->store, cell)) {
            tabular_note(table, "reconstruction");
        }
    }
}

static void add_runs(tabular *table, const pco_cell *cell)
{
    if (cell->skipped != NULL) {
        tabular_text(table, "skipped");
    } else if (cell->runs < cell->planned_runs) {
        tabular_text(table, "%s of %s", text_count(cell->runs).text,
                     text_count(cell->planned_runs).text);
    } else {
        tabular_text(table, "%s", text_count(cell->runs).text);
    }
}

/* Counts of runs, which get a column only where some cell has any. */
static const struct {
    const char *heading;
    size_t offset;
} COUNTS[] = {{"off-period", offsetof(pco_cell, off_period)},
              {"storms", offsetof(pco_cell, storms)},
              {"cut off", offsetof(pco_cell, cut_off_runs)},
              {"no opening", offsetof(pco_cell, no_opening)},
              {"alarmed", offsetof(pco_cell, alarmed)}};

static uint64_t count_of(const pco_cell *cell, size_t which)
{
    return G_STRUCT_MEMBER(uint64_t, cell, COUNTS[which].offset);
}

static bool is_counted(const study_view *study, size_t which)
{
    bool has_any = false;
    for (uint32_t cell = 0; cell < study->cells; cell++) {
        has_any = has_any || count_of(pco_store_cell(study->store, cell), which) > 0;
    }
    return has_any;
}

static void note_cut(pco_answer *answer, uint32_t rows, uint32_t most)
{
    if (rows > most) {
        answer_caveat(answer, "The table has the first %s of %s rows; pco results prints them all.",
                      text_count(most).text, text_count(rows).text);
    }
}

void answer_means(pco_answer *answer, study_view *study, uint32_t most)
{
    g_autoptr(GPtrArray) fields = choose_fields(study);
    tabular *table = add_table(answer, study, NULL, ">runs|>synchronized");
    bool all_synchronized = true;
    for (size_t which = 0; which < G_N_ELEMENTS(COUNTS); which++) {
        tabular_column(table, NULL, is_counted(study, which) ? COUNTS[which].heading : NULL,
                       COLUMN_RIGHT);
    }
    add_field_columns(table, study, fields);
    for (uint32_t index = 0; index < MIN(study->cells, most); index++) {
        const pco_cell *cell = pco_store_cell(study->store, index);
        add_values(table, study, index);
        add_runs(table, cell);
        tabular_text(table, "%s", text_share(cell->synchronized_share).text);
        all_synchronized = all_synchronized && cell->synchronized == cell->runs;
        for (size_t which = 0; which < G_N_ELEMENTS(COUNTS); which++) {
            tabular_count(table, count_of(cell, which), cell->runs > 0 ? NULL : "–");
        }
        for (guint i = 0; i < fields->len; i++) {
            const pco_estimate mean = measure_mean(study, fields->pdata[i], index);
            tabular_text(table, "%s", measure_text(study, fields->pdata[i], mean).text);
        }
    }
    answer_paragraph(answer, "Means and shares come with 95%% intervals.%s",
                     all_synchronized ? "" : " Sync time covers only the runs that synchronized.");
    note_cut(answer, study->cells, most);
}

static pco_difference difference_of(study_view *study, const pco_field *field, uint32_t cell,
                                    uint32_t baseline)
{
    const pco_difference *found = &(pco_difference){0};
    pco_store_field_difference(study->store, cell, baseline, field, &found, &study->failure);
    return *found;
}

static void add_difference_row(tabular *table, study_view *study, const GPtrArray *fields,
                               uint32_t cell, uint32_t baseline)
{
    const pco_difference found =
        difference_of(study, pco_field_named(study->fields, "sync_time"), cell, baseline);
    add_values(table, study, cell);
    tabular_count(table, found.pairs + found.only_cell + found.only_baseline + found.neither, NULL);
    tabular_text(table, "%s%s", found.share.value > 0 ? "+" : "", text_share(found.share).text);
    tabular_count(table, found.pairs, NULL);
    for (guint i = 0; i < fields->len; i++) {
        const pco_field *field = fields->pdata[i];
        /* Radians of two different periods have no one length in seconds. */
        const double factor = measure_factor(study, field, cell);
        const pco_estimate mean =
            estimate_times(difference_of(study, field, cell, baseline).mean,
                           factor == measure_factor(study, field, baseline) ? factor : (double)NAN);
        tabular_text(table, "%s%s", mean.value > 0 ? "+" : "",
                     measure_text(study, field, mean).text);
    }
}

void answer_differences(pco_answer *answer, study_view *study, uint32_t most)
{
    /* The default baseline is `conventional`, or else the first value, on the series' axis. */
    const char *given = study->store->info.baseline;
    const uint32_t along = varied_series_axis(study, NO_AXIS);
    const pco_axis *varied = pco_store_axis(study->store, along);
    uint32_t place = varied_count(study, along) - 1;
    while (place > 0 && strcmp(varied->values[place], "conventional") != 0) {
        place--;
    }
    g_autofree char *name = given != NULL
                                ? g_strdup(given)
                                : g_strconcat(varied->name, "=", varied->values[place], NULL);
    g_autoptr(GPtrArray) fields = choose_fields(study);
    g_autofree char *caption = g_strdup_printf(
        "Each cell minus the one with %s and otherwise the same values, run by run. A pair counts "
        "in a mean only if both of its runs have a value.",
        name);
    tabular *table = add_table(answer, study, caption, ">pairs|>synchronized|>both did");
    add_field_columns(table, study, fields);
    uint32_t rows = 0;
    for (uint32_t cell = 0; cell < study->cells; cell++) {
        const pco_cell *each = pco_store_cell(study->store, cell);
        const uint32_t baseline =
            given != NULL ? each->baseline : store_cell_beside(study->store, cell, along, place);
        if (baseline != PCO_NO_CELL && each->skipped == NULL && rows++ < most) {
            add_difference_row(table, study, fields, cell, baseline);
        }
    }
    note_cut(answer, rows, most);
}

static void add_distribution_row(tabular *table, const pco_statistics *found, double factor,
                                 bool in_seconds)
{
    const double numbers[] = {found->deviation, found->min, found->q05, found->q25,
                              found->median,    found->q75, found->q95, found->max};
    const pco_estimate mean = estimate_times(found->mean, factor);
    const time_unit unit = in_seconds ? time_unit_for(fabs(mean.value)) : (time_unit){"", 1};
    const double margin = (mean.high - mean.value) * unit.per_second;
    /* With fewer digits than the mean has, a narrow distribution would look like one value. */
    const int digits =
        margin > 0 ? (int)CLAMP(ceil(log10(fabs(mean.value) * unit.per_second / margin)) + 1, 3, 12)
                   : 4;
    tabular_count(table, found->count, NULL);
    tabular_count(table, found->missing, NULL);
    tabular_text(table, "%s", (in_seconds ? text_seconds_estimate : text_estimate)(mean).text);
    for (size_t i = 0; i < G_N_ELEMENTS(numbers); i++) {
        const bool has_unit = in_seconds && !isnan(numbers[i]);
        tabular_text(table, "%s%s%s",
                     text_digits(numbers[i] * factor * unit.per_second, i == 0 ? 3 : digits).text,
                     has_unit ? " " : "", has_unit ? unit.name : "");
    }
}

static void add_distribution(pco_answer *answer, study_view *study, const pco_field *field)
{
    tabular *table = add_table(answer, study, field_label(field, study->in_seconds).text,
                               ">runs|>without|>mean|>sd|>min|>5%|>25%|>median|>75%|>95%|>max");
    for (uint32_t cell = 0; cell < study->cells; cell++) {
        if (pco_store_cell(study->store, cell)->skipped == NULL) {
            add_values(table, study, cell);
            add_distribution_row(table, measure_statistics(study, field, cell),
                                 measure_factor(study, field, cell),
                                 field_in_seconds(field, study->in_seconds));
        }
    }
}

pco_status pco_answer_of_store(pco_store *store, pco_detail detail, pco_answer **answer,
                               pco_error *error)
{
    REQUIRE(store != NULL && answer != NULL, error);
    *answer = NULL;
    g_auto(study_view) study = study_view_of(store);
    g_autoptr(pco_answer) made = answer_new(json_object());
    if (detail != PCO_DETAIL_CAVEATS) {
        g_autoptr(GPtrArray) rankings = NULL;
        TRY(store_rank(store, &rankings, error));
        answer_headline(made, &study, rankings);
        answer_means(made, &study, UINT32_MAX);
    }
    answer_study_caveats(made, &study);
    if (detail != PCO_DETAIL_CAVEATS && store->info.baseline != NULL) {
        answer_differences(made, &study, UINT32_MAX);
    }
    const pco_field *field = NULL;
    for (uint32_t i = 0; (field = pco_field_at(study.fields, i)) != NULL; i++) {
        if (detail == PCO_DETAIL_FULL && measure_is_informative(&study, field)) {
            add_distribution(made, &study, field);
        }
    }
    TRY(study_view_status(&study, error));
    *answer = g_steal_pointer(&made);
    return PCO_OK;
}
