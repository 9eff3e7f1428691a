/* What the titles of a header mean. */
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

/* Puts the unit after each bare number in `text`, as in uniform:0:5. */
void column_add_unit(GString *text, const char *unit);

typedef enum {
    HEADER_NO,
    HEADER_PERHAPS, /* it names the columns of some kind of table, as a sentence might */
    HEADER_SURELY
} header_likeness;

header_likeness column_judge_header(const table_row *row);

#endif
