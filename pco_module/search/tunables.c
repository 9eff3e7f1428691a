/* The attributes of a rule or an attacker that a search may choose, and choices of their values. */
#include "base/error.h"
#include "config/registry.h"
#include "search/attack.h"

#include <math.h>
#include <string.h>

enum { COARSE_DIGITS = 2, FINE_DIGITS = 4, COARSE_SCALES = 4, FINE_SCALES = 14 };

static bool is_taken(const tunable_set *set, const pco_scenario *scenario,
                     const pco_attribute *attribute)
{
    for (uint32_t index = 0; index < set->count; index++) {
        if (strcmp(set->items[index].range->attribute->name, attribute->name) == 0) {
            return true;
        }
    }
    return scenario_is_set(scenario, attribute->name);
}

pco_status tunables_add(tunable_set *set, const pco_scenario *scenario, const value_range *range,
                        pco_error *error)
{
    if (is_taken(set, scenario, range->attribute)) {
        return PCO_OK;
    }
    if (set->count == MOST_TUNABLES) {
        return error_set(error, PCO_BAD_INPUT, "at most %d attributes can be tuned together",
                         MOST_TUNABLES);
    }
    set->items[set->count++] = (tunable){.range = range};
    return PCO_OK;
}

pco_status tunables_add_declared(tunable_set *set, const pco_scenario *scenario,
                                 const pco_tunable *declared, pco_error *error)
{
    const pco_registry *registry = scenario->registry;
    const uint32_t place = set->count;
    uint32_t number = 0;
    g_autoptr(value_range) range = NULL;
    TRY(registry_number_of(registry, declared->name, &number, error));
    TRY(value_range_parse(registry_attribute(registry, number), declared->values, &range, error));
    TRY(tunables_add(set, scenario, range, error));
    if (set->count > place) {
        set->items[place].own_range = g_steal_pointer(&range);
    }
    return PCO_OK;
}

static bool is_time(pco_type type)
{
    return type == PCO_TYPE_TIME || type == PCO_TYPE_RANDOM_TIME || type == PCO_TYPE_PHASE ||
           type == PCO_TYPE_RANDOM_PHASE || type == PCO_TYPE_PHASE_OR_TIME;
}

/* One end of the values to search, the lower one for a `sign` of -1. It is the end that the
 * attribute allows, unless that is missing or so far out that nearly every draw would be wasted.
 * Then times go from 0 to 2 T, and numbers from 0 to four times their default. */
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

static char *choices_text(const pco_attribute *attribute)
{
    return g_strdelimit(g_strdup(attribute->range != NULL ? attribute->range : "no|yes"), "|", ',');
}

static char *interval_text(const pco_attribute *attribute)
{
    g_auto(GStrv) ends =
        g_strsplit_set(attribute->range != NULL ? attribute->range : "", "[(,)]", 4);
    const bool is_bounded = g_strv_length(ends) == 4;
    g_autofree char *from = end_text(attribute, is_bounded ? ends[1] : NULL, -1);
    g_autofree char *to = end_text(attribute, is_bounded ? ends[2] : NULL, 1);
    return g_strconcat(from, "..", to, NULL);
}

void tunables_add_whole(tunable_set *set, const pco_scenario *scenario,
                        const pco_attribute *attribute)
{
    if (attribute->type == PCO_TYPE_TEXT || type_is_list(attribute->type) ||
        set->count == MOST_TUNABLES || is_taken(set, scenario, attribute)) {
        return;
    }
    /* An open end is no valid value, so the ends are read as those of an attribute with no limits.
     * The values between them are then held to the real one. */
    pco_attribute unlimited = *attribute;
    unlimited.range = NULL;
    const bool is_listed = attribute->type == PCO_TYPE_SWITCH || attribute->type == PCO_TYPE_CHOICE;
    g_autofree char *text = is_listed ? choices_text(attribute) : interval_text(attribute);
    value_range *range = NULL;
    if (value_range_parse(is_listed ? attribute : &unlimited, text, &range, NULL) == PCO_OK) {
        range->attribute = attribute;
        g_clear_pointer(&range->from, value_unref);
        g_clear_pointer(&range->to, value_unref);
        set->items[set->count++] = (tunable){range, range};
    }
}

void tunables_clear(tunable_set *set)
{
    for (; set->count > 0; set->count--) {
        value_range_free(set->items[set->count - 1].own_range);
    }
}

bool attributes_need_input(const pco_attribute *attributes, uint32_t count,
                           const pco_scenario *scenario)
{
    for (uint32_t index = 0; index < count; index++) {
        if (type_is_list(attributes[index].type) &&
            scenario_value(scenario, attributes[index].name) == NULL) {
            return true;
        }
    }
    return false;
}

tunable_point tunables_at_defaults(void)
{
    tunable_point point;
    for (uint32_t index = 0; index < MOST_TUNABLES; index++) {
        point.shares[index] = SHARE_UNSET;
    }
    return point;
}

