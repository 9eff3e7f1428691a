/* Works out from a table's first lines how it is parted, and where its header and rows are. */
#ifndef PCO_FORMATS_TABLE_LAYOUT_H
#define PCO_FORMATS_TABLE_LAYOUT_H

#include "formats/table/row.h"

typedef struct {
    char separator;
    text_cursor header; /* its line is 0 when there is none */
    text_cursor top;    /* the first line that is no comment */
    text_cursor body;
    bool
        has_row_names; /* in a first column, as pandas and R write them; a header lacks its title */
    uint32_t stray_line; /* a row of data above the header, or 0 */

    /* With no header: */
    uint32_t width;          /* of most rows, less the row names */
    uint32_t title_line;     /* the last line skipped above the rows, or 0 */
    bool title_is_as_header; /* that line has one title for each column */
} table_layout;

table_layout layout_find(text_cursor text);

#endif
