#include "config/value.h"

#include "base/error.h"
#include "base/words.h"
#include "formats/curve.h"
#include "formats/source.h"

#include <math.h>
#include <string.h>

static const struct {
    const char *name;
    const char *form;
    uint32_t parameters;
} SHAPES[] = {
    [PCO_SHAPE_FIXED] = {"", "one number", 1},
    [PCO_SHAPE_UNIFORM] = {"uniform", "uniform:A:B", 2},
    [PCO_SHAPE_NORMAL] = {"normal", "normal:MEAN:SD", 2},
    [PCO_SHAPE_EXPONENTIAL] = {"exponential", "exponential:MEAN", 1},
};

static void clear_value(void *data)
{
    typed_value *value = data;
    g_free(value->text);
    g_free(value->amounts);
}

typed_value *value_ref(const typed_value *value)
{
    return value != NULL ? g_atomic_rc_box_acquire((void *)value) : NULL;
}

void value_unref(typed_value *value)
{
    if (value != NULL) {
        g_atomic_rc_box_release_full(value, clear_value);
    }
}

GPtrArray *value_array_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)value_unref);
}

bool type_is_list(pco_type type)
{
    return type == PCO_TYPE_TIME_LIST || type == PCO_TYPE_CURVE;
}

static bool may_be_random(pco_type type)
{
    return type == PCO_TYPE_RANDOM_TIME || type == PCO_TYPE_RANDOM_PHASE ||
           type == PCO_TYPE_RANDOM_PPM;
}

/* Checks all that depends on neither the period nor a file, and takes over `made`. Unless the value
 * must wait for the period, it keeps what a plan will get, so that no plan converts it again. */
static pco_status finish(typed_value *made, typed_value **value, pco_error *error)
{
    g_autoptr(typed_value) owned = made;
    const pco_attribute *attribute = made->attribute;
    const pco_shape shape = made->shape;
    if (made->count > 0 && !type_is_list(attribute->type) &&
        made->count != SHAPES[shape].parameters) {
        return error_set(error, PCO_BAD_INPUT, "expected %s", SHAPES[shape].form);
    }
    pco_value resolved;
    TRY(value_at_period(made, (double)NAN, &resolved, error));
    g_free((void *)resolved.list);
    limits allowed;
    bool waits = type_is_list(attribute->type);
    if (made->count > 0 &&
        limits_parse(attribute->type, attribute->range, &allowed, NULL) == PCO_OK) {
        waits = waits || limits_need_period(attribute->type, allowed.low.amount) ||
                limits_need_period(attribute->type, allowed.high.amount);
    }
    for (uint32_t index = 0; index < made->count; index++) {
        waits = waits || limits_need_period(attribute->type, made->amounts[index]);
    }
    made->known = waits ? (pco_value){0} : resolved;
    *value = g_steal_pointer(&owned);
    return PCO_OK;
}

static char *text_of(const typed_value *value)
{
    const pco_type type = value->attribute->type;
    GString *text = g_string_new(SHAPES[value->shape].name);
    for (uint32_t index = 0; index < value->count; index++) {
        const bool starts_item =
            type == PCO_TYPE_TIME_LIST || (type == PCO_TYPE_CURVE && index % 2 == 0);
        if (text->len > 0) {
            g_string_append_c(text, starts_item ? ',' : ':');
        }
        const number_text amount = quantity_text(value->amounts[index]);
        g_string_append(text, amount.text);
    }
    return g_string_free(text, false);
}

pco_status value_new(const pco_attribute *attribute, pco_shape shape, const quantity *amounts,
                     uint32_t count, typed_value **value, pco_error *error)
{
    const quantity_unit *bare =
        quantity_find_unit("", limits_units(attribute->type, attribute->range));
    if (bare == NULL || count == 0 || (attribute->type == PCO_TYPE_CURVE && count % 2 != 0) ||
        (shape != PCO_SHAPE_FIXED && !may_be_random(attribute->type))) {
        return error_set(error, PCO_BAD_INPUT, "it takes no such value");
    }
    typed_value *made = g_atomic_rc_box_new(typed_value);
    *made = (typed_value){.attribute = attribute,
                          .is_set = true,
                          .shape = shape,
                          .count = count,
                          .amounts = g_memdup2(amounts, count * sizeof *amounts)};
    made->text = text_of(made);
    for (uint32_t index = 0; index < count; index++) {
        if (amounts[index].unit->family == UNITS_PLAIN && amounts[index].unit != bare) {
            made->amounts[index] = quantity_in(bare, amounts[index].number);
        }
    }
    return finish(made, value, error);
}

