#include "present/text.h"

#include "base/table.h"
#include "base/words.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_NAMES = 8 };

phrase text_phrase(const char *format, ...)
{
    phrase made;
    TEXT_FORMAT(text, format);
    g_strlcpy(made.text, text, sizeof made.text);
    return made;
}

void markup(GString *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *escaped = g_markup_vprintf_escaped(format, arguments);
    va_end(arguments);
    g_autofree char *valid = g_utf8_make_valid(escaped, -1);
    g_string_append(out, valid);
}

char *text_label(const char *text, size_t length)
{
    g_autofree char *printable = escape_controls(text);
    if ((size_t)g_utf8_strlen(printable, -1) <= length) {
        return g_steal_pointer(&printable);
    }
    *g_utf8_offset_to_pointer(printable, (glong)length - 1) = '\0';
    return g_strconcat(printable, "…", NULL);
}

void text_separate(GString *list, size_t index, size_t count)
{
    if (index > 0) {
        g_string_append(list, index + 1 == count ? " and " : ", ");
    }
}

char *text_names(const GPtrArray *names)
{
    const uint32_t shown = names->len > MOST_NAMES ? MOST_NAMES - 1 : names->len;
    GString *text = g_string_new(NULL);
    for (uint32_t i = 0; i < shown; i++) {
        text_separate(text, i, names->len);
        g_string_append(text, names->pdata[i]);
    }
    if (shown < names->len) {
        g_string_append_printf(text, " and %s more", text_count(names->len - shown).text);
    }
    return g_string_free(text, FALSE);
}

number_text text_power_of_ten(int exponent)
{
    static const char *const RAISED[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    char digits[16];
    number_text number;
    g_snprintf(digits, sizeof digits, "%d", exponent);
    g_strlcpy(number.text, "10", sizeof number.text);
    for (const char *at = digits; *at != '\0'; at++) {
        g_strlcat(number.text, *at == '-' ? "⁻" : RAISED[*at - '0'], sizeof number.text);
    }
    return number;
}

number_text text_count(uint64_t count)
{
    char digits[24];
    number_text number = {{0}};
    const int length = g_snprintf(digits, sizeof digits, "%" PRIu64, count);
    char *out = number.text;
    for (int i = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0) {
            *out++ = ',';
        }
        *out++ = digits[i];
    }
    return number;
}

static number_text magnitude_text(double size, int digits)
{
    number_text plain = number_rounded(size, digits);
    char *exponent = strchr(plain.text, 'e');
    if (size >= 10 && size < 1e9 && (exponent != NULL || size == floor(size))) {
        return text_count((uint64_t)llround(size));
    }
    if (exponent == NULL) {
        return plain;
    }
    *exponent = '\0';
    const number_text power = text_power_of_ten((int)strtol(exponent + 1, NULL, 10));
    if (strcmp(plain.text, "1") == 0) {
        return power;
    }
    g_strlcat(plain.text, "×", sizeof plain.text);
    g_strlcat(plain.text, power.text, sizeof plain.text);
    return plain;
}

number_text text_digits(double value, int digits)
{
    number_text number = {"–"};
    if (isfinite(value)) {
        g_snprintf(number.text, sizeof number.text, "%s%s", value < 0 ? "−" : "",
                   magnitude_text(fabs(value), digits).text);
    }
    return number;
}

number_text text_number(double value)
{
    return text_digits(value, 3);
}

number_text text_decimals(double value, int decimals)
{
    if (decimals <= 0 || !isfinite(value)) {
        return text_digits(round(value), DBL_DIG);
    }
    char digits[32];
    number_text number;
    g_ascii_formatd(digits, sizeof digits, text_phrase("%%.%df", decimals).text, fabs(value));
    const bool is_negative = value < 0 && digits[strspn(digits, "0.")] != '\0';
    g_snprintf(number.text, sizeof number.text, "%s%s", is_negative ? "−" : "", digits);
    return number;
}

/* Those that show two digits of `margin`. */
static int decimals_for(double margin)
{
    return 1 - (int)floor(log10(margin * 1.005));
}

pco_estimate estimate_times(pco_estimate estimate, double factor)
{
    return (pco_estimate){estimate.value * factor, estimate.low * factor, estimate.high * factor};
}

phrase text_estimate(pco_estimate estimate)
{
    const double size = fabs(estimate.value);
    const double margin = estimate.high - estimate.value;
    if (!isfinite(margin) || margin <= size * 1e-9) {
        return text_phrase("%s", text_digits(estimate.value, isnan(margin) ? 4 : 9).text);
    }
    const int exponent = (int)floor(log10(fmax(size, margin)));
    if (exponent >= -4) {
        return text_phrase("%s ± %s", text_decimals(estimate.value, decimals_for(margin)).text,
                           text_decimals(margin, decimals_for(margin)).text);
    }
    const double unit = pow(10, exponent);
    const pco_estimate scaled = {estimate.value / unit, estimate.low / unit, estimate.high / unit};
    return text_phrase("(%s)×%s", text_estimate(scaled).text, text_power_of_ten(exponent).text);
}

phrase text_share(pco_estimate share)
{
    const double width = 100 * (share.high - share.low);
    const int decimals = width > 0 ? MAX(1, decimals_for(width)) : 1;
    const number_text value = text_decimals(100 * share.value, decimals);
    if (isnan(width)) {
        return text_phrase("%s%s", value.text, isnan(share.value) ? "" : "%");
    }
    return text_phrase("%s%% [%s, %s]", value.text, text_decimals(100 * share.low, decimals).text,
                       text_decimals(100 * share.high, decimals).text);
}

