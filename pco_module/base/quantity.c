#include "base/quantity.h"

#include "base/error.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

number_text number_rounded(double value, int digits)
{
    char format[16];
    number_text number;
    g_snprintf(format, sizeof format, "%%.%dg", digits);
    g_ascii_formatd(number.text, sizeof number.text, format, value);
    return number;
}

double number_round(double value, int digits)
{
    return g_ascii_strtod(number_rounded(value, digits).text, NULL);
}

number_text number_exact(double value)
{
    for (int digits = DBL_DIG; digits < DBL_DECIMAL_DIG; digits++) {
        const number_text number = number_rounded(value, digits);
        if (g_ascii_strtod(number.text, NULL) == value) {
            return number;
        }
    }
    return number_rounded(value, DBL_DECIMAL_DIG);
}

bool number_parse(const char *text, double *value, const char **rest)
{
    char *end = NULL;
    *value = g_ascii_strtod(text, &end);
    const size_t length = (size_t)(end - text);
    if (rest != NULL) {
        *rest = end;
    }
    /* strtod also takes hexadecimal, "inf" and "nan". */
    return length > 0 && strspn(text, "+-.0123456789eE") >= length && isfinite(*value) &&
           (rest != NULL || *end == '\0');
}

enum { PLAIN, PPM, RADIAN, SECOND, PERIOD };

static const quantity_unit UNITS[] = {
    [PLAIN] = {"", UNITS_PLAIN, 1, 1},
    [PPM] = {"ppm", UNITS_PPM, 1, 1},
    [RADIAN] = {"rad", UNITS_RADIANS, 1, PCO_TWO_PI},
    [SECOND] = {"s", UNITS_SECONDS, 1, 1},
    [PERIOD] = {"T", UNITS_PERIODS, 1, 1},
    {"pi", UNITS_RADIANS, 1, 2},
    {"π", UNITS_RADIANS, 1, 2},
    {"ms", UNITS_SECONDS, 1, 1e3},
    {"us", UNITS_SECONDS, 1, 1e6},
    {"µs", UNITS_SECONDS, 1, 1e6}, /* the micro sign */
    {"μs", UNITS_SECONDS, 1, 1e6}, /* the Greek letter */
    {"ns", UNITS_SECONDS, 1, 1e9},
    {"min", UNITS_HOURS, 60, 1},
    {"m", UNITS_HOURS, 60, 1},
    {"h", UNITS_HOURS, 3600, 1},
    {"m", UNITS_METRES, 1, 1},
    {"mm", UNITS_METRES, 1, 1000},
    {"cm", UNITS_METRES, 1, 100},
    {"km", UNITS_METRES, 1000, 1},
    {"in", UNITS_METRES, 254, 10000},
    {"ft", UNITS_METRES, 3048, 10000},
    {"%", UNITS_PERCENT, 1, 100},
    {"Hz", UNITS_HERTZ, 1, 1},
    {"kHz", UNITS_HERTZ, 1e3, 1},
    {"MHz", UNITS_HERTZ, 1e6, 1},
    {"mA", UNITS_MILLIAMPERES, 1, 1},
    {"uA", UNITS_MILLIAMPERES, 1, 1e3},
    {"µA", UNITS_MILLIAMPERES, 1, 1e3},
    {"A", UNITS_MILLIAMPERES, 1e3, 1},
    {"dBm", UNITS_DBM, 1, 1},
    {"dB", UNITS_DB, 1, 1},
};

const quantity_unit *quantity_find_unit(const char *name, uint32_t units)
{
    for (const quantity_unit *unit = UNITS; unit < UNITS + PCO_COUNT(UNITS); unit++) {
        if ((unit->family & units) != 0 && (*name == '\0' || strcmp(name, unit->name) == 0)) {
            return unit;
        }
    }
    return NULL;
}

static bool is_angle(const quantity_unit *unit)
{
    return (unit->family & (UNITS_PERIODS | UNITS_RADIANS)) != 0;
}

double quantity_size(quantity amount)
{
    return amount.number * amount.unit->times / amount.unit->per;
}

