/* From a typed value to what a rule reads: ticks, fractions and distributions. */
#include "base/error.h"
#include "base/sort.h"
#include "config/attributes.h"
#include "config/value.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

uint32_t limits_units(pco_type type, const char *range)
{
    const uint32_t any = UNITS_PLAIN | UNITS_PPM | UNITS_METRES | UNITS_HERTZ | UNITS_MILLIAMPERES |
                         UNITS_DBM | UNITS_DB;
    quantity low;
    const char *rest = NULL;
    const bool has_range = type == PCO_TYPE_REAL && range != NULL && *range != '\0';
    return has_range && quantity_scan(range + 1, any, &low, &rest) ? low.unit->family
                                                                   : attribute_type_units(type);
}

static bool read_limit(uint32_t units, const char *from, const char *to, interval_end *edge)
{
    if ((size_t)(to - from) >= sizeof edge->text) {
        return false;
    }
    g_strlcpy(edge->text, from, (size_t)(to - from) + 1);
    g_strstrip(edge->text);
    if (strcmp(edge->text, "inf") == 0 || strcmp(edge->text, "-inf") == 0) {
        edge->amount = quantity_number(edge->text[0] == '-' ? -HUGE_VAL : HUGE_VAL);
        return true;
    }
    return quantity_parse(edge->text, units != 0 ? units : UNITS_PLAIN, &edge->amount, NULL) ==
           PCO_OK;
}

bool limits_need_period(pco_type type, quantity amount)
{
    return type != PCO_TYPE_SECONDS && amount.unit->family == UNITS_SECONDS;
}

static quantity at_period(pco_type type, quantity amount, double period_seconds)
{
    return limits_need_period(type, amount) ? quantity_at_period(amount, period_seconds) : amount;
}

pco_status limits_parse(pco_type type, const char *range, limits *parsed, pco_error *error)
{
    parsed->type = type;
    parsed->units = limits_units(type, range);
    range = range != NULL ? range : "(-inf,inf)";
    const char *comma = strchr(range, ',');
    const char *last = comma != NULL ? comma + strlen(comma) - 1 : NULL;
    if (comma == NULL || strchr("[(", *range) == NULL || strchr("])", *last) == NULL ||
        !read_limit(parsed->units, range + 1, comma, &parsed->low) ||
        !read_limit(parsed->units, comma + 1, last, &parsed->high) ||
        quantity_compare(at_period(type, parsed->low.amount, (double)NAN),
                         at_period(type, parsed->high.amount, (double)NAN)) > 0) {
        return error_set(error, PCO_BAD_INPUT, "the range '%.100s' is not an interval like (0,1]",
                         range);
    }
    parsed->low.is_open = *range == '(';
    parsed->high.is_open = *last == ')';
    return PCO_OK;
}

/* `side` is -1 for the lower limit, and 1 for the upper one. */
static bool is_past(const limits *allowed, int side, quantity amount, double period_seconds)
{
    const interval_end *edge = side < 0 ? &allowed->low : &allowed->high;
    const quantity bound = at_period(allowed->type, edge->amount, period_seconds);
    if (!isfinite(bound.number) || isnan(amount.number)) {
        return bound.number * side == -HUGE_VAL;
    }
    const int order = quantity_compare(amount, bound);
    return order == side || (order == 0 && edge->is_open);
}

static pco_status refuse(const limits *allowed, pco_error *error)
{
    const char *from = allowed->low.is_open ? "above" : "at least";
    const char *to = allowed->high.is_open ? "below" : "at most";
    const bool has_low = !isinf(allowed->low.amount.number);
    if (!has_low || isinf(allowed->high.amount.number)) {
        return error_set(error, PCO_BAD_INPUT, "out of range: it must be %s %s",
                         has_low ? from : to, has_low ? allowed->low.text : allowed->high.text);
    }
    return error_set(error, PCO_BAD_INPUT, "out of range: it must be %s %s and %s %s", from,
                     allowed->low.text, to, allowed->high.text);
}

