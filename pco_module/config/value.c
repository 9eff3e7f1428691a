#include "config/value.h"

#include "base/error.h"
#include "base/nearest.h"
#include "config/value_lists.h"

#include <math.h>
#include <string.h>

static const struct {
    const char *name;
    const char *form;
    uint32_t parameters;
} SHAPES[] = {
    [PCO_SHAPE_UNIFORM] = {"uniform", "uniform:A:B", 2},
    [PCO_SHAPE_NORMAL] = {"normal", "normal:MEAN:SD", 2},
    [PCO_SHAPE_EXPONENTIAL] = {"exponential", "exponential:MEAN", 1},
};

/* An unsigned integer keeps its bits. What waits for the period is 0 meanwhile. */
static int64_t whole(quantity amount)
{
    if (isnan(amount)) {
        return 0;
    }
    return amount > 0 ? (int64_t)(uint64_t)amount : (int64_t)amount;
}

static pco_status read_number(const quantity_kind *kind, pco_value *value, pco_error *error)
{
    quantity amount = 0;
    if (strchr(value->text, ':') != NULL && g_ascii_isalpha(value->text[0])) {
        return error_set(error, PCO_BAD_INPUT, "expected one number; it cannot be drawn at random");
    }
    TRY(quantity_read(kind, value->text, &amount, error));
    if (kind->type == PCO_TYPE_INTEGER) {
        value->integer = whole(amount);
    } else if (kind->type == PCO_TYPE_REAL || kind->type == PCO_TYPE_SECONDS) {
        value->real = (double)amount;
    } else if (kind->type == PCO_TYPE_FRACTION) {
        value->real = (double)amount;
        value->fraction = quantity_to_fraction(value->real);
    } else {
        value->ticks = whole(amount);
    }
    return PCO_OK;
}

static pco_status read_switch(pco_value *value, pco_error *error)
{
    static const char *const WORDS[] = {"no", "yes", "false", "true", "off", "on", "0", "1"};
    for (uint32_t word = 0; word < PCO_COUNT(WORDS); word++) {
        if (g_ascii_strcasecmp(value->text, WORDS[word]) == 0) {
            value->integer = word % 2;
            return PCO_OK;
        }
    }
    return error_set(error, PCO_BAD_INPUT, "expected yes or no");
}

static pco_status read_choice(const char *choices, pco_value *value, pco_error *error)
{
    g_auto(GStrv) words = g_strsplit(choices, "|", -1);
    for (uint32_t word = 0; words[word] != NULL; word++) {
        if (strcmp(value->text, words[word]) == 0) {
            value->integer = word;
            return PCO_OK;
        }
    }
    nearest search = {.wanted = value->text};
    for (uint32_t word = 0; words[word] != NULL; word++) {
        nearest_offer(&search, words[word]);
    }
    g_autofree char *list = g_strjoinv(", ", words);
    return error_set(error, PCO_BAD_INPUT, "expected one of %s%s", list,
                     nearest_hint(&search).text);
}

static pco_status find_shape(const char *name, pco_shape *shape, pco_error *error)
{
    nearest search = {.wanted = name};
    for (*shape = PCO_SHAPE_UNIFORM; *shape <= PCO_SHAPE_EXPONENTIAL; (*shape)++) {
        if (strcmp(name, SHAPES[*shape].name) == 0) {
            return PCO_OK;
        }
    }
    for (uint32_t other = PCO_SHAPE_UNIFORM; other <= PCO_SHAPE_EXPONENTIAL; other++) {
        nearest_offer(&search, SHAPES[other].name);
    }
    return error_set(error, PCO_BAD_INPUT,
                     "expected a number, uniform:A:B, normal:MEAN:SD or exponential:MEAN%s",
                     nearest_hint(&search).text);
}

static pco_status make_distribution(pco_shape shape, quantity a, quantity b,
                                    pco_distribution *distribution, pco_error *error)
{
    if (shape == PCO_SHAPE_UNIFORM && a > b) {
        return error_set(error, PCO_BAD_INPUT, "the lower bound is above the upper one");
    }
    if (shape == PCO_SHAPE_EXPONENTIAL && a < 0) {
        return error_set(error, PCO_BAD_INPUT, "the mean of an exponential cannot be negative");
    }
    const bool has_no_spread = shape == PCO_SHAPE_NORMAL ? b == 0 : a == b;
    *distribution =
        has_no_spread ? value_fixed(whole(a)) : (pco_distribution){shape, whole(a), whole(b)};
    return PCO_OK;
}

