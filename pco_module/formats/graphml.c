#include "formats/graphml.h"

#include "base/error.h"
#include "base/words.h"
#include "formats/simgrid/values.h"
#include "formats/xml/xml.h"

#include <string.h>

enum { X, Y, Z, LATENCY = 0, LOSS, DELAY, FIELDS };

/* What is read of nodes, or of edges. */
typedef struct {
    const char *element;
    const char *names[FIELDS];
    const xml_element *defaults[FIELDS];
} field_set;

typedef struct {
    pco_topology *topology;
    warning_list *left_out;
    GHashTable *keys; /* from an id to its <key> */
    field_set of_node;
    field_set of_edge;
} reader;

static pco_status require(const xml_element *element, const char *name, const char **value,
                          pco_error *error)
{
    *value = xml_attribute(element, name);
    return *value != NULL
               ? PCO_OK
               : xml_refuse(element, error, "<%s> lacks the attribute '%s'", element->name, name);
}

static pco_status check_children(const xml_element *element, const char *allowed, pco_error *error)
{
    for (const xml_element *child = element->children; child != NULL; child = child->next) {
        if (xml_is_any(child, allowed)) {
            continue;
        }
        if (xml_is_any(child, "graph hyperedge locator")) {
            return xml_refuse(child, error,
                              "<%s> inside <%s> is not modelled: a network is one flat graph of "
                              "nodes and edges",
                              child->name, element->name);
        }
        return xml_refuse(child, error, "unknown element <%s> in <%s>%s", child->name,
                          element->name, words_hint(allowed, child->name).text);
    }
    return PCO_OK;
}

static const char *name_of_key(const xml_element *key)
{
    const char *name = xml_attribute(key, "attr.name");
    return name != NULL ? name : xml_attribute(key, "id");
}

/* FIELDS for a key that stands for none of them. */
static uint32_t field_of_key(const field_set *fields, const xml_element *key)
{
    uint32_t field = 0;
    while (field < FIELDS && g_ascii_strcasecmp(fields->names[field], name_of_key(key)) != 0) {
        field++;
    }
    return field;
}

static void take_default(field_set *fields, const xml_element *key)
{
    const char *domain = xml_attribute(key, "for");
    const uint32_t field = field_of_key(fields, key);
    const bool applies =
        domain == NULL || g_str_equal(domain, "all") || g_str_equal(domain, fields->element);
    for (const xml_element *child = key->children; child != NULL; child = child->next) {
        if (applies && field < FIELDS && xml_is(child, "default") && child->text[0] != '\0') {
            fields->defaults[field] = child;
        }
    }
}

static pco_status read_key(reader *read, const xml_element *key, pco_error *error)
{
    const char *id = NULL;
    TRY(require(key, "id", &id, error));
    TRY(check_children(key, "default desc", error));
    /* With named_key_ids, NetworkX repeats a key for each type that its values have. */
    const xml_element *earlier = g_hash_table_lookup(read->keys, id);
    if (earlier != NULL && !g_str_equal(name_of_key(earlier), name_of_key(key))) {
        return xml_refuse(key, error, "duplicate key '%s': line %u has it", id, earlier->line);
    }
    g_hash_table_insert(read->keys, (void *)id, (void *)key);
    take_default(&read->of_node, key);
    take_default(&read->of_edge, key);
    return PCO_OK;
}

static void note_unused(reader *read, const field_set *fields, const xml_element *data,
                        const xml_element *key)
{
    nearest search = {.wanted = name_of_key(key)};
    for (uint32_t field = 0; field < FIELDS; field++) {
        nearest_offer(&search, fields->names[field]);
    }
    xml_warn(read->left_out, data, "the %s data '%.60s' is not used, only %s, %s and %s%s",
             fields->element, search.wanted, fields->names[0], fields->names[1], fields->names[2],
             nearest_hint(&search).text);
}

