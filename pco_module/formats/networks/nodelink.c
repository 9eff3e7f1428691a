/* Nodes and links in JSON: NetworkX's node-link, adjacency and Cytoscape layouts, D3's,
 * graphology's and the JSON Graph Format's; a bare list of links; and an object of each node's
 * neighbours. With "matrix": true, each link is [row, column, entry], as pcosim writes a matrix. */
#include "base/error.h"
#include "formats/format.h"
#include "formats/json.h"

/* The object that has the nodes and the links. */
static const json_t *find_graph(const json_t *root)
{
    const json_t *inner = json_object_get(root, "elements");
    inner = inner != NULL ? inner : json_object_get(root, "graph");
    inner = inner != NULL ? inner : json_array_get(json_object_get(root, "graphs"), 0);
    return json_object_get(root, "nodes") == NULL && json_is_object(inner) ? inner : root;
}

static const json_t *find_links(const json_t *network)
{
    const json_t *links = json_is_array(network) ? network : json_object_get(network, "links");
    return links != NULL ? links : json_object_get(network, "edges");
}

/* Some layouts keep what a node or a link says in an object of its own. */
static const json_t *contents(const json_t *item)
{
    return json_is_object(json_object_get(item, "data")) ? json_object_get(item, "data") : item;
}

static bool is_name(const json_t *value)
{
    return json_is_string(value) || json_is_integer(value);
}

static bool is_link(const json_t *item)
{
    return (json_member(contents(item), COLUMN_FROM) != NULL &&
            json_member(contents(item), COLUMN_TO) != NULL) ||
           (is_name(json_array_get(item, 0)) && is_name(json_array_get(item, 1)));
}

/* Whether each member lists other members, as {"a": ["b"], "b": []} does. */
static bool lists_neighbours(const json_t *root)
{
    bool has_link = false;
    for (json_entry node = {.of = root}; json_next_member(&node);) {
        const json_t *list = node.value;
        const json_t *first = json_array_get(list, 0);
        g_autofree char *name =
            json_is_object(list) ? g_strdup(json_object_iter_key(json_object_iter((json_t *)list)))
                                 : json_as_text(first);
        if (!(json_is_array(list) || json_is_object(list)) || (first != NULL && !is_name(first)) ||
            (name != NULL && json_object_get(root, name) == NULL)) {
            return false;
        }
        has_link = has_link || name != NULL;
    }
    return has_link;
}

static format_fit recognize(const network_file *file)
{
    const json_t *network = find_graph(file->json);
    if (json_is_array(network)) {
        return well_if(is_link(json_array_get(network, 0)));
    }
    if (json_is_array(find_links(network)) || json_object_get(network, "hyperedges") != NULL ||
        json_is_array(json_object_get(network, "adjacency"))) {
        return FIT_SURELY;
    }
    return well_if(lists_neighbours(file->json));
}

static pco_status take_values(const json_t *item, field_owner owner, collector *into,
                              pco_error *error)
{
    const char *skipped = "id key value attributes metadata directed undirected";
    TRY(json_take_fields(contents(item), &into->fields, owner, skipped, error));
    TRY(json_take_fields(json_object_get(item, "attributes"), &into->fields, owner, "", error));
    TRY(json_take_fields(json_object_get(item, "metadata"), &into->fields, owner, "", error));
    return contents(item) != item ? json_take_fields(json_object_get(item, "position"),
                                                     &into->fields, owner, "", error)
                                  : PCO_OK;
}

static pco_status read_node(const json_t *node, const char *key, bool *has_numbers, collector *into,
                            pco_error *error)
{
    const json_t *id = json_is_object(node) ? json_member(contents(node), COLUMN_NAME) : node;
    id = json_object_get(node, "id") == NULL && json_object_get(node, "key") != NULL
             ? json_object_get(node, "key")
             : id;
    into->place.line++;
    *has_numbers = *has_numbers || json_is_number(id);
    g_autofree char *name = key != NULL ? g_strdup(key) : json_as_text(id);
    TRY(take_values(node, OF_NODE, into, error));
    return collect_node(into, name != NULL ? name : number_exact(into->place.line - 1).text, error);
}

/* D3 and old versions of NetworkX give a node's place in the list, where no id is a number. */
static pco_status find_end(const json_t *end, bool by_place, collector *into, uint32_t *host,
                           pco_error *error)
{
    g_autofree char *name = json_as_text(json_is_object(end) ? json_member(end, COLUMN_NAME) : end);
    if (name == NULL) {
        return error_set(error, PCO_BAD_INPUT, "a link needs a 'source' and a 'target'");
    }
    if (by_place && json_is_integer(end) && !topology_find_host(into->topology, name, host) &&
        (uint64_t)json_integer_value(end) < into->topology->host_count) {
        *host = (uint32_t)json_integer_value(end);
        return PCO_OK;
    }
    return collect_host(into, name, host, error);
}

/* Leaves `way` as it is if the object does not say. */
static pco_status read_way(const json_t *object, link_way *way, pco_error *error)
{
    g_autofree char *directed = json_as_text(json_object_get(object, "directed"));
    const char *type =
        json_string_value(json_object_get(json_object_get(object, "options"), "type"));
    if (json_is_true(json_object_get(object, "undirected")) || g_strcmp0(type, "undirected") == 0) {
        *way = WAY_BOTH;
    } else if (type != NULL) {
        *way = WAY_ONE;
    }
    return directed != NULL ? way_parse(directed, way, error) : PCO_OK;
}

