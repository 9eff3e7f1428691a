#include "present/plot/series.h"

#include <math.h>

enum { MARKERS_A_LINE = 6 };

void series_put_range(series *self, double x, double y, double low, double high)
{
    const chart_point next = {x, y, low, high};
    g_array_append_val(self->points, next);
}

void series_put(series *self, double x, double y)
{
    series_put_range(self, x, y, (double)NAN, (double)NAN);
}

legend_key series_key(const series *self)
{
    static const uint32_t PARTS[] = {
        [SERIES_LINE] = KEY_LINE,    [SERIES_MARKED] = KEY_LINE | KEY_MARKER,
        [SERIES_LEVEL] = KEY_LINE,   [SERIES_TRACE] = KEY_LINE,
        [SERIES_MARKS] = KEY_MARKER, [SERIES_INTERVALS] = KEY_LINE | KEY_MARKER,
        [SERIES_BARS] = KEY_BOX,     [SERIES_INSTANTS] = KEY_MARKER};
    return (legend_key){self->key, self->pen, PARTS[self->kind]};
}

const chart_point *series_find(const series *self, double x)
{
    for (guint i = 0; i < self->points->len; i++) {
        if (g_array_index(self->points, chart_point, i).x == x) {
            return &g_array_index(self->points, chart_point, i);
        }
    }
    return NULL;
}

bool series_shows_ranges(const series *self)
{
    return self->kind != SERIES_MARKED;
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

void series_draw_band(const series *self, const frame *within, GString *svg)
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

void series_draw(const series *self, const frame *within, double turn, GString *svg)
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

void series_draw_sideways(const series *self, const chart_point *at, const scale *along, double y,
                          GString *svg)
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
