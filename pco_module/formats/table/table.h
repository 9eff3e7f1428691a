/* A text table as people save one: any usual separator, quotes, comments, titles above the header,
 * units in or under it, and decimal commas. */
#ifndef PCO_FORMATS_TABLE_TABLE_H
#define PCO_FORMATS_TABLE_TABLE_H

#include "formats/table/column.h"
#include "formats/table/layout.h"

#include <pco/error.h>

typedef struct text_table text_table;

/* `text` is as text_decode gives it. It and `path` must outlive the table. */
pco_status table_open(const char *path, GBytes *text, text_table **table, pco_error *error);
void table_free(text_table *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(text_table, table_free)

const char *table_path(const text_table *table);
const table_layout *table_shape(const text_table *table);
bool table_has_header(const text_table *table);
bool table_has(const text_table *table, column_role role);

/* Those of the header, or else of most rows. */
uint32_t table_width(const text_table *table);
const char *table_title(const text_table *table, uint32_t column);
column_role table_role(const text_table *table, uint32_t column);

/* Gives a role to a column that no header names. */
void table_assign(text_table *table, uint32_t column, column_role role);

/* An error if two titles of the header have an equal claim to one of the roles. */
pco_status table_check_titles(const text_table *table, const column_role *roles, uint32_t count,
                              pco_error *error);

/* Visits each row of data, and puts "path:line" in front of a visitor's error. A table with no
 * such row is an error. It may be called again. */
typedef pco_status (*row_visitor)(text_table *table, void *context, pco_error *error);
pco_status table_visit(text_table *table, row_visitor visit, void *context, pco_error *error);

/* The row being visited. A field is "" where the row or the table lacks it. */
const table_row *table_current(const text_table *table);
const char *table_field(const text_table *table, column_role role);
const char *table_unit(const text_table *table, column_role role);

/* Whether a field is empty, or says that there is no value, as "n/a" does. */
bool table_is_missing(const char *field);

/* A field with decimal points and ASCII signs, followed by its column's unit if it has none of its
 * own. It lasts until the next call. Commas that could part thousands are an error. */
pco_status table_quantity(text_table *table, column_role role, const char **text, pco_error *error);

/* The same as a number, with the symbol of its unit or "". `unit` is NULL if it is neither. */
pco_status table_number(text_table *table, column_role role, double *value, const char **unit,
                        pco_error *error);

/* What the last visit skipped that may have been data; NULL past the last. */
const char *table_warning(const text_table *table, uint32_t index);

#endif
