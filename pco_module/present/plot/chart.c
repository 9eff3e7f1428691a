#include "present/plot/chart.h"

#include <math.h>

enum {
    DATA_HEIGHT = 220,
    LOG_SPAN = 30,
    MARKERS_A_LINE = 6,
    SERIES_PITCH = 9, /* within a row */
    SHADE_KEY_HEIGHT = 48,
    SHADE_KEY_STEPS = 64,
    STRIP_HEIGHT = 62,
    STRIP_GAP = 26
};

void series_put_range(series *self, double x, pco_estimate y)
{
    const chart_point next = {x, y.value, y.low, y.high};
    g_array_append_val(self->points, next);
}

void series_put(series *self, double x, double y)
{
    series_put_range(self, x, (pco_estimate){y, (double)NAN, (double)NAN});
}

static legend_key series_key(const series *self)
{
    static const uint32_t PARTS[] = {
        [SERIES_LINE] = KEY_LINE,    [SERIES_MARKED] = KEY_LINE | KEY_MARKER,
        [SERIES_LEVEL] = KEY_LINE,   [SERIES_TRACE] = KEY_LINE,
        [SERIES_MARKS] = KEY_MARKER, [SERIES_INTERVALS] = KEY_LINE | KEY_MARKER,
        [SERIES_BARS] = KEY_BOX,     [SERIES_INSTANTS] = KEY_MARKER};
    return (legend_key){self->key, self->pen, PARTS[self->kind]};
}

/* The first point at `x`, or NULL. */
static const chart_point *series_find(const series *self, double x)
{
    for (guint i = 0; i < self->points->len; i++) {
        if (g_array_index(self->points, chart_point, i).x == x) {
            return &g_array_index(self->points, chart_point, i);
        }
    }
    return NULL;
}

/* The point in pixels; NaN stays NaN. */
static chart_point placed(const series *self, const frame *within, guint index)
{
    chart_point at = g_array_index(self->points, chart_point, index);
    double *const heights[] = {&at.y, &at.low, &at.high};
    for (size_t i = 0; i < G_N_ELEMENTS(heights); i++) {
        *heights[i] = isfinite(*heights[i]) ? scale_place(&within->y, *heights[i]) : (double)NAN;
    }
    at.x = scale_place(&within->x, at.x);
    return at;
}

static bool has_range(chart_point at)
{
    return !isnan(at.low) && !isnan(at.high);
}

/* Bands go under every line, so they are drawn apart. */
static void series_draw_band(const series *self, const frame *within, GString *svg)
{
    g_autoptr(GString) path = g_string_new(NULL);
    guint first = 0;
    while (self->kind == SERIES_LINE && first < self->points->len) {
        guint end = first;
        for (; end < self->points->len && has_range(placed(self, within, end)); end++) {
            const chart_point at = placed(self, within, end);
            path_to(path, end == first ? 'M' : 'L', at.x, at.high);
        }
        for (guint i = end; i > first; i--) {
            const chart_point at = placed(self, within, i - 1);
            path_to(path, 'L', at.x, at.low);
        }
        first = end + 1;
    }
    svg_fill(svg, path, self->pen.colour, 0.18);
}

static void draw_series_line(const series *self, const frame *within, double width, GString *svg)
{
    g_autoptr(GString) path = g_string_new(NULL);
    char command = 'M';
    for (guint i = 0; i < self->points->len; i++) {
        const chart_point at = placed(self, within, i);
        const bool is_level = command == 'L' && i + 1 < self->points->len &&
                              placed(self, within, i - 1).y == at.y &&
                              placed(self, within, i + 1).y == at.y;
        if (isnan(at.y)) {
            command = 'M';
        } else if (!is_level) {
            path_to(path, command, at.x, at.y);
            command = 'L';
        }
    }
    svg_stroke(svg, path, self->pen, width);
}

static void draw_marks(const series *self, const frame *within, GString *svg)
{
    g_autoptr(GString) path = g_string_new(NULL);
    chart_point last = {.x = -1};
    for (guint i = 0; i < self->points->len; i++) {
        chart_point at = placed(self, within, i);
        at.y = self->kind == SERIES_INSTANTS ? within->y.to - 7 : at.y;
        if (!isnan(at.y) && hypot(at.x - last.x, at.y - last.y) >= 0.5) {
            path_marker(path, self->pen.marker, at.x, at.y);
            last = at;
        }
    }
    svg_markers(svg, path, self->pen);
}

