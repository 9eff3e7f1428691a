/* A format of network files is a file networks/NAME.c that defines format_NAME. NAME is its value
 * for the attribute `format`. */
#ifndef PCO_FORMATS_FORMAT_H
#define PCO_FORMATS_FORMAT_H

#include "formats/collector.h"
#include "formats/table/table.h"
#include "formats/xml/xml.h"

#include <jansson.h>
#include <stdio.h>

/* What is made of a file before a format reads it. */
typedef enum {
    SYNTAX_TEXT, /* nothing */
    SYNTAX_XML,  /* `xml` */
    SYNTAX_JSON, /* `json` */
    SYNTAX_TABLE /* `table`, and with no header its `survey` */
} file_syntax;

typedef struct {
    const char *path;
    const source_options *options;
    GBytes *bytes;   /* unpacked, but not decoded */
    GBytes *decoded; /* NULL, as are the next three, for XML that is left to libxml2 */
    text_cursor text;
    char *comments; /* those that the file opens with, a line each, without their marks */
    char *opening;  /* the first of what follows */
    xml_document *xml;
    json_t *json;
    text_table *table;
    table_survey survey;
} network_file;

/* FIT_WELL means that the fields have the format's types, and FIT_SURELY that the file also bears
 * the format's own mark. Two formats that fit equally are a question for the user. */
typedef enum { FIT_NO, FIT_WELL, FIT_SURELY } format_fit;

typedef struct {
    const char *description; /* such as "an edge list" */
    const char *help;
    file_syntax syntax;
    bool counts_nodes;     /* as movement, its nodes are a platform's hosts by number from 0 */
    bool is_never_assumed; /* so many tables have its types that FIT_WELL alone is a question */
    /* The name of the XML root, or else a pattern for text_matches that the `opening` has. A
     * format with no such mark has `recognize`. */
    const char *mark;
    format_fit (*recognize)(const network_file *file);
    pco_status (*read)(const network_file *file, collector *into, pco_error *error);
    /* May be NULL, as may `comment`. The caller checks the stream for errors. */
    void (*write)(FILE *stream, const graph *network, const char *comment);
} network_format;

/* `path` and `options` must outlive the file. Clear it after a failure too. */
pco_status network_file_open(const char *path, GBytes *packed, const source_options *options,
                             network_file *file, pco_error *error);
void network_file_clear(network_file *file);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(network_file, network_file_clear)

/* Both are for any format but SOURCE_AUTO. */
const network_format *format_descriptor(source_format format);
const char *format_name(source_format format);

/* Sets `format` to the one format that fits the file best. If none does, the error says what the
 * file lacks or between which formats the user must choose; but a table with no header then has the
 * format `expected`, unless that is SOURCE_AUTO. `fit` tells how well it fits. */
pco_status network_file_recognize(network_file *file, source_format expected, source_format *format,
                                  format_fit *fit, pco_error *error);

/* Fills in what that syntax has, if it is not there yet. An error names its place. */
pco_status network_file_parse(network_file *file, file_syntax syntax, pco_error *error);

/* A regular expression, in any case, where ^ and $ also match at the ends of lines. */
bool text_matches(const char *text, const char *pattern);

/* Whether the file's name ends in a dot and `extension`, which is a pattern, with or without .gz.
 */
bool network_file_is_named(const network_file *file, const char *extension);

static inline format_fit well_if(bool holds)
{
    return holds ? FIT_WELL : FIT_NO;
}

static inline format_fit sure_if(bool holds)
{
    return holds ? FIT_SURELY : FIT_NO;
}

static inline size_t network_file_size(const network_file *file)
{
    return (size_t)(file->text.end - file->text.next);
}

/* Whether the header names the coordinates of nodes. */
bool rows_name_places(const text_table *table);

/* With no header: whether the column `first` and the next could name hosts, as any field can but a
 * number that is not whole. If all fields are numbers, at most two may follow the hosts. */
bool rows_may_link(const table_survey *survey, uint32_t first);

/* Both read the columns that the header names, or else those that were given roles. */
pco_status rows_read_positions(text_table *table, collector *into, pco_error *error);
pco_status rows_read_links(text_table *table, link_way way, collector *into, pco_error *error);

/* Gives roles to the columns from `first` on, in a table of links with no header. */
void rows_assign_links(text_table *table, const table_survey *survey, uint32_t first);

/* Gives the current row's field to the collector's values, if the table has such a column. */
pco_status rows_take(text_table *table, column_role role, collector *into, pco_error *error);

#endif
