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

static format_fit recognize(const network_file *file)
{
    const json_t *nodes = find_nodes(file->json);
    const json_t *first = json_is_array(nodes)
                              ? json_array_get(nodes, 0)
                              : json_object_iter_value(json_object_iter((json_t *)nodes));
    const char *key = NULL;
    json_t *node = NULL;
    json_object_foreach((json_t *)nodes, key, node)
    {
        if (json_is_array(first) && json_is_array(node) &&
            json_array_size(node) != json_array_size(first)) {
            return FIT_NO;
        }
    }
    return well_if(is_point(first));
}

static pco_status read_feature(const json_t *feature, const json_t **id, collector *into,
                               pco_error *error)
{
    const json_t *geometry = json_object_get(feature, "geometry");
    const json_t *properties = json_object_get(feature, "properties");
    const char *type = json_string_value(json_object_get(geometry, "type"));
    if (type != NULL && !g_str_equal(type, "Point")) {
        return error_set(error, PCO_BAD_INPUT,
                         "this GeoJSON feature is a %.40s, but only points are read", type);
    }
    *id = json_member(properties, COLUMN_NAME) != NULL ? json_member(properties, COLUMN_NAME)
                                                       : json_object_get(feature, "id");
    g_autofree char *point = json_as_text(json_object_get(geometry, "coordinates"));
    return fields_take_as(&into->fields, &(column_meaning){.role = COLUMN_POINT},
                          point != NULL ? point : "", error);
}

static pco_status read_node(const json_t *node, const char *key, collector *into, pco_error *error)
{
    const json_t *id = json_member(node, COLUMN_NAME);
    into->place.line++;
    if (json_object_get(node, "properties") != NULL && json_object_get(node, "geometry") != NULL) {
        TRY(read_feature(node, &id, into, error));
    } else if (json_is_object(node)) {
        TRY(json_take_fields(node, &into->fields, OF_NODE, "", error));
    } else {
        g_autofree char *point = json_as_text(node);
        TRY(fields_take_as(&into->fields, &(column_meaning){.role = COLUMN_POINT}, point, error));
    }
    g_autofree char *name = key != NULL ? g_strdup(key) : json_as_text(id);
    return collect_point(into, name != NULL ? name : number_exact(into->place.line).text, error);
}

static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    const json_t *nodes = find_nodes(file->json);
    if (nodes == json_object_get(file->json, "features")) {
        const json_t *crs = json_object_get(
            json_object_get(json_object_get(file->json, "crs"), "properties"), "name");
        collect_crs(into, json_is_string(crs) ? json_string_value(crs) : "CRS84");
    }
    into->place.item = "node";
    const char *key = NULL;
    json_t *node = NULL;
    for (size_t i = 0; i < json_array_size(nodes); i++) {
        TRY(read_node(json_array_get(nodes, i), NULL, into, error));
    }
    json_object_foreach((json_t *)nodes, key, node)
    {
        TRY(read_node(node, key, into, error));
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