/* The range holds for a fixed value, for both bounds of a uniform one, and for a mean. */
static pco_status read_distribution(const quantity_kind *kind, pco_value *value, pco_error *error)
{
    quantity amounts[2] = {0, 0};
    if (strchr(value->text, ':') == NULL) {
        TRY(quantity_read(kind, value->text, &amounts[0], error));
        value->distribution = value_fixed(whole(amounts[0]));
        return PCO_OK;
    }
    g_autofree char *text = g_strdup(value->text);
    char *rest = text;
    pco_shape shape = PCO_SHAPE_FIXED;
    TRY(find_shape(value_next_piece(&rest, ':'), &shape, error));
    const quantity_kind deviation = {kind->type, "[0,inf)", kind->period_seconds};
    uint32_t count = 0;
    for (; rest != NULL && count < SHAPES[shape].parameters; count++) {
        const bool is_deviation = shape == PCO_SHAPE_NORMAL && count == 1;
        const pco_status status = quantity_read(
            is_deviation ? &deviation : kind, value_next_piece(&rest, ':'), &amounts[count], error);
        if (status != PCO_OK) {
            return is_deviation ? error_prefix(error, status, "the deviation") : status;
        }
    }
    if (rest != NULL || count < SHAPES[shape].parameters) {
        return error_set(error, PCO_BAD_INPUT, "expected %s", SHAPES[shape].form);
    }
    return make_distribution(shape, amounts[0], amounts[1], &value->distribution, error);
}

static bool means_unset(const pco_attribute *attribute, pco_value *value)
{
    return attribute->default_value == NULL && strcmp(value->text, "none") == 0 &&
           (attribute->type != PCO_TYPE_CHOICE ||
            read_choice(attribute->range, value, NULL) != PCO_OK);
}

pco_status value_parse(const pco_attribute *attribute, const char *text,
                       const value_context *context, pco_value *value, pco_error *error)
{
    const quantity_kind kind = {attribute->type, attribute->range, context->period_seconds};
    char *copy = g_strstrip(g_strdup(text));
    g_ptr_array_add(context->blocks, copy);
    *value = (pco_value){.is_set = true, .text = copy};
    if (means_unset(attribute, value)) {
        *value = (pco_value){0};
        return PCO_OK;
    }
    switch (attribute->type) {
    case PCO_TYPE_TEXT:
        return PCO_OK;
    case PCO_TYPE_SWITCH:
        return read_switch(value, error);
    case PCO_TYPE_CHOICE:
        return read_choice(attribute->range, value, error);
    case PCO_TYPE_TIME_LIST:
        return value_read_times(&kind, context, value, error);
    case PCO_TYPE_CURVE:
        return value_read_curve(context, value, error);
    case PCO_TYPE_RANDOM_TIME:
    case PCO_TYPE_RANDOM_PHASE:
    case PCO_TYPE_RANDOM_PPM:
        return read_distribution(&kind, value, error);
    default:
        return read_number(&kind, value, error);
    }
}

pco_status value_check(const pco_attribute *attribute, const char *text, pco_error *error)
{
    g_autoptr(GPtrArray) blocks = g_ptr_array_new_with_free_func(g_free);
    const value_context context = {.period_seconds = (double)NAN, .blocks = blocks};
    pco_value value;
    return value_parse(attribute, text, &context, &value, error);
}

char *value_to_text(const pco_attribute *attribute, const pco_value *value)
{
    if (!value->is_set || attribute->type != PCO_TYPE_CURVE) {
        return g_strdup(value->is_set ? value->text : "none");
    }
    GString *text = g_string_new(NULL);
    for (size_t point = 0; point < value->count; point++) {
        g_string_append_printf(text, "%s%s:%s", point > 0 ? "," : "",
                               quantity_ticks_text(value->list[2 * point]).text,
                               quantity_ticks_text(value->list[2 * point + 1]).text);
    }
    return g_string_free(text, false);
}

char *value_resolve_path(const char *base_file, const char *path)
{
    if (base_file == NULL || strchr(base_file, '/') == NULL || g_path_is_absolute(path)) {
        return g_strdup(path);
    }
    g_autofree char *folder = g_path_get_dirname(base_file);
    return g_build_filename(folder, path, NULL);
}
