#include "base/error.h"
#include "base/words.h"
#include "formats/format.h"
#include "formats/platform.h"

static pco_status check_children(const xml_element *element, const char *allowed, collector *into,
                                 pco_error *error)
{
    for (const xml_element *child = element->children; child != NULL; child = child->next) {
        if (xml_is_any(child, allowed)) {
            continue;
        }
        into->place.line = child->line;
        return xml_is_any(child, "graph hyperedge locator")
                   ? error_set(error, PCO_BAD_INPUT,
                               "<%s> inside <%s> is not modelled: a network is one flat graph of "
                               "nodes and edges",
                               child->name, element->name)
                   : error_set(error, PCO_BAD_INPUT, "unknown element <%s> in <%s>%s", child->name,
                               element->name, words_hint(allowed, child->name).text);
    }
    into->place.line = element->line;
    return PCO_OK;
}

static const char *name_of_key(const xml_element *key)
{
    const char *name = xml_attribute(key, "attr.name");
    return name != NULL ? name : xml_attribute(key, "id");
}

/* `keys` maps each id to its <key>. */
static pco_status read_key(const xml_element *key, GHashTable *keys, collector *into,
                           pco_error *error)
{
    const char *id = NULL;
    TRY(check_children(key, "default desc", into, error));
    TRY(xml_require(key, "id", &id, error));
    /* With named_key_ids, NetworkX repeats a key for each type that its values have. */
    const xml_element *earlier = g_hash_table_lookup(keys, id);
    if (earlier != NULL && !g_str_equal(name_of_key(earlier), name_of_key(key))) {
        return error_set(error, PCO_BAD_INPUT, "duplicate key '%s': line %u has it", id,
                         earlier->line);
    }
    g_hash_table_insert(keys, (void *)id, (void *)key);
    const xml_element *fallback = xml_child(key, "default");
    const char *domain = xml_attribute(key, "for") != NULL ? xml_attribute(key, "for") : "all";
    if (fallback != NULL && words_contain("graph graphml", domain)) {
        collect_graph_value(into, name_of_key(key), fallback->text);
    }
    for (field_owner owner = OF_NODE; fallback != NULL && owner <= OF_LINK; owner++) {
        if (words_contain(owner == OF_NODE ? "node all" : "edge all", domain)) {
            TRY(fields_take(&into->fields, owner, name_of_key(key), fallback->text, error));
            fields_keep_as_defaults(&into->fields);
        }
    }
    return PCO_OK;
}

static pco_status take_data(const xml_element *element, field_owner owner, GHashTable *keys,
                            collector *into, pco_error *error)
{
    TRY(check_children(element, "data desc port", into, error));
    for (const xml_element *port = xml_child(element, "port"); port != NULL;
         port = xml_next(port)) {
        xml_warn(into->place.warnings, port, "<port> is not modelled: an edge joins nodes");
    }
    for (const xml_element *data = xml_child(element, "data"); data != NULL;
         data = xml_next(data)) {
        const char *id = NULL;
        into->place.line = data->line;
        TRY(xml_require(data, "key", &id, error));
        const xml_element *key = g_hash_table_lookup(keys, id);
        if (key == NULL) {
            return error_set(error, PCO_BAD_INPUT, "unknown key '%s': no <key> declares it", id);
        }
        TRY(fields_take(&into->fields, owner, name_of_key(key),
                        data->children == NULL ? data->text : NULL, error));
    }
    into->place.line = element->line;
    return PCO_OK;
}

/* Leaves `way` as it is when the attribute is absent. */
static pco_status read_way(const xml_element *element, const char *attribute, link_way *way,
                           pco_error *error)
{
    const char *given = xml_attribute(element, attribute);
    if (given == NULL) {
        return PCO_OK;
    }
    g_autofree char *value = g_strstrip(g_ascii_strdown(given, -1));
    *way = words_contain("directed true 1", value) ? WAY_ONE : WAY_BOTH;
    return *way == WAY_ONE || words_contain("undirected false 0", value)
               ? PCO_OK
               : error_set(error, PCO_BAD_INPUT, "%s is '%s', but must be %s", attribute, given,
                           xml_is(element, "edge") ? "true or false" : "directed or undirected");
}

static pco_status read_edge(const xml_element *edge, link_way way, GHashTable *keys,
                            collector *into, pco_error *error)
{
    const char *source = NULL;
    const char *target = NULL;
    TRY(take_data(edge, OF_LINK, keys, into, error));
    for (const char *const *pair = edge->attributes; *pair != NULL; pair += 2) {
        if (!words_contain("source target id directed", pair[0])) {
            place_warn(&into->place, "the attribute '%.60s' of <edge> is not used%s", pair[0],
                       words_hint("directed", pair[0]).text);
        }
    }
    TRY(xml_require(edge, "source", &source, error));
    TRY(xml_require(edge, "target", &target, error));
    TRY(read_way(edge, "directed", &way, error));
    return collect_named_link(into, source, target, way, error);
}

/* OSMnx gives the graph a crs. */
static void take_graph_data(const xml_element *owner, GHashTable *keys, collector *into)
{
    for (const xml_element *data = xml_child(owner, "data"); data != NULL; data = xml_next(data)) {
        const char *id = xml_attribute(data, "key");
        const xml_element *key = id != NULL ? g_hash_table_lookup(keys, id) : NULL;
        collect_graph_value(into, key != NULL ? name_of_key(key) : "", data->text);
    }
}

