#include "formats/table/marks.h"

#include "base/error.h"

#include <string.h>

static const char DIGITS[] = "0123456789";

static bool could_part_thousands(const char *field, const char *mark)
{
    const char *first = field + strcspn(field, DIGITS);
    return first < mark && mark - first <= 3 && *first != '0' && strspn(mark + 1, DIGITS) == 3 &&
           g_ascii_tolower(mark[4]) != 'e';
}

/* As in 1,200.5 or 1 200, but not in uniform:0.1:0.2. */
static bool has_grouped_digits(const char *field)
{
    uint32_t breaks = 0;
    for (const char *next = field; *next != '\0'; next = g_utf8_next_char(next)) {
        const gunichar letter = g_utf8_get_char(next);
        breaks = letter == ':' ? 0 : breaks;
        if (next > field && g_ascii_isdigit(next[-1]) && g_ascii_isdigit(*g_utf8_next_char(next))) {
            breaks += letter == '.' || letter == ',' ? 1 : 0;
            breaks += letter == '\'' || g_unichar_isspace(letter) ? 2 : 0;
        }
        if (breaks > 1) {
            return true;
        }
    }
    return false;
}

static pco_status note_mark(decimal_marks *marks, const char *field, uint32_t line,
                            pco_error *error)
{
    if (has_grouped_digits(field)) {
        return error_set(error, PCO_BAD_INPUT,
                         "'%s' is not one plain number; write it without thousands separators",
                         field);
    }
    const char *mark = strpbrk(field, ".,");
    if (mark == NULL || !g_ascii_isdigit(mark[1])) {
        marks->has_unmarked = true;
        return PCO_OK;
    }
    if (marks->mark == '\0') {
        marks->mark = *mark;
        marks->line = line;
        g_strlcpy(marks->example, field, sizeof marks->example);
    }
    if (*mark != marks->mark) {
        return error_set(error, PCO_BAD_INPUT,
                         "'%s' here and '%s' on line %u mix points and commas; use one decimal "
                         "mark, and no thousands separators",
                         field, marks->example, marks->line);
    }
    marks->is_surely_decimal = marks->is_surely_decimal || !could_part_thousands(field, mark);
    return PCO_OK;
}

pco_status marks_rewrite(decimal_marks *marks, const char *field, uint32_t line, GString *plain,
                         pco_error *error)
{
    TRY(note_mark(marks, field, line, error));
    for (const char *next = field; *next != '\0'; next = g_utf8_next_char(next)) {
        const gunichar letter = g_utf8_get_char(next);
        if (letter == ',') {
            g_string_append_c(plain, '.');
        } else if (letter == U'−') {
            g_string_append_c(plain, '-');
        } else if (!g_unichar_isspace(letter)) {
            g_string_append_unichar(plain, letter);
        }
    }
    return PCO_OK;
}

pco_status marks_settle(const decimal_marks *marks, char separator, pco_error *error)
{
    /* Semicolons go with decimal commas, and other separators with decimal points. */
    const bool is_unusual =
        separator == ';' ? marks->mark == '.' && marks->has_unmarked : marks->mark == ',';
    if (is_unusual && !marks->is_surely_decimal) {
        return error_set(error, PCO_BAD_INPUT,
                         "the '%c' in '%s' could be a decimal mark or a thousands "
                         "separator; add a 0 at the end if it is the first, else remove it",
                         marks->mark, marks->example);
    }
    return PCO_OK;
}
