/* What happens to an XML file before libxml2 sees it. */
#ifndef PCO_FORMATS_XML_PREPARE_H
#define PCO_FORMATS_XML_PREPARE_H

#include <glib.h>
#include <pco/error.h>

/* Gives the file as UTF-8 without a byte-order mark, once it is known to be within the limits that
 * need no parser. */
pco_status xml_text_prepare(const char *path, GBytes *bytes, GBytes **text, pco_error *error);

/* How many lines end in the first `length` bytes. */
uint32_t xml_text_line_ends(const char *text, size_t length);

#endif
