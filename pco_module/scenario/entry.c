#include "base/error.h"
#include "config/registry.h"
#include "scenario/scenario.h"

#include <string.h>

enum { QUOTED_BYTES = 60 };

static void clear_entry(void *data)
{
    const scenario_call *given = data;
    char *host = (char *)given->host;
    char *file = (char *)given->file;
    g_clear_pointer(&host, g_ref_string_release);
    g_clear_pointer(&file, g_ref_string_release);
    value_unref((typed_value *)given->typed);
}

GArray *entries_new(void)
{
    GArray *entries = g_array_new(false, false, sizeof(scenario_call));
    g_array_set_clear_func(entries, clear_entry);
    return entries;
}

static char *share(const char *text)
{
    return text != NULL ? g_ref_string_acquire((char *)text) : NULL;
}

GArray *entries_copy(const GArray *entries)
{
    GArray *copy = g_array_append_vals(entries_new(), entries->data, entries->len);
    for (uint32_t index = 0; index < copy->len; index++) {
        const scenario_call *given = &g_array_index(copy, scenario_call, index);
        share(given->host);
        share(given->file);
        value_ref(given->typed);
    }
    return copy;
}

void entries_append(GArray *entries, const scenario_call *given)
{
    scenario_call copy = *given;
    copy.host = given->host != NULL ? g_ref_string_new(given->host) : NULL;
    copy.file = share(given->file);
    value_ref(given->typed);
    g_array_append_val(entries, copy);
}

bool entry_describes_study(const char *name)
{
    return strcmp(name, "runs") == 0 || strcmp(name, "baseline") == 0 ||
           g_str_has_prefix(name, "vary.") || g_str_has_prefix(name, "variant.");
}

static pco_status check(scenario_call *given, const pco_registry *registry, typed_value **parsed,
                        pco_error *error)
{
    if (entry_describes_study(given->name)) {
        return error_set(error, PCO_BAD_INPUT,
                         "this describes a study; give it to the study itself, or "
                         "to a deployment's 'scenario' actor");
    }
    TRY(registry_number_of(registry, given->name, &given->attribute, error));
    const uint32_t number = given->attribute;
    const pco_attribute *attribute = registry_attribute(registry, number);
    if (given->host != NULL && number < FIRST_NODE_ATTRIBUTE) {
        return error_set(
            error, PCO_BAD_INPUT,
            "this attribute holds for the whole run, so one node cannot have its own%s",
            given->file != NULL ? "; move it to the 'scenario' actor" : "");
    }
    if (given->typed == NULL) {
        TRY(value_parse(attribute, given->value, parsed, error));
        given->typed = *parsed;
    }
    given->name = attribute->name;
    given->value = given->typed->text;
    const registry_item *item = NULL;
    return number == ATTRIBUTE_RULE || number == ATTRIBUTE_GATE || number == ATTRIBUTE_ATTACK
               ? registry_item_for(registry, (attribute_id)number, given->value, &item, error)
               : PCO_OK;
}

pco_status entry_check(scenario_call *given, const pco_registry *registry, typed_value **parsed,
                       pco_error *error)
{
    return entry_blame(given, check(given, registry, parsed, error), error);
}

char *entry_place(const scenario_call *given)
{
    GString *place = g_string_new(NULL);
    if (given->file != NULL) {
        g_string_printf(place, given->line > 0 ? "%s:%u" : "%s", given->file, given->line);
    } else if (given->host != NULL) {
        g_string_printf(place, "node '%.*s'", QUOTED_BYTES, given->host);
    }
    if (given->name != NULL) {
        const char *value = given->value;
        g_string_append_printf(place, "%s%.*s=%.*s%s", place->len > 0 ? ": " : "", QUOTED_BYTES,
                               given->name, QUOTED_BYTES, value,
                               strlen(value) > QUOTED_BYTES ? "..." : "");
    }
    g_autofree char *bytes = g_string_free(place, false);
    return g_utf8_make_valid(bytes, -1);
}

pco_status entry_blame(const scenario_call *given, pco_status status, pco_error *error)
{
    if (status == PCO_OK || given == NULL) {
        return status;
    }
    g_autofree char *place = entry_place(given);
    return error_prefix(error, status, "%s", place);
}

pco_status entry_refuse(const scenario_call *given, const char *cause, pco_error *error)
{
    return entry_blame(given, error_set(error, PCO_BAD_INPUT, "%s", cause), error);
}
