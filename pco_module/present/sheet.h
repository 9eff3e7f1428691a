/* A table on a page. Cells fill its rows from left to right, and the first row is the heading. */
#ifndef PCO_PRESENT_SHEET_H
#define PCO_PRESENT_SHEET_H

#include "present/page.h"

typedef struct {
    GString *out;
    const char *alignment;
    size_t cells;
} sheet;

/* `alignment` has a letter for each column: l (left), r (right) or w (left, and wrapped).
 * It must outlive the table. */
sheet sheet_open(page *on, const char *caption, const char *alignment);
void sheet_add(sheet *self, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Adds a cell for each part of "a|b|c". */
void sheet_add_all(sheet *self, const char *cells);

/* Adds a cell that is markup already. */
void sheet_add_markup(sheet *self, const char *html);

void sheet_close(sheet *self);

#endif
