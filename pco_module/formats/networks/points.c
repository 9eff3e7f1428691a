/* Positions in JSON: a list of nodes, an object of them by name, or GeoJSON's points. A node is an
 * object with its coordinates, or a list of them. */
#include "base/error.h"
#include "formats/format.h"
#include "formats/json.h"

/* The nodes are the root, or one of its members. */
static const json_t *find_nodes(const json_t *root)
{
    const char *const names[] = {"features", "nodes",   "positions", "motes",
                                 "items",    "devices", "sensors"};
    for (uint32_t i = 0; i < PCO_COUNT(names); i++) {
        if (json_object_get(root, names[i]) != NULL) {
            return json_object_get(root, names[i]);
        }
    }
    return root;
}

static bool is_point(const json_t *node)
{
    const size_t size = json_array_size(node);
    return ((size == 2 || size == 3) && json_is_number(json_array_get(node, 0)) &&
            json_is_number(json_array_get(node, size - 1))) ||
           json_member(node, COLUMN_X) != NULL || json_member(node, COLUMN_LATITUDE) != NULL ||
           json_member(node, COLUMN_POINT) != NULL ||
           json_is_object(json_object_get(node, "location"));
}

/* It may stand among nodes that are listed by name. */
static bool is_crs(const json_entry *member)
{
    return g_strcmp0(member->key, "crs") == 0 && !is_point(member->value);
}

static format_fit recognize(const network_file *file)
{
    const json_t *nodes = find_nodes(file->json);
    const json_t *first = NULL;
    for (json_entry node = {.of = nodes}; json_next(&node);) {
        first = first == NULL && !is_crs(&node) ? node.value : first;
        if (node.key != NULL && json_is_array(first) && json_is_array(node.value) &&
            json_array_size(node.value) != json_array_size(first)) {
            return FIT_NO;
        }
    }
    return well_if(is_point(first));
}

static pco_status read_node(const json_t *node, const char *key, collector *into, pco_error *error)
{
    const json_t *geometry = json_object_get(node, "geometry");
    const json_t *properties = json_object_get(node, "properties");
    const bool is_feature = json_object_get(geometry, "coordinates") != NULL ||
                            (geometry != NULL && properties != NULL);
    const char *type = json_string_value(json_object_get(geometry, "type"));
    into->place.line++;
    if (is_feature && type != NULL && !g_str_equal(type, "Point")) {
        return error_set(error, PCO_BAD_INPUT,
                         "this GeoJSON feature is a %.40s, but only points are read", type);
    }
    if (json_is_object(node) && !is_feature) {
        TRY(json_take_fields(node, &into->fields, OF_NODE, "", error));
    } else {
        json_take_graph_values(is_feature ? node : NULL, into);
        json_take_graph_values(geometry, into);
        g_autofree char *point =
            json_as_text(is_feature ? json_object_get(geometry, "coordinates") : node);
        TRY(fields_take_as(&into->fields, &(column_meaning){.role = COLUMN_POINT},
                           point != NULL ? point : "", error));
    }
    const json_t *id = json_member(is_feature ? properties : node, COLUMN_NAME);
    g_autofree char *name =
        key != NULL ? g_strdup(key) : json_as_text(id != NULL ? id : json_object_get(node, "id"));
    return collect_point(into, name != NULL ? name : number_exact(into->place.line).text, error);
}

static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    const json_t *nodes = find_nodes(file->json);
    if (nodes == json_object_get(file->json, "features")) {
        /* Those of GeoJSON are degrees, unless it names a system. */
        into->fields.coordinates = COORDINATES_DEGREES;
    }
    json_take_graph_values(json_is_object(file->json) ? file->json : NULL, into);
    into->place.item = "node";
    for (json_entry node = {.of = nodes}; json_next(&node);) {
        TRY(is_crs(&node) ? PCO_OK : read_node(node.value, node.key, into, error));
    }
    return PCO_OK;
}

const network_format format_points = {
    .description = "positions in JSON",
    .help = "JSON with an 'x' and a 'y' for each node, in a list or by name; or GeoJSON's points.",
    .syntax = SYNTAX_JSON,
    .recognize = recognize,
    .read = read_file,
};