/* Links are one-way by default in the JSON Graph Format, whose "edges" are inside its "graph", and
 * in graphology, whose nodes have a "key". */
static link_way default_way(const json_t *root, const collector *into)
{
    const json_t *network = find_graph(root);
    const json_t *first = json_array_get(json_object_get(network, "nodes"), 0);
    const bool is_one_way = network != root ? network != json_object_get(root, "elements")
                                            : json_object_get(first, "key") != NULL &&
                                                  json_object_get(first, "id") == NULL;
    return is_one_way && json_object_get(network, "edges") != NULL ? matrix_way(into) : WAY_UNSAID;
}

static pco_status read_link(const json_t *link, link_way way, bool by_place, bool is_entry,
                            collector *into, pco_error *error)
{
    uint32_t ends[2] = {0};
    for (uint32_t i = 0; i < 2; i++) {
        const json_t *end = json_is_array(link)
                                ? json_array_get(link, i)
                                : json_member(contents(link), i == 0 ? COLUMN_FROM : COLUMN_TO);
        TRY(find_end(end, by_place, into, &ends[i], error));
    }
    const json_t *third = json_array_get(link, 2);
    if (is_entry) {
        return collect_entry(into, ends[0], ends[1], json_number_value(third), matrix_way(into),
                             error);
    }
    TRY(third != NULL && !json_is_object(third)
            ? fields_take(&into->fields, OF_LINK, "weight", NULL, error)
            : PCO_OK);
    TRY(take_values(json_is_array(link) ? third : link, OF_LINK, into, error));
    TRY(read_way(contents(link), &way, error));
    return collect_link(into, ends[0], ends[1], way, error);
}

/* A list of names or of objects with an id, or an object from each name to the link's values. */
static pco_status read_neighbours(const json_entry *node, link_way way, collector *into,
                                  pco_error *error)
{
    into->place.line = node->number;
    for (json_entry at = {.of = node->value}; json_next(&at);) {
        uint32_t other = 0;
        TRY(at.key != NULL ? collect_host(into, at.key, &other, error)
                           : find_end(at.value, false, into, &other, error));
        TRY(at.key == NULL || json_is_object(at.value)
                ? take_values(at.value, OF_LINK, into, error)
                : fields_take(&into->fields, OF_LINK, "weight", NULL, error));
        TRY(collect_link(into, node->number - 1, other, way, error));
    }
    return PCO_OK;
}

static pco_status read_neighbour_lists(const json_t *root, collector *into, pco_error *error)
{
    into->lists_neighbours = true;
    for (json_entry node = {.of = root}; json_next_member(&node);) {
        TRY(collect_node(into, node.key, error));
    }
    for (json_entry node = {.of = root}; json_next_member(&node);) {
        TRY(read_neighbours(&node, WAY_UNSAID, into, error));
    }
    return PCO_OK;
}

static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    const json_t *network = find_graph(file->json);
    const json_t *nodes = json_object_get(network, "nodes");
    const json_t *links = find_links(network);
    const json_t *adjacency = json_object_get(network, "adjacency");
    const bool is_matrix = json_is_true(json_object_get(network, "matrix"));
    link_way way = default_way(file->json, into);
    if (json_array_size(json_object_get(file->json, "graphs")) > 1) {
        return error_set(error, PCO_BAD_INPUT, "'graphs' has several; keep one network in a file");
    }
    if (json_array_size(json_object_get(network, "hyperedges")) > 0) {
        return error_set(error, PCO_BAD_INPUT,
                         "'hyperedges' are not modelled: a link joins two nodes");
    }
    into->place.item = "node";
    if (!json_is_array(links) && !json_is_array(adjacency)) {
        return read_neighbour_lists(file->json, into, error);
    }
    TRY(read_way(file->json, &way, error));
    TRY(read_way(network, &way, error));
    json_take_graph_values(json_is_object(file->json) ? file->json : NULL, into);
    json_take_graph_values(json_is_object(network) ? network : NULL, into);
    bool has_numbers = false;
    for (json_entry node = {.of = nodes}; json_next(&node);) {
        TRY(read_node(node.value, node.key, &has_numbers, into, error));
    }
    into->lists_nodes = into->topology->host_count > 0;
    for (json_entry node = {.of = adjacency}; json_is_array(adjacency) && json_next(&node);) {
        /* It lists a two-way link under both of its nodes. */
        TRY(read_neighbours(&node, WAY_ONE, into, error));
    }
    into->place.item = "link";
    for (into->place.line = 1; into->place.line <= json_array_size(links); into->place.line++) {
        TRY(read_link(json_array_get(links, into->place.line - 1), way,
                      into->lists_nodes && !has_numbers, is_matrix, into, error));
    }
    return PCO_OK;
}

const network_format format_nodelink = {
    .description = "nodes and links in JSON",
    .help = "JSON with 'nodes' and 'links' or 'edges', as from NetworkX, D3 or Cytoscape; or lists "
            "of neighbours.",
    .syntax = SYNTAX_JSON,
    .recognize = recognize,
    .read = read_file,
};
