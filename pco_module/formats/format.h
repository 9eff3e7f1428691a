/* A format of network files is a file networks/NAME.c that defines format_NAME. NAME is its value
 * for the attribute `format`. */
#ifndef PCO_FORMATS_FORMAT_H
#define PCO_FORMATS_FORMAT_H

#include "formats/collector.h"
#include "formats/table/survey.h"
#include "formats/xml/xml.h"

#include <jansson.h>
#include <stdio.h>

/* What is made of a file before a format sees it. */
typedef enum {
    SYNTAX_TEXT,  /* nothing */
    SYNTAX_XML,   /* `xml`, for reading; recognize by `xml_root` */
    SYNTAX_JSON,  /* `json` */
    SYNTAX_TABLE, /* `table`, and with no header its `survey` */
    SYNTAXES
} file_syntax;

typedef struct {
    const char *path;
    const source_options *options;
    GBytes *bytes; /* unpacked, but not decoded */
    GBytes *decoded;
    text_cursor text;
    char *comments; /* those that the file opens with, a line each, without their marks */
    char *opening;  /* the first of what follows */
    char *xml_root; /* without its prefix; NULL if this is not XML */
    xml_document *xml;
    json_t *json;
    text_table *table;
    table_survey survey;
} network_file;

/* The format that fits best reads the file. Two that fit equally are a question for the user, and
 * one that barely fits is named in a warning, unless the best is sure. */
typedef enum { FIT_NO, FIT_BARELY, FIT_WELL, FIT_SURELY } format_fit;

typedef struct {
    const char *description; /* such as "an edge list" */
    const char *help;
    file_syntax syntax;
    bool counts_nodes; /* as movement, its nodes are a platform's hosts by number from 0 */
    format_fit (*recognize)(const network_file *file);
    pco_status (*read)(const network_file *file, collector *into, pco_error *error);
    /* May be NULL, as may `comment`. The caller checks the stream for errors. */
    void (*write)(FILE *stream, const graph *network, const char *comment);
} network_format;

/* `path` and `options` must outlive the file. */
pco_status network_file_open(const char *path, GBytes *packed, const source_options *options,
                             network_file **file, pco_error *error);
void network_file_free(network_file *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(network_file, network_file_free)

/* Whether the file opens as JSON does, and no table follows its first line. */
bool network_file_is_json(const network_file *file);

/* Fills in what that syntax has, if it is not there yet. An error names its place. */
pco_status network_file_parse(network_file *file, file_syntax syntax, pco_error *error);

/* A regular expression, in any case, where ^ and $ also match at the ends of lines. */
bool text_matches(const char *text, const char *pattern);

static inline format_fit sure_if(bool holds)
{
    return holds ? FIT_SURELY : FIT_NO;
}

static inline size_t network_file_size(const network_file *file)
{
    return (size_t)(file->text.end - file->text.next);
}

#endif
