/* Reads the rows of a table as positions or as links, for the formats that are such tables. */
#ifndef PCO_FORMATS_ROWS_H
#define PCO_FORMATS_ROWS_H

#include "formats/format.h"

/* Whether the header names the coordinates of nodes. */
bool rows_name_places(const text_table *table);

/* With no header: whether the column `first` and the next could name hosts, as any field can but a
 * number that is not whole. If all fields are numbers, at most two may follow the hosts. */
bool rows_may_link(const table_survey *survey, uint32_t first);

/* Both read the columns that the header names, or else those that were given roles. */
pco_status rows_read_positions(text_table *table, collector *into, pco_error *error);
pco_status rows_read_links(text_table *table, link_way way, collector *into, pco_error *error);

/* Gives roles to the columns from `first` on, in a table of links with no header. */
void rows_assign_links(text_table *table, const table_survey *survey, uint32_t first);

/* Gives the current row's field to the collector's values, if the table has such a column. */
pco_status rows_take(text_table *table, column_role role, collector *into, pco_error *error);

#endif
