#include "formats/recognize.h"

#include "base/error.h"

#include <string.h>

#define DECLARE(name) extern const network_format format_##name;
#define ENTRY(name) [SOURCE_##name] = {#name, &format_##name},
NETWORK_FORMATS(DECLARE)

static const struct {
    const char *name;
    const network_format *descriptor;
} FORMATS[] = {NETWORK_FORMATS(ENTRY)};

/* Formats that are not read, by how they open or by their XML root. */
static const char *const FOREIGN_TEXTS[][2] = {
    {"\\Anodedef>", "a GDF file"},
    {"\\ADL\\b[\\s,]+N\\w?\\s*=", "a UCINET DL file"},
    {"\\A\\*(node|tie) data", "a VNA file"},
    {"\\A\\(tlp\\s", "a Tulip file"},
    {"\\ALEDA\\.GRAPH", "a LEDA file"},
    {"\\A>>(di)?(graph|sparse)6<<", "a graph6 file"},
    {"\\ATopology: \\( ?\\d+ Nodes", "a BRITE file"},
    {"^(NODE_COORD|EDGE_WEIGHT)_SECTION", "a TSPLIB file"},
    {"\\A.*\\R.*\\R[rcpi][suhzr][ae]\\s+\\d+\\s+\\d+\\s+\\d+",
     "a Harwell-Boeing or Rutherford-Boeing matrix"},
};

static const char *const FOREIGN_ROOTS[][2] = {
    {"kml", "a KML file"},      {"gpx", "a GPX file"},     {"osm", "an OpenStreetMap file"},
    {"graph", "an XGMML file"}, {"gxl", "a GXL file"},     {"network", "an SNDlib file"},
    {"html", "a web page"},     {"svg", "an SVG picture"}, {"Workbook", "an Excel sheet in XML"},
};

#define CONVERT "save the network as GraphML, or as CSV with a header such as 'id,x,y' or 'from,to'"

const network_format *format_descriptor(source_format format)
{
    return FORMATS[format].descriptor;
}

const char *pco_network_format_name(uint32_t index)
{
    return index < PCO_COUNT(FORMATS) - 1 ? FORMATS[index + 1].name : NULL;
}

const char *pco_network_format_help(uint32_t index)
{
    return index < PCO_COUNT(FORMATS) - 1 ? FORMATS[index + 1].descriptor->help : NULL;
}

/* Fills in the fit of each format of one syntax, and gives the best. */
static format_fit try_formats(const network_file *file, file_syntax syntax, format_fit *fits)
{
    format_fit best = FIT_NO;
    for (uint32_t i = 1; i < PCO_COUNT(FORMATS); i++) {
        const network_format *format = FORMATS[i].descriptor;
        fits[i] = format->syntax == syntax ? format->recognize(file) : FIT_NO;
        best = MAX(best, fits[i]);
    }
    return best;
}

static pco_status choose(const network_file *file, const format_fit *fits, format_fit best,
                         recognition *found, pco_error *error)
{
    g_autoptr(GString) readings = g_string_new(NULL);
    uint32_t count = 0;
    *found = (recognition){.is_sure = best == FIT_SURELY};
    for (uint32_t i = 1; i < PCO_COUNT(FORMATS); i++) {
        if (fits[i] == best) {
            found->best = (source_format)i;
            g_string_append_printf(readings, "%s%s (format=%s)", count++ == 0 ? "" : " or ",
                                   FORMATS[i].descriptor->description, FORMATS[i].name);
        } else if (fits[i] != FIT_NO && !found->is_sure) {
            found->rival = (source_format)i;
        }
    }
    if (count == 1) {
        return PCO_OK;
    }
    return error_set(error, PCO_BAD_INPUT, "%s: ambiguous: this could be %s; set 'format'%s",
                     file->path, readings->str,
                     file->table != NULL ? ", or name the columns in a header or with 'columns'"
                                         : "");
}

static pco_status refuse_foreign(const network_file *file, pco_error *error)
{
    const char *name = NULL;
    for (uint32_t i = 0; i < PCO_COUNT(FOREIGN_TEXTS); i++) {
        name = name == NULL && text_matches(file->opening, FOREIGN_TEXTS[i][0])
                   ? FOREIGN_TEXTS[i][1]
                   : name;
    }
    for (uint32_t i = 0; i < PCO_COUNT(FOREIGN_ROOTS); i++) {
        name = g_strcmp0(file->xml_root, FOREIGN_ROOTS[i][0]) == 0 ? FOREIGN_ROOTS[i][1] : name;
    }
    return name == NULL
               ? PCO_OK
               : error_set(error, PCO_BAD_INPUT, "%s: this is %s, which is not read; " CONVERT,
                           file->path, name);
}

