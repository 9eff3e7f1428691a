/* Plain text as each format needs it, so that it stays text there. */
#ifndef PCO_BASE_TABLE_ESCAPE_H
#define PCO_BASE_TABLE_ESCAPE_H

#include <glib.h>
#include <pco/answer.h>

/* Valid UTF-8 with control characters spelt out, so that a name from a file cannot drive a
 * terminal. Free it with g_free. */
char *escape_controls(const char *text);

/* For the formats that people read. */
void escape_append(GString *out, pco_format format, const char *text);
void escape_append_code(GString *out, pco_format format, const char *text);

/* In a terminal's columns. */
uint32_t escape_width(const char *printable);

/* The columns that text may fill in `file`. */
uint32_t escape_page_width(FILE *file);

/* Adds printable text to a line that ends at column `indent`. Further lines start at that column,
 * or under the text of an item that starts with "- ". */
void escape_append_wrapped(GString *line, const char *printable, uint32_t indent, uint32_t page);

/* Writes each line of `text`, wrapped to the page. */
void escape_write_wrapped(const char *text, uint32_t indent, FILE *file);

#endif
