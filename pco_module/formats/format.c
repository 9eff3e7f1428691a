/* Opens a file of a network, and decides which format it has.
 *
 * Three things decide, and the network that would come out is never one of them:
 *
 * 1. A mark that only one format has: a first line such as "*Vertices", the root of an XML file, or
 *    an extension such as .adjlist.
 * 2. The titles in a table's header, or the names of the members in JSON.
 * 3. In a table with no header, the types of the fields in each column. "a 1.5 2" can only be a
 *    position, since 1.5 names no host, and "a b 2" can only be a link, since b is no coordinate.
 *
 * Each format says how well a file fits it. If two fit equally, as three columns of whole numbers
 * fit both positions and weighted links, the file is refused with a question that names them. */
#include "formats/format.h"

#include "base/error.h"
#include "formats/json.h"
#include "formats/text.h"

/* How much of a file's start is searched for marks. */
enum { OPENING_BYTES = 1 << 16 };

#define DECLARE(name) extern const network_format format_##name;
#define ENTRY(name) [SOURCE_##name] = {#name, &format_##name},
NETWORK_FORMATS(DECLARE)

static const struct {
    const char *name;
    const network_format *descriptor;
} FORMATS[] = {NETWORK_FORMATS(ENTRY)};

#define CONVERT "save the network as GraphML, or as CSV with a header such as 'id,x,y' or 'from,to'"

const network_format *format_descriptor(source_format format)
{
    return FORMATS[format].descriptor;
}

const char *format_name(source_format format)
{
    return FORMATS[format].name;
}

bool text_matches(const char *text, const char *pattern)
{
    return g_regex_match_simple(
        pattern, text, G_REGEX_RAW | G_REGEX_CASELESS | G_REGEX_MULTILINE | G_REGEX_NEWLINE_ANYCRLF,
        0);
}

static void read_opening(network_file *file)
{
    GString *comments = g_string_new(NULL);
    text_cursor rest = file->text;
    const char *start = rest.next;
    for (; rest.next < rest.end; start = rest.next) {
        text_cursor line = cursor_take_line(&rest);
        if (line.next < line.end && !cursor_enter_comment(&line)) {
            break;
        }
        if (comments->len < OPENING_BYTES) {
            g_string_append_c(g_string_append_len(comments, line.next, line.end - line.next), '\n');
        }
    }
    file->comments = g_string_free(comments, FALSE);
    file->opening = g_strchug(g_strndup(start, MIN((size_t)(rest.end - start), OPENING_BYTES)));
}

bool network_file_is_named(const network_file *file, const char *extension)
{
    g_autofree char *pattern = g_strdup_printf("\\.(%s)(\\.gz)?\\z", extension);
    return text_matches(file->path, pattern);
}

/* A table too may open with "<", in the name of a host. */
static bool opens_as_xml(GBytes *bytes)
{
    size_t size = 0;
    const char *data = g_bytes_get_data(bytes, &size);
    g_autofree char *start = g_strndup(size > 0 ? data : "", MIN(size, OPENING_BYTES));
    return text_matches(
        start, "\\A\\s*<([?!]|[^\\r\\n]*>[ \\t]*$|(\\w+:)?(platform|graphml|gexf|simconf)\\b)");
}

/* A K7 trace opens with a line of JSON too, but a table follows that. */
static bool opens_as_json(const network_file *file)
{
    return text_matches(file->opening, "\\A[{[]\\s*[\"'{}[\\]]") &&
           !text_matches(file->opening, "\\A\\{[^\\r\\n]*\\}[^\\r\\n]*+\\s+[\\w\"]");
}

pco_status network_file_open(const char *path, GBytes *packed, const source_options *options,
                             network_file *file, pco_error *error)
{
    *file = (network_file){.path = path, .options = options};
    TRY(text_unpack(path, packed, &file->bytes, error));
    const bool may_be_xml =
        options->format == SOURCE_AUTO || format_descriptor(options->format)->syntax == SYNTAX_XML;
    if (!may_be_xml || !opens_as_xml(file->bytes)) {
        TRY(text_decode(path, file->bytes, options->encoding, &file->decoded, error));
        file->text = cursor_over(file->decoded);
        read_opening(file);
    }
    return PCO_OK;
}

void network_file_clear(network_file *file)
{
    g_bytes_unref(file->bytes);
    g_bytes_unref(file->decoded);
    g_free(file->comments);
    g_free(file->opening);
    xml_document_free(file->xml);
    json_decref(file->json);
    table_free(file->table);
}

pco_status network_file_parse(network_file *file, file_syntax syntax, pco_error *error)
{
    /* The bytes that libxml2 and Jansson take for each of the file's, on a file of links. */
    const uint64_t tree_bytes = 16 * (uint64_t)g_bytes_get_size(file->bytes);
    file_place place = {.path = file->path};
    if ((syntax == SYNTAX_XML || syntax == SYNTAX_JSON) && file->xml == NULL &&
        file->json == NULL) {
        TRY(place_blame(&place, graph_check_memory(tree_bytes, "save it as CSV", error), error));
    }
    if (syntax == SYNTAX_XML && file->xml == NULL) {
        return xml_read(file->path, file->bytes, file->options->encoding, &file->xml, error);
    }
    if (syntax == SYNTAX_JSON && file->json == NULL) {
        return json_read(file->path, file->text, &file->json, error);
    }
    if (syntax == SYNTAX_TABLE && file->table == NULL) {
        file->table = table_new(file->text, false);
        if (file->options->columns != NULL) {
            table_name_columns(file->table, file->options->columns);
        } else if (!table_has_header(file->table)) {
            file->survey = table_survey_of(file->table);
        }
    }
    return syntax == SYNTAX_TABLE && !file->options->comments
               ? place_blame(&place, table_check_comments(file->table, file->text, &place, error),
                             error)
               : PCO_OK;
}

