#include "base/quantity.h"

#include "base/error.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <pco/registry.h>
#include <string.h>

_Static_assert(LDBL_MANT_DIG >= 64, "a quantity must hold any 64-bit integer");

typedef enum { PLAIN = 1, SECONDS = 2, PERIODS = 4, HALF_TURNS = 8, RADIANS = 16, PPM = 32 } family;

typedef struct {
    const char *suffix;
    family family;
    double divisor; /* how many of it make a second, or a period */
} unit;

/* A bare number has the first unit that its type allows. */
static const unit UNITS[] = {
    {"", PLAIN, 1},       {"ppm", PPM, 1},      {"rad", RADIANS, PCO_TWO_PI}, {"s", SECONDS, 1},
    {"ms", SECONDS, 1e3}, {"us", SECONDS, 1e6}, {"µs", SECONDS, 1e6},         {"μs", SECONDS, 1e6},
    {"ns", SECONDS, 1e9}, {"T", PERIODS, 1},    {"pi", HALF_TURNS, 2},        {"π", HALF_TURNS, 2},
};

typedef struct {
    quantity amount;
    bool is_open;
    char text[48];
} bound;

static uint32_t families_of(pco_type type)
{
    switch (type) {
    case PCO_TYPE_TIME:
    case PCO_TYPE_TIME_LIST:
    case PCO_TYPE_RANDOM_TIME:
        return SECONDS | PERIODS;
    case PCO_TYPE_PHASE:
    case PCO_TYPE_CURVE:
    case PCO_TYPE_RANDOM_PHASE:
        return RADIANS | HALF_TURNS | PERIODS;
    case PCO_TYPE_PHASE_OR_TIME:
        return RADIANS | HALF_TURNS | PERIODS | SECONDS;
    case PCO_TYPE_RANDOM_PPM:
        return PPM;
    case PCO_TYPE_SECONDS:
        return SECONDS;
    default:
        return PLAIN;
    }
}

static const unit *find_unit(pco_type type, const char *suffix)
{
    const uint32_t families = families_of(type);
    for (uint32_t index = 0; index < PCO_COUNT(UNITS); index++) {
        if ((UNITS[index].family & families) != 0 &&
            (*suffix == '\0' || strcmp(suffix, UNITS[index].suffix) == 0)) {
            return &UNITS[index];
        }
    }
    return NULL;
}

static pco_status refuse_unit(pco_type type, const char *suffix, pco_error *error)
{
    if (suffix[0] == ',' && g_ascii_isdigit(suffix[1])) {
        return error_set(error, PCO_BAD_INPUT, "expected one number, with a point for decimals");
    }
    if (families_of(type) == PLAIN) {
        return error_set(error, PCO_BAD_INPUT, "expected a plain number, without '%.40s'", suffix);
    }
    return error_set(error, PCO_BAD_INPUT, "'%.40s' is not one of its units (%s)", suffix,
                     pco_type_unit(type));
}

/* Past the limit the size alone matters, and rounding could overflow. */
static quantity ticks_of(double periods)
{
    return fabs(periods) <= QUANTITY_MAX_PERIODS ? (quantity)pco_from_periods(periods)
                                                 : (quantity)(periods * (double)PCO_PERIOD);
}

/* A double cannot tell the ticks of a late period apart, so whole periods are read on their own. */
static quantity exact_ticks_of(const char *text, double number, double divisor)
{
    const char *point = strchr(text, '.');
    if (point == NULL || strpbrk(text, "eE") != NULL || fabs(number) > QUANTITY_MAX_PERIODS) {
        return ticks_of(number / divisor);
    }
    const double whole = (double)g_ascii_strtoll(text, NULL, 10);
    const double rest = copysign(g_ascii_strtod(point, NULL), number);
    return (quantity)(pco_from_periods(whole / divisor) + pco_from_periods(rest / divisor));
}