static pco_status refuse_table(const network_file *file, pco_error *error)
{
    text_table *table = file->table;
    const table_layout *layout = &table->layout;
    file_place place = {.path = file->path};
    table_start(table, &place);
    while (table_next(table)) {
        /* On to a broken row, if there is one. */
    }
    TRY(place_blame(&place, table_end(table, error), error));
    if (file->options->columns != NULL) {
        return error_set(
            error, PCO_BAD_INPUT,
            "%s: 'columns' names neither 'x' and 'y', nor 'lat' and 'lon', nor 'from' and 'to'",
            file->path);
    }
    if (layout->title_is_as_header || table_has_header(table)) {
        return error_set(error, PCO_BAD_INPUT,
                         "%s:%u: the header names neither 'x' and 'y' nor 'from' and 'to'; rename "
                         "its columns, name them with 'columns', or set format=positions or "
                         "format=edges to take them in order",
                         file->path, MAX(layout->title_line, layout->header.line));
    }
    if (file->survey.links[0].rows > 2 && table_width(table) > 4) {
        return error_set(error, PCO_BAD_INPUT,
                         "%s: this looks like a matrix of %u rows and %u columns, but an adjacency "
                         "matrix is square",
                         file->path, table->rows, table_width(table));
    }
    return error_set(
        error, PCO_BAD_INPUT,
        "%s:%u: not a network: this is none of the formats that 'pco list' names, nor a table with "
        "rows such as 'id x y' or 'from to'; if it is one, add that header",
        file->path, layout->body.line);
}

static bool is_named_as_xml(const char *path)
{
    const char *extension = strrchr(path, '.');
    return extension != NULL && (g_ascii_strcasecmp(extension, ".xml") == 0 ||
                                 g_ascii_strcasecmp(extension, ".graphml") == 0);
}

static pco_status recognize_table(network_file *file, source_format expected, recognition *found,
                                  pco_error *error)
{
    format_fit fits[PCO_COUNT(FORMATS)];
    TRY(network_file_parse(file, SYNTAX_TABLE, error));
    const format_fit best = try_formats(file, SYNTAX_TABLE, fits);
    if (best != FIT_SURELY && !table_has_header(file->table)) {
        /* Any two words would pass for an edge list. */
        if (is_named_as_xml(file->path) && table_width(file->table) != 3) {
            TRY(network_file_parse(file, SYNTAX_XML, error));
        }
        if (expected != SOURCE_AUTO) {
            *found = (recognition){.best = expected};
            return PCO_OK;
        }
    }
    return best == FIT_NO ? refuse_table(file, error) : choose(file, fits, best, found, error);
}

pco_status recognize_format(network_file *file, source_format expected, recognition *found,
                            pco_error *error)
{
    format_fit fits[PCO_COUNT(FORMATS)];
    format_fit best = try_formats(file, SYNTAX_TEXT, fits);
    best = best == FIT_NO ? try_formats(file, SYNTAX_XML, fits) : best;
    if (best != FIT_NO) {
        return choose(file, fits, best, found, error);
    }
    TRY(refuse_foreign(file, error));
    if (file->xml_root != NULL) {
        TRY(network_file_parse(file, SYNTAX_XML, error));
        return error_set(error, PCO_BAD_INPUT,
                         "%s: this is XML that starts with <%s>, and not with <platform>, "
                         "<graphml>, <gexf> or <simconf>; " CONVERT,
                         file->path, file->xml->root->name);
    }
    if (!network_file_is_json(file)) {
        return recognize_table(file, expected, found, error);
    }
    TRY(network_file_parse(file, SYNTAX_JSON, error));
    best = try_formats(file, SYNTAX_JSON, fits);
    return best != FIT_NO
               ? choose(file, fits, best, found, error)
               : error_set(error, PCO_BAD_INPUT,
                           "%s: this is JSON, but it has neither 'nodes' and 'links', nor links "
                           "with a 'source' and a 'target', nor nodes with 'x' and 'y'; " CONVERT,
                           file->path);
}