/* Gives the element whose text is each field's value, or NULL. */
static pco_status find_values(reader *read, const field_set *fields, const xml_element *owner,
                              const xml_element **values, pco_error *error)
{
    TRY(check_children(owner, "data desc port", error));
    memcpy(values, fields->defaults, sizeof fields->defaults);
    for (const xml_element *data = owner->children; data != NULL; data = data->next) {
        const char *id = NULL;
        if (xml_is(data, "port")) {
            xml_warn(read->left_out, data, "<port> is not modelled: an edge joins nodes");
        }
        if (!xml_is(data, "data")) {
            continue;
        }
        TRY(require(data, "key", &id, error));
        const xml_element *key = g_hash_table_lookup(read->keys, id);
        if (key == NULL) {
            return xml_refuse(data, error, "unknown key '%s': no <key> declares it", id);
        }
        const uint32_t field = field_of_key(fields, key);
        if (field == FIELDS) {
            note_unused(read, fields, data, key);
        } else if (values[field] != fields->defaults[field] || data->children != NULL) {
            return xml_refuse(data, error, "the <%s> needs one plain value for %s", owner->name,
                              fields->names[field]);
        } else if (data->text[0] != '\0') {
            values[field] = data;
        }
    }
    return PCO_OK;
}

static pco_status blame(const xml_element *value, const char *field, pco_error *error)
{
    return xml_locate(value, error_prefix(error, PCO_BAD_INPUT, "%s", field), error);
}

static pco_status read_node(reader *read, const xml_element *node, pco_error *error)
{
    const char *id = NULL;
    const xml_element *values[FIELDS];
    double place[FIELDS] = {0};
    TRY(require(node, "id", &id, error));
    TRY(find_values(read, &read->of_node, node, values, error));
    TRY(xml_locate(node, pco_topology_add_host(read->topology, id, error), error));
    if (values[X] == NULL && values[Y] == NULL && values[Z] == read->of_node.defaults[Z]) {
        return PCO_OK;
    }
    for (uint32_t axis = 0; axis < FIELDS; axis++) {
        const char *name = read->of_node.names[axis];
        if (values[axis] == NULL && axis != Z) {
            return xml_refuse(node, error, "the position of '%s' lacks %s", id, name);
        }
        if (values[axis] != NULL &&
            simgrid_parse_number(values[axis]->text, &place[axis], error) != PCO_OK) {
            return blame(values[axis], name, error);
        }
    }
    const uint32_t host = topology_host_count(read->topology) - 1;
    return xml_locate(
        node, pco_topology_place_host(read->topology, host, place[X], place[Y], place[Z], error),
        error);
}

static pco_status find_end(const reader *read, const xml_element *edge, const char *attribute,
                           uint32_t *host, pco_error *error)
{
    nearest search = {0};
    TRY(require(edge, attribute, &search.wanted, error));
    if (topology_find_host(read->topology, search.wanted, host)) {
        return PCO_OK;
    }
    for (uint32_t other = 0; other < topology_host_count(read->topology); other++) {
        nearest_offer(&search, topology_host_name(read->topology, other));
    }
    return xml_refuse(edge, error, "unknown node '%s'%s", search.wanted,
                      nearest_hint(&search).text);
}

static pco_status add_direction(reader *read, const xml_element *edge, uint32_t from, uint32_t to,
                                const xml_element **values, pco_error *error)
{
    double latency = 0;
    if (values[LATENCY] != NULL &&
        simgrid_parse_time(values[LATENCY]->text, &latency, error) != PCO_OK) {
        return blame(values[LATENCY], "latency", error);
    }
    TRY(xml_locate(edge, pco_topology_add_link(read->topology, from, to, latency, error), error));
    for (uint32_t field = LOSS; field <= DELAY; field++) {
        if (values[field] != NULL) {
            const pco_status status = pco_topology_set_link(
                read->topology, read->of_edge.names[field], values[field]->text, error);
            TRY(xml_locate(values[field], status, error));
        }
    }
    return PCO_OK;
}

