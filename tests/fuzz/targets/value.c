/* An input is a letter for the type, a line for the range (or an empty one), and the values. */
#include "config/value.h"
#include "fuzz.h"

#include <math.h>
#include <string.h>

enum { TYPES = PCO_TYPE_PHASE_OR_TIME + 1 };

static void check_ticks(pco_ticks ticks)
{
    g_assert(ticks >= -QUANTITY_MAX_PERIODS * PCO_PERIOD &&
             ticks <= QUANTITY_MAX_PERIODS * PCO_PERIOD);
    quantity again = {0};
    g_assert(quantity_parse(quantity_ticks_text(ticks).text, UNITS_PERIODS, &again, NULL) ==
             PCO_OK);
    g_assert(again.exact == ticks);
}

static void check_value(const pco_attribute *attribute, const pco_value *value)
{
    const uint32_t stride = attribute->type == PCO_TYPE_CURVE ? 2 : 1;
    const pco_distribution *distribution = &value->distribution;
    check_ticks(value->ticks);
    for (uint32_t index = 0; index < stride * value->count; index++) {
        check_ticks(value->list[index]);
        g_assert(index == 0 || index % stride != 0 ||
                 value->list[index - stride] <= value->list[index]);
    }
    g_assert(isfinite(value->real) && value->fraction <= PCO_FRACTION_ONE);
    g_assert(distribution->shape != PCO_SHAPE_UNIFORM || distribution->b - distribution->a > 0);
    g_assert(distribution->shape != PCO_SHAPE_NORMAL || distribution->b > 0);
    g_assert(distribution->shape != PCO_SHAPE_EXPONENTIAL || distribution->a > 0);
}

void fuzz_one(GBytes *input)
{
    gsize size = 0;
    const char *data = g_bytes_get_data(input, &size);
    g_autofree char *head = size > 0 ? g_strndup(data, size) : g_strdup("");
    char *text = strchr(head, '\n');
    if (text == NULL || text == head) {
        return;
    }
    *text++ = '\0';
    const pco_type type = (pco_type)((uint8_t)(head[0] - 'a') % TYPES);
    const bool has_range = head[1] != '\0' || type == PCO_TYPE_CHOICE;
    const pco_attribute attribute = {"x", type, NULL, has_range ? head + 1 : NULL, ""};

    pco_error error = {0};
    pco_value value = {0};
    g_autoptr(typed_value) typed = NULL;
    if (fuzz_accepted(value_parse(&attribute, text, &typed, &error), &error) &&
        fuzz_accepted(value_at_period(typed, PCO_TWO_PI, &value, &error), &error)) {
        g_assert(value_compare(typed, typed, PCO_TWO_PI) == 0);
        check_value(&attribute, &value);
        g_free((void *)value.list);
    }
    g_autoptr(value_range) range = NULL;
    g_autoptr(typed_value) within = NULL;
    if (fuzz_accepted(value_range_parse(&attribute, text, &range, &error), &error)) {
        fuzz_accepted(value_range_at(range, 0.3, size % 2 == 0, 3, &within, &error), &error);
    }
}
