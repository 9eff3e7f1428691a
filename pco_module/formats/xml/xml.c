#include "formats/xml/xml.h"

#include "base/error.h"
#include "base/words.h"

#include <string.h>

void xml_document_free(xml_document *document)
{
    if (document != NULL) {
        g_ptr_array_unref(document->elements);
        g_string_chunk_free(document->strings);
        g_free(document);
    }
}

bool xml_is(const xml_element *element, const char *name)
{
    return strcmp(element->name, name) == 0;
}

bool xml_is_any(const xml_element *element, const char *names)
{
    return words_contain(names, element->name);
}

const char *xml_attribute(const xml_element *element, const char *name)
{
    for (const char *const *pair = element->attributes; *pair != NULL; pair += 2) {
        if (strcmp(pair[0], name) == 0) {
            return pair[1];
        }
    }
    return NULL;
}

const xml_element *xml_child(const xml_element *element, const char *name)
{
    const xml_element *child = element != NULL ? element->children : NULL;
    while (child != NULL && !xml_is(child, name)) {
        child = child->next;
    }
    return child;
}

pco_status xml_require(const xml_element *element, const char *name, const char **value,
                       pco_error *error)
{
    *value = xml_attribute(element, name);
    return *value != NULL ? PCO_OK
                          : error_set(error, PCO_BAD_INPUT, "<%s> lacks the attribute '%s'",
                                      element->name, name);
}

pco_status xml_refuse(const xml_element *element, pco_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return error_set(error, PCO_BAD_INPUT, "%s:%u: %s", element->path, element->line, cause);
}

pco_status xml_locate(const xml_element *element, pco_status status, pco_error *error)
{
    return status == PCO_OK
               ? PCO_OK
               : error_prefix(error, PCO_BAD_INPUT, "%s:%u", element->path, element->line);
}