static void draw_error_bars(const series *self, const frame *within, GString *svg)
{
    g_autoptr(GString) path = g_string_new(NULL);
    for (guint i = 0; i < self->points->len; i++) {
        const chart_point at = placed(self, within, i);
        if (has_range(at)) {
            path_to(path, 'M', at.x - 3, at.low);
            g_string_append_printf(path, "h6m-3 0V%sm-3 0h6", px(at.high).text);
        }
    }
    svg_stroke(svg, path, (pen){self->pen.colour, "none", self->pen.marker}, 1.2);
}

static void draw_bars(const series *self, const frame *within, GString *svg)
{
    g_autoptr(GString) path = g_string_new(NULL);
    const double half = fmin((scale_place(&within->x, 0) - within->x.from) * 0.8, 24);
    for (guint i = 0; i < self->points->len; i++) {
        const chart_point at = placed(self, within, i);
        if (has_range(at) && at.low != at.high) {
            path_box(path, at.x - half, at.high, at.x + half, at.low);
        }
    }
    svg_fill(svg, path, self->pen.colour, 1);
}

/* Spreads a few markers along a line, which tell it from the others in grey. */
static void draw_few_marks(const series *self, const frame *within, double turn, GString *svg)
{
    series few = *self;
    few.points = g_array_new(FALSE, FALSE, sizeof(chart_point));
    for (int i = 0; i < MARKERS_A_LINE && self->points->len > 0; i++) {
        const guint index = (guint)((i + turn) / MARKERS_A_LINE * self->points->len);
        g_array_append_val(few.points, g_array_index(self->points, chart_point, index));
    }
    draw_marks(&few, within, svg);
    g_array_unref(few.points);
}

/* `turn`, in (0, 1), shifts its markers so that they do not cover those of other series. */
static void series_draw(const series *self, const frame *within, double turn, GString *svg)
{
    switch (self->kind) {
    case SERIES_LINE:
    case SERIES_LEVEL:
    case SERIES_TRACE:
        draw_series_line(self, within, self->kind == SERIES_TRACE ? 0.8 : 1.6, svg);
        break;
    case SERIES_MARKED:
        draw_series_line(self, within, 1.3, svg);
        draw_few_marks(self, within, turn, svg);
        break;
    case SERIES_MARKS:
    case SERIES_INSTANTS:
        draw_marks(self, within, svg);
        break;
    case SERIES_INTERVALS:
        draw_series_line(self, within, 1.2, svg);
        draw_error_bars(self, within, svg);
        draw_marks(self, within, svg);
        break;
    case SERIES_BARS:
        draw_bars(self, within, svg);
        break;
    }
}

/* One point with its interval, at the height `y`, on an axis that runs sideways. */
static void series_draw_sideways(const series *self, const chart_point *at, const scale *along,
                                 double y, GString *svg)
{
    g_autoptr(GString) path = g_string_new(NULL);
    if (isfinite(at->low) && isfinite(at->high)) {
        const double low = scale_place(along, at->low);
        const double high = scale_place(along, at->high);
        path_line(path, low, y, high, y);
        path_line(path, high, y - 3, high, y + 3);
        if (!along->is_log || low > along->from) { /* else it goes on past the axis */
            path_line(path, low, y - 3, low, y + 3);
        }
        svg_stroke(svg, path, (pen){self->pen.colour, "none", self->pen.marker}, 1.2);
    }
    if (isfinite(at->y)) {
        path_marker(path, self->pen.marker, scale_place(along, at->y), y);
        svg_markers(svg, path, self->pen);
    }
}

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
    self->x = axis_of(x_kind, x_label);
    self->y = axis_of(y_kind, y_label);
    self->series = g_ptr_array_new_with_free_func(free_series);
    self->data_height = DATA_HEIGHT;
    self->if_missing = "no value";
    return self;
}

chart *chart_new_ranking(const char *label, bool in_seconds)
{
    chart *self = chart_new(AXIS_CATEGORIES, "entry", AXIS_LINEAR, label);
    self->layout = CHART_ROWS;
    self->is_wide = true;
    self->y.in_seconds = in_seconds;
    return self;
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
            if (each->kind != SERIES_MARKED) {
                axis_include(y, at->high);
                /* On a log scale a range that nears 0 would take all the room. */
                axis_include(y, y->kind == AXIS_LOG ? (double)NAN : at->low);
            }
        }
    }
}