bool tunables_at_edge(const tunable_set *set, uint32_t number, int32_t hair, tunable_point *point)
{
    /* Many rules change their answer at whole quarters of the period. */
    const int32_t edges[] = {749000, 249000,  0,    501000, 499000,        751000,
                             251000, MILLION, 1000, 999000, 500000 - hair, 500000 + hair};
    const uint32_t turn = number / PCO_COUNT(edges);
    bool has_interval = false;
    bool has_list = false;
    *point = tunables_at_defaults();
    for (uint32_t index = 0; index < set->count; index++) {
        const bool is_listed = tunable_is_listed(&set->items[index]);
        if (is_listed && !has_list) {
            point->shares[index] = turn == 0 ? MILLION - 1 : 0;
        } else if (!is_listed && !has_interval) {
            point->shares[index] = edges[number % PCO_COUNT(edges)];
        }
        *(is_listed ? &has_list : &has_interval) = true;
    }
    return has_interval && turn <= has_list;
}

/* Large and small steps are equally likely, down to the precision of the set. */
static int32_t step_from(const tunable_set *set, int32_t share, rng *random)
{
    const int64_t moved =
        share + rng_step(random, MILLION / 2, set->is_fine ? FINE_SCALES : COARSE_SCALES);
    return (int32_t)CLAMP(moved, 0, MILLION);
}

tunable_point tunables_draw(const tunable_set *set, uint32_t number, rng *random)
{
    /* The fractional parts of the multiples of a prime's square root fill the unit interval evenly,
     * and independently of those of another prime. */
    static const double PRIMES[MOST_TUNABLES] = {2, 3, 7, 11, 13, 19, 23, 29, 31, 41, 43, 47};
    tunable_point point = tunables_at_defaults();
    for (uint32_t index = 0; index < set->count; index++) {
        point.shares[index] = (int32_t)(MILLION * fmod(number * sqrt(PRIMES[index]), 1));
        /* Many rules change their answer at whole quarters of the period, so attacks often work
         * best just beside those. */
        if (set->is_fine && rng_one_in(random, 3)) {
            const int32_t quarter = (int32_t)rng_below(random, 5) * (MILLION / 4);
            point.shares[index] = step_from(set, quarter, random);
        }
    }
    return point;
}

tunable_point tunables_vary(const tunable_set *set, tunable_point point, rng *random)
{
    const uint32_t chosen = rng_below(random, MAX(set->count, 1));
    for (uint32_t index = 0; index < set->count; index++) {
        int32_t *share = &point.shares[index];
        if (index == chosen || rng_one_in(random, 4)) {
            *share = *share == SHARE_UNSET || tunable_is_listed(&set->items[index])
                         ? (int32_t)rng_below(random, MILLION)
                         : step_from(set, *share, random);
        }
    }
    return point;
}

/* Parsing checks only those limits that do not depend on the period. */
static bool is_allowed(const typed_value *value, const pco_scenario *scenario)
{
    const double period = quantity_size(scenario_value(scenario, "period")->amounts[0]);
    pco_value resolved;
    const pco_status status = value_at_period(value, period, &resolved, NULL);
    g_free((void *)resolved.list);
    return status == PCO_OK;
}

/* NULL where the attribute does not allow the value, as at the open end of its range. A wrong value
 * in a range of the user's is passed on, so that the plan refuses it. */
static typed_value *value_at(const tunable_set *set, const tunable *item, int32_t share,
                             const pco_scenario *scenario)
{
    const double *ends = item->range->ends;
    g_autoptr(typed_value) value = NULL;
    /* The default may lie outside a range of the user's, so the middle of that stands in for it. */
    share = share == SHARE_UNSET && item->own_range == NULL ? MILLION / 2 : share;
    if (share != SHARE_UNSET) {
        value_range_at(item->range, (double)share / MILLION,
                       !set->is_fine && ends[1] > 10 * ends[0],
                       set->is_fine ? FINE_DIGITS : COARSE_DIGITS, &value, NULL);
    }
    return value != NULL && (item->own_range == NULL || is_allowed(value, scenario))
               ? g_steal_pointer(&value)
               : NULL;
}

void tunables_apply(const tunable_set *set, const tunable_point *point, pco_scenario *scenario)
{
    for (uint32_t index = 0; index < set->count; index++) {
        g_autoptr(typed_value) value =
            value_at(set, &set->items[index], point->shares[index], scenario);
        if (value != NULL) {
            scenario_put(scenario, NULL, value, NULL);
        }
    }
}

GString *tunables_key(const tunable_set *set, const tunable_point *point,
                      const pco_scenario *scenario)
{
    GString *key = g_string_new(NULL);
    for (const tunable *item = set->items; item < set->items + set->count; item++) {
        g_autoptr(typed_value) value =
            value_at(set, item, point->shares[item - set->items], scenario);
        const char *text =
            value != NULL ? value->text : scenario_text(scenario, item->range->attribute->name);
        g_string_append_printf(key, "%s;", text != NULL ? text : "");
    }
    return key;
}
