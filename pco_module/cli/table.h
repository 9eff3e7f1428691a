/* Text for people: aligned tables and wrapped paragraphs. */
#ifndef PCO_CLI_TABLE_H
#define PCO_CLI_TABLE_H

#include <glib.h>
#include <stdint.h>
#include <stdio.h>

typedef struct cli_table cli_table;

/* `alignment` has a letter for each column: l (left), r (right) or, for the last column only,
 * w (left, and wrapped to the width of the page). Cells are made printable. */
cli_table *cli_table_new(const char *alignment);
void cli_table_free(cli_table *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(cli_table, cli_table_free)

/* Cells fill the rows from left to right. A heading is a row like any other. */
void cli_table_add(cli_table *table, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Adds `number` with that many significant digits, or "-" for NaN. */
void cli_table_add_number(cli_table *table, double number, int digits);

void cli_table_print(const cli_table *table, uint32_t indent, FILE *file);

/* Wraps `text` to the width of the page, and ends the last line. */
void cli_print_wrapped(const char *text, uint32_t indent, FILE *file);

#endif