static format_fit fit_of(const network_file *file, const network_format *format)
{
    if (format->syntax == SYNTAX_XML) {
        return sure_if(file->xml != NULL && xml_is(file->xml->root, format->mark));
    }
    return format->mark != NULL ? sure_if(text_matches(file->opening, format->mark))
                                : format->recognize(file);
}

/* Fills in the fit of each format of one syntax, and gives the best of all fits so far. */
static format_fit try_formats(const network_file *file, file_syntax syntax, format_fit *fits)
{
    format_fit best = FIT_NO;
    for (uint32_t i = 1; i < PCO_COUNT(FORMATS); i++) {
        if (FORMATS[i].descriptor->syntax == syntax) {
            fits[i] = fit_of(file, FORMATS[i].descriptor);
        }
        best = MAX(best, fits[i]);
    }
    return best;
}

static pco_status choose(const network_file *file, const format_fit *fits, format_fit best,
                         source_format *format, pco_error *error)
{
    g_autoptr(GString) readings = g_string_new(NULL);
    uint32_t count = 0;
    for (uint32_t i = 1; i < PCO_COUNT(FORMATS); i++) {
        if (fits[i] == best) {
            *format = (source_format)i;
            g_string_append_printf(readings, "%s%s (format=%s)", count++ == 0 ? "" : " or ",
                                   FORMATS[i].descriptor->description, FORMATS[i].name);
        }
    }
    if (count == 1 && (best == FIT_SURELY || !FORMATS[*format].descriptor->is_never_assumed)) {
        return PCO_OK;
    }
    return error_set(error, PCO_BAD_INPUT, "%s: ambiguous: this could be %s%s; set 'format'%s",
                     file->path, readings->str, count == 1 ? " or a table of other values" : "",
                     file->table != NULL ? ", or name the columns in a header or with 'columns'"
                                         : "");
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
    return error_set(
        error, PCO_BAD_INPUT,
        "%s:%u: not a network: its rows (%u, of width %u) are not 'id x y', 'from to', a "
        "square matrix, or another format that 'pco list' names; set 'format', "
        "or " TABLE_ADVICE,
        file->path, layout->body.line, table->rows, table_width(table));
}

static pco_status choose_for_table(network_file *file, source_format expected, format_fit *fits,
                                   source_format *format, format_fit *best, pco_error *error)
{
    TRY(network_file_parse(file, SYNTAX_TABLE, error));
    *best = try_formats(file, SYNTAX_TABLE, fits);
    /* Unknown titles may name the nodes of a matrix. Any other columns could mean anything. */
    const bool is_unknown =
        *best == FIT_NO || (*best == FIT_WELL && fits[SOURCE_matrix] == FIT_NO &&
                            file->table->layout.title_is_as_header);
    const pco_status status =
        is_unknown ? refuse_table(file, error) : choose(file, fits, *best, format, error);
    /* A file that is expected to place nodes cannot be links, and BonnMotion places them too. */
    if (expected != SOURCE_AUTO && !table_has_header(file->table) &&
        (status != PCO_OK || *format == SOURCE_edges)) {
        *format = fits[SOURCE_bonnmotion] != FIT_NO ? SOURCE_bonnmotion : expected;
        return PCO_OK;
    }
    return status;
}

pco_status network_file_recognize(network_file *file, source_format expected, source_format *format,
                                  format_fit *fit, pco_error *error)
{
    format_fit fits[PCO_COUNT(FORMATS)] = {FIT_NO};
    if (file->decoded == NULL || opens_as_xml(file->decoded) ||
        network_file_is_named(file, "xml|graphml|gexf")) {
        TRY(network_file_parse(file, SYNTAX_XML, error));
        *fit = try_formats(file, SYNTAX_XML, fits);
        return *fit != FIT_NO ? choose(file, fits, *fit, format, error)
                              : error_set(error, PCO_BAD_INPUT,
                                          "%s: this is XML that starts with <%s>, and not with "
                                          "<platform>, <graphml>, <gexf> or <simconf>; " CONVERT,
                                          file->path, file->xml->root->name);
    }
    *fit = try_formats(file, SYNTAX_TEXT, fits);
    if (*fit == FIT_SURELY) {
        return choose(file, fits, *fit, format, error);
    }
    if (!opens_as_json(file)) {
        return choose_for_table(file, expected, fits, format, fit, error);
    }
    TRY(network_file_parse(file, SYNTAX_JSON, error));
    *fit = try_formats(file, SYNTAX_JSON, fits);
    return *fit != FIT_NO
               ? choose(file, fits, *fit, format, error)
               : error_set(error, PCO_BAD_INPUT,
                           "%s: this is JSON, but it has neither 'nodes' and 'links', nor links "
                           "with a 'source' and a 'target', nor nodes with 'x' and 'y'; " CONVERT,
                           file->path);
}
