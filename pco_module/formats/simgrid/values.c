#include "formats/simgrid/values.h"

#include "base/error.h"
#include "base/number.h"
#include "base/words.h"

#include <math.h>
#include <string.h>

static const struct {
    const char *name;
    double seconds;
} TIME_UNITS[] = {{"s", 1},     {"", 1},       {"ms", 1e-3}, {"us", 1e-6},
                  {"µs", 1e-6}, {"μs", 1e-6},  {"ns", 1e-9}, {"ps", 1e-12},
                  {"m", 60},    {"h", 3600.0}, {"d", 86400}, {"w", 604800}};

/* `unit` then points into `text`, which has no space around it. */
static pco_status split_amount(const char *text, double *amount, const char **unit,
                               pco_error *error)
{
    if (!number_parse(text, amount, unit)) {
        return error_set(error, PCO_BAD_INPUT, "'%s' is not a finite number", text);
    }
    if (**unit == ',') {
        return error_set(error, PCO_BAD_INPUT, "'%s' has a comma; write a decimal point", text);
    }
    *unit += strspn(*unit, " ");
    return PCO_OK;
}

pco_status simgrid_parse_number(const char *text, double *value, pco_error *error)
{
    g_autofree char *bare = g_strstrip(g_strdup(text));
    const char *rest = NULL;
    TRY(split_amount(bare, value, &rest, error));
    return *rest == '\0' ? PCO_OK
                         : error_set(error, PCO_BAD_INPUT, "'%s' is not a plain number", text);
}

pco_status simgrid_parse_time(const char *text, double *seconds, pco_error *error)
{
    g_autofree char *bare = g_strstrip(g_strdup(text));
    const char *unit = NULL;
    TRY(split_amount(bare, seconds, &unit, error));
    for (uint32_t index = 0; index < PCO_COUNT(TIME_UNITS); index++) {
        if (strcmp(unit, TIME_UNITS[index].name) == 0) {
            *seconds *= TIME_UNITS[index].seconds;
            return *seconds >= 0 && isfinite(*seconds)
                       ? PCO_OK
                       : error_set(error, PCO_BAD_INPUT,
                                   "'%s' is out of range: a time is finite, and 0 or more", text);
        }
    }
    return error_set(error, PCO_BAD_INPUT,
                     "'%s' has the unknown unit '%s' (a time takes s, ms, us, ns or ps)%s", text,
                     unit, words_hint("ms us ns ps s", unit).text);
}

static pco_status clean_coordinates(const char *text, char **clean, pco_error *error)
{
    g_auto(GStrv) parts = g_strsplit(text, " ", -1);
    g_autoptr(GString) joined = g_string_new(NULL);
    uint32_t count = 0;
    for (char **part = parts; *part != NULL; part++) {
        double value = 0;
        if (**part != '\0') {
            TRY(simgrid_parse_number(*part, &value, error));
            g_string_append_printf(joined, "%s%s", count++ == 0 ? "" : " ", *part);
        }
    }
    if (count != 3) {
        return error_set(error, PCO_BAD_INPUT, "'%s' is not three numbers: x, y and a height",
                         text);
    }
    *clean = g_strdup(joined->str);
    return PCO_OK;
}

static pco_status clean_choice(const char *text, const char *choices, char **clean,
                               pco_error *error)
{
    g_auto(GStrv) names = g_strsplit(choices, " ", -1);
    for (char **name = names; *name != NULL; name++) {
        if (g_ascii_strcasecmp(*name, text) == 0) {
            *clean = g_strdup(*name);
            return PCO_OK;
        }
    }
    g_autofree char *list = g_strjoinv(", ", names);
    return error_set(error, PCO_BAD_INPUT, "'%s' is not one of %s%s", text, list,
                     words_hint(choices, text).text);
}

pco_status simgrid_clean_value(simgrid_kind kind, const char *choices, const char *text,
                               char **clean, pco_error *error)
{
    double number = 0;
    switch (kind) {
    case SIMGRID_SPEED:
    case SIMGRID_BANDWIDTH:
        /* A pulse has no size and takes no work, so any rate will do for SimGrid. */
        text = kind == SIMGRID_SPEED ? "1f" : "1Bps";
        break;
    case SIMGRID_COORDINATES:
        return clean_coordinates(text, clean, error);
    case SIMGRID_CHOICE:
        return clean_choice(text, choices, clean, error);
    case SIMGRID_TIME:
        TRY(simgrid_parse_time(text, &number, error));
        *clean = g_strconcat(number_exact(number).text, "s", NULL);
        return PCO_OK;
    case SIMGRID_NUMBER:
        TRY(simgrid_parse_number(text, &number, error));
        break;
    case SIMGRID_NAME:
        if (text[0] == '\0') {
            return error_set(error, PCO_BAD_INPUT, "the name is empty");
        }
        break;
    case SIMGRID_TEXT:
    case SIMGRID_UNMODELLED:
        break;
    }
    *clean = g_strdup(text);
    return PCO_OK;
}
