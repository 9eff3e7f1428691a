/* The figures of a study. */
#include "base/error.h"
#include "present/plot/heat_map.h"
#include "present/study/parts.h"

#include <math.h>

enum { MOST_PANELS = 16, MOST_SWEEP_PANELS = 8, MOST_TIME_POINTS = 500, MOST_HEAT_CELLS = 10000 };

typedef struct {
    const char *name; /* NULL for the measure's own */
    const char *title;
    const char *label;
    pco_measure measure;
    bool is_share;  /* of the runs that synchronized, in place of a measure */
    bool is_mapped; /* on heat maps too */
    bool is_rare;   /* left out when it is 0 everywhere */
} quantity;

static const quantity QUANTITIES[] = {
    {"synchronized", "Runs that synchronized", "Synchronized (% of runs)", .is_share = true,
     .is_mapped = true},
    {NULL, "Time to synchronize", "Time to synchronize (periods)", PCO_MEASURE_SYNC_TIME,
     .is_mapped = true},
    {NULL, "Mean error", "Mean error (rad)", PCO_MEASURE_MEAN_ERROR, .is_mapped = true},
    {NULL, "Firing interval", "Mean firing interval (periods)", PCO_MEASURE_PERIOD_RATIO,
     .is_mapped = true},
    {NULL, "Peak arc in the last periods", "Peak arc (rad)", .measure = PCO_MEASURE_PEAK_ARC},
    {NULL, "Final arc", "Final arc (rad)", .measure = PCO_MEASURE_ARC},
    {NULL, "Final error", "Final error (rad)", .measure = PCO_MEASURE_ERROR},
    {NULL, "Pulses sent", "Sent (pulses a run)", .measure = PCO_MEASURE_PULSES},
    {NULL, "Pulses heard", "Heard (pulses a run)", .measure = PCO_MEASURE_DELIVERIES},
    {NULL, "Attack pulses", "Sent by attackers (pulses a run)", PCO_MEASURE_ATTACK_PULSES,
     .is_rare = true},
    {NULL, "Alarms", "Alarms (per run)", PCO_MEASURE_ALARMS, .is_rare = true},
};

/* What all the figures of one section share. */
typedef struct {
    page *on;
    pco_store *store;
    uint32_t x;
    uint32_t y; /* the axis of the series, or of a heat map's rows */
    GPtrArray *panels;
    GString *thinned;
} section;

static section section_of(page *on, pco_store *store, uint32_t x, uint32_t y, uint32_t most_panels)
{
    const section self = {on, store, x, y, layout_panels(store, x, y), g_string_new(NULL)};
    layout_thin_panels(self.panels, most_panels, self.thinned);
    return self;
}

