#include "base/number.h"

#include <float.h>
#include <glib.h>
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
