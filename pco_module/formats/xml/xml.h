/* XML as a small read-only tree with line numbers. Reading opens no file and no connection. */
#ifndef PCO_FORMATS_XML_XML_H
#define PCO_FORMATS_XML_XML_H

#include "base/error.h"
#include "network/warnings.h"

enum {
    XML_LIMIT_DEPTH = 100,
    XML_LIMIT_ELEMENTS = 1 << 23,
    XML_LIMIT_ATTRIBUTES = 1000,
    XML_LIMIT_NAMES = 10000,
    XML_LIMIT_DOCTYPE_KIB = 64,
    XML_LIMIT_TAG_MIB = 8,
    XML_LIMIT_ENTITY_MIB = 8
};

/* Names come without a namespace prefix, and attributes that have one are left out. */
typedef struct xml_element {
    const char *name;
    const char *text; /* without the space around it */
    const char *path;
    const struct xml_element *parent;
    const struct xml_element *children;
    const struct xml_element *next;
    uint32_t line;
    const char *attributes[]; /* name, value, name, value, ..., NULL */
} xml_element;

typedef struct {
    const xml_element *root;
    GPtrArray *elements; /* in the order of the file */
    GStringChunk *strings;
} xml_document;

/* libxml2 decodes bytes that are not Unicode as the file declares. `encoding`, which may be NULL,
 * is for a file that cannot be read that way. `path` is for messages only. */
pco_status xml_read(const char *path, GBytes *bytes, const char *encoding, xml_document **document,
                    pco_error *error);

void xml_document_free(xml_document *document);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(xml_document, xml_document_free)

bool xml_is(const xml_element *element, const char *name);

/* Whether the element has one of `names`, which are separated by spaces. */
bool xml_is_any(const xml_element *element, const char *names);

/* NULL when the attribute is absent. */
const char *xml_attribute(const xml_element *element, const char *name);

/* The first child of that name, or NULL. `element` may be NULL. */
const xml_element *xml_child(const xml_element *element, const char *name);

/* The next sibling of the same name, or NULL. */
const xml_element *xml_next(const xml_element *element);

/* An absent attribute is an error, which names no place. */
pco_status xml_require(const xml_element *element, const char *name, const char **value,
                       pco_error *error);

/* Both give PCO_BAD_INPUT, and start the message with the element's file and line. xml_locate puts
 * them in front of the message that is there, unless `status` is PCO_OK. */
#define xml_refuse(element, error, ...)                                                            \
    xml_locate(element, error_set(error, PCO_BAD_INPUT, __VA_ARGS__), error)
pco_status xml_locate(const xml_element *element, pco_status status, pco_error *error);

/* A warning at the element's file and line. */
#define xml_warn(list, element, ...)                                                               \
    warnings_add(list, (element)->path, (element)->line, __VA_ARGS__)

#endif
