/* The list of nodes that FIT IoT-LAB publishes as JSON. */
#include "base/error.h"
#include "base/number.h"
#include "formats/networks.h"

#include <jansson.h>
#include <string.h>

typedef struct {
    pco_topology *topology;
    const char *archi;
    GHashTable *hardware; /* every archi in the file */
    name_list hardware_names;
    const char *site;
    bool has_many_sites;
    name_list unplaced;
    name_list down;
} site_reader;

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

/* NaN for one that is blank. */
static pco_status read_coordinate(const json_t *item, const char *axis, double *metres,
                                  pco_error *error)
{
    const json_t *value = json_object_get(item, axis);
    if (json_is_number(value)) {
        *metres = json_number_value(value);
        return PCO_OK;
    }
    if (value != NULL && !json_is_null(value) && !json_is_string(value)) {
        return error_set(error, PCO_BAD_INPUT, "%s is neither a number nor a string", axis);
    }
    g_autofree char *text = g_strstrip(g_strdup(text_of(item, axis)));
    *metres = (double)NAN;
    if (!table_is_missing(text) && !number_parse(text, metres, NULL)) {
        return error_set(error, PCO_BAD_INPUT,
                         "%s is '%s', which is not a finite number with a decimal point", axis,
                         text);
    }
    return PCO_OK;
}

static void note_facts(site_reader *reader, const json_t *item, const char *name)
{
    const char *state = text_of(item, "state");
    if (*state != '\0' && g_ascii_strcasecmp(state, "Alive") != 0 &&
        g_ascii_strcasecmp(state, "Busy") != 0) {
        name_list_add(&reader->down, name);
    }
    const char *site = text_of(item, "site");
    if (*site != '\0') {
        reader->has_many_sites =
            reader->has_many_sites || (reader->site != NULL && strcmp(site, reader->site) != 0);
        reader->site = site;
    }
}

static pco_status add_item(site_reader *reader, const json_t *item, pco_error *error)
{
    g_autofree char *name = g_strstrip(g_strdup(text_of(item, "network_address")));
    const char *archi = text_of(item, "archi");
    if (*name == '\0') {
        return error_set(error, PCO_BAD_INPUT, "a node needs a 'network_address'");
    }
    if (g_hash_table_add(reader->hardware, (gpointer)archi)) {
        name_list_add(&reader->hardware_names, archi);
    }
    if (!is_wanted(reader->archi, archi)) {
        return PCO_OK;
    }
    position point = {0, 0, 0};
    TRY(read_coordinate(item, "x", &point.x, error));
    TRY(read_coordinate(item, "y", &point.y, error));
    if (json_object_get(item, "z") != NULL) {
        TRY(read_coordinate(item, "z", &point.z, error));
    }
    if (isnan(point.x) || isnan(point.y) || isnan(point.z)) {
        name_list_add(&reader->unplaced, name);
        return PCO_OK;
    }
    note_facts(reader, item, name);
    TRY(pco_topology_add_host(reader->topology, name, error));
    return pco_topology_place_host(reader->topology, topology_host_count(reader->topology) - 1,
                                   point.x, point.y, point.z, error);
}

static void warn(const char *path, const site_reader *reader)
{
    if (reader->archi == NULL && reader->hardware_names.count > 1) {
        warnings_add(
            reader->topology->warnings, NULL, 0,
            "%s: nodes of different hardware are linked alike (%s); 'archi' picks one kind", path,
            reader->hardware_names.text);
    }
    if (reader->has_many_sites) {
        warnings_add(reader->topology->warnings, NULL, 0,
                     "%s: the nodes are at several sites, but are placed in one space", path);
    }
    if (reader->down.count > 0) {
        warnings_add(reader->topology->warnings, NULL, 0,
                     "%s: nodes count whatever their state; %u not alive: %s", path,
                     reader->down.count, reader->down.text);
    }
}

static pco_status read_items(const char *path, const json_t *root, site_reader *reader,
                             pco_error *error)
{
    const json_t *items = json_is_array(root) ? root : json_object_get(root, "items");
    if (json_array_size(items) == 0) {
        return error_set(error, PCO_BAD_INPUT,
                         "%s: no nodes: JSON must be as IoT-LAB writes it, with a list 'items'",
                         path);
    }
    for (size_t i = 0; i < json_array_size(items); i++) {
        if (add_item(reader, json_array_get(items, i), error) != PCO_OK) {
            return error_prefix(error, PCO_BAD_INPUT, "%s: item %zu", path, i + 1);
        }
    }
    if (topology_host_count(reader->topology) + reader->unplaced.count == 0) {
        return error_set(error, PCO_BAD_INPUT, "%s: no node has the archi '%s'; the file has %s",
                         path, reader->archi, reader->hardware_names.text);
    }
    TRY(positions_report_unplaced(path, &reader->unplaced, reader->topology, error));
    warn(path, reader);
    return PCO_OK;
}

pco_status iotlab_read(const char *path, GBytes *text, const char *archi, pco_topology *topology,
                       pco_error *error)
{
    size_t size = 0;
    const char *data = g_bytes_get_data(text, &size);
    if (size > (size_t)JSON_MAX_MIB << 20U) {
        return error_set(error, PCO_BAD_INPUT, "%s: larger than the limit of %d MiB for JSON", path,
                         JSON_MAX_MIB);
    }
    json_error_t problem;
    json_t *root = json_loadb(data, size, JSON_REJECT_DUPLICATES, &problem);
    if (root == NULL) {
        return error_set(error, PCO_BAD_INPUT, "%s:%d: broken JSON: %s", path, problem.line,
                         problem.text);
    }
    g_autoptr(GHashTable) hardware = g_hash_table_new(g_str_hash, g_str_equal);
    site_reader reader = {.topology = topology, .archi = archi, .hardware = hardware};
    const pco_status status = read_items(path, root, &reader, error);
    json_decref(root);
    return status;
}
