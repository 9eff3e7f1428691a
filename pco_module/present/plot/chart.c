#include "present/plot/chart.h"

#include <math.h>

enum {
    LOG_SPAN = 30,
    SERIES_PITCH = 9, /* within a row */
    STRIP_HEIGHT = 62,
    STRIP_GAP = 26
};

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
    self->if_missing = "no value";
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
    *added = (series){kind, copy, style, copy, g_array_new(FALSE, FALSE, sizeof(chart_point))};
    g_ptr_array_add(self->series, added);
    return added;
}

void chart_add_level(chart *self, const char *name, double y)
{
    series *level = chart_add(self, SERIES_LEVEL, name, PEN_REFERENCE);
    series_put(level, self->x.least, y);
    series_put(level, self->x.greatest, y);
}

static bool is_shown(const series *of, const chart_point *at)
{
    return isfinite(at->y) || of->kind == SERIES_INSTANTS;
}

static bool has_data(const series *of)
{
    for (guint i = 0; i < of->points->len; i++) {
        if (is_shown(of, &g_array_index(of->points, chart_point, i))) {
            return true;
        }
    }
    return false;
}

static void fit_axes(const chart *self, axis *x, axis *y)
{
    for (guint s = 0; s < self->series->len; s++) {
        const series *each = self->series->pdata[s];
        for (guint i = 0; i < each->points->len; i++) {
            const chart_point *at = &g_array_index(each->points, chart_point, i);
            axis_include(x, at->x);
            axis_include(y, at->y);
            if (series_shows_ranges(each)) {
                axis_include(y, at->high);
                /* On a log scale a range that nears 0 would take all the room. */
                axis_include(y, y->kind == AXIS_LOG ? (double)NAN : at->low);
            }
        }
    }
}

void chart_choose_scale(chart *self)
{
    axis values = {.kind = AXIS_LOG, .least = (double)NAN, .greatest = (double)NAN};
    fit_axes(self, &self->x, &values);
    self->y.kind = values.greatest > LOG_SPAN * values.least ? AXIS_LOG : AXIS_LINEAR;
    axis_include(&self->y, self->y.kind == AXIS_LOG ? (double)NAN : 0);
}

static double draw_legend(const chart *self, double width, GString *svg)
{
    g_autofree legend_key *keys = g_new(legend_key, self->series->len + 1);
    size_t count = 0;
    for (guint s = 0; s < self->series->len; s++) {
        const series *each = self->series->pdata[s];
        if (each->key != NULL && has_data(each)) {
            keys[count] = series_key(each);
            keys[count++].parts &= self->layout == CHART_ROWS ? KEY_MARKER : UINT32_MAX;
        }
    }
    return svg_legend(svg, keys, count, width);
}

static double paint_plain(void *source, double width, GString *svg)
{
    const chart *self = source;
    frame within;
    frame_init(&within, &self->x, &self->y, width, draw_legend(self, width, svg) + 10,
               self->data_height);
    frame_draw(&within, svg);
    const guint count = self->series->len;
    for (guint s = 0; s < count; s++) {
        series_draw_band(self->series->pdata[s], &within, svg);
    }
    for (guint s = 0; s < count; s++) {
        series_draw(self->series->pdata[s], &within, (s + 0.5) / count, svg);
    }
    return within.height;
}

static double paint_strips(void *source, double width, GString *svg)
{
    const chart *self = source;
    const guint count = self->series->len;
    frame whole;
    frame_init(&whole, &self->x, &self->y, width, STRIP_GAP / 2.0,
               count * (STRIP_HEIGHT + STRIP_GAP) - STRIP_GAP);
    for (guint s = 0; s < count; s++) {
        frame strip = whole;
        const double top = whole.y.to + s * (STRIP_HEIGHT + STRIP_GAP);
        scale_init(&strip.y, &self->y, top + STRIP_HEIGHT, top, STRIP_HEIGHT / 3.0);
        frame_draw_y(&strip, svg);
        series own = *(series *)self->series->pdata[s];
        own.kind = own.kind == SERIES_MARKED ? SERIES_LEVEL : own.kind; /* a bare line */
        own.pen.dash = "none";
        series_draw_band(&own, &strip, svg);
        series_draw(&own, &strip, 0, svg);
        svg_text(svg, strip.x.to, top - 10, "end", own.name);
    }
    frame_draw_y_label(&whole, svg);
    frame_draw_x(&whole, svg);
    return whole.height;
}

