/* GML: keys, each with a number, a string, or a list of more in brackets. */
#include "base/error.h"
#include "base/words.h"
#include "formats/format.h"
#include "formats/tokens.h"

#include <string.h>

typedef struct {
    token_reader *tokens;
    collector *into;
    GString *key;
    link_way way;
} parser;

/* What a node or an edge says apart from its values. */
typedef struct {
    GString *ends[2]; /* its id and label, or its source and target */
    GString *point;   /* NetworkX writes a position as one key, again for each coordinate */
    link_way way;
} item;

/* Moves to the next key's value. At the end of the list or of the file, the key is empty. */
static pco_status next_pair(parser *read, bool is_in_list, pco_error *error)
{
    token_reader *tokens = read->tokens;
    g_string_truncate(read->key, 0);
    TRY(tokens_next(tokens, error));
    if (is_in_list ? tokens_at(tokens, "]") : tokens->kind == TOKEN_END) {
        return PCO_OK;
    }
    if (tokens->kind != TOKEN_WORD) {
        return tokens_refuse(tokens, is_in_list ? "a key or ']'" : "a key", error);
    }
    g_string_assign(read->key, tokens->text->str);
    TRY(tokens_next(tokens, error));
    return tokens_at_value(tokens) || tokens_at(tokens, "[")
               ? PCO_OK
               : tokens_refuse(tokens, "a value", error);
}

static pco_status skip_value(token_reader *tokens, pco_error *error)
{
    for (uint32_t depth = tokens_at(tokens, "[") ? 1 : 0; depth > 0;) {
        TRY(tokens_next(tokens, error));
        if (tokens->kind == TOKEN_END) {
            return tokens_refuse(tokens, "']'", error);
        }
        depth += tokens_at(tokens, "[") ? 1 : 0;
        depth -= tokens_at(tokens, "]") ? 1 : 0;
    }
    return PCO_OK;
}

/* Strings hold characters as XML does. */
static void unescape(GString *plain, const char *text)
{
    const char *const names[][2] = {{"&quot;", "\""}, {"&amp;", "&"}, {"&lt;", "<"}, {"&gt;", ">"}};
    g_string_truncate(plain, 0);
    while (*text != '\0') {
        char *end = NULL;
        const guint64 code =
            text[0] == '&' && text[1] == '#'
                ? g_ascii_strtoull(text + (text[2] == 'x' ? 3 : 2), &end, text[2] == 'x' ? 16 : 10)
                : 0;
        uint32_t name = *text == '&' ? 0 : PCO_COUNT(names);
        while (name < PCO_COUNT(names) &&
               strncmp(text, names[name][0], strlen(names[name][0])) != 0) {
            name++;
        }
        if (code > 0 && code <= UINT32_MAX && g_unichar_validate((gunichar)code) && *end == ';') {
            g_string_append_unichar(plain, (gunichar)code);
            text = end + 1;
        } else if (name < PCO_COUNT(names)) {
            g_string_append(plain, names[name][1]);
            text += strlen(names[name][0]);
        } else {
            g_string_append_c(plain, *text++);
        }
    }
}

/* Where a node is drawn counts only if it has no other position. */
static pco_status read_graphics(parser *read, GString *point, pco_error *error)
{
    double at[2] = {(double)NAN, (double)NAN};
    do {
        TRY(next_pair(read, true, error));
        if (words_contain("x y", read->key->str) &&
            !number_parse(read->tokens->text->str, &at[read->key->str[0] - 'x'], NULL)) {
            return tokens_refuse(read->tokens, "a number", error);
        }
        TRY(skip_value(read->tokens, error));
    } while (read->key->len > 0);
    if (point->len == 0 && !isnan(at[0]) && !isnan(at[1])) {
        g_string_printf(point, "%s %s", number_exact(at[0]).text, number_exact(at[1]).text);
    }
    return PCO_OK;
}

static pco_status read_member(parser *read, field_owner owner, item *found, pco_error *error)
{
    const char *const ends[2][2] = {{"id", "label"}, {"source", "target"}};
    const char *key = read->key->str;
    const char *value = read->tokens->text->str;
    if (tokens_at(read->tokens, "[")) {
        if (owner == OF_NODE && g_str_equal(key, "graphics")) {
            return read_graphics(read, found->point, error);
        }
        TRY(fields_take(&read->into->fields, owner, key, NULL, error));
        return skip_value(read->tokens, error);
    }
    if (g_str_equal(key, ends[owner][0]) || g_str_equal(key, ends[owner][1])) {
        unescape(found->ends[g_str_equal(key, ends[owner][0]) ? 0 : 1], value);
    } else if (owner == OF_NODE && words_contain("pos position", key)) {
        g_string_append_printf(found->point, " %s", value);
    } else if (g_str_equal(key, "directed")) {
        return way_parse(value, &found->way, error);
    } else if (owner == OF_NODE && g_str_equal(key, "name") && found->ends[1]->len == 0) {
        unescape(found->ends[1], value);
    } else if (!words_contain("key id", key)) {
        return fields_take(&read->into->fields, owner, key, value, error);
    }
    return PCO_OK;
}

