/* Text split into rows of fields. */
#ifndef PCO_FORMATS_TABLE_ROW_H
#define PCO_FORMATS_TABLE_ROW_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

enum { ROW_MAX_BYTES = 1 << 16 };

/* As a separator: any run of spaces and tabs. */
#define BLANKS ' '

typedef struct {
    const char *next;
    const char *end;
    uint32_t line;
} text_cursor;

/* Fields have no quotes and no spaces around them. Empty fields at the end do not count. */
typedef struct {
    GString *text;  /* the fields, each with its NUL */
    GArray *starts; /* of uint32_t */
    uint32_t count;
    uint32_t line;
} table_row;

typedef enum { ROW_OK, ROW_TOO_LONG, ROW_OPEN_QUOTE, ROW_AFTER_QUOTE } row_status;

table_row *row_new(void);
void row_free(table_row *row);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(table_row, row_free)

/* A quoted field may span lines. After a failure, the row has no fields. */
row_status row_read(table_row *row, text_cursor *cursor, char separator);

/* "" past the last. */
char *row_field(const table_row *row, uint32_t index);

text_cursor cursor_over(GBytes *text);

/* Takes one line, without its end and the blanks before that, whatever quotes it holds. */
text_cursor cursor_take_line(text_cursor *cursor);

/* For a comment, a code fence or a rule of dashes: true, and moves past the marks that open it. */
bool cursor_enter_comment(text_cursor *line);

/* Takes the next line that is neither empty nor a comment. False at the end of the text. */
bool cursor_next_line(text_cursor *cursor, text_cursor *line);

/* Whether a field starts as a number does: 5, -.5, 10ms. */
bool starts_as_number(const char *field);

/* Whether it is a number, with either decimal mark and perhaps an "m". This is for telling what a
 * column holds: table_plain reads its values with more care. */
bool field_as_number(const char *field, double *value);

/* Whether it is a whole number from 0, also if written 7.0 or 7.000e+00. */
bool field_as_whole(const char *field, uint64_t *value);

/* Whether it is empty, or says that there is no value, as "n/a" and "NaN" do. */
bool field_is_missing(const char *field);

/* As m1 and m12 are, or a and b. */
bool names_are_alike(const char *name, const char *other);

#endif
