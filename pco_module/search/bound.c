#include "search/bound.h"

#include "base/error.h"
#include "base/words.h"

#include <glib.h>
#include <math.h>
#include <string.h>

pco_status bound_find_field(const pco_fields *fields, const char *name, const pco_field **field,
                            pco_error *error)
{
    const pco_field *named = pco_field_named(fields, name);
    if (named != NULL && (named->kind == PCO_FIELD_REAL || named->kind == PCO_FIELD_COUNT)) {
        *field = named;
        return PCO_OK;
    }
    g_autoptr(GString) names = g_string_new(NULL);
    nearest search = {.wanted = name};
    const pco_field *known = NULL;
    for (uint32_t index = 0; (known = pco_field_at(fields, index)) != NULL; index++) {
        if (known->is_measure) {
            g_string_append_printf(names, "%s%s", names->len > 0 ? ", " : "", known->name);
            nearest_offer(&search, known->name);
        }
    }
    return error_set(error, PCO_BAD_INPUT, "'%.60s' is no number among a run's results (%s)%s",
                     name, names->str, nearest_hint(&search).text);
}

static pco_status parse_limit(result_bound *self, const char *text, pco_error *error)
{
    uint32_t units = UNITS_PLAIN;
    const char *advice = "a plain number";
    if (self->field->unit == PCO_UNIT_SECONDS || self->field->unit == PCO_UNIT_PERIODS) {
        units |= UNITS_SECONDS | UNITS_PERIODS;
        advice = "a time, in s, ms, us, ns or T";
    } else if (self->field->unit == PCO_UNIT_RADIANS) {
        units |= UNITS_RADIANS | UNITS_SECONDS | UNITS_PERIODS;
        advice = "an angle or a time, in rad, pi, T, s, ms, us or ns";
    } else if (self->field->kind == PCO_FIELD_REAL && self->field->unit == PCO_UNIT_NONE) {
        units |= UNITS_PERCENT;
    }
    const char *rest = NULL;
    const bool is_read = quantity_scan(text, units, &self->limit, &rest);
    if (is_read && (*rest == '\0' ||
                    strcmp(rest + strspn(rest, " "), pco_unit_name(self->field->unit)) == 0)) {
        return PCO_OK;
    }
    return error_set(error, PCO_BAD_INPUT, "'%.60s' %s: %s takes %s", text,
                     is_read ? "has the wrong unit" : "is no number", self->field->name, advice);
}

pco_status bound_parse(const pco_fields *fields, const char *text, result_bound *read,
                       pco_error *error)
{
    const char *sign = strpbrk(text, "<>");
    if (sign == NULL) {
        return error_set(error, PCO_BAD_INPUT,
                         "expected a result, one of < <= > >= and a value, in quotes for the "
                         "shell, as in 'spread<700us'");
    }
    *read = (result_bound){.is_upper = sign[0] == '<', .is_strict = sign[1] != '='};
    g_autofree char *name = g_strstrip(g_strndup(text, (size_t)(sign - text)));
    g_autofree char *limit = g_strstrip(g_strdup(sign + (read->is_strict ? 1 : 2)));
    TRY(bound_find_field(fields, name, &read->field, error));
    return parse_limit(read, limit, error);
}

double bound_value(const pco_field *field, const pco_result *result)
{
    const double value = pco_field_value(field, result);
    return isnan(value) &&
                   (result->storm || words_contain("sync_time spread period_ratio", field->name))
               ? (double)INFINITY
               : value;
}

double bound_limit(const result_bound *self, double period_seconds)
{
    const quantity_units family = self->limit.unit->family;
    const pco_unit unit = self->field->unit;
    const double size = quantity_size(self->limit);
    if (family == UNITS_PLAIN || family == UNITS_PERCENT ||
        (family == UNITS_SECONDS && unit == PCO_UNIT_SECONDS)) {
        return size;
    }
    if (family == UNITS_RADIANS) {
        return pco_to_radians((pco_ticks)self->limit.exact);
    }
    const double periods = family == UNITS_SECONDS ? size / period_seconds : size;
    if (unit == PCO_UNIT_PERIODS) {
        return periods;
    }
    return periods * (unit == PCO_UNIT_SECONDS ? period_seconds : pco_to_radians(PCO_PERIOD));
}

bool bound_is_broken(const result_bound *self, double value, double period_seconds)
{
    const double limit = bound_limit(self, period_seconds);
    return isinf(value) || (self->is_upper ? value > limit : value < limit) ||
           (self->is_strict && value == limit);
}
