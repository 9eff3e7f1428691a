#include "config/plugin.h"

#include "base/callback.h"
#include "base/error.h"
#include "config/limits.h"
#include "config/value_range.h"

#include <pco/registry.h>
#include <string.h>

enum { MAX_NAME = 64, MAX_COUNT = 1000, MAX_STATE_SIZE = 1 << 24 };

typedef struct {
    const char *noun;
    size_t size;
    pco_status (*check)(void *copy, pco_error *error);
} descriptor_kind;

/* Names go into lists, XML and column headers, so they keep to characters that need no quoting. */
static bool is_plain_name(const char *name)
{
    const size_t length = strspn(name, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "-_");
    return g_ascii_isalpha(*name) && name[length] == '\0' && length <= MAX_NAME;
}

/* Texts go into JSON and HTML as they are. */
static pco_status check_text(const char *field, const char *text, pco_error *error)
{
    return text == NULL || g_utf8_validate(text, -1, NULL)
               ? PCO_OK
               : error_set(error, PCO_BAD_INPUT, "its %s is not UTF-8", field);
}

static pco_status check_array(const char *noun, const void *array, uint32_t count, pco_error *error)
{
    if (count > MAX_COUNT || (count > 0 && array == NULL)) {
        error_set(error, PCO_BAD_INPUT, "it counts %u %ss, but has %s", count, noun,
                  array == NULL ? "no array of them" : "too many");
        return PCO_BAD_INPUT;
    }
    return PCO_OK;
}

static pco_status check_attribute(const char *owner, const pco_attribute *attribute,
                                  pco_error *error)
{
    const size_t length = strlen(owner);
    if (strncmp(attribute->name, owner, length) != 0 || attribute->name[length] != '.' ||
        !is_plain_name(attribute->name + length + 1)) {
        return error_set(error, PCO_BAD_INPUT, "its name must be '%s.' and then one word", owner);
    }
    if (pco_type_name(attribute->type) == NULL) {
        return error_set(error, PCO_BAD_INPUT, "its type %d is unknown", (int)attribute->type);
    }
    if (attribute->help == NULL) {
        return error_set(error, PCO_BAD_INPUT, "it has no help text");
    }
    TRY(check_text("help", attribute->help, error));
    TRY(check_text("range", attribute->range, error));
    TRY(check_text("default", attribute->default_value, error));
    if (attribute->type != PCO_TYPE_CHOICE) {
        limits allowed;
        TRY(limits_parse(attribute->type, attribute->range, &allowed, error));
    } else if (attribute->range == NULL || *attribute->range == '\0') {
        return error_set(error, PCO_BAD_INPUT, "a choice needs a range such as 'a|b'");
    }
    const char *text = attribute->default_value;
    g_autoptr(typed_value) value = NULL;
    if (text != NULL && value_parse(attribute, text, &value, error) != PCO_OK) {
        return error_prefix(error, PCO_BAD_INPUT, "its default '%.100s'", text);
    }
    return PCO_OK;
}

static pco_status check_attributes(const char *owner, const pco_attribute *attributes,
                                   uint32_t count, pco_error *error)
{
    TRY(check_array("attribute", attributes, count, error));
    for (uint32_t index = 0; index < count; index++) {
        const char *name = attributes[index].name;
        if (name == NULL) {
            return error_set(error, PCO_BAD_INPUT, "attribute %u has no name", index + 1);
        }
        if (check_attribute(owner, &attributes[index], error) != PCO_OK) {
            return error_prefix(error, PCO_BAD_INPUT, "attribute '%.100s'", name);
        }
        for (uint32_t earlier = 0; earlier < index; earlier++) {
            if (strcmp(name, attributes[earlier].name) == 0) {
                return error_set(error, PCO_BAD_INPUT, "attribute '%s' is there twice", name);
            }
        }
    }
    return PCO_OK;
}

