#include "present/units.h"

#include <math.h>
#include <string.h>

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
    return isnan(periods) ? text_phrase("–")
                          : text_phrase("%s periods (%s)", text_decimals(periods, 2).text,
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

static bool is_named(const pco_field *field, const char *name)
{
    return strcmp(field->name, name) == 0;
}

bool field_is_further(const pco_field *field)
{
    /* Nodes that are cut off get a sentence. */
    return field->is_measure && field->offset > offsetof(pco_result, order) &&
           !is_named(field, "cut_off");
}

bool field_is_informative(const pco_field *field, double value, double duty_cycle)
{
    if (is_named(field, "current_ma") || is_named(field, "duty_cycle")) {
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
