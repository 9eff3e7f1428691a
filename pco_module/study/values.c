#include "study/values.h"

#include "base/error.h"
#include "base/nearest.h"
#include "base/number.h"

#include <math.h>
#include <string.h>

enum { MAX_DECIMALS = 15, MAX_SHOWN = 12 };

/* Whole numbers below this are exact, and so are their sums. */
static const double MAX_SCALED = 1e15;

typedef struct {
    double number;
    char unit[4];
} quantity;

/* Reads a number and the letters after it, which must end at `end`. */
static bool read_quantity(const char *start, const char *end, quantity *read)
{
    g_autofree char *text = g_strstrip(g_strndup(start, (size_t)(end - start)));
    const char *unit = NULL;
    return number_parse(text, &read->number, &unit) &&
           strspn(unit, G_CSET_a_2_z G_CSET_A_2_Z) == strlen(unit) &&
           g_strlcpy(read->unit, unit, sizeof read->unit) < sizeof read->unit;
}

/* FROM, TO and STEP as whole multiples of 1 / scale, so that no step adds a rounding error. */
static bool find_scale(const quantity parts[3], double whole[3], double *scale)
{
    *scale = 1;
    for (int decimals = 0; decimals <= MAX_DECIMALS; decimals++) {
        bool exact = true;
        for (int part = 0; part < 3; part++) {
            whole[part] = round(parts[part].number * *scale);
            exact = exact && fabs(whole[part]) < MAX_SCALED &&
                    whole[part] / *scale == parts[part].number;
        }
        if (exact) {
            return true;
        }
        *scale *= 10;
    }
    return false;
}

static pco_status spell_out(const char *prefix, const quantity parts[3], GPtrArray *values,
                            pco_error *error)
{
    const char *unit = "";
    for (int part = 0; part < 3; part++) {
        if (parts[part].unit[0] != '\0') {
            if (unit[0] != '\0' && !g_str_equal(unit, parts[part].unit)) {
                return error_set(error, PCO_BAD_INPUT, "write the whole range in one unit");
            }
            unit = parts[part].unit;
        }
    }
    double whole[3];
    double scale = 1;
    if (!find_scale(parts, whole, &scale)) {
        return error_set(error, PCO_BAD_INPUT, "the range has too many digits");
    }
    if (whole[2] <= 0 || whole[1] < whole[0]) {
        return error_set(error, PCO_BAD_INPUT,
                         "a range FROM..TO:STEP must rise, by a step above 0");
    }
    const double count = floor((whole[1] - whole[0]) / whole[2]) + 1;
    if (count + values->len > VALUES_MAX) {
        return error_set(error, PCO_BAD_INPUT, "a list may have at most %d values", VALUES_MAX);
    }
    for (uint32_t index = 0; index < (uint32_t)count; index++) {
        const double number = (whole[0] + index * whole[2]) / scale;
        g_ptr_array_add(values, g_strconcat(prefix, number_exact(number).text, unit, NULL));
    }
    return PCO_OK;
}

/* An item is a range if a number comes just before its "..", which sets it apart from a path. */
static pco_status add_item(const char *item, GPtrArray *values, pco_error *error)
{
    const char *dots = strstr(item, "..");
    const char *colon = dots == NULL ? NULL : memrchr(item, ':', (size_t)(dots - item));
    const char *from = colon == NULL ? item : colon + 1;
    quantity parts[3] = {[2] = {.number = 1}};
    if (dots == NULL || !read_quantity(from, dots, &parts[0])) {
        g_ptr_array_add(values, g_strdup(item));
        return PCO_OK;
    }
    const char *step = strchrnul(dots, ':');
    if (!read_quantity(dots + 2, step, &parts[1]) ||
        (*step == ':' && !read_quantity(step + 1, strchr(step, '\0'), &parts[2]))) {
        return error_set(error, PCO_BAD_INPUT, "a range is FROM..TO:STEP, as in 0.1..0.5:0.1");
    }
    if (*step != ':' && (fmod(parts[0].number, 1) != 0 || fmod(parts[1].number, 1) != 0)) {
        return error_set(error, PCO_BAD_INPUT, "give the range a step, as in 0.1..0.5:0.1");
    }
    g_autofree char *prefix = g_strndup(item, (size_t)(from - item));
    return spell_out(prefix, parts, values, error);
}

pco_status values_parse(const char *list, GPtrArray *values, pco_error *error)
{
    const bool holds_commas = strchr(list, ';') != NULL;
    g_auto(GStrv) items = g_strsplit(list, holds_commas ? ";" : ",", -1);
    for (char **item = items; *item != NULL; item++) {
        if (*g_strstrip(*item) == '\0') {
            if (holds_commas && item[1] == NULL) {
                break;
            }
            return error_set(error, PCO_BAD_INPUT, "the list '%s' has an empty value", list);
        }
        if (add_item(*item, values, error) != PCO_OK) {
            return error_prefix(error, PCO_BAD_INPUT, "'%s'", *item);
        }
    }
    if (values->len == 0 || values->len > VALUES_MAX) {
        return error_set(error, PCO_BAD_INPUT, "a list must have from 1 to %d values", VALUES_MAX);
    }
    return PCO_OK;
}

