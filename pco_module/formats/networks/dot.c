/* Graphviz's DOT language, read by recursive descent.
 *
 * A graph is a block of statements. A statement either sets defaults for the rest of its block, as
 * "edge [loss=0.1]" does, or is a chain of ends with attributes after it, as in "a -> b -> {c d}
 * [latency=1]". An end is a node, a list of nodes or a block of its own, and each node of one end
 * is linked to each node of the next.
 *
 * The attributes come last, so links are made only when the statement has been read. Until then,
 * every node that it names is appended to one array, `named`, and the chain records where each end
 * starts in that array. An inner block appends to the same array, which is how it stands for all
 * the nodes in it. */
#include "base/error.h"
#include "base/words.h"
#include "formats/format.h"
#include "formats/tokens.h"

enum { MOST_DEPTH = 100 };

/* What the attribute dir says of an edge. */
typedef enum { DIRECTION_AS_WRITTEN, DIRECTION_MUTUAL, DIRECTION_BACK } edge_direction;

/* Each function starts at its first token, and ends at the one after its last. */
typedef struct {
    token_reader *tokens;
    collector *into;
    GArray *named; /* of uint32_t: the hosts of the statement in hand, in order */
    uint32_t depth;
    edge_direction direction; /* of the statement in hand, or else the default of its block */
} parser;

static pco_status read_block(parser *read, pco_error *error);

static pco_status take_word(token_reader *tokens, const char *expected, char **word,
                            pco_error *error)
{
    g_free(*word);
    *word = g_strdup(tokens->text->str);
    return tokens_at_value(tokens) ? tokens_next(tokens, error)
                                   : tokens_refuse(tokens, expected, error);
}

/* Any number of lists such as [a=1, b=2]. With a NULL `fields`, they are passed over. */
static pco_status read_attributes(token_reader *tokens, field_reader *fields, field_owner owner,
                                  edge_direction *direction, pco_error *error)
{
    g_autofree char *name = NULL;
    g_autofree char *value = NULL;
    while (tokens_at(tokens, "[")) {
        TRY(tokens_next(tokens, error));
        while (!tokens_at(tokens, "]")) {
            TRY(take_word(tokens, "an attribute or ']'", &name, error));
            TRY(tokens_at(tokens, "=") ? tokens_next(tokens, error)
                                       : tokens_refuse(tokens, "'='", error));
            TRY(take_word(tokens, "a value", &value, error));
            if (g_str_equal(name, "dir")) {
                *direction = g_str_equal(value, "back")          ? DIRECTION_BACK
                             : words_contain("both none", value) ? DIRECTION_MUTUAL
                                                                 : DIRECTION_AS_WRITTEN;
            } else if (fields != NULL && !g_str_equal(name, "key")) {
                TRY(fields_take(fields, owner, name, value, error));
            }
            TRY(tokens_at(tokens, ",") || tokens_at(tokens, ";") ? tokens_next(tokens, error)
                                                                 : PCO_OK);
        }
        TRY(tokens_next(tokens, error));
    }
    return PCO_OK;
}

/* A node, with any port, or a subgraph. Adds its hosts to read->named. */
static pco_status read_end(parser *read, pco_error *error)
{
    token_reader *tokens = read->tokens;
    g_autofree char *name = NULL;
    uint32_t host = 0;
    if (tokens_at(tokens, "subgraph")) {
        TRY(tokens_next(tokens, error));
        TRY(tokens_at_value(tokens) ? tokens_next(tokens, error) : PCO_OK);
        return read_block(read, error);
    }
    if (tokens_at(tokens, "{")) {
        return read_block(read, error);
    }
    TRY(take_word(tokens, "a node or '}'", &name, error));
    if (tokens_at(tokens, "=")) {
        TRY(tokens_next(tokens, error));
        return take_word(tokens, "a value", &name, error);
    }
    /* Some versions of pydot write a stray node with this name. */
    if (!g_str_equal(name, "\\n")) {
        TRY(collect_host(read->into, name, &host, error));
        g_array_append_val(read->named, host);
    }
    while (tokens_at(tokens, ":")) {
        TRY(tokens_next(tokens, error));
        TRY(take_word(tokens, "a port", &name, error));
    }
    return PCO_OK;
}

/* `starts` has the place in read->named of each end of a chain, and of what follows the last. */
static pco_status link_ends(parser *read, const GArray *starts, link_way way, pco_error *error)
{
    const uint32_t *start = &g_array_index(starts, uint32_t, 0);
    const bool is_backwards = read->direction == DIRECTION_BACK;
    const field_values values = fields_pop(&read->into->fields);
    for (uint32_t end = 0; end + 2 < starts->len; end++) {
        for (uint32_t i = start[end]; i < start[end + 1]; i++) {
            for (uint32_t j = start[end + 1]; j < start[end + 2]; j++) {
                read->into->fields.values = values;
                const uint32_t from = g_array_index(read->named, uint32_t, is_backwards ? j : i);
                const uint32_t to = g_array_index(read->named, uint32_t, is_backwards ? i : j);
                TRY(collect_link(read->into, from, to, way, error));
            }
        }
    }
    return PCO_OK;
}

