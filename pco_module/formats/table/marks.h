/* Keeps track of a table's decimal marks, to catch those that may part thousands instead. */
#ifndef PCO_FORMATS_TABLE_MARKS_H
#define PCO_FORMATS_TABLE_MARKS_H

#include <glib.h>
#include <pco/error.h>

typedef struct {
    char mark; /* '.' or ',', once one was seen */
    char example[48];
    uint32_t line;
    bool is_surely_decimal;
    bool has_unmarked;
} decimal_marks;

/* Appends `field` to `plain` with decimal points and ASCII signs. */
pco_status marks_rewrite(decimal_marks *marks, const char *field, uint32_t line, GString *plain,
                         pco_error *error);

/* After the last row. An error is about marks->line. */
pco_status marks_settle(const decimal_marks *marks, char separator, pco_error *error);

#endif
