/* Which varied attribute goes along which axis, and with what unit. */
#include "present/study/layout.h"

#include <math.h>
#include <string.h>

enum { LOG_SPAN = 100 };

uint32_t layout_value_count(const pco_store *store, uint32_t along)
{
    return along == NO_AXIS ? 1 : pco_store_axis(store, along)->value_count;
}

uint32_t layout_place(const pco_store *store, uint32_t cell, uint32_t along)
{
    uint32_t place = 0;
    while (along != NO_AXIS && pco_store_axis(store, along)->values[place] !=
                                   pco_store_cell(store, cell)->values[along]) {
        place++;
    }
    return place;
}

uint32_t layout_rule_axis(const pco_store *store)
{
    uint32_t found = NO_AXIS;
    const pco_axis *each = NULL;
    for (uint32_t i = 0; (each = pco_store_axis(store, i)) != NULL; i++) {
        if (each->value_count > 1 && (strcmp(each->name, "rule") == 0 ||
                                      (found == NO_AXIS && strcmp(each->name, "variant") == 0))) {
            found = i;
        }
    }
    return found;
}

/* Splits "uniform:0:5ms" into the length of "uniform:0:", 5 and "ms". */
static bool split_value(const char *value, size_t *lead, double *number, const char **unit)
{
    const char *colon = strrchr(value, ':');
    *lead = colon != NULL ? (size_t)(colon + 1 - value) : 0;
    return number_parse(value + *lead, number, unit) &&
           strspn(*unit, "abcdefghijklmnopqrstuvwxyzT") == strlen(*unit);
}

bool layout_is_numeric(const pco_store *store, uint32_t along)
{
    const pco_axis *varied = pco_store_axis(store, along);
    bool is_numeric = varied != NULL;
    for (uint32_t i = 0; is_numeric && i < varied->value_count; i++) {
        size_t lead = 0;
        double number = 0;
        const char *unit = NULL;
        is_numeric =
            split_value(varied->values[i], &lead, &number, &unit) && (!varied->is_text || lead > 0);
    }
    return is_numeric;
}

uint32_t layout_best_axis(const pco_store *store, uint32_t taken)
{
    uint32_t best = NO_AXIS;
    uint64_t best_rank = 0;
    for (uint32_t i = 0; i < pco_store_describe(store)->axis_count; i++) {
        const uint32_t count = layout_value_count(store, i);
        uint64_t rank = i == layout_rule_axis(store) ? 1 : count;
        rank += layout_is_numeric(store, i) ? UINT32_MAX : 0;
        if (i != taken && count > 1 && rank > best_rank) {
            best = i;
            best_rank = rank;
        }
    }
    return best;
}

uint32_t layout_series_axis(const pco_store *store, uint32_t x)
{
    const uint32_t rules = layout_rule_axis(store);
    return rules != NO_AXIS && rules != x ? rules : layout_best_axis(store, x);
}

/* Of a number that was written without one. */
static const char *usual_unit(const char *name)
{
    static const char *const UNITS[][2] = {{"range", "m"},
                                           {"drift", "ppm"},
                                           {"propagation-speed", "m/s"},
                                           {"warmup", "periods"},
                                           {"window", "periods"}};
    for (size_t i = 0; i < G_N_ELEMENTS(UNITS); i++) {
        if (strcmp(name, UNITS[i][0]) == 0) {
            return UNITS[i][1];
        }
    }
    pco_registry *built_in = pco_registry_new();
    const pco_attribute *attribute = pco_registry_find_attribute(built_in, name);
    const pco_type type = attribute != NULL ? attribute->type : PCO_TYPE_REAL;
    pco_registry_free(built_in);
    if (type == PCO_TYPE_TIME || type == PCO_TYPE_RANDOM_TIME || type == PCO_TYPE_SECONDS) {
        return "s";
    }
    return type == PCO_TYPE_PHASE || type == PCO_TYPE_RANDOM_PHASE || type == PCO_TYPE_PHASE_OR_TIME
               ? "rad"
               : "";
}

/* What the last number of a distribution is, as words to put before the attribute's name. */
static const char *last_part_of(const char *value)
{
    if (g_str_has_prefix(value, "uniform:")) {
        return "greatest ";
    }
    if (g_str_has_prefix(value, "normal:")) {
        return "deviation of ";
    }
    return g_str_has_prefix(value, "exponential:") ? "mean " : "";
}

/* If the values differ in one number only, fills in `numbers` and returns a label with its unit.
 * A plain 0 suits any unit and any distribution. */
static char *shared_label(const pco_store *store, uint32_t along, double *numbers)
{
    const pco_axis *varied = pco_store_axis(store, along);
    if (!layout_is_numeric(store, along)) {
        return NULL;
    }
    const char *model = varied->values[varied->value_count - 1];
    size_t model_lead = 0;
    const char *model_unit = NULL;
    split_value(model, &model_lead, numbers, &model_unit);
    for (uint32_t i = 0; i < varied->value_count; i++) {
        size_t lead = 0;
        const char *unit = NULL;
        split_value(varied->values[i], &lead, &numbers[i], &unit);
        const bool is_alike = lead == model_lead && strncmp(varied->values[i], model, lead) == 0 &&
                              (numbers[i] == 0 || strcmp(unit, model_unit) == 0);
        if (!is_alike && strcmp(varied->values[i], "0") != 0) {
            return NULL;
        }
    }
    if (model_lead > 0 && *last_part_of(model) == '\0') {
        /* Such as the generator complete:N, whose last number we cannot name. */
        return g_strdup_printf("x in %s = %.*sx%s", varied->name, (int)model_lead, model,
                               model_unit);
    }
    const char *unit = *model_unit == '\0' ? usual_unit(varied->name) : model_unit;
    GString *label = g_string_new(last_part_of(model));
    g_string_append(label, varied->name);
    if (*unit != '\0') {
        g_string_append_printf(label, " (%s)", strcmp(unit, "T") == 0 ? "periods" : unit);
    }
    return g_string_free(label, FALSE);
}

void layout_name_axis(const pco_store *store, uint32_t along, axis *to)
{
    const pco_axis *varied = pco_store_axis(store, along);
    g_autofree double *numbers = g_new0(double, varied->value_count);
    g_autofree char *label = shared_label(store, along, numbers);
    axis_init(to, AXIS_CATEGORIES, label != NULL ? label : varied->name);
    for (uint32_t i = 0; i < varied->value_count; i++) {
        const number_text number = number_exact(numbers[i]);
        axis_add_category(to, label != NULL ? number.text : varied->values[i]);
    }
}

double *layout_measure_axis(const pco_store *store, uint32_t along, axis *to)
{
    const uint32_t count = layout_value_count(store, along);
    double *numbers = g_new0(double, count);
    g_autofree char *label = shared_label(store, along, numbers);
    if (label == NULL) {
        layout_name_axis(store, along, to);
        for (uint32_t i = 0; i < count; i++) {
            numbers[i] = i;
        }
        return numbers;
    }
    /* Values that grow by factors crowd into the first tenth of a linear axis. */
    const bool grows_by_factors = count > 2 && numbers[0] > 0 &&
                                  numbers[count - 1] >= LOG_SPAN * numbers[0] &&
                                  numbers[(count - 1) / 2] <= numbers[count - 1] / 5;
    axis_init(to, grows_by_factors ? AXIS_LOG : AXIS_LINEAR, label);
    return numbers;
}
