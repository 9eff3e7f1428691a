#include "formats/format.h"

#include "base/error.h"
#include "formats/json.h"
#include "formats/text.h"

#include <string.h>

/* Enough to hold the comments in front of an XML root. */
enum { OPENING_BYTES = 1 << 16 };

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

/* A table too may open with "<", in the name of a host. */
static char *find_xml_root(const char *opening)
{
    if (!text_matches(
            opening, "\\A<([?!]|[^\\r\\n]*>[ \\t]*$|(\\w+:)?(platform|graphml|gexf|simconf)\\b)")) {
        return NULL;
    }
    const char *tag = opening;
    while (tag != NULL && (tag[1] == '?' || tag[1] == '!')) {
        const char *end = g_str_has_prefix(tag, "<!--") ? strstr(tag, "-->") : tag;
        tag = end != NULL ? strchr(end + 1, '<') : NULL;
    }
    g_autofree char *name =
        tag != NULL ? g_strndup(tag + 1, strcspn(tag + 1, " \t\r\n/>")) : g_strdup("");
    return g_strdup(strchr(name, ':') != NULL ? strchr(name, ':') + 1 : name);
}

pco_status network_file_open(const char *path, GBytes *packed, const source_options *options,
                             network_file **file, pco_error *error)
{
    g_autoptr(network_file) opened = g_new0(network_file, 1);
    opened->path = path;
    opened->options = options;
    TRY(text_unpack(path, packed, &opened->bytes, error));
    TRY(text_decode(path, opened->bytes, &opened->decoded, error));
    opened->text = cursor_over(opened->decoded);
    read_opening(opened);
    opened->xml_root = find_xml_root(opened->opening);
    *file = g_steal_pointer(&opened);
    return PCO_OK;
}

void network_file_free(network_file *file)
{
    if (file != NULL) {
        g_bytes_unref(file->bytes);
        g_bytes_unref(file->decoded);
        g_free(file->comments);
        g_free(file->opening);
        g_free(file->xml_root);
        xml_document_free(file->xml);
        json_decref(file->json);
        table_free(file->table);
        g_free(file);
    }
}

bool network_file_is_json(const network_file *file)
{
    return text_matches(file->opening, "\\A[{[]\\s*[\"'{}[\\]]") &&
           !text_matches(file->opening, "\\A\\{[^\\r\\n]*\\}[^\\r\\n]*+\\s+[\\w\"]");
}

static void open_table(network_file *file)
{
    text_table *table = table_new(file->text, false);
    file->table = table;
    if (!table_has_header(table)) {
        file->survey = survey_table(table);
    }
    if (file->options->columns != NULL) {
        if (file->survey.opens_apart && !table->layout.title_is_as_header) {
            table->layout.title_line = 0;
            cursor_take_line(&table->layout.body);
        }
        table_name_columns(table, file->options->columns);
    }
}

pco_status network_file_parse(network_file *file, file_syntax syntax, pco_error *error)
{
    if (syntax == SYNTAX_XML && file->xml == NULL) {
        return xml_read(file->path, file->bytes, &file->xml, error);
    }
    if (syntax == SYNTAX_JSON && file->json == NULL) {
        return json_read(file->path, file->text, &file->json, error);
    }
    if (syntax == SYNTAX_TABLE && file->table == NULL) {
        open_table(file);
    }
    return PCO_OK;
}
