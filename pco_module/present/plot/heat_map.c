#include "present/plot/chart.h"
#include "present/units.h"

#include <math.h>

enum { KEY_HEIGHT = 48, KEY_STEPS = 64, DATA_HEIGHT = 220 };

static double share_of(const scale *shades, double value)
{
    return (scale_place(shades, value) - shades->from) / (shades->to - shades->from);
}

static void draw_shade_key(const heat_map *map, const scale *shades, double width, GString *svg)
{
    g_autoptr(GString) path = g_string_new(NULL);
    const double step = (shades->to - shades->from) / KEY_STEPS;
    for (int i = 0; i < KEY_STEPS; i++) {
        path_box(path, shades->from + i * step, 20, fmin(shades->from + (i + 2) * step, shades->to),
                 30);
        svg_fill(svg, path, pen_shade((i + 0.5) / KEY_STEPS).text, 1);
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

static double paint(void *source, double width, GString *svg)
{
    const heat_map *map = source;
    frame within;
    scale shades;
    frame_init(&within, &map->x, &map->y, width, KEY_HEIGHT, DATA_HEIGHT);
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
    figure *drawn = figure_new(name, title, paint, map);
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
