#include "config/registry.h"

#include "base/callback.h"
#include "base/error.h"
#include "base/words.h"
#include "config/built_ins.h"
#include "measures/fields.h"

#include <string.h>

struct pco_registry {
    GArray *items;         /* of registry_item */
    GPtrArray *attributes; /* by number */
    GPtrArray *defaults;   /* likewise, of typed_value */
    GPtrArray *presets;    /* likewise, of the scenario's own attributes only */
    GPtrArray *copies;     /* of the plug-ins' descriptors */
    GPtrArray *files;      /* of plugin_file */
    pco_fields fields;
};

const char *pco_version(void)
{
    return PCO_VERSION;
}

static void *new_built_in(void *unused)
{
    (void)unused;
    return pco_registry_new();
}

/* The registry that NULL stands for is made when first needed, and kept. */
static const pco_registry *or_built_in(const pco_registry *registry)
{
    static GOnce built_in = G_ONCE_INIT;
    return registry != NULL ? registry : g_once(&built_in, new_built_in, NULL);
}

static const registry_item *item_at(const pco_registry *registry, uint32_t index)
{
    return index < registry->items->len ? &g_array_index(registry->items, registry_item, index)
                                        : NULL;
}

static const registry_item *find_item(const pco_registry *registry, const char *name)
{
    registry = or_built_in(registry);
    const registry_item *item = NULL;
    for (uint32_t index = 0; (item = item_at(registry, index)) != NULL; index++) {
        if (g_strcmp0(item->name, name) == 0) {
            break;
        }
    }
    return item;
}

/* A default was checked before: by the tests, or when its plug-in was loaded. */
static typed_value *parse_default(const pco_attribute *attribute, const char *text)
{
    typed_value *value = NULL;
    return text != NULL && value_parse(attribute, text, &value, NULL) == PCO_OK ? value : NULL;
}

static void add_attribute(pco_registry *registry, const pco_attribute *attribute)
{
    g_ptr_array_add(registry->attributes, (void *)attribute);
    g_ptr_array_add(registry->defaults, parse_default(attribute, attribute->default_value));
}

static void add_item(pco_registry *registry, registry_item item, const pco_attribute *attributes)
{
    item.first_attribute = registry->attributes->len;
    g_array_append_val(registry->items, item);
    for (uint32_t index = 0; index < item.attribute_count; index++) {
        add_attribute(registry, &attributes[index]);
    }
}

static void add_rule(pco_registry *registry, const pco_rule *rule, const char *path, uint32_t place)
{
    add_item(registry,
             (registry_item){rule->name, rule, NULL, 0, rule->attribute_count, path, place},
             rule->attributes);
}

static void add_attacker(pco_registry *registry, const pco_attacker *attacker)
{
    add_item(registry,
             (registry_item){attacker->name, NULL, attacker,
                             .attribute_count = attacker->attribute_count},
             attacker->attributes);
}

static void free_copy(void *copy)
{
    callback_forget(copy);
    g_free(copy);
}

pco_registry *pco_registry_new(void)
{
    pco_registry *registry = g_atomic_rc_box_new(pco_registry);
    *registry = (pco_registry){
        .items = g_array_new(false, false, sizeof(registry_item)),
        .attributes = g_ptr_array_new(),
        .defaults = value_array_new(),
        .presets = value_array_new(),
        .copies = g_ptr_array_new_with_free_func(free_copy),
        .fields = *fields_built_in(),
        .files = g_ptr_array_new_with_free_func((GDestroyNotify)plugin_close),
    };
    for (uint32_t number = 0; number < SCENARIO_ATTRIBUTES; number++) {
        const pco_attribute *attribute = pco_scenario_attribute(number);
        add_attribute(registry, attribute);
        g_ptr_array_add(registry->presets, parse_default(attribute, attribute_preset(number)));
    }
#define ADD_RULE(name) add_rule(registry, &rule_##name, NULL, 0);
#define ADD_ATTACKER(name) add_attacker(registry, &attacker_##name);
    BUILT_IN_RULES(ADD_RULE)
    BUILT_IN_ATTACKERS(ADD_ATTACKER)
    return registry;
}

pco_registry *registry_ref(const pco_registry *registry)
{
    return g_atomic_rc_box_acquire((void *)or_built_in(registry));
}

static void clear_registry(void *data)
{
    pco_registry *registry = data;
    g_ptr_array_unref(registry->presets);
    g_array_unref(registry->items);
    g_ptr_array_unref(registry->attributes);
    g_ptr_array_unref(registry->defaults);
    g_ptr_array_unref(registry->copies);
    g_ptr_array_unref(registry->files);
}

void pco_registry_free(pco_registry *registry)
{
    if (registry != NULL) {
        g_atomic_rc_box_release_full(registry, clear_registry);
    }
}

