#include "search/tunables.h"

#include "base/error.h"
#include "config/registry.h"
#include "scenario/scenario.h"

#include <math.h>
#include <string.h>

enum { COARSE_DIGITS = 2, FINE_DIGITS = 4, COARSE_SCALES = 4, FINE_SCALES = 14 };

static bool is_taken(const tunable_set *set, const pco_scenario *scenario,
                     const pco_attribute *attribute)
{
    for (uint32_t index = 0; index < set->count; index++) {
        if (strcmp(set->items[index].attribute->name, attribute->name) == 0) {
            return true;
        }
    }
    return scenario_is_set(scenario, attribute->name);
}

pco_status tunables_add(tunable_set *set, const pco_scenario *scenario, const pco_tunable *wish,
                        pco_error *error)
{
    const pco_registry *registry = pco_scenario_registry(scenario);
    uint32_t number = 0;
    TRY(registry_number_of(registry, wish->name, &number, error));
    const pco_attribute *attribute = registry_attribute(registry, number);
    if (is_taken(set, scenario, attribute)) {
        return PCO_OK;
    }
    if (set->count == MOST_TUNABLES) {
        return error_set(error, PCO_BAD_INPUT, "at most %d attributes can be tuned together",
                         MOST_TUNABLES);
    }
    value_range *range = NULL;
    TRY(value_range_parse(attribute, wish->values, &range, error));
    set->items[set->count++] = (tunable){attribute, range, NULL};
    return PCO_OK;
}

static bool is_time(pco_type type)
{
    return type == PCO_TYPE_TIME || type == PCO_TYPE_RANDOM_TIME || type == PCO_TYPE_PHASE ||
           type == PCO_TYPE_RANDOM_PHASE || type == PCO_TYPE_PHASE_OR_TIME;
}

/* An end of a declared range, unless it is missing or far out: then two periods, or four times the
 * default. `sign` is -1 for the lower end. */
static char *end_text(const pco_attribute *attribute, const char *declared, int sign)
{
    quantity end;
    const bool is_known = declared != NULL && quantity_parse(declared, UINT32_MAX, &end, NULL) == 0;
    if (is_time(attribute->type)) {
        const bool is_near =
            is_known && (end.unit->family != UNITS_PERIODS || fabs(end.number) <= 2);
        return g_strdup(is_near ? declared : sign > 0 ? "2T" : "0T");
    }
    quantity usual = quantity_number(1);
    if (attribute->default_value != NULL) {
        quantity_parse(attribute->default_value, UINT32_MAX, &usual, NULL);
    }
    const double reach =
        attribute->type == PCO_TYPE_FRACTION ? 1 : ceil(4 * fmax(fabs(quantity_size(usual)), 1));
    return is_known && fabs(quantity_size(end)) <= 25 * reach
               ? g_strdup(declared)
               : g_strdup(quantity_text(quantity_number(sign > 0 ? reach : 0)).text);
}

static char *whole_range_text(const pco_attribute *attribute)
{
    if (attribute->type == PCO_TYPE_SWITCH || attribute->type == PCO_TYPE_CHOICE) {
        return g_strdelimit(g_strdup(attribute->range != NULL ? attribute->range : "no|yes"), "|",
                            ',');
    }
    g_auto(GStrv) ends =
        g_strsplit_set(attribute->range != NULL ? attribute->range : "", "[(,)]", 4);
    const bool is_bounded = g_strv_length(ends) == 4;
    g_autofree char *from = end_text(attribute, is_bounded ? ends[1] : NULL, -1);
    g_autofree char *to = end_text(attribute, is_bounded ? ends[2] : NULL, 1);
    return g_strconcat(from, "..", to, NULL);
}

static bool is_list(pco_type type)
{
    return type == PCO_TYPE_TIME_LIST || type == PCO_TYPE_CURVE;
}