static pco_status read_nodes_or_edges(parser *read, pco_error *error)
{
    token_reader *tokens = read->tokens;
    g_autoptr(GArray) starts = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    link_way way = WAY_BOTH;
    g_array_append_val(starts, read->named->len);
    const bool is_block = tokens_at(tokens, "{") || tokens_at(tokens, "subgraph");
    for (bool more = true; more;) {
        TRY(read_end(read, error));
        while (tokens_at(tokens, ",")) {
            TRY(tokens_next(tokens, error));
            TRY(read_end(read, error));
        }
        g_array_append_val(starts, read->named->len);
        more = tokens_at(tokens, "->") || tokens_at(tokens, "--");
        way = tokens_at(tokens, "->") ? WAY_ONE : way;
        TRY(more ? tokens_next(tokens, error) : PCO_OK);
    }
    TRY(read_attributes(tokens, &read->into->fields, starts->len > 2 ? OF_LINK : OF_NODE,
                        &read->direction, error));
    if (starts->len > 2) {
        return link_ends(read, starts, read->direction == DIRECTION_MUTUAL ? WAY_BOTH : way, error);
    }
    const uint32_t first = g_array_index(starts, uint32_t, 0);
    if (!is_block && first < read->named->len) {
        return collect_position(read->into, g_array_index(read->named, uint32_t, first), error);
    }
    fields_pop(&read->into->fields);
    return PCO_OK;
}

static pco_status read_statement(parser *read, pco_error *error)
{
    token_reader *tokens = read->tokens;
    field_reader *fields = &read->into->fields;
    if (tokens_at(tokens, "graph") || tokens_at(tokens, "node") || tokens_at(tokens, "edge")) {
        const bool is_of_edges = tokens_at(tokens, "edge");
        TRY(tokens_next(tokens, error));
        TRY(read_attributes(tokens, is_of_edges ? fields : NULL, OF_LINK, &read->direction, error));
        fields_keep_as_defaults(fields);
    } else {
        const edge_direction usual = read->direction;
        TRY(read_nodes_or_edges(read, error));
        read->direction = usual;
    }
    return tokens_at(tokens, ";") ? tokens_next(tokens, error) : PCO_OK;
}

static pco_status read_block(parser *read, pco_error *error)
{
    token_reader *tokens = read->tokens;
    field_reader *fields = &read->into->fields;
    const field_values outer_defaults = fields->defaults;
    const edge_direction outer_direction = read->direction;
    if (++read->depth > MOST_DEPTH) {
        return error_set(error, PCO_BAD_INPUT, "subgraphs nest deeper than the limit of %d",
                         MOST_DEPTH);
    }
    TRY(tokens_at(tokens, "{") ? tokens_next(tokens, error) : tokens_refuse(tokens, "'{'", error));
    while (!tokens_at(tokens, "}")) {
        TRY(read_statement(read, error));
        if (read->depth == 1) {
            g_array_set_size(read->named, 0);
        }
    }
    read->depth--;
    read->direction = outer_direction;
    fields->defaults = outer_defaults;
    fields_pop(fields);
    return tokens_next(tokens, error);
}

static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    static const token_rules RULES = {
        .marks = "{}[]=;,:-", .quotes = "\"<", .has_escapes = true, .has_comments = true};
    g_autoptr(GArray) named = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    g_auto(token_reader) tokens = tokens_start(file->text, &RULES, &into->place.line);
    do {
        TRY(tokens_next(&tokens, error));
    } while (tokens_at_value(&tokens));
    TRY(read_block(&(parser){.tokens = &tokens, .into = into, .named = named}, error));
    return tokens.kind == TOKEN_END || tokens_at(&tokens, ";")
               ? PCO_OK
               : error_set(error, PCO_BAD_INPUT,
                           "more follows the graph; keep one network in a file");
}

const network_format format_dot = {
    .description = "a Graphviz graph",
    .help = "Graphviz's DOT: 'a -- b' goes both ways, and 'a -> b' one way.",
    .syntax = SYNTAX_TEXT,
    .mark = "\\A(/\\*(?s:.*?)\\*/"
            "\\s*)*(strict\\s+)?(di)?graph(\\s+\\w+|\\s*\"[^\"]*\")?\\s*\\{(?!\\s*')",
    .read = read_file,
};