static pco_status read_switch(typed_value *value, pco_error *error)
{
    static const char *const WORDS[] = {"no", "yes", "false", "true", "off", "on", "0", "1"};
    for (uint32_t word = 0; word < PCO_COUNT(WORDS); word++) {
        if (g_ascii_strcasecmp(value->text, WORDS[word]) == 0) {
            value->choice = word % 2;
            return PCO_OK;
        }
    }
    return error_set(error, PCO_BAD_INPUT, "expected yes or no");
}

static pco_status read_choice(typed_value *value, pco_error *error)
{
    g_auto(GStrv) words = g_strsplit(value->attribute->range, "|", -1);
    nearest search = {.wanted = value->text};
    for (uint32_t word = 0; words[word] != NULL; word++) {
        if (strcmp(value->text, words[word]) == 0) {
            value->choice = word;
            return PCO_OK;
        }
        nearest_offer(&search, words[word]);
    }
    g_autofree char *list = g_strjoinv(", ", words);
    return error_set(error, PCO_BAD_INPUT, "expected one of %s%s", list,
                     nearest_hint(&search).text);
}

static pco_status read_shape(const char *name, typed_value *value, pco_error *error)
{
    for (pco_shape shape = PCO_SHAPE_UNIFORM; shape <= PCO_SHAPE_EXPONENTIAL; shape++) {
        if (strcmp(name, SHAPES[shape].name) == 0) {
            value->shape = shape;
            return PCO_OK;
        }
    }
    return error_set(error, PCO_BAD_INPUT,
                     "expected a number, uniform:A:B, normal:MEAN:SD or exponential:MEAN%s",
                     words_hint("uniform normal exponential", name).text);
}

static pco_status add_amount(typed_value *value, const char *text, pco_error *error)
{
    return quantity_parse(text, limits_units(value->attribute->type, value->attribute->range),
                          &value->amounts[value->count++], error);
}

static pco_status read_distribution(char *rest, typed_value *value, pco_error *error)
{
    TRY(read_shape(words_cut(&rest, ':'), value, error));
    while (rest != NULL) {
        TRY(add_amount(value, words_cut(&rest, ':'), error));
    }
    return PCO_OK;
}

static pco_status add_point(typed_value *value, char *rest, pco_error *error)
{
    const char *phase = words_cut(&rest, ':');
    if (rest == NULL) {
        return error_set(error, PCO_BAD_INPUT, "expected PHASE:SHIFT");
    }
    TRY(add_amount(value, phase, error));
    return add_amount(value, g_strstrip(rest), error);
}

static pco_status read_list(char *rest, typed_value *value, pco_error *error)
{
    const bool is_curve = value->attribute->type == PCO_TYPE_CURVE;
    for (uint32_t item = 1; rest != NULL; item++) {
        char *text = words_cut(&rest, ',');
        if ((is_curve ? add_point(value, text, error) : add_amount(value, text, error)) != PCO_OK) {
            return error_prefix(error, PCO_BAD_INPUT, is_curve ? "point %u" : "time %u of the list",
                                item);
        }
    }
    return PCO_OK;
}

static pco_status read_amounts(typed_value *value, pco_error *error)
{
    const pco_type type = value->attribute->type;
    g_autofree char *text = g_strdup(value->text);
    const bool has_colon = strchr(text, ':') != NULL;
    if (type == PCO_TYPE_CURVE && *text != '\0' && (!has_colon || strchr(text, '/') != NULL)) {
        return PCO_OK; /* the name of a file */
    }
    if (type == PCO_TYPE_TIME_OR_AUTO && strcmp(text, "auto") == 0) {
        value->choice = 1;
        return PCO_OK;
    }
    size_t pieces = 1;
    for (const char *next = text; (next = strpbrk(next, ",:")) != NULL; next++) {
        pieces++;
    }
    value->amounts = g_new(quantity, pieces);
    if (type_is_list(type)) {
        return read_list(text, value, error);
    }
    if (has_colon && may_be_random(type)) {
        return read_distribution(text, value, error);
    }
    return has_colon && g_ascii_isalpha(*text)
               ? error_set(error, PCO_BAD_INPUT,
                           "expected one number; it cannot be drawn at random")
               : add_amount(value, text, error);
}