/* Rules and attackers share one set of names, because their attributes start with them. */
static pco_status check_names_are_new(const pco_registry *registry, uint32_t from, pco_error *error)
{
    const registry_item *item = NULL;
    for (uint32_t index = from; (item = item_at(registry, index)) != NULL; index++) {
        const registry_item *first = find_item(registry, item->name);
        if (first != item) {
            return error_set(error, PCO_BAD_INPUT, "the name '%s' is already taken by %s",
                             item->name, first->rule != NULL ? "a rule" : "an attacker");
        }
    }
    return PCO_OK;
}

static void *keep_copy(pco_registry *registry, const void *descriptor, size_t size,
                       const char *kind, const char *name, const plugin_file *file)
{
    void *copy = g_memdup2(descriptor, size);
    g_ptr_array_add(registry->copies, copy);
    callback_declare(copy, kind, name, file->path, file->variables);
    return copy;
}

/* The file's path must last as long as the registry, unless this fails. The copies of its
 * descriptors lack the promises that no run could check, as a false one would change a result. */
static pco_status add_plugin(pco_registry *registry, const plugin_file *file, pco_error *error)
{
    const pco_plugin *plugin = file->entry;
    pco_fields fields = registry->fields;
    for (uint32_t index = 0; index < plugin->measure_count; index++) {
        const pco_measurer *given = &plugin->measures[index];
        pco_measurer *measurer =
            keep_copy(registry, given, sizeof *given, "measure", given->name, file);
        measurer->merges_snapshots = false;
        if (fields_add_measurer(&fields, measurer, error) != PCO_OK) {
            return error_prefix(error, PCO_BAD_INPUT, "measure '%s'", measurer->name);
        }
    }
    const uint32_t old_items = registry->items->len;
    const uint32_t old_attributes = registry->attributes->len;
    for (uint32_t index = 0; index < plugin->rule_count; index++) {
        const pco_rule *given = &plugin->rules[index];
        pco_rule *rule = keep_copy(registry, given, sizeof *given, "rule", given->name, file);
        rule->summary = rule->summary != NULL ? rule->summary : "";
        rule->ignores_until = NULL;
        add_rule(registry, rule, file->path, index);
    }
    for (uint32_t index = 0; index < plugin->attacker_count; index++) {
        const pco_attacker *given = &plugin->attackers[index];
        pco_attacker *attacker =
            keep_copy(registry, given, sizeof *given, "attacker", given->name, file);
        attacker->summary = attacker->summary != NULL ? attacker->summary : "";
        add_attacker(registry, attacker);
    }
    if (check_names_are_new(registry, old_items, error) != PCO_OK) {
        g_array_set_size(registry->items, old_items);
        g_ptr_array_set_size(registry->attributes, (gint)old_attributes);
        g_ptr_array_set_size(registry->defaults, (gint)old_attributes);
        return PCO_BAD_INPUT;
    }
    registry->fields = fields;
    return PCO_OK;
}

pco_status pco_registry_add(pco_registry *registry, const pco_plugin *plugin, pco_error *error)
{
    REQUIRE(registry != NULL && plugin != NULL, error);
    static char in_memory[] = "in memory";
    TRY(plugin_check(plugin, error));
    return add_plugin(registry, &(plugin_file){in_memory, .entry = plugin}, error);
}

pco_status pco_registry_load(pco_registry *registry, const char *path, pco_error *error)
{
    REQUIRE(registry != NULL && path != NULL, error);
    g_autoptr(plugin_file) file = NULL;
    pco_status status = plugin_open(path, &file, error);
    if (status == PCO_OK) {
        status = add_plugin(registry, file, error);
    }
    if (status != PCO_OK) {
        return error_prefix(error, status, "%s", path);
    }
    g_ptr_array_add(registry->files, g_steal_pointer(&file));
    return PCO_OK;
}

static const registry_item *nth_of_kind(const pco_registry *registry, bool is_rule, uint32_t wanted)
{
    const registry_item *item = NULL;
    for (uint32_t index = 0; (item = item_at(registry, index)) != NULL; index++) {
        if ((item->rule != NULL) == is_rule && wanted-- == 0) {
            break;
        }
    }
    return item;
}

const pco_rule *pco_registry_rule(const pco_registry *registry, uint32_t index)
{
    const registry_item *item = nth_of_kind(or_built_in(registry), true, index);
    return item != NULL ? item->rule : NULL;
}

const pco_attacker *pco_registry_attacker(const pco_registry *registry, uint32_t index)
{
    const registry_item *item = nth_of_kind(or_built_in(registry), false, index);
    return item != NULL ? item->attacker : NULL;
}

const plugin_file *registry_plugin(const pco_registry *registry, uint32_t index)
{
    registry = or_built_in(registry);
    return index < registry->files->len ? registry->files->pdata[index] : NULL;
}

