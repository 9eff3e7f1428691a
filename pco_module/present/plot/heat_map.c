#include "present/plot/heat_map.h"

#include "present/plot/frame.h"

#include <math.h>

enum { KEY_HEIGHT = 48, KEY_STEPS = 64, DATA_HEIGHT = 220 };

static double share_of(const scale *shades, double value)
{
    return (scale_place(shades, value) - shades->from) / (shades->to - shades->from);
}

static void draw_key(const heat_map *map, const scale *shades, GString *svg)
{
    g_autoptr(GString) path = g_string_new(NULL);
    const double step = (shades->to - shades->from) / KEY_STEPS;
    for (int i = 0; i < KEY_STEPS; i++) {
        path_box(path, shades->from + i * step, 20, fmin(shades->from + (i + 2) * step, shades->to),
                 30);
        svg_fill(svg, path, pen_shade((i + 0.5) / KEY_STEPS).text, 1);
    }
    svg_text(svg, (shades->from + shades->to) / 2, 9, "middle", map->shade.label);
    for (size_t i = 0; i < shades->tick_count; i++) {
        const double x = scale_place(shades, shades->ticks[i].value);
        path_to(path, 'M', x, 30);
        path_to(path, 'L', x, 34);
        svg_text(svg, x, 42, "middle", shades->ticks[i].label);
    }
    svg_stroke(svg, path, PEN_PLAIN, 1);
}

static void draw_cell(const frame *within, const scale *shades, double column, double row,
                      double value, GString *svg)
{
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
    if (right - left >= svg_text_width("0.00123") && bottom - top > SVG_FONT) {
        markup(svg, "<g fill=\"%s\" font-size=\"12\">", share > 0.56 ? "#ffffff" : INK);
        svg_text(svg, x, y, "middle", text_digits(value, fabs(value) < 0.01 ? 2 : 3).text);
        g_string_append(svg, "</g>");
    }
}

static void append_row(GString *csv, const char *x, const char *y)
{
    csv_text(csv, x);
    g_string_append_c(csv, ',');
    csv_text(csv, y);
    g_string_append_c(csv, ',');
}

figure *heat_map_draw(const heat_map *map, const char *name, const char *title)
{
    figure *drawn = figure_new(name, title);
    frame within;
    scale shades;
    frame_init(&within, &map->x, &map->y, SVG_NARROW, KEY_HEIGHT, DATA_HEIGHT);
    scale_init(&shades, &map->shade, within.x.from, within.x.to, 64);
    svg_open(drawn->svg, SVG_NARROW, within.height, title);
    draw_key(map, &shades, drawn->svg);
    frame_draw(&within, drawn->svg);

    append_row(drawn->csv, map->x.label, map->y.label);
    csv_text(drawn->csv, map->shade.label);
    g_string_append_c(drawn->csv, '\n');
    const double *value = map->values;
    for (guint row = 0; row < map->y.categories->len; row++) {
        for (guint column = 0; column < map->x.categories->len; column++, value++) {
            draw_cell(&within, &shades, column, row, *value, drawn->svg);
            append_row(drawn->csv, map->x.categories->pdata[column], map->y.categories->pdata[row]);
            csv_number(drawn->csv, *value);
            g_string_append_c(drawn->csv, '\n');
        }
    }
    svg_close(drawn->svg);
    return drawn;
}
