#include "base/error.h"
#include "base/words.h"
#include "formats/format.h"

static const xml_element *children_of(const xml_element *element, const char *name)
{
    const xml_element *list = xml_child(element, name);
    return list != NULL ? list->children : NULL;
}

/* Adds to `titles`, which maps the id of each attribute of that class to its title. */
static pco_status read_attributes(const xml_element *list, field_owner owner, GHashTable *titles,
                                  collector *into, pco_error *error)
{
    for (const xml_element *attribute = list->children; attribute != NULL;
         attribute = attribute->next) {
        const char *id = NULL;
        const char *title = xml_attribute(attribute, "title");
        const xml_element *fallback = xml_child(attribute, "default");
        into->place.line = attribute->line;
        TRY(xml_require(attribute, "id", &id, error));
        title = title != NULL ? title : id;
        g_hash_table_insert(titles, (void *)id, (void *)title);
        TRY(fallback != NULL ? fields_take(&into->fields, owner, title, fallback->text, error)
                             : PCO_OK);
        fields_keep_as_defaults(&into->fields);
    }
    return PCO_OK;
}

static bool is_timed(const xml_element *element)
{
    return xml_attribute(element, "start") != NULL || xml_attribute(element, "end") != NULL ||
           xml_attribute(element, "timestamp") != NULL || xml_child(element, "spells") != NULL;
}

static pco_status take_values(const xml_element *element, field_owner owner, GHashTable *titles,
                              collector *into, pco_error *error)
{
    into->place.line = element->line;
    if (is_timed(element)) {
        place_warn(&into->place, "times are not used: every node and link holds for the whole run");
    }
    for (const xml_element *given = children_of(element, "attvalues"); given != NULL;
         given = given->next) {
        const char *id = NULL;
        const char *value = NULL;
        TRY(xml_require(given, xml_attribute(given, "id") != NULL ? "id" : "for", &id, error));
        TRY(xml_require(given, "value", &value, error));
        const char *title = g_hash_table_lookup(titles, id);
        if (g_strcmp0(title, "networkx_key") != 0) {
            TRY(fields_take(&into->fields, owner, title != NULL ? title : id,
                            is_timed(given) ? NULL : value, error));
        }
    }
    return PCO_OK;
}

static pco_status read_node(const xml_element *node, GHashTable *titles, collector *into,
                            pco_error *error)
{
    const char *const axes[][2] = {{"x", "pos x"}, {"y", "pos y"}, {"z", "pos z"}};
    const xml_element *drawn = xml_child(node, "position");
    const char *id = NULL;
    TRY(take_values(node, OF_NODE, titles, into, error));
    if (xml_child(node, "nodes") != NULL) {
        return error_set(error, PCO_BAD_INPUT,
                         "<nodes> inside <node> is not modelled: a network is one flat graph");
    }
    /* Where a node is drawn counts only if it has no other position. */
    const double *numbers = into->fields.values.numbers;
    const bool is_placed = !isnan(numbers[COLUMN_X]) || !isnan(numbers[COLUMN_LATITUDE]);
    for (uint32_t axis = 0; drawn != NULL && !is_placed && axis < PCO_COUNT(axes); axis++) {
        const char *text = xml_attribute(drawn, axes[axis][0]);
        TRY(fields_take(&into->fields, OF_NODE, axes[axis][1], text != NULL ? text : "", error));
    }
    TRY(xml_require(node, "id", &id, error));
    return collect_node(into, id, error);
}

static pco_status read_edge(const xml_element *edge, const char *usual_type, GHashTable *titles,
                            collector *into, pco_error *error)
{
    const char *source = NULL;
    const char *target = NULL;
    const char *type =
        xml_attribute(edge, "type") != NULL ? xml_attribute(edge, "type") : usual_type;
    TRY(take_values(edge, OF_LINK, titles, into, error));
    TRY(xml_attribute(edge, "weight") != NULL
            ? fields_take(&into->fields, OF_LINK, "weight", NULL, error)
            : PCO_OK);
    TRY(xml_require(edge, "source", &source, error));
    TRY(xml_require(edge, "target", &target, error));
    g_autofree char *word = g_ascii_strdown(type != NULL ? type : "undirected", -1);
    if (!words_contain("directed undirected mutual", word)) {
        return error_set(error, PCO_BAD_INPUT,
                         "an edge's type is '%s', but must be directed, undirected or mutual",
                         type);
    }
    return collect_named_link(into, source, target, *word == 'd' ? WAY_ONE : WAY_BOTH, error);
}

static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    const xml_element *network = xml_child(file->xml->root, "graph");
    g_autoptr(GHashTable) of_nodes = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) of_edges = g_hash_table_new(g_str_hash, g_str_equal);
    if (network == NULL) {
        return error_set(error, PCO_BAD_INPUT, "GEXF needs a <graph> inside <gexf>");
    }
    into->lists_nodes = true;
    for (const xml_element *part = network->children; part != NULL; part = part->next) {
        const bool is_of_edges = g_strcmp0(xml_attribute(part, "class"), "edge") == 0;
        TRY(xml_is(part, "attributes")
                ? read_attributes(part, is_of_edges ? OF_LINK : OF_NODE,
                                  is_of_edges ? of_edges : of_nodes, into, error)
                : PCO_OK);
        for (const xml_element *node = part->children; node != NULL && xml_is(part, "nodes");
             node = node->next) {
            TRY(read_node(node, of_nodes, into, error));
        }
    }
    for (const xml_element *part = network->children; part != NULL; part = part->next) {
        for (const xml_element *edge = part->children; edge != NULL && xml_is(part, "edges");
             edge = edge->next) {
            TRY(read_edge(edge, xml_attribute(network, "defaultedgetype"), of_edges, into, error));
        }
    }
    return PCO_OK;
}

const network_format format_gexf = {
    .description = "GEXF",
    .help = "GEXF, as from Gephi or NetworkX.",
    .syntax = SYNTAX_XML,
    .mark = "gexf",
    .read = read_file,
};