const pco_fields *pco_registry_fields(const pco_registry *registry)
{
    return &or_built_in(registry)->fields;
}

const pco_rule *pco_registry_find_rule(const pco_registry *registry, const char *name)
{
    const registry_item *item = find_item(registry, name);
    return item != NULL ? item->rule : NULL;
}

const pco_attacker *pco_registry_find_attacker(const pco_registry *registry, const char *name)
{
    const registry_item *item = find_item(registry, name);
    return item != NULL ? item->attacker : NULL;
}

const pco_attribute *registry_find_attribute(const pco_registry *registry, const char *name)
{
    uint32_t number = 0;
    registry = or_built_in(registry);
    return registry_number_of(registry, name, &number, NULL) == PCO_OK
               ? registry_attribute(registry, number)
               : NULL;
}

uint32_t registry_attribute_count(const pco_registry *registry)
{
    return registry->attributes->len;
}

const pco_attribute *registry_attribute(const pco_registry *registry, uint32_t number)
{
    return registry->attributes->pdata[number];
}

const typed_value *registry_default(const pco_registry *registry, uint32_t number)
{
    return registry->defaults->pdata[number];
}

const typed_value *registry_preset(const pco_registry *registry, uint32_t number)
{
    return number < SCENARIO_ATTRIBUTES ? registry->presets->pdata[number] : NULL;
}

pco_status registry_number_of(const pco_registry *registry, const char *name, uint32_t *number,
                              pco_error *error)
{
    for (*number = 0; *number < registry->attributes->len; (*number)++) {
        if (strcmp(registry_attribute(registry, *number)->name, name) == 0) {
            return PCO_OK;
        }
    }
    nearest search = {.wanted = name};
    for (uint32_t other = 0; other < registry->attributes->len; other++) {
        const char *candidate = registry_attribute(registry, other)->name;
        const char *dot = strchr(candidate, '.');
        if (dot != NULL && strcmp(dot + 1, name) == 0) {
            search = (nearest){name, candidate, 0};
            break;
        }
        nearest_offer(&search, candidate);
    }
    return error_set(error, PCO_BAD_INPUT, "unknown attribute '%.100s'%s", name,
                     nearest_hint(&search).text);
}

/* A gate only decides whether a pulse reaches the node's rule, so these would never be called. */
static bool can_gate(const pco_rule *rule)
{
    return rule->top == NULL && rule->timer == NULL && rule->next_timer == NULL &&
           rule->settle == NULL;
}

static pco_status refuse_name(const pco_registry *registry, bool wants_rule, const char *name,
                              pco_error *error)
{
    nearest search = {.wanted = name};
    g_autoptr(GString) names = g_string_new(NULL);
    const registry_item *item = NULL;
    for (uint32_t index = 0; (item = nth_of_kind(registry, wants_rule, index)) != NULL; index++) {
        nearest_offer(&search, item->name);
        g_string_append_printf(names, "%s%s", index > 0 ? ", " : "; there are ", item->name);
    }
    const nearest_text hint = nearest_hint(&search);
    return error_set(error, PCO_BAD_INPUT, "unknown %s%s", wants_rule ? "rule" : "attack",
                     hint.text[0] != '\0' ? hint.text : names->str);
}

pco_status registry_item_for(const pco_registry *registry, attribute_id attribute, const char *name,
                             const registry_item **item, pco_error *error)
{
    const bool wants_rule = attribute != ATTRIBUTE_ATTACK;
    if (attribute == ATTRIBUTE_GATE && strcmp(name, "none") == 0) {
        *item = NULL;
        return PCO_OK;
    }
    *item = find_item(registry, name);
    if (*item == NULL || ((*item)->rule != NULL) != wants_rule) {
        return refuse_name(registry, wants_rule, name, error);
    }
    if (attribute == ATTRIBUTE_GATE && !can_gate((*item)->rule)) {
        return error_set(error, PCO_BAD_INPUT,
                         "this rule cannot be a gate, because it acts between pulses too");
    }
    return PCO_OK;
}

const registry_item *registry_owner_of(const pco_registry *registry, uint32_t number)
{
    const registry_item *item = NULL;
    for (uint32_t index = 0; (item = item_at(registry, index)) != NULL; index++) {
        if (number - item->first_attribute < item->attribute_count) {
            break;
        }
    }
    return item;
}

bool registry_concerns_attackers(const pco_registry *registry, uint32_t number)
{
    const registry_item *owner = registry_owner_of(registry, number);
    return number == ATTRIBUTE_ATTACK || number == ATTRIBUTE_TURN ||
           number == ATTRIBUTE_CLAIMED_LATENESS || (owner != NULL && owner->attacker != NULL);
}