void chart_choose_scale(chart *self)
{
    axis values = axis_of(AXIS_LOG, NULL);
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

/* The column is named as the axis is, with its unit. */
static void axis_add_column(const axis *self, tabular *data)
{
    g_autofree char *key = g_strconcat(self->label, self->in_seconds ? " (s)" : "", NULL);
    tabular_column(data, key, NULL, COLUMN_RIGHT);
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
    g_clear_pointer(&self->x.categories, g_ptr_array_unref);
    g_clear_pointer(&self->y.categories, g_ptr_array_unref);
    g_ptr_array_unref(self->series);
    g_free(self);
    return drawn;
}

static double share_of(const scale *shades, double value)
{
    return (scale_place(shades, value) - shades->from) / (shades->to - shades->from);
}

static void draw_shade_key(const heat_map *map, const scale *shades, double width, GString *svg)
{
    g_autoptr(GString) path = g_string_new(NULL);
    const double step = (shades->to - shades->from) / SHADE_KEY_STEPS;
    for (int i = 0; i < SHADE_KEY_STEPS; i++) {
        path_box(path, shades->from + i * step, 20, fmin(shades->from + (i + 2) * step, shades->to),
                 30);
        svg_fill(svg, path, pen_shade((i + 0.5) / SHADE_KEY_STEPS).text, 1);
    }
    svg_text(svg, width / 2, 9, "middle", map->shade.label);
    for (size_t i = 0; i < shades->tick_count; i++) {
        const double x = scale_place(shades, shades->ticks[i].value);
        path_line(path, x, 30, x, 34);
        svg_text(svg, x, 42, "middle", shades->ticks[i].label);
    }
    svg_stroke(svg, path, PEN_PLAIN, 1);
}

static void draw_cell(const heat_map *map, const frame *within, const scale *shades, guint column,
                      guint row, GString *svg)
{
    const double value = map->values[row * map->x.categories->len + column];
    const double left = scale_place(&within->x, column - 0.5) + 0.3;
    const double right = scale_place(&within->x, column + 0.5) - 0.3;
    const double top = scale_place(&within->y, row + 0.5) + 0.3;
    const double bottom = scale_place(&within->y, row - 0.5) - 0.3;
    const double x = (left + right) / 2;
    const double y = (top + bottom) / 2;
    g_autoptr(GString) path = g_string_new(NULL);
    path_box(path, left, top, right, bottom);
    if (!isfinite(value)) {
        svg_fill(svg, path, "#f2f2f2", 1);
        path_marker(path, MARKER_CROSS, x, y);
        svg_markers(svg, path, (pen){FAINT_INK, "none", MARKER_CROSS});
        return;
    }
    const double share = share_of(shades, value);
    svg_fill(svg, path, pen_shade(share).text, 1);
    const phrase text = map->shade.in_seconds
                            ? text_seconds(value)
                            : text_phrase("%s", text_digits(value, map->digits).text);
    if (right - left >= svg_text_width(text.text) && bottom - top > SVG_FONT) {
        markup(svg, "<g fill=\"%s\" font-size=\"%d\">", share > 0.56 ? "#ffffff" : INK,
               SVG_SMALL_FONT);
        svg_text(svg, x, y, "middle", text.text);
        g_string_append(svg, "</g>");
    }
}

static double paint_heat_map(void *source, double width, GString *svg)
{
    const heat_map *map = source;
    frame within;
    scale shades;
    frame_init(&within, &map->x, &map->y, width, SHADE_KEY_HEIGHT, DATA_HEIGHT);
    scale_init(&shades, &map->shade, within.x.from, width - 32, 72);
    draw_shade_key(map, &shades, width, svg);
    frame_draw(&within, svg);
    for (guint row = 0; row < map->y.categories->len; row++) {
        for (guint column = 0; column < map->x.categories->len; column++) {
            draw_cell(map, &within, &shades, column, row, svg);
        }
    }
    return within.height;
}

figure *heat_map_draw(heat_map *map, const char *name, const char *title)
{
    const guint columns = map->x.categories->len;
    const guint count = columns * map->y.categories->len;
    bool is_empty = true;
    for (guint i = 0; i < count; i++) {
        is_empty = is_empty && !isfinite(map->values[i]);
    }
    if (is_empty) {
        return NULL;
    }
    figure *drawn = figure_new(name, title, paint_heat_map, map);
    axis_add_column(&map->x, drawn->data);
    axis_add_column(&map->y, drawn->data);
    axis_add_column(&map->shade, drawn->data);
    for (guint i = 0; i < count; i++) {
        tabular_text(drawn->data, "%s", (char *)map->x.categories->pdata[i % columns]);
        tabular_text(drawn->data, "%s", (char *)map->y.categories->pdata[i / columns]);
        tabular_real(drawn->data, map->values[i], NULL);
    }
    return drawn;
}
