#include "present/plot/frame.h"

#include <math.h>

enum {
    TICK_LENGTH = 4,
    AXIS_GAP = 4, /* keeps data at the end of a range off the axis line */
    LABEL_GAP = 7,
    RIGHT_MARGIN = 16,
    TOP_MARGIN = 12
};

static double widest_label(const scale *of)
{
    double width = 0;
    for (size_t i = 0; i < of->tick_count; i++) {
        width = fmax(width, svg_text_width(of->ticks[i].label));
    }
    return width;
}

static char **x_label_lines(const frame *self)
{
    const double middle = (self->x.from + self->x.to) / 2;
    return svg_wrap(self->x_axis->label, 2 * fmin(middle, self->width - middle));
}

static char **y_label_lines(const frame *self)
{
    return svg_wrap(self->y_axis->label, self->y.from - self->y.to + 2 * TOP_MARGIN);
}

static double height_of(char **lines)
{
    const double height = g_strv_length(lines) * SVG_LINE_HEIGHT + LABEL_GAP;
    g_strfreev(lines);
    return height;
}

static double tick_room(const frame *self)
{
    return AXIS_GAP + TICK_LENGTH + SVG_LINE_HEIGHT +
           (self->turns_labels ? widest_label(&self->x) * M_SQRT1_2 : 0);
}

static bool is_crowded(const scale *of)
{
    return of->tick_count > 1 &&
           scale_place(of, of->ticks[1].value) - scale_place(of, of->ticks[0].value) <
               widest_label(of) + LABEL_GAP;
}

/* Numbers and short names thin out until they fit; longer names turn instead. */
static void lay_out_x(frame *self, double left)
{
    const bool has_names = self->x_axis->kind == AXIS_CATEGORIES;
    scale_init(&self->x, self->x_axis, left, self->width - RIGHT_MARGIN,
               has_names ? SVG_FONT + 4 : 48);
    const double needed = widest_label(&self->x) + 8;
    const bool fits = needed * (double)self->x.tick_count <= self->x.to - left;
    self->turns_labels = !fits && has_names && needed > 4 * SVG_FONT;
    if (self->turns_labels) {
        scale_init(&self->x, self->x_axis, fmax(left, needed * M_SQRT1_2), self->x.to,
                   SVG_LINE_HEIGHT);
        return;
    }
    const double right = fmin(self->x.to, self->width - (has_names ? 0 : needed / 2 - 4));
    self->x.to = right;
    for (int spacing = 24; spacing < right - left && is_crowded(&self->x); spacing += 16) {
        scale_init(&self->x, self->x_axis, left, right, spacing);
    }
}

void frame_init_x(frame *self, const axis *x, double width, double left, double bottom)
{
    self->x_axis = x;
    self->width = width;
    self->y.from = bottom;
    lay_out_x(self, left);
    self->height = bottom + tick_room(self) + height_of(x_label_lines(self));
}

void frame_init(frame *self, const axis *x, const axis *y, double width, double top,
                double data_height)
{
    *self = (frame){.y_axis = y};
    const double bottom = top + TOP_MARGIN + data_height;
    scale_init(&self->y, y, bottom, top + TOP_MARGIN,
               y->kind == AXIS_CATEGORIES ? SVG_FONT + 1 : 27);
    /* A common least margin lines up the figures of a page. */
    const double labels = fmax(widest_label(&self->y), 32);
    frame_init_x(self, x, width,
                 height_of(y_label_lines(self)) + labels + 2 * TICK_LENGTH + AXIS_GAP, bottom);
}

/* A point of an axis line: `along` it, and `off` it towards its labels. */
static void add_point(GString *path, char command, bool is_y, double place, double along,
                      double off)
{
    path_to(path, command, is_y ? place - off : along, is_y ? along : place + off);
}

static void draw_line(const scale *of, bool is_y, double place, GString *svg)
{
    g_autoptr(GString) path = g_string_new(NULL);
    add_point(path, 'M', is_y, place, of->from, 0);
    if (of->has_break) {
        const double middle = (of->from + scale_place(of, of->ticks[1].value)) / 2;
        const double step = is_y ? -2 : 2;
        add_point(path, 'L', is_y, place, middle - step, 0);
        for (int side = -1; side <= 1; side += 2) {
            add_point(path, 'M', is_y, place, middle + (side - 1) * step, TICK_LENGTH);
            add_point(path, 'L', is_y, place, middle + (side + 1) * step, -TICK_LENGTH);
        }
        add_point(path, 'M', is_y, place, middle + step, 0);
    }
    add_point(path, 'L', is_y, place, of->to, 0);
    for (size_t i = 0; i < of->tick_count; i++) {
        add_point(path, 'M', is_y, place, scale_place(of, of->ticks[i].value), 0);
        add_point(path, 'L', is_y, place, scale_place(of, of->ticks[i].value), TICK_LENGTH);
    }
    svg_stroke(svg, path, PEN_PLAIN, 1);
}

void frame_draw_x(const frame *self, GString *svg)
{
    const double y = self->y.from + AXIS_GAP;
    draw_line(&self->x, false, y, svg);
    for (size_t i = 0; i < self->x.tick_count; i++) {
        const tick *mark = &self->x.ticks[i];
        const double x = scale_place(&self->x, mark->value);
        if (self->turns_labels) {
            svg_turned_text(svg, x, y + 10, -45, "end", mark->label);
        } else {
            svg_text(svg, x, y + SVG_FONT, "middle", mark->label);
        }
    }
    g_auto(GStrv) lines = x_label_lines(self);
    svg_lines(svg, (self->x.from + self->x.to) / 2, self->y.from + tick_room(self) + 3, "middle",
              lines);
}

void frame_draw_y(const frame *self, GString *svg)
{
    const double x = self->x.from - AXIS_GAP;
    g_autoptr(GString) grid = g_string_new(NULL);
    for (size_t i = 0; i < self->y.tick_count; i++) {
        const double y = scale_place(&self->y, self->y.ticks[i].value);
        svg_text(svg, x - 2 * TICK_LENGTH, y, "end", self->y.ticks[i].label);
        if (self->y_axis->kind != AXIS_CATEGORIES) {
            path_line(grid, self->x.from, y, self->x.to, y);
        }
    }
    svg_stroke(svg, grid, PEN_GRID, 1);
    draw_line(&self->y, true, x, svg);
}

void frame_draw_y_label(const frame *self, GString *svg)
{
    g_auto(GStrv) lines = y_label_lines(self);
    for (guint i = 0; lines[i] != NULL; i++) {
        svg_turned_text(svg, 10 + i * SVG_LINE_HEIGHT, (self->y.from + self->y.to) / 2, -90,
                        "middle", lines[i]);
    }
}

void frame_draw(const frame *self, GString *svg)
{
    frame_draw_y(self, svg);
    frame_draw_y_label(self, svg);
    frame_draw_x(self, svg);
}