static pco_status read_item(parser *read, field_owner owner, pco_error *error)
{
    collector *into = read->into;
    const uint32_t line = into->place.line;
    g_autoptr(GString) first = g_string_new(NULL);
    g_autoptr(GString) second = g_string_new(NULL);
    g_autoptr(GString) point = g_string_new(NULL);
    item found = {{first, second}, point, read->way};
    TRY(next_pair(read, true, error));
    while (read->key->len > 0) {
        TRY(read_member(read, owner, &found, error));
        TRY(next_pair(read, true, error));
    }
    into->place.line = line;
    if (first->len == 0 || (owner == OF_LINK && second->len == 0)) {
        return error_set(error, PCO_BAD_INPUT, "%s",
                         owner == OF_NODE ? "a node needs an id"
                                          : "an edge needs a source and a target");
    }
    if (owner == OF_LINK) {
        return collect_named_link(into, first->str, second->str, found.way, error);
    }
    if (point->len > 0 && isnan(into->fields.values.numbers[COLUMN_LATITUDE])) {
        TRY(fields_take(&into->fields, OF_NODE, "pos", point->str, error));
    }
    collect_label(into, into->topology->host_count, second->str);
    return collect_node(into, first->str, error);
}

/* A list, such as crs [ init "epsg:4326" ], counts as its text. */
static pco_status read_graph_value(parser *read, pco_error *error)
{
    token_reader *tokens = read->tokens;
    const char *start = tokens->rest.next;
    if (words_contain("node edge", read->key->str)) {
        return skip_value(tokens, error);
    }
    TRY(skip_value(tokens, error));
    g_autofree char *text = tokens_at_value(tokens)
                                ? g_strdup(tokens->text->str)
                                : g_strndup(start, (size_t)(tokens->rest.next - start));
    g_autoptr(GString) value = g_string_new(NULL);
    unescape(value, text);
    collect_graph_value(read->into, read->key->str, value->str);
    return g_str_equal(read->key->str, "directed") ? way_parse(value->str, &read->way, error)
                                                   : PCO_OK;
}

/* One pass takes the nodes and what holds for the whole graph, and a second the edges. */
static pco_status read_graph(parser *read, field_owner owner, pco_error *error)
{
    do {
        TRY(next_pair(read, true, error));
        if (read->key->len == 0) {
            return PCO_OK;
        }
        const bool is_item = g_str_equal(read->key->str, owner == OF_NODE ? "node" : "edge") &&
                             tokens_at(read->tokens, "[");
        TRY(is_item ? read_item(read, owner, error) : read_graph_value(read, error));
    } while (true);
}

static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    static const token_rules RULES = {.marks = "[]", .quotes = "\"", .has_comments = true};
    g_autoptr(GString) key = g_string_new(NULL);
    g_auto(token_reader) tokens = tokens_start(file->text, &RULES, &into->place.line);
    parser read = {&tokens, into, key, WAY_BOTH};
    TRY(next_pair(&read, false, error));
    while (key->len > 0) {
        if (!g_str_equal(key->str, "graph") || !tokens_at(&tokens, "[")) {
            TRY(skip_value(&tokens, error));
        } else if (into->lists_nodes) {
            return error_set(error, PCO_BAD_INPUT, "a second graph; keep one network in a file");
        } else {
            const text_cursor start = tokens.rest;
            into->lists_nodes = true;
            TRY(read_graph(&read, OF_NODE, error));
            tokens.rest = start;
            TRY(read_graph(&read, OF_LINK, error));
        }
        TRY(next_pair(&read, false, error));
    }
    return PCO_OK;
}

const network_format format_gml = {
    .description = "GML",
    .help = "GML, as from NetworkX, igraph, Gephi, yEd or the Topology Zoo.",
    .syntax = SYNTAX_TEXT,
    .mark = "\\A(\\w+\\s+(\"[^\"]*+\"|[\\d.]+)\\s+)*+graph\\s*\\[",
    .read = read_file,
};