static pco_status check_tunable(const pco_tunable *tunable, const pco_attribute *own,
                                uint32_t own_count, pco_error *error)
{
    if (tunable->name == NULL || tunable->values == NULL) {
        return error_set(error, PCO_BAD_INPUT, "it needs a name and values");
    }
    const pco_attribute *attribute = NULL;
    for (uint32_t index = 0;
         (attribute = index < own_count ? &own[index]
                                        : pco_scenario_attribute(index - own_count)) != NULL;
         index++) {
        if (strcmp(attribute->name, tunable->name) == 0) {
            g_autoptr(value_range) range = NULL;
            TRY(check_text("range", tunable->values, error));
            return value_range_parse(attribute, tunable->values, &range, error);
        }
    }
    return error_set(error, PCO_BAD_INPUT,
                     "'%.100s' is neither its own attribute nor the scenario's", tunable->name);
}

static pco_status check_tunables(const pco_tunable *tunables, uint32_t count,
                                 const pco_attribute *own, uint32_t own_count, pco_error *error)
{
    TRY(check_array("tunable", tunables, count, error));
    for (uint32_t index = 0; index < count; index++) {
        if (check_tunable(&tunables[index], own, own_count, error) != PCO_OK) {
            return error_prefix(error, PCO_BAD_INPUT, "tunable %u", index + 1);
        }
    }
    return PCO_OK;
}

static pco_status check_name_and_state(const char *name, uint32_t state_size, pco_error *error)
{
    static const char *const RESERVED[] = {"none", "vary", "variant", NULL};
    if (!is_plain_name(name)) {
        return error_set(
            error, PCO_BAD_INPUT,
            "its name must be a letter and then letters, digits, '-' or '_', %d at most", MAX_NAME);
    }
    if (g_strv_contains(RESERVED, name)) {
        return error_set(error, PCO_BAD_INPUT, "that name is reserved");
    }
    if (state_size > MAX_STATE_SIZE) {
        return error_set(error, PCO_BAD_INPUT, "its state of %u bytes is past the limit of %d",
                         state_size, MAX_STATE_SIZE);
    }
    return PCO_OK;
}

static pco_status check_rule(void *copy, pco_error *error)
{
    pco_rule *rule = copy;
    rule->summary = rule->summary != NULL ? rule->summary : "";
    TRY(check_name_and_state(rule->name, rule->state_size, error));
    TRY(check_text("summary", rule->summary, error));
    TRY(check_text("source", rule->source, error));
    if (rule->pulse == NULL) {
        return error_set(error, PCO_BAD_INPUT, "it has no 'pulse' callback");
    }
    if (rule->timer != NULL && rule->next_timer == NULL) {
        return error_set(error, PCO_BAD_INPUT, "its 'timer' never runs without 'next_timer'");
    }
    if (pco_fidelity_name(rule->fidelity) == NULL) {
        return error_set(error, PCO_BAD_INPUT, "its fidelity %d is unknown", (int)rule->fidelity);
    }
    TRY(check_attributes(rule->name, rule->attributes, rule->attribute_count, error));
    return check_tunables(rule->tunables, rule->tunable_count, rule->attributes,
                          rule->attribute_count, error);
}

static pco_status check_attacker(void *copy, pco_error *error)
{
    pco_attacker *attacker = copy;
    attacker->summary = attacker->summary != NULL ? attacker->summary : "";
    TRY(check_name_and_state(attacker->name, attacker->state_size, error));
    TRY(check_text("summary", attacker->summary, error));
    TRY(check_text("source", attacker->source, error));
    if (attacker->decide == NULL) {
        return error_set(error, PCO_BAD_INPUT, "it has no 'decide' callback");
    }
    TRY(check_attributes(attacker->name, attacker->attributes, attacker->attribute_count, error));
    return check_tunables(attacker->tunables, attacker->tunable_count, attacker->attributes,
                          attacker->attribute_count, error);
}