quantity quantity_in(const quantity_unit *unit, double number)
{
    quantity made = {.number = number, .unit = unit};
    if (is_angle(unit)) {
        made.is_exact = fabs(quantity_size(made)) <= QUANTITY_MAX_PERIODS;
        made.exact = made.is_exact ? pco_from_periods(quantity_size(made)) : 0;
    } else if (unit == &UNITS[PPM]) {
        made.is_exact = fabs(number * 1e3) <= 0x1p60;
        made.exact = made.is_exact ? llround(number * 1e3) : 0;
    } else if (unit == &UNITS[PLAIN]) {
        made.is_exact = number == floor(number) && fabs(number) < 0x1p53;
        made.exact = made.is_exact ? (int64_t)number : 0;
    }
    return made;
}

quantity quantity_number(double number)
{
    return quantity_in(&UNITS[PLAIN], number);
}

quantity quantity_integer(uint64_t number)
{
    return (quantity){(double)number, &UNITS[PLAIN], true, number};
}

quantity quantity_ticks(pco_ticks ticks)
{
    const double periods = pco_to_periods(ticks);
    return (quantity){periods, &UNITS[PERIOD], fabs(periods) <= QUANTITY_MAX_PERIODS, ticks};
}

quantity quantity_at_period(quantity amount, double period_seconds)
{
    return amount.unit->family == UNITS_SECONDS
               ? quantity_in(&UNITS[PERIOD], quantity_size(amount) / period_seconds)
               : amount;
}

/* A double cannot tell apart the ticks of a late period, or large seeds, so the digits from `text`
 * to `end` are read again. */
static quantity read_exactly(const char *text, const char *end, const quantity_unit *unit,
                             double number)
{
    quantity read = quantity_in(unit, number);
    const char *digits = text + strspn(text, "+-");
    const char *after = digits + strspn(digits, G_CSET_DIGITS);
    if (unit == &UNITS[PLAIN] && after == end && !read.is_exact) {
        g_autofree char *alone = g_strndup(digits, (size_t)(end - digits));
        guint64 size = 0;
        read.is_exact = g_ascii_string_to_unsigned(alone, 10, 0, UINT64_MAX, &size, NULL);
        read.exact = number < 0 ? -(__int128_t)size : (__int128_t)size;
    } else if (is_angle(unit) && unit != &UNITS[RADIAN] && read.is_exact && *after == '.' &&
               after + 1 + strspn(after + 1, G_CSET_DIGITS) == end) {
        const double whole = (double)g_ascii_strtoll(text, NULL, 10);
        const double rest = copysign(g_ascii_strtod(after, NULL), number);
        read.exact = pco_from_periods(whole / unit->per) + pco_from_periods(rest / unit->per);
    }
    return read;
}

static pco_status refuse_unit(const char *name, uint32_t units, pco_error *error)
{
    if (name[0] == ',' && g_ascii_isdigit(name[1])) {
        return error_set(error, PCO_BAD_INPUT, "expected one number, with a point for decimals");
    }
    if (units == UNITS_PLAIN) {
        return error_set(error, PCO_BAD_INPUT, "expected a plain number, without '%.40s'", name);
    }
    g_autoptr(GString) known = g_string_new(NULL);
    for (const quantity_unit *unit = UNITS + 1; unit < UNITS + PCO_COUNT(UNITS); unit++) {
        if ((unit->family & units) != 0 && g_str_is_ascii(unit->name)) {
            g_string_append_printf(known, "%s%s", known->len > 0 ? ", " : "", unit->name);
        }
    }
    return error_set(error, PCO_BAD_INPUT, "'%.40s' is not one of its units (%s)", name,
                     known->str);
}

pco_status quantity_parse(const char *text, uint32_t units, quantity *read, pco_error *error)
{
    const char *end = text;
    double number = 1;
    if (*text == '\0') {
        return error_set(error, PCO_BAD_INPUT, "a number is missing");
    }
    if (strcmp(text, "pi") != 0 && strcmp(text, "π") != 0 && !number_parse(text, &number, &end)) {
        return error_set(error, PCO_BAD_INPUT, "'%.40s' is not a finite number", text);
    }
    const char *name = end + strspn(end, " ");
    const quantity_unit *unit = quantity_find_unit(name, units);
    if (unit == NULL) {
        return refuse_unit(name, units, error);
    }
    *read = read_exactly(text, end, unit, number);
    return PCO_OK;
}