void tunables_add_whole(tunable_set *set, const pco_scenario *scenario,
                        const pco_attribute *attribute)
{
    if (attribute->type == PCO_TYPE_TEXT || is_list(attribute->type) ||
        set->count == MOST_TUNABLES || is_taken(set, scenario, attribute)) {
        return;
    }
    tunable item = {.attribute = attribute, .unbounded = g_memdup2(attribute, sizeof *attribute)};
    if (attribute->type != PCO_TYPE_CHOICE) {
        item.unbounded->range = NULL;
    }
    g_autofree char *text = whole_range_text(attribute);
    if (value_range_parse(item.unbounded, text, &item.range, NULL) == PCO_OK) {
        set->items[set->count++] = item;
    } else {
        g_free(item.unbounded);
    }
}

void tunables_clear(tunable_set *set)
{
    for (; set->count > 0; set->count--) {
        value_range_free(set->items[set->count - 1].range);
        g_free(set->items[set->count - 1].unbounded);
    }
}

bool attributes_need_input(const pco_attribute *attributes, uint32_t count,
                           const pco_scenario *scenario)
{
    for (uint32_t index = 0; index < count; index++) {
        if (is_list(attributes[index].type) && attributes[index].default_value == NULL &&
            !scenario_is_set(scenario, attributes[index].name)) {
            return true;
        }
    }
    return false;
}

tunable_point tunables_default(void)
{
    tunable_point point;
    for (uint32_t index = 0; index < MOST_TUNABLES; index++) {
        point.shares[index] = (double)NAN;
    }
    return point;
}

/* Steps of every size are as likely, down to the precision of the set. */
static double step_from(const tunable_set *set, double share, rng *random)
{
    const uint32_t scale = rng_below(random, set->is_fine ? FINE_SCALES : COARSE_SCALES);
    const double moved = share + ldexp(rng_share(random) - 0.5, -(int)scale);
    return CLAMP(moved, 0, 1);
}

tunable_point tunables_draw(const tunable_set *set, uint32_t number, rng *random)
{
    /* Multiples of a prime's root fill the unit interval evenly, and apart from another's. */
    static const double PRIMES[MOST_TUNABLES] = {2, 3, 7, 11, 13, 19, 23, 29, 31, 41, 43, 47};
    tunable_point point = tunables_default();
    for (uint32_t index = 0; index < set->count; index++) {
        point.shares[index] = fmod(number * sqrt(PRIMES[index]), 1);
        /* Rules change their answer at whole quarters of the period. */
        if (set->is_fine && rng_one_in(random, 3)) {
            point.shares[index] = step_from(set, rng_below(random, 5) / 4.0, random);
        }
    }
    return point;
}

tunable_point tunables_vary(const tunable_set *set, tunable_point point, rng *random)
{
    const uint32_t chosen = rng_below(random, MAX(set->count, 1));
    for (uint32_t index = 0; index < set->count; index++) {
        double *share = &point.shares[index];
        if (index == chosen || rng_one_in(random, 4)) {
            const bool is_listed = set->items[index].range->values != NULL;
            *share =
                isnan(*share) || is_listed ? rng_share(random) : step_from(set, *share, random);
        }
    }
    return point;
}

/* NULL where the attribute does not allow the value, as at the open end of its range. */
static typed_value *value_at(const tunable_set *set, const tunable *item, double share)
{
    const double *ends = item->range->ends;
    g_autoptr(typed_value) value = NULL;
    if (isnan(share) ||
        value_range_at(item->range, share, !set->is_fine && ends[1] > 10 * ends[0],
                       set->is_fine ? FINE_DIGITS : COARSE_DIGITS, &value, NULL) != PCO_OK) {
        return NULL;
    }
    if (item->unbounded == NULL) {
        return g_steal_pointer(&value);
    }
    typed_value *bounded = NULL;
    value_parse(item->attribute, value->text, &bounded, NULL);
    return bounded;
}

void tunables_apply(const tunable_set *set, const tunable_point *point, pco_scenario *scenario,
                    GString *words)
{
    for (uint32_t index = 0; index < set->count; index++) {
        const char *name = set->items[index].attribute->name;
        g_autoptr(typed_value) value = value_at(set, &set->items[index], point->shares[index]);
        if (value != NULL) {
            scenario_put(scenario, NULL, value, NULL);
        }
        const char *text = pco_scenario_get(scenario, name);
        g_string_append_printf(words, " %s=%s", name, text != NULL ? text : "");
    }
}