/* fields_add_measurer checks the rest. */
static pco_status check_measure(void *copy, pco_error *error)
{
    const pco_measurer *measurer = copy;
    TRY(check_name_and_state(measurer->name, MAX(measurer->state_size, measurer->node_state_size),
                             error));
    TRY(check_text("title", measurer->title, error));
    return check_text("help", measurer->help, error);
}

/* Every descriptor starts with its version. Nothing after that may be read until it is checked. */
static pco_status check_version(const void *descriptor, pco_error *error)
{
    const uint32_t version = *(const uint32_t *)descriptor;
    return version == PCO_ABI_VERSION
               ? PCO_OK
               : error_set(error, PCO_BAD_INPUT,
                           "it has ABI version %u, and this pco has version %d; %s", version,
                           PCO_ABI_VERSION,
                           version == 0 ? "start it with PCO_DESCRIPTOR" : PLUGIN_ADVICE);
}

static pco_status copy_array(const void *array, uint32_t count, const descriptor_kind *kind,
                             const char *path, GPtrArray *copies, pco_error *error)
{
    _Static_assert(offsetof(pco_rule, name) == offsetof(pco_attacker, name) &&
                       offsetof(pco_rule, name) == offsetof(pco_measurer, name),
                   "every kind of descriptor has its name in the same place");
    TRY(check_array(kind->noun, array, count, error));
    for (uint32_t index = 0; index < count; index++) {
        const char *descriptor = (const char *)array + index * kind->size;
        if (check_version(descriptor, error) != PCO_OK) {
            return error_prefix(error, PCO_BAD_INPUT, "%s %u", kind->noun, index + 1);
        }
        void *copy = g_memdup2(descriptor, kind->size);
        g_ptr_array_add(copies, copy);
        const char *name = NULL;
        memcpy(&name, descriptor + offsetof(pco_rule, name), sizeof name);
        if (name == NULL) {
            return error_set(error, PCO_BAD_INPUT, "%s %u: it has no name", kind->noun, index + 1);
        }
        if (kind->check(copy, error) != PCO_OK) {
            return error_prefix(error, PCO_BAD_INPUT, "%s '%.100s'", kind->noun, name);
        }
        callback_declare(copy, kind->noun, name, path);
    }
    return PCO_OK;
}

static void free_copy(void *copy)
{
    callback_forget(copy);
    g_free(copy);
}

void plugin_contents_free(plugin_contents *contents)
{
    g_ptr_array_unref(contents->rules);
    g_ptr_array_unref(contents->attackers);
    g_ptr_array_unref(contents->measures);
    g_free(contents);
}

pco_status plugin_copy_descriptors(const pco_plugin *plugin, const char *path,
                                   plugin_contents **contents, pco_error *error)
{
    static const descriptor_kind RULE = {"rule", sizeof(pco_rule), check_rule};
    static const descriptor_kind ATTACKER = {"attacker", sizeof(pco_attacker), check_attacker};
    static const descriptor_kind MEASURE = {"measure", sizeof(pco_measurer), check_measure};
    TRY(check_version(plugin, error));
    if (plugin->rule_count == 0 && plugin->attacker_count == 0 && plugin->measure_count == 0) {
        return error_set(error, PCO_BAD_INPUT,
                         "its rule_count, attacker_count and measure_count are all 0");
    }
    g_autoptr(plugin_contents) made = g_new(plugin_contents, 1);
    *made = (plugin_contents){g_ptr_array_new_with_free_func(free_copy),
                              g_ptr_array_new_with_free_func(free_copy),
                              g_ptr_array_new_with_free_func(free_copy)};
    TRY(copy_array(plugin->rules, plugin->rule_count, &RULE, path, made->rules, error));
    TRY(copy_array(plugin->attackers, plugin->attacker_count, &ATTACKER, path, made->attackers,
                   error));
    TRY(copy_array(plugin->measures, plugin->measure_count, &MEASURE, path, made->measures, error));
    *contents = g_steal_pointer(&made);
    return PCO_OK;
}