bool quantity_scan(const char *text, uint32_t units, quantity *read, const char **rest)
{
    const char *end = NULL;
    double number = 0;
    if (!number_parse(text, &number, &end)) {
        return false;
    }
    const quantity_unit *found = quantity_find_unit("", units);
    size_t longest = 0;
    for (const quantity_unit *unit = UNITS; unit < UNITS + PCO_COUNT(UNITS); unit++) {
        if ((unit->family & units) != 0 && strlen(unit->name) > longest &&
            g_str_has_prefix(end, unit->name)) {
            found = unit;
            longest = strlen(unit->name);
        }
    }
    *read = read_exactly(text, end, found, number);
    *rest = end + longest;
    return true;
}

int quantity_compare(quantity first, quantity second)
{
    if (first.is_exact && second.is_exact) {
        return (first.exact > second.exact) - (first.exact < second.exact);
    }
    const double a = quantity_size(first);
    const double b = quantity_size(second);
    /* 0.07ms and 70us round differently on their way to seconds. */
    const bool is_same = first.unit != second.unit && fabs(a - b) < 2 * DBL_EPSILON * fabs(a);
    return is_same ? 0 : (a > b) - (a < b);
}

/* The end of the text comes first, then numbers, then other characters. */
typedef struct {
    enum { TOKEN_END, TOKEN_NUMBER, TOKEN_CHARACTER } kind;
    double size;
} token;

static token take_token(const char *start, const char **text)
{
    const uint32_t units = UNITS_PLAIN | UNITS_SECONDS | UNITS_PERIODS | UNITS_RADIANS;
    const bool may_have_sign = *text == start || (*text)[-1] == ':';
    quantity read;
    if (**text == '\0') {
        return (token){TOKEN_END, 0};
    }
    if ((g_ascii_isdigit(**text) || may_have_sign) && quantity_scan(*text, units, &read, text)) {
        return (token){TOKEN_NUMBER, quantity_size(read) * (is_angle(read.unit) ? PCO_TWO_PI : 1)};
    }
    const uint8_t character = (uint8_t)(*text)[0];
    (*text)++;
    return (token){TOKEN_CHARACTER, character};
}

int quantity_compare_texts(const char *first, const char *second)
{
    const char *left = first;
    const char *right = second;
    while (*left != '\0' || *right != '\0') {
        const token a = take_token(first, &left);
        const token b = take_token(second, &right);
        if (a.kind != b.kind) {
            return a.kind < b.kind ? -1 : 1;
        }
        if (a.size != b.size) {
            return a.size < b.size ? -1 : 1;
        }
    }
    return strcmp(first, second);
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

number_text quantity_text(quantity amount)
{
    number_text number;
    if (amount.is_exact && amount.unit == &UNITS[PERIOD]) {
        return quantity_ticks_text((pco_ticks)amount.exact);
    }
    if (amount.is_exact && amount.unit == &UNITS[PLAIN]) {
        g_snprintf(number.text, sizeof number.text, "%s%" PRIu64, amount.exact < 0 ? "-" : "",
                   (uint64_t)(amount.exact < 0 ? -amount.exact : amount.exact));
        return number;
    }
    number = number_exact(amount.number);
    g_strlcat(number.text, amount.unit->name, sizeof number.text);
    return number;
}

number_text quantity_seconds_text(double seconds)
{
    const quantity_unit *unit = &UNITS[SECOND];
    for (const quantity_unit *next = unit; next < UNITS + PCO_COUNT(UNITS); next++) {
        if (next->family == UNITS_SECONDS && next->per > unit->per &&
            fabs(seconds) * unit->per < 0.9995) {
            unit = next;
        }
    }
    return quantity_text(quantity_in(unit, number_round(seconds * unit->per, 3)));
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
