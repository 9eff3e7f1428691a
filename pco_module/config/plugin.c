/* Opening a plug-in's file, which is a shared object or a C file, and checking what it describes.
 */
#include "base/error.h"
#include "config/attributes.h"
#include "config/registry.h"
#include "config/value.h"

#include <pco/registry.h>
#include <string.h>

enum { MAX_NAME = 64, MAX_COUNT = 1000, MAX_STATE_SIZE = 1 << 24 };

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
    if (attribute_type_name(attribute->type) == NULL) {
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

pco_status plugin_check_name(const char *name, pco_error *error)
{
    static const char *const RESERVED[] = {"none", "vary", "variant", NULL};
    if (!is_plain_name(name)) {
        return error_set(
            error, PCO_BAD_INPUT,
            "its name must be a letter and then letters, digits, '-' or '_', %d at most", MAX_NAME);
    }
    return g_strv_contains(RESERVED, name)
               ? error_set(error, PCO_BAD_INPUT, "that name is reserved")
               : PCO_OK;
}

static pco_status check_state(uint32_t size, pco_error *error)
{
    return size <= MAX_STATE_SIZE
               ? PCO_OK
               : error_set(error, PCO_BAD_INPUT, "its state of %u bytes is past the limit of %d",
                           size, MAX_STATE_SIZE);
}

static pco_status check_rule(const void *descriptor, pco_error *error)
{
    const pco_rule *rule = descriptor;
    TRY(check_state(rule->state_size, error));
    TRY(check_text("summary", rule->summary, error));
    TRY(check_text("source", rule->source, error));
    if (rule->pulse == NULL) {
        return error_set(error, PCO_BAD_INPUT, "it has no 'pulse' callback");
    }
    if (rule->timer != NULL && rule->next_timer == NULL) {
        return error_set(error, PCO_BAD_INPUT, "its 'timer' never runs without 'next_timer'");
    }
    if (fidelity_name(rule->fidelity) == NULL) {
        return error_set(error, PCO_BAD_INPUT, "its fidelity %d is unknown", (int)rule->fidelity);
    }
    TRY(check_attributes(rule->name, rule->attributes, rule->attribute_count, error));
    return check_tunables(rule->tunables, rule->tunable_count, rule->attributes,
                          rule->attribute_count, error);
}

static pco_status check_attacker(const void *descriptor, pco_error *error)
{
    const pco_attacker *attacker = descriptor;
    TRY(check_state(attacker->state_size, error));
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
static pco_status check_measure(const void *descriptor, pco_error *error)
{
    const pco_measurer *measurer = descriptor;
    TRY(check_state(MAX(measurer->state_size, measurer->node_state_size), error));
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

static pco_status check_each(const char *noun, const void *array, uint32_t count, size_t size,
                             pco_status (*check)(const void *descriptor, pco_error *error),
                             pco_error *error)
{
    _Static_assert(offsetof(pco_rule, name) == offsetof(pco_attacker, name) &&
                       offsetof(pco_rule, name) == offsetof(pco_measurer, name),
                   "every kind of descriptor has its name in the same place");
    TRY(check_array(noun, array, count, error));
    for (uint32_t index = 0; index < count; index++) {
        const char *descriptor = (const char *)array + index * size;
        if (check_version(descriptor, error) != PCO_OK) {
            return error_prefix(error, PCO_BAD_INPUT, "%s %u", noun, index + 1);
        }
        const char *name = NULL;
        memcpy(&name, descriptor + offsetof(pco_rule, name), sizeof name);
        if (name == NULL) {
            return error_set(error, PCO_BAD_INPUT, "%s %u: it has no name", noun, index + 1);
        }
        if (plugin_check_name(name, error) != PCO_OK || check(descriptor, error) != PCO_OK) {
            return error_prefix(error, PCO_BAD_INPUT, "%s '%.100s'", noun, name);
        }
    }
    return PCO_OK;
}

pco_status plugin_check(const pco_plugin *plugin, pco_error *error)
{
    TRY(check_version(plugin, error));
    if (plugin->rule_count == 0 && plugin->attacker_count == 0 && plugin->measure_count == 0) {
        return error_set(error, PCO_BAD_INPUT,
                         "its rule_count, attacker_count and measure_count are all 0");
    }
    TRY(check_each("rule", plugin->rules, plugin->rule_count, sizeof(pco_rule), check_rule, error));
    TRY(check_each("attacker", plugin->attackers, plugin->attacker_count, sizeof(pco_attacker),
                   check_attacker, error));
    return check_each("measure", plugin->measures, plugin->measure_count, sizeof(pco_measurer),
                      check_measure, error);
}