/* Returns false if no series has a value there. */
static bool draw_row(const chart *self, const scale *along, guint row, double middle, GString *svg)
{
    g_autoptr(GPtrArray) present = g_ptr_array_new();
    for (guint s = 0; s < self->series->len; s++) {
        if (series_find(self->series->pdata[s], row) != NULL) {
            g_ptr_array_add(present, self->series->pdata[s]);
        }
    }
    bool has_value = false;
    for (guint s = 0; s < present->len; s++) {
        const chart_point *at = series_find(present->pdata[s], row);
        const double y = middle + SERIES_PITCH * (s - (present->len - 1) / 2.0);
        series_draw_sideways(present->pdata[s], at, along, y, svg);
        has_value = has_value || isfinite(at->y);
    }
    return has_value;
}

static double row_height(const chart *self, guint row, char **lines)
{
    guint marks = 0;
    for (guint s = 0; s < self->series->len; s++) {
        marks += series_find(self->series->pdata[s], row) != NULL ? 1 : 0;
    }
    return MAX(g_strv_length(lines) * SVG_LINE_HEIGHT, marks * SERIES_PITCH) + 8;
}

static double paint_rows(void *source, double width, GString *svg)
{
    const chart *self = source;
    const double top = draw_legend(self, width, svg) + 8;
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    double left = 0;
    double bottom = top;
    for (guint row = 0; row < self->x.categories->len; row++) {
        char **lines = svg_wrap(self->x.categories->pdata[row], 0.46 * width);
        g_ptr_array_add(names, lines);
        bottom += row_height(self, row, lines);
        for (; *lines != NULL; lines++) {
            left = fmax(left, svg_text_width(*lines));
        }
    }
    frame within = {0};
    frame_init_x(&within, &self->y, width, fmax(left, 16) + 14, bottom);
    g_autoptr(GString) path = g_string_new(NULL);
    g_autoptr(GString) marks = g_string_new(NULL);
    double y = top;
    for (guint row = 0; row < names->len; row++) {
        const double height = row_height(self, row, names->pdata[row]);
        if (row % 2 == 0) {
            path_box(path, 0, y, width, y + height);
        }
        svg_lines(marks, within.x.from - 10,
                  y + (height - g_strv_length(names->pdata[row]) * SVG_LINE_HEIGHT) / 2, "end",
                  names->pdata[row]);
        if (!draw_row(self, &within.x, row, y + height / 2, marks)) {
            markup(marks, "<g fill=\"" FAINT_INK "\" font-style=\"italic\">");
            svg_text(marks, within.x.from + 4, y + height / 2, "start", self->if_missing);
            g_string_append(marks, "</g>");
        }
        y += height;
    }
    svg_fill(svg, path, "#f6f6f4", 1);
    for (size_t i = 0; i < within.x.tick_count; i++) {
        const double x = scale_place(&within.x, within.x.ticks[i].value);
        path_line(path, x, top, x, bottom);
    }
    svg_stroke(svg, path, PEN_GRID, 1);
    frame_draw_x(&within, svg);
    g_string_append(svg, marks->str);
    return within.height;
}

static void add_value(tabular *data, const axis *along, double value)
{
    if (along->kind == AXIS_CATEGORIES && isfinite(value)) {
        tabular_text(data, "%s", (char *)along->categories->pdata[(guint)value]);
    } else {
        tabular_real(data, value, NULL);
    }
}

static void tabulate(const chart *self, tabular *data)
{
    tabular_column(data, "series", NULL, COLUMN_LEFT);
    axis_add_column(&self->x, data);
    axis_add_column(&self->y, data);
    tabular_column(data, "low", NULL, COLUMN_RIGHT);
    tabular_column(data, "high", NULL, COLUMN_RIGHT);
    for (guint s = 0; s < self->series->len; s++) {
        const series *each = self->series->pdata[s];
        for (guint i = 0; i < each->points->len; i++) {
            const chart_point *at = &g_array_index(each->points, chart_point, i);
            if (is_shown(each, at)) {
                tabular_text(data, "%s", each->name);
                add_value(data, &self->x, at->x);
                add_value(data, &self->y, at->y);
                add_value(data, &self->y, at->low);
                add_value(data, &self->y, at->high);
            }
        }
    }
}

figure *chart_finish(chart *self, const char *name, const char *title)
{
    static const figure_painter PAINTERS[] = {paint_plain, paint_rows, paint_strips};
    bool is_empty = true;
    for (guint s = 0; s < self->series->len; s++) {
        const series *each = self->series->pdata[s];
        is_empty = is_empty &&
                   (each->kind == SERIES_LEVEL || each->kind == SERIES_INSTANTS || !has_data(each));
    }
    figure *drawn = NULL;
    if (!is_empty) {
        fit_axes(self, &self->x, &self->y);
        drawn = figure_new(name, title, PAINTERS[self->layout], self);
        drawn->is_wide = self->is_wide;
        tabulate(self, drawn->data);
    }
    chart_free(self);
    return drawn;
}
