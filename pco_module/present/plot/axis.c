/* The axes of a figure. An axis gathers the range of its data; a scale lays it out in pixels, with
 * round ticks; and a frame draws two scales around the data, with their margins and labels. */
#include "present/plot/chart.h"

#include <math.h>

enum {
    TICK_LENGTH = 4,
    AXIS_GAP = 4, /* keeps data at the end of a range off the axis line */
    LABEL_GAP = 7,
    RIGHT_MARGIN = 16,
    TOP_MARGIN = 12
};

/* Keeps the rounding of a quotient from adding or losing a tick. */
static const double SLACK = 1e-6;

axis axis_of(axis_kind kind, const char *label)
{
    return (axis){.kind = kind, .label = label, .least = (double)NAN, .greatest = (double)NAN};
}

void axis_include(axis *self, double value)
{
    if (self->kind == AXIS_LOG && value <= 0) {
        self->has_zero = true;
    } else if (isfinite(value)) {
        self->least = fmin(self->least, value);
        self->greatest = fmax(self->greatest, value);
    }
}

double axis_add_category(axis *self, const char *name)
{
    if (self->categories == NULL) {
        self->categories = g_ptr_array_new_with_free_func(g_free);
    }
    g_ptr_array_add(self->categories, g_strdup(name));
    return self->categories->len - 1;
}

static void add_tick(scale *self, double value, const char *text)
{
    if (self->tick_count < SCALE_MAX_TICKS) {
        g_autofree char *label = text_label(text, SCALE_LONGEST_LABEL);
        tick *next = &self->ticks[self->tick_count++];
        next->value = value;
        g_strlcpy(next->label, label, sizeof next->label);
    }
}

/* The least of 1, 2 or 5 times a power of ten that is not below `rough`. */
static double round_step(double rough)
{
    const double power = pow(10, floor(log10(rough)));
    const double lead = rough / power - SLACK;
    if (lead <= 2) {
        return lead <= 1 ? power : 2 * power;
    }
    return lead <= 5 ? 5 * power : 10 * power;
}

/* The ticks of an axis have equally many decimals, unless they need a power of ten. */
static number_text tick_text(double value, double step)
{
    const int decimals = (int)-floor(log10(step) + SLACK);
    if (value == 0 || decimals <= 0 || (decimals > 4 && fabs(value) < 0.01)) {
        return text_digits(value, 10);
    }
    return text_decimals(value, decimals);
}

static void lay_out_linear(scale *self, const axis *data, double room)
{
    self->low = isnan(data->least) ? 0 : data->least;
    self->high = isnan(data->greatest) ? 0 : data->greatest;
    const double size = fmax(fabs(self->low), fabs(self->high));
    if (size < 1e-300) {
        self->low = 0;
        self->high = 1;
    } else if (self->high - self->low <= size * (data->kind == AXIS_TIGHT ? 1e-9 : 1e-4)) {
        self->low -= size / 10;
        self->high += size / 10;
    }
    const double step =
        fmax(round_step((self->high - self->low) / room), data->kind == AXIS_COUNT ? 1 : 0);
    if (data->kind != AXIS_TIGHT) {
        self->low = floor(self->low / step + SLACK) * step;
        self->high = ceil(self->high / step - SLACK) * step;
    }
    const int64_t last = (int64_t)floor(self->high / step + SLACK);
    for (int64_t i = (int64_t)ceil(self->low / step - SLACK); i <= last; i++) {
        const double value = (double)i * step;
        const time_unit unit = time_unit_for(size);
        const phrase time = text_phrase(
            "%s %s", tick_text(value * unit.per_second, step * unit.per_second).text, unit.name);
        add_tick(self, value, data->in_seconds && i != 0 ? time.text : tick_text(value, step).text);
    }
}

static void lay_out_log(scale *self, const axis *data, double room)
{
    const bool is_empty = isnan(data->least);
    int first = is_empty ? -1 : (int)floor(log10(data->least) + SLACK);
    const int last = is_empty ? 0 : MAX((int)ceil(log10(data->greatest) - SLACK), first + 1);
    const int step = (int)ceil((last - first) / fmax(room - (data->has_zero ? 1 : 0), 1));
    first = (int)floor((double)first / step) * step;
    self->is_log = true;
    self->low = first - (data->has_zero ? step : 0);
    self->high = last;
    if (data->has_zero) {
        add_tick(self, 0, "0");
    }
    const bool is_plain = first >= -3 && last <= 4;
    for (int exponent = first; exponent <= last; exponent += step) {
        const double value = pow(10, exponent);
        const number_text number = is_plain || exponent == 0 || exponent == 1
                                       ? text_number(value)
                                       : text_power_of_ten(exponent);
        add_tick(self, value, data->in_seconds ? text_seconds(value).text : number.text);
    }
}

static void lay_out_phase(scale *self)
{
    static const char *const QUARTERS[] = {"0", "π/2", "π", "3π/2", "2π"};
    self->high = PCO_TWO_PI;
    for (size_t i = 0; i < G_N_ELEMENTS(QUARTERS); i++) {
        add_tick(self, PCO_TWO_PI * (double)i / 4, QUARTERS[i]);
    }
}

static void lay_out_categories(scale *self, const axis *data, double room)
{
    const guint count = data->categories->len;
    const guint step = (guint)fmax(ceil(count / room - SLACK), 1);
    self->low = -0.5;
    self->high = MAX(count, 1) - 0.5;
    for (guint i = 0; i < count; i += step) {
        add_tick(self, i, data->categories->pdata[i]);
    }
}

void scale_init(scale *self, const axis *data, double from, double to, double spacing)
{
    const double room = CLAMP(fabs(to - from) / spacing, 2, SCALE_MAX_TICKS - 2);
    *self = (scale){.from = from, .to = to};
    switch (data->kind) {
    case AXIS_LOG:
        lay_out_log(self, data, room);
        break;
    case AXIS_PHASE:
        lay_out_phase(self);
        break;
    case AXIS_CATEGORIES:
        lay_out_categories(self, data, room);
        break;
    default:
        lay_out_linear(self, data, room);
        break;
    }
}

double scale_place(const scale *self, double value)
{
    if (self->is_log) {
        value = value > 0 ? log10(value) : self->low;
    }
    const double share = (value - self->low) / (self->high - self->low);
    return self->from + CLAMP(share, 0, 1) * (self->to - self->from);
}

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
    if (of->is_log && of->ticks[0].value == 0) { /* a break between 0 and the least power of ten */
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