static pco_status to_integer(const char *text, double number, quantity *amount, pco_error *error)
{
    guint64 size = 0;
    const char *digits = text + (*text == '-' || *text == '+' ? 1 : 0);
    if (g_ascii_string_to_unsigned(digits, 10, 0, UINT64_MAX, &size, NULL)) {
        *amount = number < 0 ? -(quantity)size : (quantity)size;
    } else if (number == floor(number) && (fabs(number) < 0x1p53 || fabs(number) >= 0x1p64)) {
        *amount = (quantity)number;
    } else {
        return error_set(error, PCO_BAD_INPUT, "expected a whole number");
    }
    return PCO_OK;
}

static quantity convert(const quantity_kind *kind, const char *text, double number, const unit *in)
{
    switch (in->family) {
    case SECONDS:
        return kind->type == PCO_TYPE_SECONDS
                   ? (quantity)(number / in->divisor)
                   : ticks_of(number / in->divisor / kind->period_seconds);
    case PERIODS:
    case HALF_TURNS:
        return exact_ticks_of(text, number, in->divisor);
    case RADIANS:
        return ticks_of(number / in->divisor);
    case PPM:
        return (quantity)round(number * 1e3);
    default:
        return (quantity)number;
    }
}

/* `number` is what was written before the unit. */
static pco_status read_amount(const quantity_kind *kind, const char *text, double *number,
                              quantity *amount, pco_error *error)
{
    const char *suffix = text;
    if (strcmp(text, "pi") == 0 || strcmp(text, "π") == 0) {
        *number = 1;
    } else if (*text == '\0') {
        return error_set(error, PCO_BAD_INPUT, "a number is missing");
    } else if (!number_parse(text, number, &suffix)) {
        return error_set(error, PCO_BAD_INPUT, "'%.40s' is not a finite number", text);
    }
    suffix += strspn(suffix, " ");
    const unit *in = find_unit(kind->type, suffix);
    if (in == NULL) {
        return refuse_unit(kind->type, suffix, error);
    }
    if (kind->type == PCO_TYPE_INTEGER) {
        return to_integer(text, *number, amount, error);
    }
    *amount = convert(kind, text, *number, in);
    return PCO_OK;
}

static bool read_bound(const quantity_kind *kind, const char *from, const char *to, bound *edge)
{
    if ((size_t)(to - from) >= sizeof edge->text) {
        return false;
    }
    g_strlcpy(edge->text, from, (size_t)(to - from) + 1);
    g_strstrip(edge->text);
    if (strcmp(edge->text, "inf") == 0 || strcmp(edge->text, "-inf") == 0) {
        edge->amount = edge->text[0] == '-' ? -HUGE_VALL : HUGE_VALL;
        return true;
    }
    double number = 0;
    return read_amount(kind, edge->text, &number, &edge->amount, NULL) == PCO_OK;
}

static pco_status read_range(const quantity_kind *kind, bound *low, bound *high, pco_error *error)
{
    const char *range = kind->range != NULL ? kind->range : "(-inf,inf)";
    const char *comma = strchr(range, ',');
    const char *last = comma != NULL ? comma + strlen(comma) - 1 : NULL;
    if (comma == NULL || strchr("[(", *range) == NULL || strchr("])", *last) == NULL ||
        !read_bound(kind, range + 1, comma, low) || !read_bound(kind, comma + 1, last, high) ||
        low->amount > high->amount) {
        return error_set(error, PCO_BAD_INPUT, "the range '%.100s' is not an interval like (0,1]",
                         range);
    }
    low->is_open = *range == '(';
    high->is_open = *last == ')';
    return PCO_OK;
}

static bool is_outside(quantity amount, const bound *low, const bound *high)
{
    return amount < low->amount || (low->is_open && amount == low->amount) ||
           amount > high->amount || (high->is_open && amount == high->amount && !isinf(amount));
}

