/* What the rows of a table with no header look like, for telling what they are. */
#ifndef PCO_FORMATS_TABLE_SURVEY_H
#define PCO_FORMATS_TABLE_SURVEY_H

#include "formats/table/table.h"

enum { SURVEYED_COLUMNS = 4 };

/* Each counts rows. */
typedef struct {
    uint32_t given;
    uint32_t numbers;
    uint32_t wholes;
    uint32_t zeros;
    uint32_t negatives;
    uint32_t shares;  /* from 0 to 1 */
    uint32_t pointed; /* written with a decimal point */
    uint32_t dates;
    uint32_t words; /* that start with a letter */
    uint32_t dictionaries;
    uint32_t arrows;
    uint32_t falls; /* below the number above */
    double last;
} column_facts;

/* Two columns of numbers, taken as the ends of links. */
typedef struct {
    uint32_t rows;
    uint32_t self_links;
    uint32_t rising;        /* the first is the smaller */
    uint32_t first_repeats; /* rows whose first number an earlier row has there */
    uint32_t second_repeats;
    uint32_t nodes;
    uint32_t parts;
    bool has_chain; /* a node stands in both columns */
    bool has_no_gaps;
} link_facts;

typedef struct {
    uint32_t rows;
    uint32_t least_width;
    uint32_t most_width;
    uint32_t point_rows; /* the second and third fields are numbers */
    bool has_origin;     /* ... and both are 0 in some row */
    bool opens_apart;    /* the first row has words that no other has, as a header would */
    column_facts columns[SURVEYED_COLUMNS];
    link_facts links[2]; /* from the first column on, and from the second */
} table_survey;

table_survey survey_table(text_table *table);

#endif
