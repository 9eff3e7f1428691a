#include "present/study/figures.h"

#include "base/error.h"
#include "present/plot/heat_map.h"

#include <math.h>

enum { MOST_PANELS = 16, MOST_SWEEP_PANELS = 8, MOST_TIME_POINTS = 500, MOST_HEAT_CELLS = 10000 };

/* What all the figures of one kind share. */
typedef struct {
    page *on;
    const study_view *study;
    const char *name;
    uint32_t x;
    uint32_t y; /* the axis of the series, or of a heat map's rows */
    GPtrArray *panels;
    GString *thinned;
} figure_set;

static figure_set figure_set_of(page *on, const study_view *study, const char *name, uint32_t x,
                                uint32_t y, uint32_t most_panels)
{
    const figure_set self = {on,
                             study,
                             name,
                             x,
                             y,
                             cell_groups(study->store, axis_bit(x) | axis_bit(y)),
                             g_string_new(NULL)};
    layout_thin_panels(self.panels, most_panels, self.thinned);
    return self;
}

static void figure_set_clear(figure_set *self)
{
    g_ptr_array_unref(self->panels);
    g_string_free(self->thinned, TRUE);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(figure_set, figure_set_clear)

static const GArray *cells_of(const figure_set *self, guint index)
{
    return ((const cell_group *)self->panels->pdata[index])->cells;
}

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

/* The files and the title of a panel's figure. Asking for them sets the page's setting too. */
typedef struct {
    char *name;
    char *title;
} panel_names;

static void clear_names(panel_names *self)
{
    g_free(self->name);
    g_free(self->title);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(panel_names, clear_names)

static panel_names begin_panel(const figure_set *self, guint index, const char *title)
{
    const cell_group *shown = self->panels->pdata[index];
    page_set_cells(self->on, self->study->store, shown->cells);
    char *name = self->panels->len > 1 ? g_strdup_printf("%s-%u", self->name, index + 1)
                                       : g_strdup(self->name);
    return (panel_names){g_strdelimit(name, "_", '-'),
                         g_strconcat(title, *shown->label != '\0' ? ", " : "", shown->label, NULL)};
}

/* Keeps the point with the greatest mean of each few. */
static void add_band(series *to, const pco_series *errors, double factor, GString *thinned)
{
    const uint32_t step = errors->count / (MOST_TIME_POINTS + 1) + 1;
    for (uint32_t first = 0; first < errors->count; first += step) {
        uint32_t peak = first;
        for (uint32_t i = first; i < MIN(first + step, errors->count); i++) {
            peak = errors->mean[i] > errors->mean[peak] ? i : peak;
        }
        const double mean = errors->mean[peak] * factor;
        const double deviation = errors->deviation[peak] * factor;
        series_put_range(to, errors->time[peak], mean,
                         isnan(deviation) ? deviation : fmax(mean - deviation, 0),
                         mean + deviation);
    }
    if (step > 1 && strstr(thinned->str, "samples") == NULL) {
        g_string_append(thinned, "Of every few samples the largest is drawn. ");
    }
}

static pco_status add_error_panel(const figure_set *self, guint index, axis_kind kind,
                                  chart_layout layout, pco_error *error)
{
    pco_store *store = self->study->store;
    const bool in_seconds = self->study->in_seconds;
    g_autoptr(chart) plot =
        chart_new(AXIS_TIGHT, TIME_LABEL, kind,
                  in_seconds ? "Synchronization error" : "Synchronization error (rad)");
    g_autoptr(GString) thinned = g_string_new(self->thinned->str);
    const GArray *cells = cells_of(self, index);
    /* Bands would hide each other, and on a log scale one that reaches 0 would cover the figure. */
    const bool has_bands = kind != AXIS_LOG && (cells->len == 1 || layout == CHART_STRIPS);
    g_autofree series **lines =
        layout_add_series(store, self->panels->pdata[index], self->y,
                          has_bands ? SERIES_LINE : SERIES_MARKED, plot, thinned);
    plot->layout = layout;
    plot->y.in_seconds = in_seconds;
    axis_include(&plot->y, kind != AXIS_LOG ? 0 : (double)NAN);
    for (guint i = 0; i < cells->len; i++) {
        const uint32_t cell = g_array_index(cells, uint32_t, i);
        series *line = lines[layout_place(store, cell, self->y)];
        const user_units units = {pco_store_cell(store, cell)->period_seconds, in_seconds};
        if (line != NULL) {
            const pco_series *errors = NULL;
            TRY(pco_store_error_over_time(store, cell, &errors, error));
            add_band(line, errors, units_error(units, 1), thinned);
        }
    }
    g_autofree char *caption =
        g_strconcat("The largest distance between two legitimate phases, as a mean over the runs.",
                    has_bands ? " A band is one standard deviation either way." : "", NULL);
    g_auto(panel_names) names = begin_panel(
        self, index, kind == AXIS_LOG ? "Error over time, log scale" : "Error over time");
    page_figure(self->on, chart_finish(g_steal_pointer(&plot), names.name, names.title), caption,
                thinned->str);
    return PCO_OK;
}

pco_status add_error_over_time(page *on, const study_view *study, axis_kind kind,
                               chart_layout layout, const char *name, pco_error *error)
{
    g_auto(figure_set) self = figure_set_of(on, study, name, NO_AXIS,
                                            layout_series_axis(study->store, NO_AXIS), MOST_PANELS);
    for (guint i = 0; i < self.panels->len; i++) {
        TRY(add_error_panel(&self, i, kind, layout, error));
    }
    return PCO_OK;
}

static pco_status estimate(const study_view *study, const pco_field *field, uint32_t cell,
                           pco_estimate *found, pco_error *error)
{
    if (field == NULL) {
        *found = estimate_times(pco_store_cell(study->store, cell)->synchronized_share, 100);
        return PCO_OK;
    }
    const pco_statistics *statistics = NULL;
    TRY(measure_statistics(study, field, cell, &statistics, error));
    *found = estimate_times(statistics->mean, measure_factor(study, field, cell));
    /* The end of an interval can be negative where no value is. */
    found->low = statistics->min >= 0 && found->low < 0 ? 0 : found->low;
    return PCO_OK;
}

static const char *title_of(const pco_field *field)
{
    return field != NULL ? field->title : "Runs that synchronized";
}

static void set_up_axis(const study_view *study, const pco_field *field, axis *values)
{
    axis_init(values, AXIS_LINEAR,
              field != NULL ? measure_label(study, field).text : "Synchronized (% of runs)");
    values->in_seconds = field != NULL && measure_in_seconds(study, field);
    if (field == NULL) {
        axis_include(values, 0);
        axis_include(values, 100);
    }
}

static bool is_named(const pco_field *field, const char *name)
{
    return field != NULL && strcmp(field->name, name) == 0;
}

/* Such values lie near 1, so an axis from 0 would hide their differences. */
static bool is_ratio(const pco_field *field)
{
    return field != NULL && g_str_has_suffix(field->name, "_ratio");
}

static const char *sweep_caption(const pco_field *field)
{
    if (is_named(field, "sync_time")) {
        return "Means with 95% intervals, over the runs that synchronized only. A cell in which "
               "none did has no point.";
    }
    return field == NULL ? "With Wilson's 95% intervals." : "Means with 95% intervals.";
}

static pco_status add_sweep_panel(const figure_set *self, guint index, const pco_field *field,
                                  bool is_prominent, pco_error *error)
{
    pco_store *store = self->study->store;
    g_autoptr(chart) plot = chart_new(AXIS_LINEAR, NULL, AXIS_LINEAR, NULL);
    g_autoptr(GString) thinned = g_string_new(self->thinned->str);
    axis_clear(&plot->x);
    axis_clear(&plot->y);
    set_up_axis(self->study, field, &plot->y);
    g_autofree double *positions = layout_measure_axis(store, self->x, &plot->x, thinned);
    plot->layout = plot->x.kind == AXIS_CATEGORIES ? CHART_ROWS : CHART_PLAIN;
    plot->is_wide = is_prominent && self->panels->len == 1;
    plot->if_missing = is_named(field, "sync_time") ? "never" : plot->if_missing;
    /* With only rules varied, each point still gets its rule's colour, and needs no key. */
    const uint32_t along =
        self->x == layout_rule_axis(store) && self->y == NO_AXIS ? self->x : self->y;
    g_autofree series **marks = layout_add_series(store, self->panels->pdata[index], along,
                                                  SERIES_INTERVALS, plot, thinned);
    bool is_zero = true;
    for (guint i = 0; i < cells_of(self, index)->len; i++) {
        const uint32_t cell = g_array_index(cells_of(self, index), uint32_t, i);
        series *mine = marks[layout_place(store, cell, along)];
        const double x = positions[layout_place(store, cell, self->x)];
        pco_estimate found;
        if (mine != NULL && !isnan(x)) {
            TRY(estimate(self->study, field, cell, &found, error));
            series_put_range(mine, x, found.value, found.low, found.high);
            mine->key = along == self->x ? NULL : mine->key;
            is_zero = is_zero && !(fabs(found.value) > 0);
        }
    }
    if (is_ratio(field)) {
        axis_include(&plot->y, 1);
    } else if (field != NULL) {
        chart_choose_scale(plot);
    }
    if (!is_zero) {
        g_auto(panel_names) names = begin_panel(self, index, title_of(field));
        page_figure(self->on, chart_finish(g_steal_pointer(&plot), names.name, names.title),
                    sweep_caption(field), thinned->str);
    }
    return PCO_OK;
}

static pco_status add_sweep_along(page *on, const study_view *study, const pco_field *field,
                                  const char *name, uint32_t x, bool is_prominent, pco_error *error)
{
    g_auto(figure_set) self =
        figure_set_of(on, study, name, x, layout_series_axis(study->store, x), MOST_SWEEP_PANELS);
    for (guint i = 0; x != NO_AXIS && i < self.panels->len; i++) {
        TRY(add_sweep_panel(&self, i, field, is_prominent, error));
    }
    return PCO_OK;
}

pco_status add_sweep(page *on, const study_view *study, const pco_field *field, const char *name,
                     pco_error *error)
{
    return add_sweep_along(on, study, field, name, layout_best_axis(study->store, NO_AXIS), false,
                           error);
}

pco_status add_main_sweep(page *on, const study_view *study, const pco_field *field,
                          pco_error *error)
{
    return add_sweep_along(on, study, field, field->name, layout_best_axis(study->store, NO_AXIS),
                           true, error);
}

pco_status add_rule_rows(page *on, const study_view *study, const pco_field *field,
                         const char *name, pco_error *error)
{
    return add_sweep_along(on, study, field, name, layout_rule_axis(study->store), false, error);
}

static size_t map_size(const pco_store *store, uint32_t x, uint32_t y)
{
    return (size_t)layout_value_count(store, x) * layout_value_count(store, y);
}

bool study_has_heat_maps(const study_view *study)
{
    const uint32_t x = layout_best_axis(study->store, NO_AXIS);
    const uint32_t y = layout_best_axis(study->store, x);
    return layout_is_numeric(study->store, x) && layout_is_numeric(study->store, y) &&
           map_size(study->store, x, y) <= MOST_HEAT_CELLS;
}

static pco_status fill_map(const figure_set *self, guint index, const pco_field *field,
                           double *values, pco_error *error)
{
    pco_store *store = self->study->store;
    for (size_t i = 0; i < map_size(store, self->x, self->y); i++) {
        values[i] = (double)NAN;
    }
    for (guint i = 0; i < cells_of(self, index)->len; i++) {
        const uint32_t cell = g_array_index(cells_of(self, index), uint32_t, i);
        pco_estimate found;
        TRY(estimate(self->study, field, cell, &found, error));
        values[layout_place(store, cell, self->y) * layout_value_count(store, self->x) +
               layout_place(store, cell, self->x)] = found.value;
    }
    return PCO_OK;
}

/* The panels share a scale of colours, so that they can be compared. */
pco_status add_heat_maps(page *on, const study_view *study, const pco_field *field,
                         const char *name, pco_error *error)
{
    const uint32_t x = layout_best_axis(study->store, NO_AXIS);
    const uint32_t y = layout_best_axis(study->store, x);
    g_auto(figure_set) self = figure_set_of(on, study, name, x, y, MOST_PANELS);
    const size_t size = map_size(study->store, x, y);
    g_autofree double *values = g_new0(double, size *self.panels->len);
    for (guint i = 0; i < self.panels->len; i++) {
        TRY(fill_map(&self, i, field, &values[i * size], error));
    }
    heat_map map = {.digits = is_ratio(field) ? 6 : 3};
    layout_name_axis(study->store, x, &map.x);
    layout_name_axis(study->store, y, &map.y);
    set_up_axis(study, field, &map.shade);
    for (size_t i = 0; i < size * self.panels->len; i++) {
        axis_include(&map.shade, values[i]);
    }
    for (guint i = 0; i < self.panels->len; i++) {
        g_auto(panel_names) names = begin_panel(&self, i, title_of(field));
        map.values = &values[i * size];
        page_figure(on, heat_map_draw(&map, names.name, names.title),
                    is_named(field, "sync_time")
                        ? "Means over the runs that synchronized. A cross marks a cell in which "
                          "none did."
                        : "Over all runs. A cross marks a cell with no data.",
                    self.thinned->str);
    }
    axis_clear(&map.x);
    axis_clear(&map.y);
    axis_clear(&map.shade);
    return PCO_OK;
}
