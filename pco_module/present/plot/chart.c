#include "present/plot/chart.h"

#include <math.h>

static void free_series(gpointer data)
{
    series *self = data;
    g_free(self->name);
    g_array_unref(self->points);
    g_free(self);
}

chart *chart_new(axis_kind x_kind, const char *x_label, axis_kind y_kind, const char *y_label)
{
    chart *self = g_new0(chart, 1);
    axis_init(&self->x, x_kind, x_label);
    axis_init(&self->y, y_kind, y_label);
    self->series = g_ptr_array_new_with_free_func(free_series);
    self->data_height = 220;
    self->if_empty = "No data";
    return self;
}

void chart_free(chart *self)
{
    axis_clear(&self->x);
    axis_clear(&self->y);
    g_ptr_array_unref(self->series);
    g_free(self);
}

series *chart_add(chart *self, series_kind kind, const char *name, pen style)
{
    series *added = g_new(series, 1);
    char *copy = g_strdup(name);
    *added = (series){kind, copy, style, copy, g_array_new(FALSE, FALSE, sizeof(point))};
    g_ptr_array_add(self->series, added);
    return added;
}

void chart_add_level(chart *self, const char *name, double y)
{
    series *level = chart_add(self, SERIES_LINE, name, PEN_REFERENCE);
    series_put(level, self->x.least, y);
    series_put(level, self->x.greatest, y);
}

static bool is_shown(const series *of, const point *at)
{
    return isfinite(at->y) || of->kind == SERIES_INSTANTS;
}

static bool has_data(const series *of)
{
    for (guint i = 0; i < of->points->len; i++) {
        if (is_shown(of, &g_array_index(of->points, point, i))) {
            return true;
        }
    }
    return false;
}

static void fit_axes(chart *self)
{
    for (guint s = 0; s < self->series->len; s++) {
        const series *each = self->series->pdata[s];
        for (guint i = 0; i < each->points->len; i++) {
            const point *at = &g_array_index(each->points, point, i);
            axis_include(&self->x, at->x);
            axis_include(&self->y, at->y);
            axis_include(&self->y, at->high);
            /* On a log scale a range that nears 0 would take all the room. */
            axis_include(&self->y, self->y.kind == AXIS_LOG ? (double)NAN : at->low);
        }
    }
}

static double draw_legend(const chart *self, double width, GString *svg)
{
    g_autofree legend_key *keys = g_new(legend_key, self->series->len + 1);
    size_t count = 0;
    for (guint s = 0; s < self->series->len; s++) {
        const series *each = self->series->pdata[s];
        if (each->key != NULL && has_data(each)) {
            keys[count++] = series_key(each);
        }
    }
    return svg_legend(svg, keys, count, SVG_LINE_HEIGHT, width);
}

static void draw_data(const chart *self, const frame *within, GString *svg)
{
    const guint count = self->series->len;
    const double slot = 2 * (scale_place(&within->x, 0) - within->x.from);
    const double gap = self->parts_series ? fmin(0.7 * slot / MAX(count, 1), 14) : 0;
    bool is_empty = true;
    for (guint s = 0; s < count; s++) {
        series_draw_band(self->series->pdata[s], within, svg);
        is_empty = is_empty && !has_data(self->series->pdata[s]);
    }
    for (guint s = 0; s < count; s++) {
        const stagger apart = {gap * (s - (count - 1) / 2.0), (s + 0.5) / count};
        series_draw(self->series->pdata[s], within, apart, svg);
    }
    if (is_empty) {
        svg_text(svg, (within->x.from + within->x.to) / 2, (within->y.from + within->y.to) / 2 - 10,
                 "middle", self->if_empty);
    }
}

static void draw(const chart *self, const char *title, double width, GString *svg)
{
    g_autoptr(GString) legend = g_string_new(NULL);
    frame within;
    frame_init(&within, &self->x, &self->y, width, draw_legend(self, width, legend) + 10,
               self->data_height);
    svg_open(svg, width, within.height, title);
    g_string_append(svg, legend->str);
    frame_draw(&within, svg);
    draw_data(self, &within, svg);
    svg_close(svg);
}

static void append_value(GString *csv, const axis *along, double value)
{
    g_string_append_c(csv, ',');
    if (along->kind == AXIS_CATEGORIES && isfinite(value)) {
        csv_text(csv, along->categories->pdata[(guint)value]);
    } else {
        csv_number(csv, value);
    }
}

static void tabulate(const chart *self, GString *csv)
{
    g_string_append(csv, "series,");
    csv_text(csv, self->x.label);
    g_string_append_c(csv, ',');
    csv_text(csv, self->y.label);
    g_string_append(csv, ",low,high\n");
    for (guint s = 0; s < self->series->len; s++) {
        const series *each = self->series->pdata[s];
        g_autoptr(GString) name = g_string_new(NULL);
        csv_text(name, each->name);
        for (guint i = 0; i < each->points->len; i++) {
            const point *at = &g_array_index(each->points, point, i);
            if (is_shown(each, at)) {
                g_string_append(csv, name->str);
                append_value(csv, &self->x, at->x);
                append_value(csv, &self->y, at->y);
                append_value(csv, &self->y, at->low);
                append_value(csv, &self->y, at->high);
                g_string_append_c(csv, '\n');
            }
        }
    }
}

figure *chart_finish(chart *self, const char *name, const char *title)
{
    figure *drawn = figure_new(name, title);
    fit_axes(self);
    draw(self, title, self->is_wide ? SVG_WIDE : SVG_NARROW, drawn->svg);
    if (self->is_wide) {
        draw(self, title, SVG_NARROW, drawn->narrow_svg);
    }
    tabulate(self, drawn->csv);
    chart_free(self);
    return drawn;
}