phrase text_counted(uint64_t count, const char *noun)
{
    return text_phrase("%s %s%s", text_count(count).text, noun, text_plural(count));
}

phrase text_span(int64_t least, int64_t greatest)
{
    const number_text first = text_digits((double)least, DBL_DIG);
    return least == greatest
               ? text_phrase("%s", first.text)
               : text_phrase("%s to %s", first.text, text_digits((double)greatest, DBL_DIG).text);
}

const char *text_plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

const char *text_judge(const pco_plan_info *info)
{
    return info->judge != NULL ? info->judge : "arc";
}

user_units units_of_plan(const pco_plan *plan)
{
    const pco_plan_info *info = pco_plan_describe(plan);
    return (user_units){info->period_seconds, info->uses_seconds};
}

time_unit time_unit_for(double seconds)
{
    static const time_unit UNITS[] = {
        {"s", 1}, {"ms", 1e3}, {"µs", 1e6}, {"ns", 1e9}, {"ps", 1e12}};
    size_t unit = 0;
    while (seconds > 0 && seconds * UNITS[unit].per_second < 0.9995 &&
           unit + 1 < G_N_ELEMENTS(UNITS)) {
        unit++;
    }
    return UNITS[unit];
}

phrase text_seconds(double seconds)
{
    const time_unit unit = time_unit_for(fabs(seconds));
    return isnan(seconds)
               ? text_phrase("–")
               : text_phrase("%s %s", text_number(seconds * unit.per_second).text, unit.name);
}

phrase text_ticks(user_units units, pco_ticks ticks)
{
    return text_seconds(pco_to_periods(ticks) * units.period_seconds);
}

phrase text_seconds_estimate(pco_estimate seconds)
{
    const time_unit unit = time_unit_for(fmax(fabs(seconds.value), seconds.high - seconds.value));
    const pco_estimate scaled = estimate_times(seconds, unit.per_second);
    return isnan(seconds.value) ? text_phrase("–")
                                : text_phrase("%s %s", text_estimate(scaled).text, unit.name);
}

phrase text_angle(user_units units, double radians)
{
    if (isnan(radians)) {
        return text_phrase("not measured");
    }
    const phrase angle = text_phrase("%s rad", text_number(radians).text);
    const phrase time = text_seconds(radians / PCO_TWO_PI * units.period_seconds);
    const phrase *first = units.in_seconds ? &time : &angle;
    return radians == 0
               ? *first
               : text_phrase("%s (%s)", first->text, units.in_seconds ? angle.text : time.text);
}

phrase text_duration(user_units units, double periods)
{
    return text_phrase("%s periods (%s)", text_decimals(periods, 2).text,
                       text_seconds(periods * units.period_seconds).text);
}

phrase text_period(user_units units, double ratio)
{
    return isnan(ratio) ? text_phrase("not measured")
                        : text_phrase("%s T (%s s)", text_digits(ratio, 7).text,
                                      text_digits(ratio * units.period_seconds, 7).text);
}

phrase text_periods(pco_ticks ticks)
{
    return text_phrase("%s period%s", text_digits(pco_to_periods(ticks), 10).text,
                       ticks == PCO_PERIOD ? "" : "s");
}

double units_error(user_units units, double radians)
{
    return units.in_seconds ? radians / PCO_TWO_PI * units.period_seconds : radians;
}

bool field_in_seconds(const pco_field *field, bool errors_in_seconds)
{
    return field->unit == PCO_UNIT_SECONDS ||
           (field->unit == PCO_UNIT_RADIANS && errors_in_seconds);
}

phrase field_label(const pco_field *field, bool errors_in_seconds)
{
    return field->unit == PCO_UNIT_NONE || field_in_seconds(field, errors_in_seconds)
               ? text_phrase("%s", field->title)
               : text_phrase("%s (%s)", field->title, pco_unit_name(field->unit));
}

bool field_is(const pco_field *field, const char *name)
{
    return field != NULL && strcmp(field->name, name) == 0;
}

bool field_is_further(const pco_field *field)
{
    return field->is_measure && field->offset > offsetof(pco_result, order) &&
           !words_contain("cut_off local_spread recovery_time", field->name);
}

bool field_is_informative(const pco_field *field, double value, double duty_cycle)
{
    if (field_is(field, "current_ma") || field_is(field, "duty_cycle")) {
        return duty_cycle < 1;
    }
    return field->is_measure && !isnan(value) && (value != 0 || field->kind != PCO_FIELD_COUNT);
}

phrase text_field(user_units units, const pco_field *field, double value)
{
    if (isnan(value)) {
        return text_phrase("–");
    }
    if (field->kind == PCO_FIELD_VERDICT) {
        return text_phrase("%s", pco_verdict_name((pco_verdict)value));
    }
    switch (field->unit) {
    case PCO_UNIT_RADIANS:
        return text_angle(units, value);
    case PCO_UNIT_SECONDS:
        return text_seconds(value);
    case PCO_UNIT_PERIODS:
        return value < 2 ? text_period(units, value) : text_duration(units, value);
    default:
        return text_phrase("%s%s%s", text_digits(value, 4).text,
                           field->unit == PCO_UNIT_NONE ? "" : " ", pco_unit_name(field->unit));
    }
}
