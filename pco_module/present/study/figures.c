/* The figures of a study. One varied attribute goes along x, and a second gives the series, or the
 * rows of a heat map. Each combination of the other values gets a figure of its own, a panel. */
#include "present/study/view.h"

#include <math.h>
#include <string.h>

enum {
    MOST_PANELS = 16,
    MOST_SWEEP_PANELS = 8,
    MOST_RULES = 16,
    MOST_SERIES = 7,
    MOST_ROWS = 64,
    MOST_TIME_POINTS = 500,
    MOST_HEAT_CELLS = 10000,
    LOG_SPAN = 100
};

void page_set_cells(page *on, const pco_store *store, const GArray *cells)
{
    uint64_t least = UINT64_MAX;
    uint64_t most = 0;
    for (guint i = 0; i < cells->len; i++) {
        const uint64_t runs = pco_store_cell(store, g_array_index(cells, uint32_t, i))->runs;
        least = runs > 0 ? MIN(least, runs) : least;
        most = MAX(most, runs);
    }
    const char *values = pco_store_describe(store)->setting;
    const bool has_values = values != NULL && *values != '\0';
    page_set_setting(on, "%s run%s of each case%s%s.",
                     text_span((int64_t)MIN(least, most), (int64_t)most).text, text_plural(most),
                     has_values ? "; " : "", has_values ? values : "");
    for (guint i = 0; i < cells->len; i++) {
        const uint32_t cell = g_array_index(cells, uint32_t, i);
        const pco_citation *cited = NULL;
        for (uint32_t k = 0; (cited = pco_store_citation(store, cell, k)) != NULL; k++) {
            page_cite(on, cited->rule, cited->fidelity);
        }
    }
}

/* Panels */

typedef struct {
    page *on;
    study_view *study;
    const char *stem; /* of the panels' names */
    GPtrArray *groups;
    guint most; /* of the groups that get a panel */
    guint next_group;
    guint drawn;

    /* The present panel, as next_panel sets it. */
    const GArray *cells;
    GString *name;
    GString *title;
} panel_set;

static panel_set panel_set_of(page *on, study_view *study, const char *stem, uint32_t x, uint32_t y,
                              guint most)
{
    GPtrArray *groups = cell_groups(study->store, axis_bit(x) | axis_bit(y));
    return (panel_set){
        on, study, stem, groups, most, .name = g_string_new(NULL), g_string_new(NULL)};
}

