/* The values of one node or link, from the titles and texts that a file gives them. */
#ifndef PCO_FORMATS_FIELDS_H
#define PCO_FORMATS_FIELDS_H

#include "base/words.h"
#include "formats/place.h"
#include "formats/table/column.h"

typedef enum { OF_NODE, OF_LINK } field_owner;

typedef struct {
    double numbers[COLUMN_ROLES]; /* in metres, degrees, seconds or shares; NaN for none */
    const char *delay;
} field_values;

typedef struct {
    field_values values;
    field_values defaults;
    uint32_t ranks[COLUMN_ROLES]; /* of the titles that gave the values */
    bool is_table;                /* a latency then needs its unit; elsewhere it is in seconds */
    bool names_latency;           /* some link had the field, if only as "n/a" */
    bool names_metres;
    bool names_degrees;
    GHashTable *meaning_of; /* for each title so far */
    name_list unused[2];    /* for each owner */
    nearest_text hints[2];
    GStringChunk *delays;
} field_reader;

void fields_init(field_reader *fields);
void fields_clear(field_reader *fields);

/* Takes a value by its title, such as "latency_ms". One that is missing keeps its default. With a
 * NULL `text`, or a title that means nothing for this owner, the value is noted as not used. */
pco_status fields_take(field_reader *fields, field_owner owner, const char *title, const char *text,
                       pco_error *error);

/* The same, for a title that is understood already. */
pco_status fields_take_as(field_reader *fields, const column_meaning *meaning, const char *text,
                          pco_error *error);

/* A link's values as NetworkX prints them: {'weight': 7, 'latency': 0.001}. */
pco_status fields_take_dictionary(field_reader *fields, const char *text, pco_error *error);

/* Makes the values so far those that each later node or link starts with. */
void fields_keep_as_defaults(field_reader *fields);

/* Gives the values, and starts on the next node or link. */
field_values fields_pop(field_reader *fields);

void fields_warn_of_unused(const field_reader *fields, const file_place *place);

#endif
