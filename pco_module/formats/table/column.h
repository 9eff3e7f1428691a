/* What a column holds: the meaning of its title, and the types of its fields. */
#ifndef PCO_FORMATS_TABLE_COLUMN_H
#define PCO_FORMATS_TABLE_COLUMN_H

#include "formats/table/row.h"

typedef enum {
    COLUMN_UNKNOWN,
    COLUMN_NAME,
    COLUMN_X,
    COLUMN_Y,
    COLUMN_Z,
    COLUMN_HEIGHT,
    COLUMN_LATITUDE,
    COLUMN_LONGITUDE,
    COLUMN_POINT, /* all coordinates in one, as "(3, 4)" */
    COLUMN_CRS,   /* the coordinate reference system */
    COLUMN_FROM,
    COLUMN_TO,
    COLUMN_LATENCY,
    COLUMN_LOSS,
    COLUMN_DELAY,
    COLUMN_PDR,
    COLUMN_DIRECTED,
    COLUMN_TYPE, /* Gephi's: Directed or Undirected */
    COLUMN_WEIGHT,
    COLUMN_TIME,
    COLUMN_CHANNEL,
    COLUMN_PHASE,
    COLUMN_SHIFT,
    COLUMN_ROLES
} column_role;

enum { COLUMN_UNIT_SIZE = 64 };

typedef struct {
    column_role role;
    uint32_t rank; /* among titles of one role, the lowest wins: `id` over `name` */
    bool is_vague; /* such as `u` or `start`, which mean other things beside a position */
    char unit[COLUMN_UNIT_SIZE]; /* from "x (cm)" or "latency_ms"; else "" */
} column_meaning;

column_meaning column_understand(const char *title);

/* The usual symbol of a unit, bare or in brackets, such as "ms" for "[msec]"; else NULL. */
const char *column_known_unit(const char *text);

/* Whether `text` has a bare number other than 0, as uniform:0:5 has. */
bool column_lacks_unit(const char *text);

/* Puts the unit after each bare number in `text`, as in uniform:0:5. */
void column_add_unit(GString *text, const char *unit);

/* The types that a field may have. Each is one bit, so that a column has a set of them. */
enum {
    FIELD_MISSING = 1 << 0,
    FIELD_ZERO = 1 << 1,
    FIELD_ONE = 1 << 2,
    FIELD_COUNT = 1 << 3,    /* a whole number from 2 */
    FIELD_FRACTION = 1 << 4, /* between 0 and 1 */
    FIELD_REAL = 1 << 5,     /* any other number */
    FIELD_QUANTITY = 1 << 6, /* a number with a unit, or with its digits in groups */
    FIELD_DATE = 1 << 7,     /* or a time of day */
    FIELD_DICTIONARY = 1 << 8,
    FIELD_ARROW = 1 << 9,
    FIELD_WORD = 1 << 10, /* anything else */

    FIELD_WHOLE = FIELD_ZERO | FIELD_ONE | FIELD_COUNT,
    FIELD_NOT_WHOLE = FIELD_FRACTION | FIELD_REAL, /* the numbers that name no host */
    FIELD_SHARE = FIELD_ZERO | FIELD_ONE | FIELD_FRACTION,
    FIELD_NUMBER = FIELD_WHOLE | FIELD_NOT_WHOLE
};
typedef uint32_t field_types;

field_types field_type(const char *field);

typedef enum {
    HEADER_NO,
    HEADER_PERHAPS, /* it names the columns of some kind of table, as a sentence might */
    HEADER_SURELY
} header_likeness;

header_likeness column_judge_header(const table_row *row);

#endif
