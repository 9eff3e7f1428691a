/* A table for people and for programs, in every format but JSON.
 *
 * A cell has a typed value, which CSV writes exactly, and words, which text, Markdown, HTML
 * and LaTeX show. All text given here is plain, and stays text in each format. */
#ifndef PCO_BASE_TABLE_H
#define PCO_BASE_TABLE_H

#include <glib.h>
#include <jansson.h>
#include <pco/answer.h>

typedef struct tabular tabular;

typedef enum {
    COLUMN_LEFT,
    COLUMN_RIGHT,
    COLUMN_PROSE, /* left, and wrapped; in text, the last column only */
    COLUMN_CODE   /* left; what a user would type, which Markdown sets as code */
} column_style;

/* `caption` may be NULL. It stands above the table, and is a comment in LaTeX. */
tabular *tabular_new(const char *caption);
void tabular_free(tabular *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(tabular, tabular_free)

/* Programs see the columns that have a `key`, and people those that have a `heading`; either may be
 * NULL. If all headings are empty, there is no row of headings. */
void tabular_column(tabular *table, const char *key, const char *heading, column_style style);

/* Columns for people only, as in "Rule|>Runs|`Option|~Meaning": right, code and prose. */
void tabular_headings(tabular *table, const char *headings);

/* Cells fill the rows from left to right, once all columns are there. With NULL for `words`, people
 * see the value itself. NaN and a NULL text are missing values. */
void tabular_text(tabular *table, const char *format, ...) G_GNUC_PRINTF(2, 3);
void tabular_real(tabular *table, double value, const char *words);
void tabular_count(tabular *table, uint64_t value, const char *words);
void tabular_value(tabular *table, json_t *value, const char *words); /* takes `value` */

/* Each adds to the latest cell, once. The note is borrowed; it goes under the cell on a page, and
 * in brackets elsewhere. Only pages have links. */
void tabular_note(tabular *table, const char *note);
void tabular_link(tabular *table, const char *address, const char *class);

bool tabular_has_keys(const tabular *table);

/* The caller checks the stream for errors. Text is set in by `indent` columns. LaTeX is a
 * `tabular` environment that needs no package. */
void tabular_write(tabular *table, pco_format format, uint32_t indent, FILE *file);
void tabular_append(tabular *table, pco_format format, GString *out);

/* JSON values. The first is null for NaN or an infinity. The second is a string of digits from 2^63
 * on, which Jansson cannot hold. The third is null for NULL, and turns bytes that are not UTF-8
 * into U+FFFD. The last is an array of texts that end with NULL. */
json_t *json_of_real(double number);
json_t *json_of_count(uint64_t number);
json_t *json_of_text(const char *text);
json_t *json_of_texts(const char *const *texts);

/* Writes such a value as one field of a CSV line. Null is an empty field. */
void write_csv_value(const json_t *value, FILE *file);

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