static void section_clear(section *self)
{
    g_ptr_array_unref(self->panels);
    g_string_free(self->thinned, TRUE);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(section, section_clear)

static uint32_t cell_of(const section *self, guint index, guint cell)
{
    return g_array_index(((const panel *)self->panels->pdata[index])->cells, uint32_t, cell);
}

static guint cell_count(const section *self, guint index)
{
    return ((const panel *)self->panels->pdata[index])->cells->len;
}

/* Keeps the point with the greatest mean of each few. */
static void add_band(series *to, const pco_series *errors, GString *thinned)
{
    const uint32_t step = errors->count / (MOST_TIME_POINTS + 1) + 1;
    for (uint32_t first = 0; first < errors->count; first += step) {
        uint32_t peak = first;
        for (uint32_t i = first; i < MIN(first + step, errors->count); i++) {
            peak = errors->mean[i] > errors->mean[peak] ? i : peak;
        }
        const double mean = errors->mean[peak];
        const double spread = errors->deviation[peak];
        series_put_range(to, errors->time[peak], mean,
                         isnan(spread) ? spread : fmax(mean - spread, 0), mean + spread);
    }
    if (step > 1 && strstr(thinned->str, "samples") == NULL) {
        g_string_append(thinned, "Of every few samples the largest is drawn. ");
    }
}

static pco_status add_error_panel(const section *self, guint index, axis_kind kind,
                                  const char *stem, pco_error *error)
{
    g_autoptr(chart) plot = chart_new(AXIS_TIGHT, TIME_LABEL, kind, "Synchronization error (rad)");
    g_autoptr(GString) thinned = g_string_new(self->thinned->str);
    /* On a log scale a band that reaches 0 would cover the figure. */
    const series_kind style = kind == AXIS_LOG ? SERIES_WHISKERS : SERIES_LINE;
    g_autofree series **lines =
        layout_add_series(self->store, self->panels->pdata[index], self->y, style, plot, thinned);
    plot->if_empty = "No run has finished";
    if (kind != AXIS_LOG) {
        axis_include(&plot->y, 0);
    }
    for (guint i = 0; i < cell_count(self, index); i++) {
        const uint32_t cell = cell_of(self, index, i);
        series *line = lines[layout_place(self->store, cell, self->y)];
        if (line != NULL) {
            const pco_series *errors = NULL;
            TRY(pco_store_error_over_time(self->store, cell, &errors, error));
            add_band(line, errors, thinned);
        }
    }
    g_autofree char *caption =
        g_strdup_printf("The largest distance between two legitimate phases. Lines are means over "
                        "the runs, and %s are one standard deviation either way.",
                        kind == AXIS_LOG ? "bars" : "bands");
    g_autofree char *scaled = g_strconcat(stem, kind == AXIS_LOG ? "-log" : "", NULL);
    g_autofree char *name = panel_name(self->panels, index, scaled);
    g_autofree char *title =
        panel_title(self->panels->pdata[index],
                    kind == AXIS_LOG ? "Error over time, log scale" : "Error over time");
    page_figure(self->on, chart_finish(g_steal_pointer(&plot), name, title), caption, thinned->str);
    return PCO_OK;
}

pco_status add_error_over_time(page *on, pco_store *store, uint32_t scales, const char *name,
                               pco_error *error)
{
    g_auto(section) self =
        section_of(on, store, NO_AXIS, layout_series_axis(store, NO_AXIS), MOST_PANELS);
    for (guint i = 0; i < self.panels->len; i++) {
        if ((scales & ON_LINEAR_SCALE) != 0) {
            TRY(add_error_panel(&self, i, AXIS_LINEAR, name, error));
        }
        if ((scales & ON_LOG_SCALE) != 0) {
            TRY(add_error_panel(&self, i, AXIS_LOG, name, error));
        }
    }
    return PCO_OK;
}

static pco_status estimate(pco_store *store, uint32_t cell, const quantity *of,
                           pco_estimate *result, pco_error *error)
{
    if (of->is_share) {
        const pco_estimate share = pco_store_cell(store, cell)->synchronized_share;
        *result = (pco_estimate){100 * share.value, 100 * share.low, 100 * share.high};
        return PCO_OK;
    }
    const pco_statistics *statistics = NULL;
    TRY(pco_store_statistics(store, cell, of->measure, &statistics, error));
    *result = statistics->mean;
    /* No measure is negative, though the end of an interval can be. */
    result->low = result->low < 0 ? 0 : result->low;
    return PCO_OK;
}

static const char *name_of(const quantity *of)
{
    return of->name != NULL ? of->name : pco_measure_name(of->measure);
}

static bool is_sync_time(const quantity *of)
{
    return !of->is_share && of->measure == PCO_MEASURE_SYNC_TIME;
}

static const char *sweep_caption(const quantity *of)
{
    if (is_sync_time(of)) {
        return "Means with 95% intervals, over the runs that synchronized only. A cell in which "
               "none did has no point.";
    }
    return of->is_share ? "With Wilson's 95% intervals." : "Means with 95% intervals.";
}

static pco_status add_sweep(const section *self, guint index, const quantity *of, pco_error *error)
{
    g_autoptr(chart) plot = chart_new(AXIS_LINEAR, NULL, AXIS_LINEAR, of->label);
    g_autoptr(GString) thinned = g_string_new(self->thinned->str);
    axis_clear(&plot->x);
    g_autofree double *positions = layout_measure_axis(self->store, self->x, &plot->x);
    /* With rules along x, each point still gets its rule's colour. */
    const uint32_t along = self->x == layout_rule_axis(self->store) ? self->x : self->y;
    g_autofree series **marks = layout_add_series(self->store, self->panels->pdata[index], along,
                                                  SERIES_INTERVALS, plot, thinned);
    plot->parts_series = plot->x.kind == AXIS_CATEGORIES && along != self->x;
    plot->if_empty = is_sync_time(of) ? "No run synchronized" : "No data";
    axis_include(&plot->y, !of->is_share && of->measure == PCO_MEASURE_PERIOD_RATIO ? 1 : 0);
    axis_include(&plot->y, of->is_share ? 100 : (double)NAN);
    bool is_zero = true;
    for (guint i = 0; i < cell_count(self, index); i++) {
        const uint32_t cell = cell_of(self, index, i);
        series *mine = marks[layout_place(self->store, cell, along)];
        pco_estimate found;
        if (mine != NULL) {
            TRY(estimate(self->store, cell, of, &found, error));
            series_put_range(mine, positions[layout_place(self->store, cell, self->x)], found.value,
                             found.low, found.high);
            is_zero = is_zero && !(found.value > 0);
        }
    }
    if (!(of->is_rare && is_zero)) {
        g_autofree char *name = panel_name(self->panels, index, name_of(of));
        g_autofree char *title = panel_title(self->panels->pdata[index], of->title);
        page_figure(self->on, chart_finish(g_steal_pointer(&plot), name, title), sweep_caption(of),
                    thinned->str);
    }
    return PCO_OK;
}

pco_status add_sweeps(page *on, pco_store *store, pco_error *error)
{
    const uint32_t x = layout_best_axis(store, NO_AXIS);
    if (x == NO_AXIS) {
        return PCO_OK;
    }
    g_auto(section) self =
        section_of(on, store, x, layout_series_axis(store, x), MOST_SWEEP_PANELS);
    g_autofree char *title = g_strconcat("Measures against ", pco_store_axis(store, x)->name, NULL);
    page_section(on, "measures", title);
    for (size_t q = 0; q < G_N_ELEMENTS(QUANTITIES); q++) {
        for (guint i = 0; i < self.panels->len; i++) {
            TRY(add_sweep(&self, i, &QUANTITIES[q], error));
        }
    }
    return PCO_OK;
}

static pco_status fill_map(const section *self, guint index, const quantity *of, double *values,
                           pco_error *error)
{
    const uint32_t columns = layout_value_count(self->store, self->x);
    for (uint32_t i = 0; i < columns * layout_value_count(self->store, self->y); i++) {
        values[i] = (double)NAN;
    }
    for (guint i = 0; i < cell_count(self, index); i++) {
        const uint32_t cell = cell_of(self, index, i);
        pco_estimate found;
        TRY(estimate(self->store, cell, of, &found, error));
        values[layout_place(self->store, cell, self->y) * columns +
               layout_place(self->store, cell, self->x)] = found.value;
    }
    return PCO_OK;
}

/* The panels of one quantity share a scale of colours, so that they can be compared. */
static pco_status add_maps_of(const section *self, const quantity *of, pco_error *error)
{
    const size_t size =
        (size_t)layout_value_count(self->store, self->x) * layout_value_count(self->store, self->y);
    g_autofree double *values = g_new0(double, size * self->panels->len);
    for (guint i = 0; i < self->panels->len; i++) {
        TRY(fill_map(self, i, of, &values[i * size], error));
    }
    heat_map map;
    layout_name_axis(self->store, self->x, &map.x);
    layout_name_axis(self->store, self->y, &map.y);
    axis_init(&map.shade, AXIS_LINEAR, of->label);
    for (size_t i = 0; i < size * self->panels->len; i++) {
        axis_include(&map.shade, values[i]);
    }
    if (of->is_share) {
        axis_include(&map.shade, 0);
        axis_include(&map.shade, 100);
    }
    for (guint i = 0; i < self->panels->len; i++) {
        g_autofree char *stem = g_strconcat("map-", name_of(of), NULL);
        g_autofree char *name = panel_name(self->panels, i, stem);
        g_autofree char *plain = panel_title(self->panels->pdata[i], of->title);
        const bool is_reconstructed =
            cell_is_reconstructed(self->store, cell_of(self, i, cell_count(self, i) - 1));
        g_autofree char *title =
            g_strconcat(plain, is_reconstructed ? " (reconstruction)" : "", NULL);
        map.values = &values[i * size];
        page_figure(self->on, heat_map_draw(&map, name, title),
                    is_sync_time(of)
                        ? "Means over the runs that synchronized. A cross marks a cell "
                          "in which none did."
                        : "Over all runs. A cross marks a cell with no data.",
                    self->thinned->str);
    }
    axis_clear(&map.x);
    axis_clear(&map.y);
    axis_clear(&map.shade);
    return PCO_OK;
}

pco_status add_heat_maps(page *on, pco_store *store, pco_error *error)
{
    const uint32_t x = layout_best_axis(store, NO_AXIS);
    const uint32_t y = layout_best_axis(store, x);
    if (!layout_is_numeric(store, x) || !layout_is_numeric(store, y)) {
        return PCO_OK;
    }
    page_section(on, "maps", "Heat maps");
    if ((uint64_t)layout_value_count(store, x) * layout_value_count(store, y) > MOST_HEAT_CELLS) {
        page_caveat(on, "A map of more than %s cells is not drawn.",
                    text_count(MOST_HEAT_CELLS).text);
        return PCO_OK;
    }
    g_auto(section) self = section_of(on, store, x, y, MOST_PANELS);
    for (size_t q = 0; q < G_N_ELEMENTS(QUANTITIES); q++) {
        if (QUANTITIES[q].is_mapped) {
            TRY(add_maps_of(&self, &QUANTITIES[q], error));
        }
    }
    return PCO_OK;
}