pco_status value_parse(const pco_attribute *attribute, const char *text, typed_value **value,
                       pco_error *error)
{
    const pco_type type = attribute->type;
    g_autoptr(typed_value) made = g_atomic_rc_box_new(typed_value);
    *made = (typed_value){.attribute = attribute, .text = g_strstrip(g_strdup(text))};
    made->is_set = attribute->default_value != NULL || strcmp(made->text, "none") != 0 ||
                   (type == PCO_TYPE_CHOICE && read_choice(made, NULL) == PCO_OK);
    if (made->is_set && type != PCO_TYPE_TEXT) {
        TRY(type == PCO_TYPE_SWITCH   ? read_switch(made, error)
            : type == PCO_TYPE_CHOICE ? read_choice(made, error)
                                      : read_amounts(made, error));
    }
    return finish(g_steal_pointer(&made), value, error);
}

bool value_names_curve_file(const typed_value *value)
{
    return value->attribute->type == PCO_TYPE_CURVE && value->is_set && value->count == 0;
}

bool value_names_file(const typed_value *value)
{
    const char *name = value->attribute->name;
    return value_names_curve_file(value) ||
           (value->is_set && *value->text != '\0' &&
            (strcmp(name, "positions") == 0 ||
             (words_contain("platform mobility", name) && !source_is_generator(value->text))));
}

static pco_status read_rows(const GArray *rows, quantity *amounts, uint32_t *row, pco_error *error)
{
    const uint32_t units = limits_units(PCO_TYPE_CURVE, NULL);
    for (*row = 0; *row < rows->len; (*row)++) {
        const curve_row *fields = &g_array_index(rows, curve_row, *row);
        TRY(quantity_parse(fields->phase, units, &amounts[2 * *row], error));
        TRY(quantity_parse(fields->shift, units, &amounts[2 * *row + 1], error));
    }
    g_autofree pco_ticks *ticks = g_new(pco_ticks, 2 * rows->len);
    return value_convert_curve(amounts, rows->len, ticks, row, error);
}

pco_status value_read_curve(const pco_attribute *attribute, file_set *files, const char *path,
                            const char *encoding, typed_value **value, pco_error *error)
{
    g_autoptr(GArray) rows = NULL;
    GBytes *bytes = NULL;
    TRY(file_set_read(files, path, &bytes, error));
    TRY(curve_read(path, bytes, encoding, &rows, error));
    g_autofree quantity *amounts = g_new(quantity, 2 * rows->len);
    uint32_t row = 0;
    if (read_rows(rows, amounts, &row, error) != PCO_OK) {
        return error_prefix(error, PCO_BAD_INPUT, "%s:%u", path,
                            g_array_index(rows, curve_row, row).line);
    }
    return value_new(attribute, PCO_SHAPE_FIXED, amounts, 2 * rows->len, value, error);
}

typed_value *value_without_file(const typed_value *value, const pco_value *resolved)
{
    if (!value_names_curve_file(value)) {
        return value_ref(value);
    }
    typed_value *inlined = NULL;
    g_autofree quantity *amounts = g_new(quantity, 2 * resolved->count);
    for (uint32_t index = 0; index < 2 * resolved->count; index++) {
        amounts[index] = quantity_ticks(resolved->list[index]);
    }
    value_new(value->attribute, PCO_SHAPE_FIXED, amounts, 2 * resolved->count, &inlined, NULL);
    return inlined;
}

int value_compare(const typed_value *first, const typed_value *second, double period_seconds)
{
    const pco_type type = first->attribute->type;
    if (first->is_set != second->is_set) {
        return first->is_set ? 1 : -1;
    }
    if (type == PCO_TYPE_SWITCH) {
        return (int)first->choice - (int)second->choice;
    }
    if (first->count == 0 && second->count == 0) {
        return quantity_compare_texts(first->text, second->text);
    }
    if (first->shape != second->shape) {
        return first->shape < second->shape ? -1 : 1;
    }
    for (uint32_t index = 0; index < MIN(first->count, second->count); index++) {
        const quantity a = first->amounts[index];
        const quantity b = second->amounts[index];
        const int order = a.unit->family == b.unit->family
                              ? quantity_compare(a, b)
                              : quantity_compare(quantity_at_period(a, period_seconds),
                                                 quantity_at_period(b, period_seconds));
        if (order != 0) {
            return order;
        }
    }
    return (first->count > second->count) - (first->count < second->count);
}

char *value_resolve_path(const char *base_file, const char *path)
{
    if (base_file == NULL || strchr(base_file, '/') == NULL || g_path_is_absolute(path)) {
        return g_strdup(path);
    }
    g_autofree char *folder = g_path_get_dirname(base_file);
    return g_build_filename(folder, path, NULL);
}
