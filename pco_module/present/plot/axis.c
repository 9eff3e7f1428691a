#include "present/plot/axis.h"

#include "present/units.h"

#include <math.h>
#include <pco/ticks.h>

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

void axis_add_column(const axis *self, tabular *data)
{
    g_autofree char *key = g_strconcat(self->label, self->in_seconds ? " (s)" : "", NULL);
    tabular_column(data, key, NULL, COLUMN_RIGHT);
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
    self->has_break = data->has_zero;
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
