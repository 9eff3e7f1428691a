/* What platforms and deployments share: one XML format, checked against its schema. */
#ifndef PCO_FORMATS_SIMGRID_FILE_H
#define PCO_FORMATS_SIMGRID_FILE_H

#include "formats/simgrid/schema.h"

/* Afterwards every element is known and in its place, has the attributes that it needs, and holds
 * values of the right kinds. */
pco_status simgrid_file_read(const char *path, GBytes *bytes, warning_list *left_out,
                             xml_document **document, pco_error *error);

/* As xml_attribute, but NULL for an empty value too, which is how SimGrid writes "not set". */
const char *simgrid_setting(const xml_element *element, const char *name);

/* Whether an attribute with a list of choices has one of `choices`, given in capitals. */
bool simgrid_chooses(const xml_element *element, const char *name, const char *choices);

#endif
