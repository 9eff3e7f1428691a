#include "present/text.h"

#include "base/table_escape.h"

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
