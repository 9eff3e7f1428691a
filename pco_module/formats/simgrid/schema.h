/* The elements and attributes of SimGrid's XML format, version 4.1, which platforms and
 * deployments share. Debian ships no DTD, and a DTD would not know the units. */
#ifndef PCO_FORMATS_SIMGRID_SCHEMA_H
#define PCO_FORMATS_SIMGRID_SCHEMA_H

#include "formats/xml/xml.h"

#define SIMGRID_ZONES "zone AS"
#define SIMGRID_ACTORS "actor process"
#define SIMGRID_ZONE_ROUTES "zoneRoute ASroute bypassZoneRoute bypassASroute"
#define SIMGRID_ROUTES "route bypassRoute " SIMGRID_ZONE_ROUTES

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

typedef struct {
    const char *names; /* today's name, then any older one */
    simgrid_kind kind;
    bool required;
    const char *detail; /* the choices, or advice on what is not modelled */
} simgrid_attribute;

typedef struct {
    const char *names;
    const char *children;
    const simgrid_attribute *attributes; /* up to one without a name; NULL when none is looked at */
    const char *unmodelled;              /* what the element stands for, if it has no effect */
} simgrid_element;

/* NULL for an unknown name. */
const simgrid_element *simgrid_find_element(const char *name);
const simgrid_attribute *simgrid_find_attribute(const simgrid_element *element, const char *name);

/* Checks `text`, and gives it as SimGrid's stricter parser wants it. The caller frees `clean`.
 * `choices` lists the values of a SIMGRID_CHOICE, in which case does not matter. */
pco_status simgrid_clean_value(simgrid_kind kind, const char *choices, const char *text,
                               char **clean, pco_error *error);

/* The same double that SimGrid gets from `text`. */
pco_status simgrid_parse_time(const char *text, double *seconds, pco_error *error);

/* A finite number, with or without space around it. */
pco_status simgrid_parse_number(const char *text, double *value, pco_error *error);

/* Afterwards every element is known and in its place, has the attributes that it needs, and holds
 * values of the right kinds. */
pco_status simgrid_check(const xml_element *root, warning_list *left_out, pco_error *error);

/* As xml_attribute, but NULL for an empty value too, which is how SimGrid writes "not set". */
const char *simgrid_setting(const xml_element *element, const char *name);

/* Whether an attribute with a list of choices has one of `choices`, in any case. */
bool simgrid_chooses(const xml_element *element, const char *name, const char *choices);

#endif
