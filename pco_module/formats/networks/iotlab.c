/* The list of nodes that FIT IoT-LAB publishes as JSON. */
#include "base/error.h"
#include "formats/format.h"
#include "formats/json.h"

#include <string.h>

typedef struct {
    GHashTable *hardware; /* every archi in the file */
    name_list hardware_names;
    const char *site;
    bool has_many_sites;
    name_list down;
} site_facts;

static const json_t *find_items(const json_t *root)
{
    return json_is_array(root) ? root : json_object_get(root, "items");
}

static format_fit recognize(const network_file *file)
{
    return sure_if(json_object_get(json_array_get(find_items(file->json), 0), "network_address") !=
                   NULL);
}

static const char *text_of(const json_t *item, const char *key)
{
    const char *text = json_string_value(json_object_get(item, key));
    return text != NULL ? text : "";
}

/* "m3" stands for "m3:at86rf231". */
static bool is_wanted(const char *wanted, const char *archi)
{
    return wanted == NULL || g_ascii_strcasecmp(wanted, archi) == 0 ||
           (g_ascii_strncasecmp(wanted, archi, strlen(wanted)) == 0 &&
            archi[strlen(wanted)] == ':');
}

static void note_facts(site_facts *facts, const json_t *item, const char *name)
{
    const char *state = text_of(item, "state");
    if (*state != '\0' && g_ascii_strcasecmp(state, "Alive") != 0 &&
        g_ascii_strcasecmp(state, "Busy") != 0) {
        name_list_add(&facts->down, name);
    }
    const char *site = text_of(item, "site");
    if (*site != '\0') {
        facts->has_many_sites =
            facts->has_many_sites || (facts->site != NULL && strcmp(site, facts->site) != 0);
        facts->site = site;
    }
}

static pco_status read_item(const json_t *item, site_facts *facts, collector *into,
                            pco_error *error)
{
    const char *const axes[] = {"x", "y", "z"};
    g_autofree char *name = g_strstrip(g_strdup(text_of(item, "network_address")));
    const char *archi = text_of(item, "archi");
    if (*name == '\0') {
        return error_set(error, PCO_BAD_INPUT, "a node needs a 'network_address'");
    }
    if (g_hash_table_add(facts->hardware, (gpointer)archi)) {
        name_list_add(&facts->hardware_names, archi);
    }
    if (!is_wanted(into->options->archi, archi)) {
        return PCO_OK;
    }
    bool is_placed = true;
    for (uint32_t axis = 0; axis < PCO_COUNT(axes); axis++) {
        g_autofree char *text = json_as_text(json_object_get(item, axes[axis]));
        is_placed = is_placed && (text != NULL ? !field_is_missing(text) : axis == 2);
        TRY(fields_take(&into->fields, OF_NODE, axes[axis], text != NULL ? text : "", error));
    }
    if (is_placed) {
        note_facts(facts, item, name);
    } else {
        fields_pop(&into->fields);
    }
    return collect_point(into, name, error);
}

static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    const json_t *items = find_items(file->json);
    const char *archi = into->options->archi;
    g_autoptr(GHashTable) hardware = g_hash_table_new(g_str_hash, g_str_equal);
    site_facts facts = {.hardware = hardware};
    if (json_array_size(items) == 0) {
        return error_set(error, PCO_BAD_INPUT, "no nodes: IoT-LAB's JSON has a list 'items'");
    }
    into->fields.coordinates = COORDINATES_METRES;
    into->used_archi = true;
    into->place.item = "item";
    for (into->place.line = 1; into->place.line <= json_array_size(items); into->place.line++) {
        TRY(read_item(json_array_get(items, into->place.line - 1), &facts, into, error));
    }
    into->place.line = 0;
    if (into->topology->host_count + into->unplaced.count == 0) {
        return error_set(error, PCO_BAD_INPUT, "no node has the archi '%s'; the file has %s", archi,
                         facts.hardware_names.text);
    }
    if (archi == NULL && facts.hardware_names.count > 1) {
        place_warn(&into->place,
                   "nodes of different hardware are linked alike (%s); 'archi' picks one kind",
                   facts.hardware_names.text);
    }
    if (facts.has_many_sites) {
        place_warn(&into->place, "the nodes are at several sites, but are placed in one space");
    }
    if (facts.down.count > 0) {
        place_warn(&into->place, "nodes count whatever their state; %u not alive: %s",
                   facts.down.count, facts.down.text);
    }
    return PCO_OK;
}

const network_format format_iotlab = {
    .description = "an IoT-LAB site",
    .help = "FIT IoT-LAB's list of nodes, as JSON; 'archi' picks one kind of hardware.",
    .syntax = SYNTAX_JSON,
    .recognize = recognize,
    .read = read_file,
};