static pco_status refuse_range(const bound *low, const bound *high, pco_error *error)
{
    const char *from = low->is_open ? "above" : "at least";
    const char *to = high->is_open ? "below" : "at most";
    if (isinf(low->amount) || isinf(high->amount)) {
        const bool has_low = !isinf(low->amount);
        return error_set(error, PCO_BAD_INPUT, "out of range: it must be %s %s",
                         has_low ? from : to, has_low ? low->text : high->text);
    }
    return error_set(error, PCO_BAD_INPUT, "out of range: it must be %s %s and %s %s", from,
                     low->text, to, high->text);
}

/* What the type can hold, whatever the range says. */
static pco_status check_limit(pco_type type, quantity amount, const bound *high, pco_error *error)
{
    if ((families_of(type) & PERIODS) != 0 &&
        fabsl(amount) > (quantity)(QUANTITY_MAX_PERIODS * PCO_PERIOD)) {
        return error_set(error, PCO_BAD_INPUT, "out of range: the limit is %d periods",
                         QUANTITY_MAX_PERIODS);
    }
    if (type == PCO_TYPE_FRACTION && (amount < 0 || amount > 1)) {
        return error_set(error, PCO_BAD_INPUT, "out of range: it must be from 0 to 1");
    }
    const bool is_unsigned = high->amount == (quantity)UINT64_MAX && amount >= 0;
    if ((type == PCO_TYPE_INTEGER && !is_unsigned && fabsl(amount) > (quantity)INT64_MAX) ||
        (type == PCO_TYPE_RANDOM_PPM && fabsl(amount) > 0x1p60L)) {
        return error_set(error, PCO_BAD_INPUT, "out of range: the number is too large");
    }
    return PCO_OK;
}

pco_status quantity_read(const quantity_kind *kind, const char *text, quantity *amount,
                         pco_error *error)
{
    bound low = {0};
    bound high = {0};
    double number = 0;
    TRY(read_amount(kind, text, &number, amount, error));
    TRY(read_range(kind, &low, &high, error));
    const bool vanishes = kind->type == PCO_TYPE_FRACTION
                              ? number < 1 && quantity_to_fraction(fabs(number)) == 0
                              : *amount == 0;
    if (number > 0 && vanishes && low.is_open && low.amount == 0) {
        return error_set(error, PCO_BAD_INPUT, "too small: it rounds to 0, and must be above 0");
    }
    if (is_outside(*amount, &low, &high) || (number < 0 && low.amount == 0)) {
        return refuse_range(&low, &high, error);
    }
    return check_limit(kind->type, *amount, &high, error);
}

pco_status quantity_check_range(const quantity_kind *kind, pco_error *error)
{
    bound low = {0};
    bound high = {0};
    return read_range(kind, &low, &high, error);
}

bool quantity_seconds_to_ticks(double seconds, double period_seconds, pco_ticks *ticks)
{
    const double periods = seconds / period_seconds;
    const bool fits = fabs(periods) <= QUANTITY_MAX_PERIODS;
    *ticks = fits ? pco_from_periods(periods) : 0;
    return fits;
}

pco_fraction quantity_to_fraction(double number)
{
    return (pco_fraction)llround(fmin(number, 1) * (double)PCO_FRACTION_ONE);
}

number_text quantity_ticks_text(pco_ticks ticks)
{
    const pco_ticks size = ticks < 0 ? -ticks : ticks;
    const pco_ticks rest = size % PCO_PERIOD;
    int places = 0;
    uint64_t scale = 1;
    uint64_t digits = 0;
    /* A tick is more than 1e-13 periods, so 13 places always do. */
    while (pco_from_periods((double)digits / (double)scale) != rest) {
        places++;
        scale *= 10;
        digits = (uint64_t)(((__uint128_t)rest * scale + PCO_HALF_PERIOD) >> PCO_PERIOD_BITS);
    }
    number_text number;
    g_snprintf(number.text, sizeof number.text, "%s%" PRId64 "%s%.*" PRIu64 "T",
               ticks < 0 ? "-" : "", size / PCO_PERIOD, places > 0 ? "." : "", places, digits);
    return number;
}