/* What the type can hold, whatever the range says. */
static pco_status check_type(const limits *allowed, quantity amount, pco_error *error)
{
    const pco_type type = allowed->type;
    const double size = quantity_size(amount);
    if ((allowed->units & UNITS_PERIODS) != 0 && !isnan(size) &&
        (!amount.is_exact || ABS(amount.exact) > QUANTITY_MAX_PERIODS * PCO_PERIOD)) {
        return error_set(error, PCO_BAD_INPUT, "out of range: the limit is %d periods",
                         QUANTITY_MAX_PERIODS);
    }
    if (type == PCO_TYPE_FRACTION && (size < 0 || size > 1)) {
        return error_set(error, PCO_BAD_INPUT, "out of range: it must be from 0 to 1");
    }
    const bool is_unsigned = allowed->high.amount.exact == UINT64_MAX && size >= 0;
    if ((type == PCO_TYPE_INTEGER || type == PCO_TYPE_RANDOM_PPM) &&
        (!amount.is_exact || (!is_unsigned && ABS(amount.exact) > INT64_MAX))) {
        return error_set(error, PCO_BAD_INPUT, "out of range: the number is too large");
    }
    return PCO_OK;
}

/* Checks `given` against the limits and against what the type can hold, and gives it in the type's
 * own terms. With a NaN period, whatever depends on it passes. */
static pco_status limits_apply(const limits *allowed, quantity given, double period_seconds,
                               quantity *applied, pco_error *error)
{
    const pco_type type = allowed->type;
    if (!isfinite(given.number) || (given.unit->family & allowed->units) == 0) {
        return error_set(error, PCO_BAD_INPUT, "expected a finite number in one of its units");
    }
    if (type == PCO_TYPE_INTEGER && !given.is_exact && fabs(given.number) < 0x1p64) {
        return error_set(error, PCO_BAD_INPUT, "expected a whole number");
    }
    *applied = at_period(type, given, period_seconds);
    const double size = quantity_size(*applied);
    const bool starts_at_zero = allowed->low.amount.number == 0;
    const bool vanishes = type == PCO_TYPE_FRACTION ? quantity_to_fraction(fabs(size)) == 0
                          : applied->is_exact       ? applied->exact == 0
                                                    : size == 0;
    if (given.number > 0 && vanishes && starts_at_zero && allowed->low.is_open) {
        return error_set(error, PCO_BAD_INPUT, "too small: it rounds to 0, and must be above 0");
    }
    if (is_past(allowed, -1, *applied, period_seconds) ||
        is_past(allowed, 1, *applied, period_seconds) || (given.number < 0 && starts_at_zero)) {
        return refuse(allowed, error);
    }
    return check_type(allowed, *applied, error);
}

/* Tables round 2 pi up to 6.2832, which this covers. */
static const pco_ticks TOP_SLACK = PCO_PERIOD / 100000;

typedef struct {
    const typed_value *value;
    limits allowed;
    double period_seconds;
} conversion;

static pco_status convert_number(const conversion *at, pco_value *resolved, pco_error *error)
{
    const pco_type type = at->allowed.type;
    quantity amount = {0};
    TRY(limits_apply(&at->allowed, at->value->amounts[0], at->period_seconds, &amount, error));
    if (type == PCO_TYPE_INTEGER) {
        resolved->integer = (int64_t)amount.exact; /* an unsigned one keeps its bits */
    } else if ((at->allowed.units & UNITS_PERIODS) != 0) {
        resolved->ticks = (pco_ticks)amount.exact;
    } else {
        resolved->real = quantity_size(amount);
        resolved->fraction = type == PCO_TYPE_FRACTION ? quantity_to_fraction(resolved->real) : 0;
    }
    return PCO_OK;
}

/* The range holds for a fixed value, for both bounds of a uniform one, and for a mean. */
static pco_status convert_distribution(const conversion *at, pco_value *resolved, pco_error *error)
{
    const pco_shape shape = at->value->shape;
    const quantity *given = at->value->amounts;
    quantity a = {0};
    quantity b = quantity_number(0);
    TRY(limits_apply(&at->allowed, given[0], at->period_seconds, &a, error));
    if (shape == PCO_SHAPE_UNIFORM) {
        TRY(limits_apply(&at->allowed, given[1], at->period_seconds, &b, error));
        if (quantity_compare(a, b) > 0) {
            return error_set(error, PCO_BAD_INPUT, "the lower bound is above the upper one");
        }
    } else if (shape == PCO_SHAPE_NORMAL) {
        limits deviation = at->allowed;
        limits_parse(at->allowed.type, "[0,inf)", &deviation, NULL);
        if (limits_apply(&deviation, given[1], at->period_seconds, &b, error) != PCO_OK) {
            return error_prefix(error, PCO_BAD_INPUT, "the deviation");
        }
    } else if (shape == PCO_SHAPE_EXPONENTIAL && a.exact < 0) {
        return error_set(error, PCO_BAD_INPUT, "the mean of an exponential cannot be negative");
    }
    const bool has_spread = shape == PCO_SHAPE_NORMAL ? b.exact != 0 : a.exact != b.exact;
    resolved->distribution = (pco_distribution){
        has_spread ? shape : PCO_SHAPE_FIXED, (int64_t)a.exact, has_spread ? (int64_t)b.exact : 0};
    return PCO_OK;
}