/* Leaves `directed` as it is when the attribute is absent. */
static pco_status read_direction(const xml_element *element, const char *attribute, bool *directed,
                                 pco_error *error)
{
    const char *given = xml_attribute(element, attribute);
    if (given == NULL) {
        return PCO_OK;
    }
    g_autofree char *value = g_strstrip(g_ascii_strdown(given, -1));
    *directed = words_contain("directed true 1", value);
    return *directed || words_contain("undirected false 0", value)
               ? PCO_OK
               : xml_refuse(element, error, "%s is '%s', but must be %s", attribute, given,
                            xml_is(element, "edge") ? "true or false" : "directed or undirected");
}

static pco_status read_edge(reader *read, const xml_element *edge, bool directed, pco_error *error)
{
    uint32_t source = 0;
    uint32_t target = 0;
    const xml_element *values[FIELDS];
    for (const char *const *pair = edge->attributes; *pair != NULL; pair += 2) {
        if (!words_contain("source target id directed", pair[0])) {
            xml_warn(read->left_out, edge, "the attribute '%.60s' of <edge> is not used%s", pair[0],
                     words_hint("directed", pair[0]).text);
        }
    }
    TRY(find_end(read, edge, "source", &source, error));
    TRY(find_end(read, edge, "target", &target, error));
    TRY(read_direction(edge, "directed", &directed, error));
    TRY(find_values(read, &read->of_edge, edge, values, error));
    if (source == target) {
        xml_warn(read->left_out, edge,
                 "an edge from a node to itself is left out: a node never hears its own pulse");
        return PCO_OK;
    }
    TRY(add_direction(read, edge, source, target, values, error));
    return directed ? PCO_OK : add_direction(read, edge, target, source, values, error);
}

static pco_status read_graph(reader *read, const xml_element *network, pco_error *error)
{
    bool directed = false;
    TRY(check_children(network, "node edge data desc", error));
    TRY(read_direction(network, "edgedefault", &directed, error));
    if (xml_attribute(network, "edgedefault") == NULL) {
        xml_warn(read->left_out, network, "<graph> has no edgedefault, so edges go both ways");
    }
    for (const xml_element *child = network->children; child != NULL; child = child->next) {
        TRY(xml_is(child, "node") ? read_node(read, child, error) : PCO_OK);
    }
    if (topology_host_count(read->topology) == 0) {
        return xml_refuse(network, error, "the graph has no <node>");
    }
    pco_topology_use_listed_links(read->topology);
    for (const xml_element *child = network->children; child != NULL; child = child->next) {
        TRY(xml_is(child, "edge") ? read_edge(read, child, directed, error) : PCO_OK);
    }
    return PCO_OK;
}

static pco_status read_root(reader *read, const xml_element *root, pco_error *error)
{
    if (!xml_is(root, "graphml")) {
        return xml_refuse(root, error, "GraphML starts with <graphml>, not <%s>", root->name);
    }
    TRY(check_children(root, "key graph data desc", error));
    const xml_element *network = NULL;
    for (const xml_element *child = root->children; child != NULL; child = child->next) {
        TRY(xml_is(child, "key") ? read_key(read, child, error) : PCO_OK);
        if (xml_is(child, "graph") && network != NULL) {
            return xml_refuse(child, error, "a second <graph>; keep one network in a file");
        }
        network = xml_is(child, "graph") ? child : network;
    }
    return network == NULL ? xml_refuse(root, error, "the file has no <graph>")
                           : read_graph(read, network, error);
}

pco_status graphml_read(const char *path, GBytes *bytes, pco_topology **topology, pco_error *error)
{
    g_autoptr(xml_document) document = NULL;
    TRY(xml_read(path, bytes, &document, error));
    g_autoptr(pco_topology) network = pco_topology_new();
    g_autoptr(GHashTable) keys = g_hash_table_new(g_str_hash, g_str_equal);
    reader read = {.topology = network,
                   .left_out = network->warnings,
                   .keys = keys,
                   .of_node = {.element = "node", .names = {"x", "y", "z"}},
                   .of_edge = {.element = "edge", .names = {"latency", "loss", "delay"}}};
    TRY(read_root(&read, document->root, error));
    *topology = g_steal_pointer(&network);
    return PCO_OK;
}
