#include "formats/simgrid/file.h"

#include "base/error.h"
#include "base/words.h"

#include <string.h>

const char *simgrid_setting(const xml_element *element, const char *name)
{
    const char *value = xml_attribute(element, name);
    return value == NULL || value[0] == '\0' ? NULL : value;
}

bool simgrid_chooses(const xml_element *element, const char *name, const char *choices)
{
    const char *value = xml_attribute(element, name);
    g_autofree char *capitals = value == NULL ? NULL : g_ascii_strup(value, -1);
    return capitals != NULL && words_contain(choices, capitals);
}

static pco_status refuse_attribute(const xml_element *element, const simgrid_element *schema,
                                   const char *name, pco_error *error)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (const simgrid_attribute *known = schema->attributes; known->names != NULL; known++) {
        g_string_append_printf(names, "%s ", known->names);
    }
    const nearest_text hint = words_hint(g_strchomp(names->str), name);
    const bool takes_properties = hint.text[0] == '\0' && words_contain(schema->children, "prop");
    return xml_refuse(element, error, "<%s> has no attribute '%s'%s", element->name, name,
                      takes_properties ? "; a property is written <prop id=\"...\" value=\"...\"/>"
                                       : hint.text);
}

static bool has_attribute(const xml_element *element, const simgrid_attribute *wanted)
{
    for (const char *const *pair = element->attributes; *pair != NULL; pair += 2) {
        if (words_contain(wanted->names, pair[0])) {
            return true;
        }
    }
    return false;
}

static pco_status check_attributes(const xml_element *element, const simgrid_element *schema,
                                   warning_list *left_out, pco_error *error)
{
    for (const char *const *pair = element->attributes; *pair != NULL; pair += 2) {
        const simgrid_attribute *known = simgrid_find_attribute(schema, pair[0]);
        if (known == NULL) {
            return refuse_attribute(element, schema, pair[0], error);
        }
        if (!known->required && pair[1][0] == '\0') {
            continue;
        }
        g_autofree char *clean = NULL;
        if (simgrid_clean_value(known->kind, known->detail, pair[1], &clean, error) != PCO_OK) {
            error_prefix(error, PCO_BAD_INPUT, "%s of <%s>", pair[0], element->name);
            return xml_locate(element, PCO_BAD_INPUT, error);
        }
        if (known->kind == SIMGRID_UNMODELLED) {
            xml_warn(left_out, element, "%s of <%s> is not modelled: %s", pair[0], element->name,
                     known->detail);
        }
    }
    for (const simgrid_attribute *known = schema->attributes; known->names != NULL; known++) {
        if (known->required && !has_attribute(element, known)) {
            return xml_refuse(element, error, "<%s> lacks the attribute '%.*s'", element->name,
                              (int)strcspn(known->names, " "), known->names);
        }
    }
    return PCO_OK;
}

static pco_status refuse_child(const xml_element *child, const simgrid_element *parent,
                               pco_error *error)
{
    if (simgrid_find_element(child->name) == NULL) {
        return xml_refuse(child, error, "unknown element <%s> in <%s>%s", child->name,
                          child->parent->name, words_hint(parent->children, child->name).text);
    }
    return xml_refuse(child, error, "<%s> cannot stand inside <%s>", child->name,
                      child->parent->name);
}

static void note_element(const xml_element *element, const char *advice, warning_list *left_out)
{
    const xml_element *setting = xml_is(element, "config") ? element->children : NULL;
    if (setting == NULL) {
        xml_warn(left_out, element, "<%s> is not modelled: %s", element->name, advice);
    }
    for (; setting != NULL; setting = setting->next) {
        const char *id = xml_attribute(setting, "id");
        xml_warn(left_out, setting, "'%s' in <config> is not modelled: %s",
                 id == NULL ? setting->name : id, advice);
    }
}

static pco_status check_element(const xml_element *element, warning_list *left_out,
                                pco_error *error)
{
    const simgrid_element *schema = simgrid_find_element(element->name);
    if (xml_is(element, "include")) {
        return xml_refuse(element, error,
                          "<include> is not read, here or by SimGrid; paste that file in");
    }
    if (schema->unmodelled != NULL) {
        note_element(element, schema->unmodelled, left_out);
    } else {
        TRY(check_attributes(element, schema, left_out, error));
        if (element->text[0] != '\0') {
            return xml_refuse(element, error, "stray text '%.40s' inside <%s>", element->text,
                              element->name);
        }
    }
    for (const xml_element *child = element->children; child != NULL; child = child->next) {
        if (!xml_is_any(child, schema->children)) {
            return refuse_child(child, schema, error);
        }
        if (schema->unmodelled == NULL || child->children != NULL) {
            TRY(check_element(child, left_out, error));
        }
    }
    return PCO_OK;
}

pco_status simgrid_file_read(const char *path, GBytes *bytes, warning_list *left_out,
                             xml_document **document, pco_error *error)
{
    TRY(xml_read(path, bytes, document, error));
    const xml_element *root = (*document)->root;
    if (!xml_is(root, "platform")) {
        return xml_refuse(root, error, "a SimGrid file starts with <platform>, not <%s>%s",
                          root->name,
                          xml_is(root, "graphml") ? "; this is a network in GraphML" : "");
    }
    return check_element(root, left_out, error);
}