static void panel_set_clear(panel_set *self)
{
    g_ptr_array_unref(self->groups);
    g_string_free(self->name, TRUE);
    g_string_free(self->title, TRUE);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(panel_set, panel_set_clear)

/* Picks `most` of `count` places, the first and the last among them. */
static bool is_picked(uint64_t place, uint64_t count, uint64_t most)
{
    return count <= most || place == 0 ||
           place * (most - 1) / (count - 1) != (place - 1) * (most - 1) / (count - 1);
}

/* Moves on to the next panel, and makes it the page's setting. Returns false after the last, and
 * the next call starts again. */
static bool next_panel(panel_set *self, const char *title)
{
    const guint count = self->groups->len;
    while (self->next_group < count && !is_picked(self->next_group, count, self->most)) {
        self->next_group++;
    }
    if (self->next_group == count) {
        self->next_group = self->drawn = 0;
        return false;
    }
    const cell_group *group = self->groups->pdata[self->next_group++];
    self->cells = group->cells;
    page_set_cells(self->on, self->study->store, group->cells);
    g_string_printf(self->name, "%s%s", self->stem,
                    count > 1 ? text_phrase("-%u", ++self->drawn).text : "");
    g_strdelimit(self->name->str, "_", '-');
    g_string_printf(self->title, "%s%s%s", title, *group->label != '\0' ? ", " : "", group->label);
    g_string_truncate(self->on->thinned, 0); /* the last panel may not have been drawn */
    if (count > self->most) {
        page_thin(self->on, "%u of the %u combinations of the other values are drawn.", self->most,
                  count);
    }
    return true;
}

static void show_chart(const panel_set *self, chart *plot, const char *caption)
{
    page_figure(self->on, chart_finish(plot, self->name->str, self->title->str), caption);
}

/* Series */

static const char *rule_of(const pco_store *store, uint32_t cell)
{
    const pco_axis *each = NULL;
    for (uint32_t i = 0; (each = pco_store_axis(store, i)) != NULL; i++) {
        if (strcmp(each->name, "rule") == 0) {
            return pco_store_cell(store, cell)->values[i];
        }
    }
    const pco_citation *first = pco_store_citation(store, cell, 0);
    return first != NULL ? first->rule : "";
}

/* A rule keeps its colour. Series of one rule differ in dashes and markers, or, if there is no
 * other rule to tell it from, in colours that no rule has. */
static pen choose_pen(const pco_store *store, const GArray *cells, guint index)
{
    const char *rule = rule_of(store, g_array_index(cells, uint32_t, index));
    guint alike = 0;
    for (guint i = 0; i < cells->len; i++) {
        alike += strcmp(rule, rule_of(store, g_array_index(cells, uint32_t, i))) == 0 ? 1 : 0;
    }
    pen chosen = alike == 1 ? pen_of_rule(rule) : pen_of_rank(index);
    chosen.colour = alike < cells->len ? pen_of_rule(rule).colour : chosen.colour;
    return chosen;
}

/* Rules have more colours than there are markers, and a plug-in's dashes follow from its name. In
 * grey, the series of one figure must still differ. */
static pen unlike_the_others(const chart *plot, pen wanted)
{
    for (uint32_t rank = 0; rank < MOST_SERIES; rank++) {
        const pen tried = wanted;
        for (guint i = 0; i < plot->series->len; i++) {
            const pen taken = ((series *)plot->series->pdata[i])->pen;
            wanted.dash =
                strcmp(taken.dash, tried.dash) == 0 ? pen_of_rank(rank).dash : wanted.dash;
            wanted.marker = taken.marker == tried.marker ? pen_of_rank(rank).marker : wanted.marker;
        }
    }
    return wanted;
}

static char *series_name(const study_view *study, uint32_t cell, uint32_t along)
{
    const pco_store *store = study->store;
    const char *note = cell_is_reconstructed(store, cell) ? " (reconstruction)" : "";
    if (along == NO_AXIS) {
        return g_strconcat(rule_of(store, cell), note, NULL);
    }
    const char *value = pco_store_cell(store, cell)->values[along];
    return along == study->rule_axis
               ? g_strconcat(value, note, NULL)
               : g_strconcat(pco_store_axis(store, along)->name, " = ", value, note, NULL);
}

/* Adds a series for each value of an axis, and returns them by place; free the array with g_free.
 * Where there are too many, some are NULL. */
static series **add_series(const panel_set *self, uint32_t along, series_kind kind, chart *plot)
{
    const study_view *study = self->study;
    const uint32_t count = varied_count(study, along);
    const uint32_t most = along == study->rule_axis ? MOST_RULES : MOST_SERIES;
    g_autofree bool *is_listed = g_new0(bool, count);
    g_autoptr(GArray) examples = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (guint i = 0; i < self->cells->len; i++) {
        const uint32_t cell = g_array_index(self->cells, uint32_t, i);
        const uint32_t place = varied_place(study, cell, along);
        if (!is_listed[place] && is_picked(place, count, most) &&
            pco_store_cell(study->store, cell)->skipped == NULL) {
            is_listed[place] = true;
            g_array_append_val(examples, cell);
        }
    }
    series **by_place = g_new0(series *, count);
    for (guint i = 0; i < examples->len; i++) {
        const uint32_t cell = g_array_index(examples, uint32_t, i);
        g_autofree char *name = series_name(study, cell, along);
        const pen style = unlike_the_others(plot, choose_pen(study->store, examples, i));
        by_place[varied_place(study, cell, along)] = chart_add(plot, kind, name, style);
    }
    if (count > most) {
        page_thin(self->on, "%u of the %u values of %s are drawn.", most, count,
                  study->store->axes[along].name);
    }
    return by_place;
}

/* The error over time */

/* A long series is thinned: of every few points, the one with the greatest mean is kept. */
static void add_band(page *on, series *to, const pco_series *errors, double factor)
{
    const uint32_t step = errors->count / (MOST_TIME_POINTS + 1) + 1;
    for (uint32_t first = 0; first < errors->count; first += step) {
        uint32_t peak = first;
        for (uint32_t i = first; i < MIN(first + step, errors->count); i++) {
            peak = errors->mean[i] > errors->mean[peak] ? i : peak;
        }
        const double mean = errors->mean[peak] * factor;
        const double deviation = errors->deviation[peak] * factor;
        const double low = isnan(deviation) ? deviation : fmax(mean - deviation, 0);
        series_put_range(to, errors->time[peak], (pco_estimate){mean, low, mean + deviation});
    }
    if (step > 1 && strstr(on->thinned->str, "samples") == NULL) {
        page_thin(on, "Of every few samples the largest is drawn.");
    }
}

void add_error_over_time(page *on, study_view *study, axis_kind kind, chart_layout layout,
                         const char *name)
{
    const uint32_t along = varied_series_axis(study, NO_AXIS);
    const pco_field *error = pco_field_named(study->fields, "error");
    g_auto(panel_set) panel = panel_set_of(on, study, name, NO_AXIS, along, MOST_PANELS);
    while (
        next_panel(&panel, kind == AXIS_LOG ? "Error over time, log scale" : "Error over time")) {
        chart *plot =
            chart_new(AXIS_TIGHT, TIME_LABEL, kind,
                      study->in_seconds ? "Synchronization error" : "Synchronization error (rad)");
        plot->layout = layout;
        plot->y.in_seconds = study->in_seconds;
        axis_include(&plot->y, kind != AXIS_LOG ? 0 : (double)NAN);
        /* Bands would hide each other, and on a log scale one that reaches 0 would cover all. */
        const bool has_bands =
            kind != AXIS_LOG && (panel.cells->len == 1 || layout == CHART_STRIPS);
        g_autofree series **lines =
            add_series(&panel, along, has_bands ? SERIES_LINE : SERIES_MARKED, plot);
        for (guint i = 0; i < panel.cells->len; i++) {
            const uint32_t cell = g_array_index(panel.cells, uint32_t, i);
            series *line = lines[varied_place(study, cell, along)];
            const pco_series *errors = NULL;
            if (line != NULL &&
                pco_store_error_over_time(study->store, cell, &errors, &study->failure) == PCO_OK) {
                add_band(on, line, errors, measure_factor(study, error, cell));
            }
        }
        g_autofree char *caption = g_strconcat(
            "The largest distance between two legitimate phases, as a mean over the runs.",
            has_bands ? " A band is one standard deviation either way." : "", NULL);
        show_chart(&panel, plot, caption);
    }
}

/* A measure against what was varied. A NULL field is the share of runs that synchronized. */

static pco_estimate estimate(study_view *study, const pco_field *field, uint32_t cell)
{
    if (field == NULL) {
        return estimate_times(pco_store_cell(study->store, cell)->synchronized_share, 100);
    }
    pco_estimate mean = measure_mean(study, field, cell);
    /* The end of an interval can be negative where no value is. */
    mean.low = measure_statistics(study, field, cell)->min >= 0 && mean.low < 0 ? 0 : mean.low;
    return mean;
}

/* The axis borrows its words from `label`. */
static axis measure_axis(const study_view *study, const pco_field *field, phrase *label)
{
    *label = field != NULL ? field_label(field, study->in_seconds)
                           : text_phrase("Synchronized (%% of runs)");
    axis values = axis_of(AXIS_LINEAR, label->text);
    values.in_seconds = field != NULL && field_in_seconds(field, study->in_seconds);
    if (field == NULL) {
        axis_include(&values, 0);
        axis_include(&values, 100);
    }
    return values;
}

static const char *title_of(const pco_field *field)
{
    return field != NULL ? field->title : "Runs that synchronized";
}

/* A ratio lies near 1, so an axis from 0 would hide their differences. */
static bool is_ratio(const pco_field *field)
{
    return field != NULL && g_str_has_suffix(field->name, "_ratio");
}

static const char *sweep_caption(const pco_field *field)
{
    if (field_is(field, "sync_time")) {
        return "Means with 95% intervals, over the runs that synchronized only. A cell in which "
               "none did has no point.";
    }
    return field == NULL ? "With Wilson's 95% intervals." : "Means with 95% intervals.";
}

/* The value as it was written, and a mark if it names a reconstructed rule. */
static char *row_name(const study_view *study, uint32_t along, uint32_t place)
{
    bool is_marked = false;
    for (uint32_t cell = 0; along == study->rule_axis && cell < study->cells; cell++) {
        is_marked = is_marked || (varied_place(study, cell, along) == place &&
                                  cell_is_reconstructed(study->store, cell));
    }
    return g_strconcat(study->store->axes[along].values[place],
                       is_marked ? " (reconstruction)" : "", NULL);
}

/* An axis of numbers if the values are numbers, and otherwise a row for each of the first values.
 */
static axis sweep_axis(page *on, const study_view *study, uint32_t along)
{
    const uint32_t count = varied_count(study, along);
    const double *numbers = study->numeric[along].numbers;
    if (numbers != NULL) {
        /* Values that grow by factors crowd into the first tenth of a linear axis. */
        const bool grows_by_factors = count > 2 && numbers[0] > 0 &&
                                      numbers[count - 1] >= LOG_SPAN * numbers[0] &&
                                      numbers[(count - 1) / 2] <= numbers[count - 1] / 5;
        return axis_of(grows_by_factors ? AXIS_LOG : AXIS_LINEAR, study->numeric[along].label);
    }
    axis rows = axis_of(AXIS_CATEGORIES, study->store->axes[along].name);
    for (uint32_t i = 0; i < MIN(count, MOST_ROWS); i++) {
        g_autofree char *name = row_name(study, along, i);
        axis_add_category(&rows, name);
    }
    if (count > MOST_ROWS) {
        page_thin(on, "The first %d of the %u values of %s are drawn.", MOST_ROWS, count,
                  rows.label);
    }
    return rows;
}

/* Returns false if every value is 0 or missing. */
static bool add_points(const panel_set *panel, const pco_field *field, uint32_t x, uint32_t y,
                       chart *plot)
{
    study_view *study = panel->study;
    const double *numbers = study->numeric[x].numbers;
    /* With only rules varied, each point still gets its rule's colour, and needs no key. */
    const uint32_t along = x == study->rule_axis && y == NO_AXIS ? x : y;
    g_autofree series **marks = add_series(panel, along, SERIES_INTERVALS, plot);
    bool has_value = false;
    for (guint i = 0; i < panel->cells->len; i++) {
        const uint32_t cell = g_array_index(panel->cells, uint32_t, i);
        const uint32_t place = varied_place(study, cell, x);
        series *mine = marks[varied_place(study, cell, along)];
        if (mine != NULL && (numbers != NULL || place < MOST_ROWS)) {
            const pco_estimate found = estimate(study, field, cell);
            series_put_range(mine, numbers != NULL ? numbers[place] : place, found);
            mine->key = along == x ? NULL : mine->key;
            has_value = has_value || fabs(found.value) > 0;
        }
    }
    return has_value;
}

void add_sweep(page *on, study_view *study, const pco_field *field, const char *name, uint32_t x,
               bool is_prominent)
{
    const uint32_t y = varied_series_axis(study, x);
    g_auto(panel_set) panel = panel_set_of(on, study, name, x, y, MOST_SWEEP_PANELS);
    while (next_panel(&panel, title_of(field))) {
        phrase label;
        chart *plot = chart_new(AXIS_LINEAR, NULL, AXIS_LINEAR, NULL);
        plot->x = sweep_axis(on, study, x);
        plot->y = measure_axis(study, field, &label);
        plot->layout = plot->x.kind == AXIS_CATEGORIES ? CHART_ROWS : CHART_PLAIN;
        plot->is_wide = is_prominent && panel.groups->len == 1;
        plot->if_missing = field_is(field, "sync_time") ? "never" : plot->if_missing;
        if (!add_points(&panel, field, x, y, plot)) {
            g_ptr_array_set_size(plot->series, 0); /* a chart without series is left out */
        } else if (is_ratio(field)) {
            axis_include(&plot->y, 1);
        } else if (field != NULL) {
            chart_choose_scale(plot);
        }
        show_chart(&panel, plot, sweep_caption(field));
    }
}

bool study_has_heat_maps(const study_view *study)
{
    const uint32_t x = study->main_axis;
    const uint32_t y = varied_best_axis(study, x);
    return varied_is_numeric(study, x) && varied_is_numeric(study, y) &&
           (size_t)varied_count(study, x) * varied_count(study, y) <= MOST_HEAT_CELLS;
}

static axis heat_axis(const study_view *study, uint32_t along)
{
    axis made = axis_of(AXIS_CATEGORIES, study->numeric[along].label);
    for (uint32_t i = 0; i < varied_count(study, along); i++) {
        axis_add_category(&made, number_exact(study->numeric[along].numbers[i]).text);
    }
    return made;
}

void add_heat_maps(page *on, study_view *study, const pco_field *field, const char *name)
{
    const uint32_t x = study->main_axis;
    const uint32_t y = varied_best_axis(study, x);
    const uint32_t size = varied_count(study, x) * varied_count(study, y);
    g_auto(panel_set) panel = panel_set_of(on, study, name, x, y, MOST_PANELS);
    g_autofree double *values = g_new0(double, size);
    phrase label;
    heat_map map = {heat_axis(study, x), heat_axis(study, y), measure_axis(study, field, &label),
                    values, is_ratio(field) ? 6 : 3};
    /* The panels share a scale of colours, so that they can be compared. */
    while (next_panel(&panel, title_of(field))) {
        for (guint i = 0; i < panel.cells->len; i++) {
            axis_include(&map.shade,
                         estimate(study, field, g_array_index(panel.cells, uint32_t, i)).value);
        }
    }
    while (next_panel(&panel, title_of(field))) {
        for (uint32_t i = 0; i < size; i++) {
            values[i] = (double)NAN;
        }
        for (guint i = 0; i < panel.cells->len; i++) {
            const uint32_t cell = g_array_index(panel.cells, uint32_t, i);
            values[varied_place(study, cell, y) * varied_count(study, x) +
                   varied_place(study, cell, x)] = estimate(study, field, cell).value;
        }
        page_figure(on, heat_map_draw(&map, panel.name->str, panel.title->str),
                    field_is(field, "sync_time")
                        ? "Means over the runs that synchronized. A cross marks a cell in which "
                          "none did."
                        : "Over all runs. A cross marks a cell with no data.");
    }
    g_ptr_array_unref(map.x.categories);
    g_ptr_array_unref(map.y.categories);
}
