#include "present/text.h"

#include <inttypes.h>
#include <math.h>
#include <pco/output.h>
#include <stdlib.h>
#include <string.h>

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
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    const bool is_cut = (size_t)g_utf8_strlen(valid, -1) > length;
    const char *end = is_cut ? g_utf8_offset_to_pointer(valid, (glong)length - 1) : NULL;
    GString *label = g_string_new(NULL);
    for (const char *at = valid; *at != '\0' && at != end; at = g_utf8_next_char(at)) {
        const gunichar letter = g_utf8_get_char(at);
        const bool suits_xml = !g_unichar_iscntrl(letter) && letter != 0xFFFE && letter != 0xFFFF;
        g_string_append_unichar(label, suits_xml ? letter : 0xFFFD);
    }
    g_string_append(label, is_cut ? "…" : "");
    return g_string_free(label, FALSE);
}

void text_separate(GString *list, size_t index, size_t count)
{
    if (index > 0) {
        g_string_append(list, index + 1 == count ? " and " : ", ");
    }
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
    if (size >= 1000 && size < 1e9 && (exponent != NULL || size == floor(size))) {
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

const char *text_plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

void csv_text(GString *csv, const char *text)
{
    char *field = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&field, &size);
    if (stream != NULL) {
        pco_write_csv_text(stream, text);
        fclose(stream);
        g_string_append_len(csv, field, (gssize)size);
        free(field);
    }
}

void csv_number(GString *csv, double value)
{
    if (isfinite(value)) {
        g_string_append(csv, number_exact(value).text);
    }
}
