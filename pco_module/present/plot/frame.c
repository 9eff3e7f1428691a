#include "present/plot/frame.h"

#include <math.h>

enum {
    TICK_LENGTH = 4,
    AXIS_GAP = 4, /* keeps data at the end of a range off the axis line */
    LABEL_ROOM = 22,
    RIGHT_MARGIN = 22,
    LONGEST_LABEL = 52
};

static const pen AXIS_PEN = {INK, "none", MARKER_DOT};
static const pen GRID_PEN = {"#e6e6e6", "none", MARKER_DOT};

static double widest_label(const scale *of)
{
    double width = 0;
    for (size_t i = 0; i < of->tick_count; i++) {
        width = fmax(width, svg_text_width(of->ticks[i].label));
    }
    return width;
}

/* Numbers and short names thin out until they fit; longer names turn instead. */
static void lay_out_x(frame *self, double left, double width)
{
    const bool has_names = self->x_axis->kind == AXIS_CATEGORIES;
    scale_init(&self->x, self->x_axis, left, width - RIGHT_MARGIN, has_names ? SVG_FONT + 4 : 48);
    const double needed = widest_label(&self->x) + 8;
    if (needed * (double)self->x.tick_count <= self->x.to - left) {
        return;
    }
    self->turns_labels = has_names && needed > 4 * SVG_FONT;
    if (self->turns_labels) {
        left = fmax(left, needed * M_SQRT1_2);
    }
    scale_init(&self->x, self->x_axis, left, width - RIGHT_MARGIN,
               self->turns_labels ? SVG_LINE_HEIGHT : needed);
}

void frame_init(frame *self, const axis *x, const axis *y, double width, double top,
                double data_height)
{
    *self = (frame){.x_axis = x, .y_axis = y};
    const double bottom = top + 12 + data_height;
    scale_init(&self->y, y, bottom, top + 12, y->kind == AXIS_CATEGORIES ? SVG_FONT + 1 : 27);
    /* A common least margin lines up the figures of a page. */
    const double labels = fmax(widest_label(&self->y), 32);
    lay_out_x(self, LABEL_ROOM + labels + 2 * TICK_LENGTH + AXIS_GAP, width);
    const double turned = self->turns_labels ? widest_label(&self->x) * M_SQRT1_2 : 0;
    self->height = bottom + AXIS_GAP + SVG_LINE_HEIGHT + turned + LABEL_ROOM + 4;
}

static void add_segment(GString *path, double x1, double y1, double x2, double y2)
{
    path_to(path, 'M', x1, y1);
    path_to(path, 'L', x2, y2);
}

static void draw_x(const frame *self, GString *svg, GString *lines)
{
    const double y = self->y.from + AXIS_GAP;
    add_segment(lines, self->x.from, y, self->x.to, y);
    for (size_t i = 0; i < self->x.tick_count; i++) {
        const tick *mark = &self->x.ticks[i];
        const double x = scale_place(&self->x, mark->value);
        add_segment(lines, x, y, x, y + TICK_LENGTH);
        if (self->turns_labels) {
            svg_turned_text(svg, x, y + 10, -45, "end", mark->label);
        } else {
            svg_text(svg, x, y + SVG_FONT, "middle", mark->label);
        }
    }
    g_autofree char *label = text_label(self->x_axis->label, LONGEST_LABEL);
    svg_text(svg, (self->x.from + self->x.to) / 2, self->height - 11, "middle", label);
}

static void draw_y(const frame *self, GString *svg, GString *lines, GString *grid)
{
    const double x = self->x.from - AXIS_GAP;
    double start = self->y.from;
    if (self->y.has_break) {
        const double middle = (start + scale_place(&self->y, self->y.ticks[1].value)) / 2;
        add_segment(lines, x, start, x, middle + 2);
        add_segment(lines, x - 4, middle + 4, x + 4, middle);
        add_segment(lines, x - 4, middle, x + 4, middle - 4);
        start = middle - 2;
    }
    add_segment(lines, x, start, x, self->y.to);
    for (size_t i = 0; i < self->y.tick_count; i++) {
        const double y = scale_place(&self->y, self->y.ticks[i].value);
        add_segment(lines, x, y, x - TICK_LENGTH, y);
        svg_text(svg, x - 2 * TICK_LENGTH, y, "end", self->y.ticks[i].label);
        if (self->y_axis->kind != AXIS_CATEGORIES) {
            add_segment(grid, self->x.from, y, self->x.to, y);
        }
    }
    g_autofree char *label = text_label(self->y_axis->label, LONGEST_LABEL * 2 / 3);
    svg_turned_text(svg, 10, (self->y.from + self->y.to) / 2, -90, "middle", label);
}

void frame_draw(const frame *self, GString *svg)
{
    g_autoptr(GString) lines = g_string_new(NULL);
    g_autoptr(GString) grid = g_string_new(NULL);
    draw_x(self, svg, lines);
    draw_y(self, svg, lines, grid);
    svg_stroke(svg, grid, GRID_PEN, 1);
    svg_stroke(svg, lines, AXIS_PEN, 1);
}
