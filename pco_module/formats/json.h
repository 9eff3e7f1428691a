/* What the formats in JSON share. */
#ifndef PCO_FORMATS_JSON_H
#define PCO_FORMATS_JSON_H

#include "formats/collector.h"

#include <jansson.h>

enum { JSON_MAX_MIB = 64 };

/* Also takes the NaN that Python writes, as null, and turns a table by columns into a list of its
 * rows. */
pco_status json_read(const char *path, text_cursor text, json_t **root, pco_error *error);

/* A pass over the entries of an object or a list. Start with {.of = container}, which may be NULL.
 */
typedef struct {
    const json_t *of;
    const char *key; /* NULL in a list */
    const json_t *value;
    uint32_t number; /* from 1 */
    void *member;
} json_entry;

/* Both move on, and are false past the last. The second finds nothing in a list. */
bool json_next(json_entry *at);
bool json_next_member(json_entry *at);

/* A string without the space around it, "" for null, and any other value as JSON. NULL for NULL.
 * The caller frees it. */
char *json_as_text(const json_t *value);

/* The member whose name has this role as the title of a column, such as "Source"; or NULL. */
const json_t *json_member(const json_t *object, column_role role);

/* Takes the values of the whole graph, wherever the usual layouts keep them. */
void json_take_graph_values(const json_t *object, collector *into);

/* Gives `fields` each member but those in `skipped`, a list parted by spaces, and those that name
 * nodes. A position may be an object of its own. */
pco_status json_take_fields(const json_t *object, field_reader *fields, field_owner owner,
                            const char *skipped, pco_error *error);

#endif
