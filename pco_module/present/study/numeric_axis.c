/* Reads the values of a varied attribute, which the store has as text, as numbers in one unit. */
#include "base/quantity.h"
#include "config/limits.h"
#include "present/study/view.h"

#include <math.h>
#include <string.h>

/* The unit of a number that was written without one. */
static const char *usual_unit(const pco_axis *varied)
{
    static const char *const UNITS[][2] = {
        {"range", "m"}, {"propagation-speed", "m/s"}, {"warmup", "T"}, {"window", "T"}};
    for (size_t i = 0; i < G_N_ELEMENTS(UNITS); i++) {
        if (strcmp(varied->name, UNITS[i][0]) == 0) {
            return UNITS[i][1];
        }
    }
    const quantity_unit *unit = quantity_find_unit("", limits_units(varied->type, NULL));
    return unit != NULL ? unit->name : "";
}

/* What the last number of a distribution is, as words to put before the attribute's name. */
static const char *last_part_of(const char *value)
{
    if (g_str_has_prefix(value, "uniform:")) {
        return "greatest ";
    }
    if (g_str_has_prefix(value, "normal:")) {
        return "deviation of ";
    }
    return g_str_has_prefix(value, "exponential:") ? "mean " : "";
}

/* Such as "uniform:0:5ms": the length of "uniform:0:", 5 and "ms". */
typedef struct {
    size_t lead;
    double number;
    const char *unit;
} written_value;

static bool split_value(const pco_axis *varied, uint32_t place, written_value *parts)
{
    const char *value = varied->values[place];
    const char *colon = strrchr(value, ':');
    parts->lead = colon != NULL ? (size_t)(colon + 1 - value) : 0;
    if (!number_parse(value + parts->lead, &parts->number, &parts->unit) ||
        (varied->is_text && parts->lead == 0) || strpbrk(parts->unit, ",;/.0123456789") != NULL) {
        return false;
    }
    parts->unit += strspn(parts->unit, " ");
    parts->unit = *parts->unit == '\0' ? usual_unit(varied) : parts->unit;
    return true;
}

/* The period that all cells share, or NaN. */
static double shared_period(const pco_store *store)
{
    double period = (double)NAN;
    const pco_cell *cell = NULL;
    for (uint32_t i = 0; (cell = pco_store_cell(store, i)) != NULL; i++) {
        if (cell->period_seconds > 0 && period > 0 && cell->period_seconds != period) {
            return (double)NAN;
        }
        period = fmax(period, cell->period_seconds);
    }
    return period;
}

/* NaN if the value is no time. */
static double seconds_of(written_value parts, double period)
{
    const quantity_unit *unit =
        quantity_find_unit(parts.unit, UNITS_SECONDS | UNITS_PERIODS | UNITS_RADIANS);
    if (unit == NULL || *parts.unit == '\0') {
        return (double)NAN;
    }
    const double size = quantity_size(quantity_in(unit, parts.number));
    return unit->family == UNITS_SECONDS ? size : size * period;
}

/* Times in several units go into the one that suits the longest. Returns its name, or NULL. */
static const char *convert_times(const pco_store *store, const written_value *parts, uint32_t count,
                                 double *numbers)
{
    const double period = shared_period(store);
    double longest = 0;
    for (uint32_t i = 0; i < count; i++) {
        numbers[i] = parts[i].number == 0 ? 0 : seconds_of(parts[i], period);
        if (isnan(numbers[i])) {
            return NULL;
        }
        longest = fmax(longest, numbers[i]);
    }
    const time_unit unit = time_unit_for(longest);
    for (uint32_t i = 0; i < count; i++) {
        numbers[i] = number_round(numbers[i] * unit.per_second, 6);
    }
    return unit.name;
}

/* If the values differ in one number only, fills in `numbers` and returns a label with its unit.
 * A plain 0 suits any unit and any distribution. */
static char *shared_label(const pco_store *store, uint32_t along, double *numbers)
{
    const pco_axis *varied = pco_store_axis(store, along);
    const uint32_t count = varied->value_count;
    const char *model = varied->values[count - 1];
    g_autofree written_value *parts = g_new0(written_value, count);
    const written_value *last = &parts[count - 1];
    bool shares_unit = true;
    for (uint32_t i = count; i-- > 0;) {
        if (!split_value(varied, i, &parts[i]) ||
            (strcmp(varied->values[i], "0") != 0 &&
             (parts[i].lead != last->lead || strncmp(varied->values[i], model, last->lead) != 0))) {
            return NULL;
        }
        numbers[i] = parts[i].number;
        shares_unit = shares_unit && (numbers[i] == 0 || strcmp(parts[i].unit, last->unit) == 0);
    }
    const char *unit = shares_unit ? last->unit : convert_times(store, parts, count, numbers);
    if (unit == NULL) {
        return NULL;
    }
    if (last->lead > 0 && *last_part_of(model) == '\0') {
        /* Such as the generator complete:N, whose last number we cannot name. */
        return g_strdup_printf("x in %s = %.*sx%s", varied->name, (int)last->lead, model, unit);
    }
    GString *label = g_string_new(last_part_of(model));
    g_string_append(label, varied->name);
    if (*unit != '\0') {
        g_string_append_printf(label, " (%s)", strcmp(unit, "T") == 0 ? "periods" : unit);
        g_string_replace(label, "(us)", "(µs)", 1);
    }
    return g_string_free(label, FALSE);
}

numeric_axis numeric_axis_of(const pco_store *store, uint32_t along)
{
    g_autofree double *numbers = g_new0(double, store->axes[along].value_count);
    char *label = shared_label(store, along, numbers);
    return (numeric_axis){label, label != NULL ? g_steal_pointer(&numbers) : NULL};
}