static pco_status convert_times(const conversion *at, pco_value *resolved, pco_error *error)
{
    g_autofree pco_ticks *times = g_new(pco_ticks, at->value->count + 1);
    uint32_t count = 0;
    for (uint32_t index = 0; index < at->value->count; index++) {
        quantity time = {0};
        if (limits_apply(&at->allowed, at->value->amounts[index], at->period_seconds, &time,
                         error) != PCO_OK) {
            return error_prefix(error, PCO_BAD_INPUT, "time %u of the list", index + 1);
        }
        if (time.is_exact) {
            times[count++] = (pco_ticks)time.exact;
        }
    }
    qsort(times, count, sizeof *times, ticks_rising);
    for (uint32_t index = 1; index < count; index++) {
        if (times[index] == times[index - 1]) {
            return error_set(error, PCO_BAD_INPUT, "the time %s is listed twice",
                             quantity_ticks_text(times[index]).text);
        }
    }
    resolved->list = g_steal_pointer(&times);
    resolved->count = count;
    return PCO_OK;
}

static pco_status convert_point(const quantity given[2], pco_ticks earlier_phase,
                                pco_ticks point[2], pco_error *error)
{
    if (!given[0].is_exact || given[0].exact < 0 || given[0].exact > PCO_PERIOD + TOP_SLACK) {
        return error_set(error, PCO_BAD_INPUT, "the phase %s is not from 0 to 2pi",
                         quantity_text(given[0]).text);
    }
    if (!given[1].is_exact || ABS(given[1].exact) > PCO_PERIOD + TOP_SLACK) {
        return error_set(error, PCO_BAD_INPUT, "the shift %s is not from -2pi to 2pi",
                         quantity_text(given[1]).text);
    }
    point[0] = MIN((pco_ticks)given[0].exact, PCO_PERIOD);
    point[1] = CLAMP((pco_ticks)given[1].exact, -PCO_PERIOD, PCO_PERIOD);
    return point[0] >= earlier_phase
               ? PCO_OK
               : error_set(error, PCO_BAD_INPUT,
                           "the phase %s is below the one before it; list the points in order",
                           quantity_text(given[0]).text);
}

pco_status value_convert_curve(const quantity *amounts, uint32_t points, pco_ticks *list,
                               uint32_t *bad_point, pco_error *error)
{
    for (*bad_point = 0; *bad_point < points; (*bad_point)++) {
        const size_t at = 2 * (size_t)*bad_point;
        TRY(convert_point(&amounts[at], at > 0 ? list[at - 2] : 0, &list[at], error));
    }
    return PCO_OK;
}

static pco_status convert_curve(const typed_value *value, pco_value *resolved, pco_error *error)
{
    g_autofree pco_ticks *list = g_new0(pco_ticks, value->count);
    uint32_t point = 0;
    if (value_convert_curve(value->amounts, value->count / 2, list, &point, error) != PCO_OK) {
        return error_prefix(error, PCO_BAD_INPUT, "point %u", point + 1);
    }
    if (value->count == 2) {
        return error_set(error, PCO_BAD_INPUT, "a curve needs at least two points");
    }
    resolved->list = g_steal_pointer(&list);
    resolved->count = value->count / 2;
    return PCO_OK;
}

pco_status value_at_period(const typed_value *value, double period_seconds, pco_value *resolved,
                           pco_error *error)
{
    const pco_attribute *attribute = value->attribute;
    *resolved = value->known;
    if (!value->is_set || value->known.is_set) {
        return PCO_OK;
    }
    *resolved = (pco_value){.is_set = true, .text = value->text, .integer = value->choice};
    if (value->count == 0) {
        return PCO_OK;
    }
    conversion at = {.value = value, .period_seconds = period_seconds};
    TRY(limits_parse(attribute->type, attribute->range, &at.allowed, error));
    switch (attribute->type) {
    case PCO_TYPE_TIME_LIST:
        return convert_times(&at, resolved, error);
    case PCO_TYPE_CURVE:
        return convert_curve(value, resolved, error);
    case PCO_TYPE_RANDOM_TIME:
    case PCO_TYPE_RANDOM_PHASE:
    case PCO_TYPE_RANDOM_PPM:
        return convert_distribution(&at, resolved, error);
    default:
        return convert_number(&at, resolved, error);
    }
}
