/* Cooja's simulations. Older ones have their motes in <simulation>, and newer ones in <motetype>.
 */
#include "base/error.h"
#include "formats/format.h"

static const char *text_in(const xml_element *element, const char *name)
{
    const xml_element *child = xml_child(element, name);
    return child != NULL ? child->text : "";
}

static pco_status read_mote(const xml_element *mote, collector *into, pco_error *error)
{
    const char *const axes[] = {"x", "y", "z"};
    const number_text place = number_exact(into->topology->host_count + 1);
    const char *id = place.text;
    into->place.line = mote->line;
    for (const xml_element *part = mote->children; part != NULL; part = part->next) {
        const xml_element *point = xml_child(part, "pos");
        for (uint32_t axis = 0; g_str_has_suffix(part->text, ".Position") && axis < PCO_COUNT(axes);
             axis++) {
            const char *text =
                point != NULL ? xml_attribute(point, axes[axis]) : text_in(part, axes[axis]);
            TRY(fields_take(&into->fields, OF_NODE, axes[axis], text != NULL ? text : "", error));
        }
        id = g_str_has_suffix(part->text, "ID") && *text_in(part, "id") != '\0'
                 ? text_in(part, "id")
                 : id;
    }
    return collect_node(into, id, error);
}

/* Its delays are in microseconds. */
static pco_status read_edge(const xml_element *edge, collector *into, pco_error *error)
{
    const xml_element *to = xml_child(edge, "dest");
    into->place.line = edge->line;
    TRY(fields_take(&into->fields, OF_LINK, "pdr", text_in(to, "ratio"), error));
    TRY(fields_take(&into->fields, OF_LINK, "latency_us", text_in(to, "delay"), error));
    if (into->fields.values.numbers[COLUMN_PDR] == 0) {
        fields_pop(&into->fields);
        return PCO_OK;
    }
    return collect_named_link(into, text_in(edge, "source"), text_in(to, "radio"), WAY_ONE, error);
}

static pco_status read_medium(const xml_element *medium, collector *into, pco_error *error)
{
    const char *range = text_in(medium, "transmitting_range");
    const char *kind = medium != NULL ? medium->text : "";
    into->place.line = medium != NULL ? medium->line : 0;
    if (g_str_has_suffix(kind, "DirectedGraphMedium") ||
        g_str_has_suffix(kind, "SilentRadioMedium")) {
        into->topology->origin = LINKS_LISTED;
    } else if (*range == '\0') {
        place_warn(&into->place, "the radio medium '%.80s' gives no range; set 'range' or 'radio'",
                   kind);
    } else if (!number_parse(range, &into->topology->range, NULL) || into->topology->range < 0) {
        return error_set(error, PCO_BAD_INPUT,
                         "transmitting_range is '%s', which is not a number of metres", range);
    } else if (!g_str_has_suffix(kind, "UDGM")) {
        place_warn(&into->place, "of the radio medium '%.80s', only the range is used", kind);
    }
    for (const xml_element *child = medium != NULL ? medium->children : NULL; child != NULL;
         child = child->next) {
        if (g_str_has_prefix(child->name, "success_ratio") &&
            g_ascii_strtod(child->text, NULL) != 1) {
            xml_warn(into->place.warnings, child, "<%s> is not used; see the attribute loss",
                     child->name);
        }
        TRY(xml_is(child, "edge") ? read_edge(child, into, error) : PCO_OK);
    }
    return PCO_OK;
}

static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    const xml_element *simulation = xml_child(file->xml->root, "simulation");
    into->fields.coordinates = COORDINATES_METRES;
    into->lists_nodes = true;
    for (uint32_t i = 0; i < file->xml->elements->len && simulation != NULL; i++) {
        const xml_element *element = g_ptr_array_index(file->xml->elements, i);
        if (xml_is(element, "mote") &&
            (element->parent == simulation || xml_is(element->parent, "motetype"))) {
            TRY(read_mote(element, into, error));
        } else if (xml_is(element, "plugin") && g_str_has_suffix(element->text, "Mobility")) {
            xml_warn(into->place.warnings, element,
                     "the plug-in's movement is not used; name its file in 'mobility'");
        }
    }
    return read_medium(xml_child(simulation, "radiomedium"), into, error);
}

const network_format format_cooja = {
    .description = "a Cooja simulation",
    .help =
        "A Cooja simulation (.csc): its motes, with the range or the edges of its radio medium.",
    .syntax = SYNTAX_XML,
    .mark = "simconf",
    .read = read_file,
};
