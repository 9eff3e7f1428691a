/* The attributes that say how to read a network. */
#ifndef PCO_FORMATS_OPTIONS_H
#define PCO_FORMATS_OPTIONS_H

#include "formats/format_list.h"

#include <stdbool.h>

#define FORMAT_CHOICE(name) "|" #name
#define FORMAT_CONSTANT(name) SOURCE_##name,
#define SOURCE_FORMAT_CHOICES "auto" NETWORK_FORMATS(FORMAT_CHOICE)
typedef enum { SOURCE_AUTO, NETWORK_FORMATS(FORMAT_CONSTANT) SOURCE_FORMATS } source_format;

#define SOURCE_COORDINATES_CHOICES "auto|metres|degrees|feet|web-mercator"
typedef enum {
    COORDINATES_AUTO,
    COORDINATES_METRES,
    COORDINATES_DEGREES,
    COORDINATES_FEET,
    COORDINATES_WEB_MERCATOR,
    COORDINATES_UNKNOWN /* no choice: a file names a system that we do not know */
} source_coordinates;

/* Each field holds the attribute of its name; a text is NULL when it is not set. */
typedef struct {
    source_format format;
    const char *encoding;
    const char *columns;
    source_coordinates coordinates;
    bool comments;
    bool directed;
    bool undirected; /* `directed` was set to no, and is not just left at that */
    const char *positions;
    const char *mobility;
    const char *archi;
    double min_pdr;
} source_options;

#endif
