/* The kinds of value in a SimGrid file, and their units. */
#ifndef PCO_FORMATS_SIMGRID_VALUES_H
#define PCO_FORMATS_SIMGRID_VALUES_H

#include <pco/error.h>

typedef enum {
    SIMGRID_TEXT,
    SIMGRID_NAME,
    SIMGRID_NUMBER,
    SIMGRID_TIME,
    SIMGRID_SPEED,
    SIMGRID_BANDWIDTH,
    SIMGRID_COORDINATES,
    SIMGRID_CHOICE,
    SIMGRID_UNMODELLED /* any text, which earns a warning */
} simgrid_kind;

/* Checks `text`, and gives it as SimGrid's stricter parser wants it. The caller frees `clean`.
 * `choices` lists the values of a SIMGRID_CHOICE, in which case does not matter. */
pco_status simgrid_clean_value(simgrid_kind kind, const char *choices, const char *text,
                               char **clean, pco_error *error);

/* The same double that SimGrid gets from `text`. */
pco_status simgrid_parse_time(const char *text, double *seconds, pco_error *error);

/* A finite number, with or without space around it. */
pco_status simgrid_parse_number(const char *text, double *value, pco_error *error);

#endif
