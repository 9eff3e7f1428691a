/* A text table as people save one: any usual separator, quotes, comments, titles above the header,
 * units in or under it, and decimal commas. */
#ifndef PCO_FORMATS_TABLE_TABLE_H
#define PCO_FORMATS_TABLE_TABLE_H

#include "formats/place.h"
#include "formats/table/column.h"

/* How a table is parted, and where its header and its rows are. */
typedef struct {
    char separator;
    text_cursor header; /* its line is 0 when there is none */
    text_cursor top;    /* the first line that is no comment */
    text_cursor body;
    bool has_row_names;  /* in a first column with no title, as pandas and R write them */
    uint32_t stray_line; /* a row of data above the header, or 0 */

    /* With no header: */
    uint32_t width;          /* of most rows, less the row names */
    uint32_t title_line;     /* the last line skipped above the rows, or 0 */
    bool title_is_as_header; /* that line has one title for each column */
} table_layout;

table_layout layout_find(text_cursor text);

/* A table's decimal marks so far, kept to catch those that may part thousands instead. */
typedef struct {
    char mark; /* '.' or ',', once one was seen */
    char example[48];
    uint32_t line;
    bool is_surely_decimal;
    bool has_unmarked;
} decimal_marks;

typedef struct {
    table_layout layout;
    table_row *header;
    uint32_t column_of[COLUMN_ROLES];
    uint32_t rival_of[COLUMN_ROLES];
    column_meaning meaning_of[COLUMN_ROLES];
    bool has_gaps; /* an unused column stands before a used one */

    /* The pass over the rows. */
    table_row *row;
    uint32_t rows;
    text_cursor rest;
    file_place *place;
    file_place nowhere;
    pco_error failure;
    decimal_marks marks;
    GString *plain;
} text_table;

/* `text` is as text_decode gives it, and must outlive the table. A plain table is parted by blanks,
 * and has neither titles nor a header. */
text_table *table_new(text_cursor text, bool is_plain);
void table_free(text_table *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(text_table, table_free)

/* Puts a header, such as "time,from,to", in the place of any that the table has. */
void table_name_columns(text_table *table, const char *titles);

bool table_has_header(const text_table *table);
bool table_has(const text_table *table, column_role role);

/* Those of the header, or else of most rows. */
uint32_t table_width(const text_table *table);
const char *table_title(const text_table *table, uint32_t column);
column_role table_role(const text_table *table, uint32_t column);

/* Gives a role to a column that no header names, counted as for table_cell. */
void table_assign(text_table *table, uint32_t column, column_role role);

/* An error if two titles of the header have an equal claim to one of the roles. */
pco_status table_check_titles(const text_table *table, const column_role *roles, uint32_t count,
                              file_place *place, pco_error *error);

/* A pass over the rows of data: start, next until it is false, and end, which says whether a row
 * was broken or there was none. It keeps `place` at the current line; that may be NULL for a look.
 */
void table_start(text_table *table, file_place *place);
bool table_next(text_table *table);
pco_status table_end(text_table *table, pco_error *error);

/* Of the current row. A field is "" where the row or the table lacks it. The first two leave out
 * the row's name. */
uint32_t table_count(const text_table *table);
const char *table_cell(const text_table *table, uint32_t column);
const char *table_field(const text_table *table, column_role role);

/* A field with decimal points and ASCII signs, or "" if it is missing. It lasts until the next
 * call. Commas that could part thousands are an error. */
pco_status table_plain(text_table *table, const char *field, const char **text, pco_error *error);

/* The types of the fields in each column: all that tells what a table with no header holds. */
enum { SURVEYED_COLUMNS = 5 };

typedef struct {
    uint32_t rows;
    uint32_t least_width;
    uint32_t most_width;
    field_types types[SURVEYED_COLUMNS]; /* the last also has those of all further columns */
} table_survey;

table_survey table_survey_of(text_table *table);

/* Whether a field of the column has one of the types. */
static inline bool survey_any(const table_survey *survey, uint32_t column, field_types types)
{
    return (survey->types[column] & types) != 0;
}

/* Whether every field of the column has. */
static inline bool survey_all(const table_survey *survey, uint32_t column, field_types types)
{
    return survey->rows > 0 && !survey_any(survey, column, ~types);
}

/* Whether two columns have a type of field in common, if all whole numbers count as one type. */
static inline bool survey_are_alike(const table_survey *survey, uint32_t column, uint32_t other)
{
    return survey_any(survey, column, survey->types[other] & ~(field_types)FIELD_MISSING) ||
           (survey_any(survey, column, FIELD_WHOLE) && survey_any(survey, other, FIELD_WHOLE));
}

/* Whether two rows start with the same field, so that the first column cannot list the nodes. */
bool table_repeats_first(text_table *table);

/* Whether the first row has only words, and no other row has its first two or names like them. It
 * could then be a header with unknown titles, as well as a link. */
bool table_may_open_with_titles(text_table *table);

/* With no header: whether the first row is also a usual one, as "node1 node2" and "0,1" are. */
bool table_opens_with_likely_titles(text_table *table);

/* An error if a comment, such as "#7,10,20", could as well be a row that starts with a name. */
pco_status table_check_comments(text_table *table, text_cursor text, file_place *place,
                                pco_error *error);

#define TABLE_ADVICE                                                                               \
    "name the columns in a header or with 'columns', and put quotes around a name with spaces"

#endif
