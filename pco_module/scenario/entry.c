#include "scenario/entry.h"

#include "base/error.h"
#include "config/registry.h"
#include "config/value.h"

#include <string.h>

enum { QUOTED_BYTES = 60 };

static void clear_entry(void *data)
{
    const entry *given = data;
    g_free((char *)given->call.host);
    g_free((char *)given->call.value);
}

GArray *entries_new(void)
{
    GArray *entries = g_array_new(false, false, sizeof(entry));
    g_array_set_clear_func(entries, clear_entry);
    return entries;
}

void entries_add(GArray *entries, const entry *given)
{
    entry copy = *given;
    copy.call.host = g_strdup(given->call.host);
    copy.call.value = g_strdup(given->call.value);
    g_array_append_val(entries, copy);
}

bool entry_describes_study(const entry *given)
{
    const char *name = given->call.name;
    return strcmp(name, "runs") == 0 || strcmp(name, "baseline") == 0 ||
           g_str_has_prefix(name, "vary.") || g_str_has_prefix(name, "variant.");
}

static pco_status check_value(const entry *given, const pco_registry *registry, pco_error *error)
{
    const uint32_t number = given->attribute;
    if (given->call.host != NULL && number < FIRST_NODE_ATTRIBUTE) {
        return error_set(
            error, PCO_BAD_INPUT,
            "this attribute holds for the whole run, so one node cannot have its own%s",
            given->file != NULL ? "; move it to the 'scenario' actor" : "");
    }
    if (number == ATTRIBUTE_RULE || number == ATTRIBUTE_GATE || number == ATTRIBUTE_ATTACK) {
        const registry_item *item = NULL;
        g_autofree char *name = g_strstrip(g_strdup(given->call.value));
        return registry_item_for(registry, (attribute_id)number, name, &item, error);
    }
    return value_check(registry_attribute(registry, number), given->call.value, error);
}

pco_status entry_check(entry *given, const pco_registry *registry, pco_error *error)
{
    if (entry_describes_study(given)) {
        error_set(error, PCO_BAD_INPUT,
                  "this describes a study; give it to the study itself, or "
                  "to a deployment's 'scenario' actor");
        return entry_blame(given, PCO_BAD_INPUT, error);
    }
    pco_status status = registry_number_of(registry, given->call.name, &given->attribute, error);
    if (status == PCO_OK) {
        given->call.name = registry_attribute(registry, given->attribute)->name;
        status = check_value(given, registry, error);
    }
    return entry_blame(given, status, error);
}

char *entry_place(const entry *given)
{
    GString *place = g_string_new(NULL);
    if (given->file != NULL) {
        g_string_printf(place, given->line > 0 ? "%s:%u" : "%s", given->file, given->line);
    } else if (given->call.host != NULL) {
        g_string_printf(place, "node '%.*s'", QUOTED_BYTES, given->call.host);
    }
    if (given->call.name != NULL) {
        const char *value = given->call.value;
        g_string_append_printf(place, "%s%.*s=%.*s%s", place->len > 0 ? ": " : "", QUOTED_BYTES,
                               given->call.name, QUOTED_BYTES, value,
                               strlen(value) > QUOTED_BYTES ? "..." : "");
    }
    g_autofree char *bytes = g_string_free(place, false);
    return g_utf8_make_valid(bytes, -1);
}

pco_status entry_blame(const entry *given, pco_status status, pco_error *error)
{
    if (status == PCO_OK || given == NULL) {
        return status;
    }
    g_autofree char *place = entry_place(given);
    return error_prefix(error, status, "%s", place);
}
