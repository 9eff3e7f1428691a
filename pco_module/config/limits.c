#include "base/error.h"
#include "config/attributes.h"
#include "config/value.h"

#include <math.h>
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

pco_status limits_apply(const limits *allowed, quantity given, double period_seconds,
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
