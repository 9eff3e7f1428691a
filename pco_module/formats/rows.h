/* The rows of a table as positions or as links. With no header, "1 2 3" could be host 1 at (2, 3),
 * or a link of weight 3, so the rows are tried both ways. */
#ifndef PCO_FORMATS_ROWS_H
#define PCO_FORMATS_ROWS_H

#include "formats/format.h"

typedef struct {
    format_fit as_positions;
    format_fit as_links;
} row_fits;

row_fits rows_judge(const network_file *file);

/* Whether the table has no header, and no line above its rows that looks like one. */
bool rows_are_bare(const network_file *file);

/* Whether most of the nodes hang together. */
bool links_are_joined(const link_facts *links);

/* Both read the columns that the header names, or else those that were given roles. */
pco_status rows_read_positions(text_table *table, collector *into, pco_error *error);
pco_status rows_read_links(text_table *table, link_way way, collector *into, pco_error *error);

/* Gives roles to the columns from `first` on, in a table of links with no header. */
void rows_assign_links(const network_file *file, uint32_t first);

/* Gives the current row's field to the collector's values, if the table has such a column. */
pco_status rows_take(text_table *table, column_role role, collector *into, pco_error *error);

/* Notes the header's columns that have none of these roles as not used. It is an error if two
 * titles have an equal claim to one of them. */
pco_status rows_use_columns(const text_table *table, const column_role *roles, uint32_t count,
                            field_owner owner, collector *into, pco_error *error);

#endif