/* Reads a number at `*text`, in seconds or radians if it has a unit, and moves past it. */
static bool take_size(const char *start, const char **text, double *size)
{
    static const struct {
        const char *name;
        double factor;
    } UNITS[] = {{"ms", 1e-3}, {"us", 1e-6},      {"ns", 1e-9},
                 {"s", 1},     {"T", PCO_TWO_PI}, {"pi", PCO_TWO_PI / 2}};
    const bool may_have_sign = *text == start || (*text)[-1] == ':';
    const char *rest = NULL;
    if (!(g_ascii_isdigit(**text) || may_have_sign) || !number_parse(*text, size, &rest)) {
        return false;
    }
    *text = rest;
    for (uint32_t unit = 0; unit < PCO_COUNT(UNITS); unit++) {
        if (g_str_has_prefix(rest, UNITS[unit].name)) {
            *size *= UNITS[unit].factor;
            *text += strlen(UNITS[unit].name);
            break;
        }
    }
    return true;
}

/* The end of the text comes first, then numbers, then other characters. */
typedef struct {
    int kind;
    double size;
} token;

static token take_token(const char *start, const char **text)
{
    token taken = {0, 0};
    if (**text != '\0') {
        taken.kind = take_size(start, text, &taken.size) ? 1 : 2;
    }
    if (taken.kind == 2) {
        taken.size = (uint8_t) * (*text)++;
    }
    return taken;
}

int values_compare(const char *first, const char *second)
{
    const char *left = first;
    const char *right = second;
    while (*left != '\0' || *right != '\0') {
        const token a = take_token(first, &left);
        const token b = take_token(second, &right);
        if (a.kind != b.kind) {
            return a.kind - b.kind;
        }
        if (a.size != b.size) {
            return a.size < b.size ? -1 : 1;
        }
    }
    return strcmp(first, second);
}

char *values_key(const char *value, bool is_text)
{
    double number = 0;
    /* Large seeds differ in digits that a double does not hold. */
    const bool is_number =
        !is_text && number_parse(value, &number, NULL) && fabs(number) < MAX_SCALED;
    return g_strdup(is_number ? number_exact(number).text : value);
}

static const char *find_value(const pco_axis *axis, const char *value)
{
    g_autofree char *wanted = values_key(value, axis->is_text);
    for (uint32_t index = 0; index < axis->value_count; index++) {
        g_autofree char *key = values_key(axis->values[index], axis->is_text);
        if (g_str_equal(key, wanted)) {
            return axis->values[index];
        }
    }
    return NULL;
}

static pco_status no_such_value(const pco_axis *axis, const char *value, pco_error *error)
{
    g_autoptr(GString) known = g_string_new(NULL);
    for (uint32_t index = 0; index < MIN(axis->value_count, MAX_SHOWN); index++) {
        g_string_append_printf(known, "%s'%s'", index == 0 ? "" : ", ", axis->values[index]);
    }
    return error_set(error, PCO_BAD_INPUT, "the study has no %s '%s', only %s%s", axis->name, value,
                     known->str, axis->value_count > MAX_SHOWN ? " and more" : "");
}

pco_status values_choose(const pco_axis *axes, uint32_t axis_count, const char *choice,
                         uint32_t *axis, const char **value, pco_error *error)
{
    const char *equals = strchrnul(choice, '=');
    g_autofree char *name = g_strndup(choice, (size_t)(equals - choice));
    nearest search = {.wanted = name};
    uint32_t matches = 0;
    for (uint32_t index = 0; index < axis_count; index++) {
        if (*equals == '=' && g_str_equal(axes[index].name, name)) {
            *axis = index;
            *value = find_value(&axes[index], equals + 1);
            return *value == NULL ? no_such_value(&axes[index], equals + 1, error) : PCO_OK;
        }
        const char *found = find_value(&axes[index], choice);
        if (found != NULL) {
            *axis = index;
            *value = found;
            matches++;
        }
        nearest_offer(&search, axes[index].name);
    }
    if (matches == 0 && *equals == '=') {
        return error_set(error, PCO_BAD_INPUT, "the study does not vary '%s'%s", name,
                         nearest_hint(&search).text);
    }
    return matches == 1 ? PCO_OK
                        : error_set(error, PCO_BAD_INPUT,
                                    "%s varied attribute has the value '%s'; write NAME=VALUE",
                                    matches == 0 ? "no" : "more than one", choice);
}

char *values_label(const pco_axis *axes, uint32_t axis_count, const char *const *values)
{
    GString *label = g_string_new(NULL);
    for (uint32_t axis = 0; axis < axis_count; axis++) {
        g_string_append_printf(label, "%s%s=%s", axis == 0 ? "" : " ", axes[axis].name,
                               values[axis]);
    }
    return g_string_free(label, FALSE);
}
