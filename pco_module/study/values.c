#include "study/values.h"

#include "base/error.h"
#include "base/words.h"
#include "config/registry.h"
#include "study/database.h"

enum { MAX_SHOWN = 12 };

bool values_are_names(const pco_attribute *attribute)
{
    return attribute == NULL || attribute->type == PCO_TYPE_TEXT ||
           attribute->type == PCO_TYPE_CHOICE;
}

pco_axis values_describe_axis(const pco_registry *registry, const char *name)
{
    static const char *const CHOICES[] = {"variant", "rule", "gate", "coupling", NULL};
    pco_axis axis = {.name = name,
                     .is_text = true,
                     .type = PCO_TYPE_TEXT,
                     .is_choice = g_strv_contains(CHOICES, name)};
    g_autoptr(pco_registry) known = registry_ref(registry);
    uint32_t number = 0;
    if (registry_number_of(known, name, &number, NULL) == PCO_OK) {
        const registry_item *owner = registry_owner_of(known, number);
        axis.type = registry_attribute(known, number)->type;
        axis.is_text = values_are_names(registry_attribute(known, number));
        axis.is_choice = axis.is_choice || (owner != NULL && owner->rule != NULL);
    }
    return axis;
}

pco_attribute values_attribute(const char *name, const char *type_name)
{
    pco_attribute attribute = {.name = name, .type = PCO_TYPE_TEXT};
    for (pco_type type = 0; attribute_type_name(type) != NULL; type++) {
        attribute.type = g_str_equal(attribute_type_name(type), type_name) ? type : attribute.type;
    }
    return attribute;
}

/* NULL unless the text is of numbers, or a switch. */
static typed_value *typed(const pco_attribute *attribute, const char *text)
{
    g_autoptr(typed_value) value = NULL;
    const bool is_typed = !values_are_names(attribute) &&
                          value_parse(attribute, text, &value, NULL) == PCO_OK &&
                          (value->count > 0 || attribute->type == PCO_TYPE_SWITCH);
    return is_typed ? g_steal_pointer(&value) : NULL;
}

char *values_key(const pco_attribute *attribute, const char *value)
{
    g_autoptr(typed_value) read = typed(attribute, value);
    if (read == NULL) {
        return database_escape(value);
    }
    GString *key = g_string_new(NULL);
    g_string_printf(key, "\n%d %u", read->shape, read->choice);
    for (const quantity *amount = read->amounts; amount < read->amounts + read->count; amount++) {
        /* Fifteen digits, since 0.1ms and 0.0001 may differ in their last bit. */
        const bool is_whole = amount->is_exact && (amount->unit->family != UNITS_PLAIN ||
                                                   attribute->type == PCO_TYPE_INTEGER);
        if (is_whole || amount->number == 0) {
            g_string_append_printf(key, " #%" G_GUINT64_FORMAT,
                                   is_whole ? (uint64_t)amount->exact : 0);
        } else {
            g_string_append_printf(key, " %.15g", quantity_size(*amount));
        }
    }
    return g_string_free(key, FALSE);
}

bool values_are_same(const pco_attribute *attribute, const char *one, const char *other)
{
    g_autofree char *first = values_key(attribute, one);
    g_autofree char *second = values_key(attribute, other);
    return g_str_equal(first, second);
}

char *values_file_identity(const char *value, const char *definition)
{
    if (definition == NULL || !g_str_has_prefix(definition, VALUES_FILE_MARK)) {
        return NULL;
    }
    g_autofree char *name = g_path_get_basename(value);
    return g_strconcat(definition, "/", name, NULL);
}

typedef struct {
    const char *text;
    typed_value *value; /* or NULL */
    double period_seconds;
} sorted_value;

static int by_size(const void *first, const void *second)
{
    const sorted_value *one = first;
    const sorted_value *other = second;
    const int order = one->value != NULL && other->value != NULL
                          ? value_compare(one->value, other->value, one->period_seconds)
                          : (one->value == NULL) - (other->value == NULL);
    return order != 0 ? order : quantity_compare_texts(one->text, other->text);
}

void values_sort(const pco_attribute *attribute, double period_seconds, const char **values,
                 uint32_t count)
{
    g_autofree sorted_value *items = g_new(sorted_value, count + 1);
    for (uint32_t index = 0; index < count; index++) {
        items[index] =
            (sorted_value){values[index], typed(attribute, values[index]), period_seconds};
    }
    qsort(items, count, sizeof *items, by_size);
    for (uint32_t index = 0; index < count; index++) {
        values[index] = items[index].text;
        value_unref(items[index].value);
    }
}

/* The spelling that was asked for comes first, in case a store has two of one value. */
static bool find_value(const pco_axis *axis, const char *wanted, uint32_t *found)
{
    const pco_attribute attribute = {.name = axis->name, .type = axis->type};
    bool is_found = false;
    for (uint32_t index = 0; index < axis->value_count; index++) {
        if (g_str_equal(axis->values[index], wanted) ||
            (!is_found && values_are_same(&attribute, axis->values[index], wanted))) {
            *found = index;
            is_found = true;
        }
    }
    return is_found;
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
                         uint32_t *axis, uint32_t *value, pco_error *error)
{
    const char *equals = choice + strcspn(choice, "=");
    g_autofree char *name = g_strndup(choice, (size_t)(equals - choice));
    nearest search = {.wanted = name};
    uint32_t matches = 0;
    for (uint32_t index = 0; index < axis_count; index++) {
        if (*equals == '=' && g_str_equal(axes[index].name, name)) {
            *axis = index;
            return find_value(&axes[index], equals + 1, value)
                       ? PCO_OK
                       : no_such_value(&axes[index], equals + 1, error);
        }
        if (find_value(&axes[index], choice, value)) {
            *axis = index;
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