static pco_status read_graph(const xml_element *network, GHashTable *keys, collector *into,
                             pco_error *error)
{
    link_way way = WAY_BOTH;
    TRY(check_children(network, "node edge data desc", into, error));
    TRY(read_way(network, "edgedefault", &way, error));
    if (xml_attribute(network, "edgedefault") == NULL) {
        place_warn(&into->place, "<graph> has no edgedefault, so edges go both ways");
    }
    for (const xml_element *child = network->children; child != NULL; child = child->next) {
        const char *id = NULL;
        if (xml_is(child, "node")) {
            TRY(take_data(child, OF_NODE, keys, into, error));
            TRY(xml_require(child, "id", &id, error));
            TRY(collect_node(into, id, error));
        }
    }
    take_graph_data(network->parent, keys, into);
    take_graph_data(network, keys, into);
    into->lists_nodes = true;
    into->topology->origin = LINKS_LISTED;
    for (const xml_element *child = network->children; child != NULL; child = child->next) {
        TRY(xml_is(child, "edge") ? read_edge(child, way, keys, into, error) : PCO_OK);
    }
    return PCO_OK;
}

static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    const xml_element *root = file->xml->root;
    const xml_element *network = xml_child(root, "graph");
    if (!xml_is(root, "graphml")) {
        return error_set(error, PCO_BAD_INPUT, "GraphML starts with <graphml>, not <%s>",
                         root->name);
    }
    TRY(check_children(root, "key graph data desc", into, error));
    g_autoptr(GHashTable) keys = g_hash_table_new(g_str_hash, g_str_equal);
    for (const xml_element *child = root->children; child != NULL; child = child->next) {
        TRY(xml_is(child, "key") ? read_key(child, keys, into, error) : PCO_OK);
        if (xml_is(child, "graph") && child != network) {
            into->place.line = child->line;
            return error_set(error, PCO_BAD_INPUT, "a second <graph>; keep one network in a file");
        }
    }
    return network != NULL ? read_graph(network, keys, into, error)
                           : error_set(error, PCO_BAD_INPUT, "the file has no <graph>");
}

static void write_number(FILE *stream, const char *key, double number)
{
    if (!isnan(number)) {
        fprintf(stream, "<data key=\"%s\">%s</data>", key, number_exact(number).text);
    }
}

static void write_edge(FILE *stream, const graph *network, uint32_t from, uint32_t link)
{
    fputs("    <edge", stream);
    simgrid_write_attribute(stream, "source", network->names[from]);
    simgrid_write_attribute(stream, "target", network->names[network->listener[link]]);
    fputc('>', stream);
    write_number(stream, "latency",
                 network->latency != NULL ? network->latency[link] : (double)NAN);
    write_number(stream, "loss", network->loss != NULL ? network->loss[link] : (double)NAN);
    if (network->delay != NULL && network->delay[link] != NULL) {
        g_autofree char *delay = simgrid_escape(network->delay[link]);
        fprintf(stream, "<data key=\"delay\">%s</data>", delay);
    }
    fputs("</edge>\n", stream);
}

static void write_file(FILE *stream, const graph *network, const char *comment)
{
    const char *const keys[][3] = {{"x", "node", "double"},    {"y", "node", "double"},
                                   {"z", "node", "double"},    {"latency", "edge", "double"},
                                   {"loss", "edge", "double"}, {"delay", "edge", "string"},
                                   {"crs", "graph", "string"}};
    g_autofree char *description = simgrid_escape(comment != NULL ? comment : "");
    fprintf(stream,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml "
            "xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n  <desc>%s</desc>\n",
            description);
    for (uint32_t i = 0; i < PCO_COUNT(keys); i++) {
        fprintf(stream, "  <key id=\"%s\" for=\"%s\" attr.name=\"%s\" attr.type=\"%s\"/>\n",
                keys[i][0], keys[i][1], keys[i][0], keys[i][2]);
    }
    fputs("  <graph edgedefault=\"directed\">\n    <data key=\"crs\">metres</data>\n", stream);
    for (uint32_t node = 0; node < network->nodes; node++) {
        const position at = network->positions != NULL ? network->positions[node] : NO_POSITION;
        fputs("    <node", stream);
        simgrid_write_attribute(stream, "id", network->names[node]);
        fputc('>', stream);
        write_number(stream, "x", at.x);
        write_number(stream, "y", at.y);
        write_number(stream, "z", at.z);
        fputs("</node>\n", stream);
    }
    for (uint32_t node = 0; node < network->nodes; node++) {
        for (uint32_t link = network->first_link[node]; link < network->first_link[node + 1];
             link++) {
            write_edge(stream, network, node, link);
        }
    }
    fputs("  </graph>\n</graphml>\n", stream);
}

const network_format format_graphml = {
    .description = "GraphML",
    .help = "GraphML, as from NetworkX, igraph, Gephi or OSMnx.",
    .syntax = SYNTAX_XML,
    .mark = "graphml",
    .read = read_file,
    .write = write_file,
};
