/* Which varied attribute goes along which axis, and with what unit. */
#include "present/study/layout.h"

#include "base/quantity.h"
#include "present/units.h"

#include <math.h>
#include <string.h>

enum { LOG_SPAN = 100, MOST_ROWS = 64 };

uint32_t layout_value_count(const pco_store *store, uint32_t along)
{
    return along == NO_AXIS ? 1 : pco_store_axis(store, along)->value_count;
}

uint32_t layout_place(const pco_store *store, uint32_t cell, uint32_t along)
{
    uint32_t place = 0;
    while (along != NO_AXIS && pco_store_axis(store, along)->values[place] !=
                                   pco_store_cell(store, cell)->values[along]) {
        place++;
    }
    return place;
}

uint32_t layout_rule_axis(const pco_store *store)
{
    uint32_t found = NO_AXIS;
    const pco_axis *each = NULL;
    for (uint32_t i = 0; (each = pco_store_axis(store, i)) != NULL; i++) {
        if (each->value_count > 1 && (strcmp(each->name, "rule") == 0 ||
                                      (found == NO_AXIS && strcmp(each->name, "variant") == 0))) {
            found = i;
        }
    }
    return found;
}

bool cell_is_reconstructed(const pco_store *store, uint32_t cell)
{
    const pco_citation *each = NULL;
    for (uint32_t i = 0; (each = pco_store_citation(store, cell, i)) != NULL; i++) {
        if (each->fidelity == PCO_FIDELITY_RECONSTRUCTION) {
            return true;
        }
    }
    return false;
}

/* The value as it was written, and a mark if it names a reconstructed rule. */
static char *row_name(const pco_store *store, uint32_t along, uint32_t place)
{
    bool is_marked = false;
    for (uint32_t cell = 0; along == layout_rule_axis(store) && pco_store_cell(store, cell) != NULL;
         cell++) {
        is_marked = is_marked || (layout_place(store, cell, along) == place &&
                                  cell_is_reconstructed(store, cell));
    }
    return g_strconcat(pco_store_axis(store, along)->values[place],
                       is_marked ? " (reconstruction)" : "", NULL);
}

uint32_t layout_best_axis(const pco_store *store, uint32_t taken)
{
    uint32_t best = NO_AXIS;
    uint64_t best_rank = 0;
    for (uint32_t i = 0; i < pco_store_describe(store)->axis_count; i++) {
        const uint32_t count = layout_value_count(store, i);
        uint64_t rank = i == layout_rule_axis(store) ? 1 : count;
        rank += layout_is_numeric(store, i) ? UINT32_MAX : 0;
        if (i != taken && count > 1 && rank > best_rank) {
            best = i;
            best_rank = rank;
        }
    }
    return best;
}

uint32_t layout_series_axis(const pco_store *store, uint32_t x)
{
    const uint32_t rules = layout_rule_axis(store);
    return rules != NO_AXIS && rules != x ? rules : layout_best_axis(store, x);
}

/* Of a number that was written without one. */
static const char *usual_unit(const pco_axis *varied)
{
    static const char *const UNITS[][2] = {{"range", "m"},
                                           {"drift", "ppm"},
                                           {"propagation-speed", "m/s"},
                                           {"warmup", "T"},
                                           {"window", "T"}};
    for (size_t i = 0; i < G_N_ELEMENTS(UNITS); i++) {
        if (strcmp(varied->name, UNITS[i][0]) == 0) {
            return UNITS[i][1];
        }
    }
    const pco_type type = varied->type;
    if (type == PCO_TYPE_TIME || type == PCO_TYPE_RANDOM_TIME || type == PCO_TYPE_SECONDS) {
        return "s";
    }
    return type == PCO_TYPE_PHASE || type == PCO_TYPE_RANDOM_PHASE || type == PCO_TYPE_PHASE_OR_TIME
               ? "rad"
               : "";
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

/* NaN if it is no time. */
static double seconds_of(const pco_store *store, written_value parts)
{
    const quantity_unit *unit =
        quantity_find_unit(parts.unit, UNITS_SECONDS | UNITS_PERIODS | UNITS_RADIANS);
    if (unit == NULL || *parts.unit == '\0') {
        return (double)NAN;
    }
    const double size = quantity_size(quantity_in(unit, parts.number));
    return unit->family == UNITS_SECONDS ? size : size * shared_period(store);
}

/* Times in several units go into the one that suits the longest. Returns its name, or NULL. */
static const char *convert_times(const pco_store *store, const written_value *parts, uint32_t count,
                                 double *numbers)
{
    double longest = 0;
    for (uint32_t i = 0; i < count; i++) {
        numbers[i] = parts[i].number == 0 ? 0 : seconds_of(store, parts[i]);
        if (isnan(numbers[i])) {
            return NULL;
        }
        longest = fmax(longest, numbers[i]);
    }
    const time_unit unit = time_unit_for(longest);
    for (uint32_t i = 0; i < count; i++) {
        numbers[i] = g_ascii_strtod(number_rounded(numbers[i] * unit.per_second, 6).text, NULL);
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

bool layout_is_numeric(const pco_store *store, uint32_t along)
{
    g_autofree double *numbers = g_new0(double, layout_value_count(store, along));
    g_autofree char *label = along != NO_AXIS ? shared_label(store, along, numbers) : NULL;
    return label != NULL;
}

void layout_name_axis(const pco_store *store, uint32_t along, axis *to)
{
    const pco_axis *varied = pco_store_axis(store, along);
    g_autofree double *numbers = g_new0(double, varied->value_count);
    g_autofree char *label = shared_label(store, along, numbers);
    axis_init(to, AXIS_CATEGORIES, label != NULL ? label : varied->name);
    for (uint32_t i = 0; i < varied->value_count; i++) {
        const number_text number = number_exact(numbers[i]);
        axis_add_category(to, label != NULL ? number.text : varied->values[i]);
    }
}

double *layout_measure_axis(const pco_store *store, uint32_t along, axis *to, GString *thinned)
{
    const uint32_t count = layout_value_count(store, along);
    double *numbers = g_new0(double, count);
    g_autofree char *label = shared_label(store, along, numbers);
    if (label == NULL) {
        const pco_axis *varied = pco_store_axis(store, along);
        axis_init(to, AXIS_CATEGORIES, varied->name);
        for (uint32_t i = 0; i < count; i++) {
            g_autofree char *name = i < MOST_ROWS ? row_name(store, along, i) : NULL;
            numbers[i] = name != NULL ? axis_add_category(to, name) : (double)NAN;
        }
        if (count > MOST_ROWS) {
            g_string_append_printf(thinned, "The first %d of the %u values of %s are drawn. ",
                                   MOST_ROWS, count, varied->name);
        }
        return numbers;
    }
    /* Values that grow by factors crowd into the first tenth of a linear axis. */
    const bool grows_by_factors = count > 2 && numbers[0] > 0 &&
                                  numbers[count - 1] >= LOG_SPAN * numbers[0] &&
                                  numbers[(count - 1) / 2] <= numbers[count - 1] / 5;
    axis_init(to, grows_by_factors ? AXIS_LOG : AXIS_LINEAR, label);
    return numbers;
}
