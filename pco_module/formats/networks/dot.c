/* Graphviz's DOT language, read by recursive descent.
 *
 * A graph is a block of statements. A statement either sets defaults for the rest of its block, as
 * "edge [loss=0.1]" does, or is a chain of ends with attributes after it, as in "a -> b -> {c d}
 * [latency=1]". An end is a list of nodes or a subgraph, and each node of one end is linked to each
 * node of the next. A node or an edge starts with the defaults that hold where it is first named.
 *
 * A later statement may name a node again, or an edge if the graph is strict or the edge has a key,
 * and change its attributes. So positions and links are collected only at the end of the file. */
#include "base/error.h"
#include "base/words.h"
#include "formats/format.h"
#include "formats/text.h"
#include "formats/tokens.h"

#include <string.h>

enum { MOST_DEPTH = 100 };

/* More than this many edges need at least a byte of the file each. */
enum { MOST_IMPLIED_EDGES = 1 << 22 };

/* From name to value, of the attributes that matter here; NULL if there are none. Many nodes or
 * edges may share one, so it never changes once it is read. */
typedef GHashTable attribute_set;

typedef struct subgraph {
    struct subgraph *parent;
    uint32_t depth;
    GHashTable *children;           /* by name, since a subgraph may be opened again */
    GHashTable *members;            /* its hosts and those of its children; empty for the root */
    attribute_set *own_defaults[2]; /* for each owner */
    attribute_set *defaults[2];     /* its own over its parent's */
} subgraph;

/* A node, or an edge from `tail` to `head`. */
typedef struct {
    attribute_set *attributes;
    uint32_t line;
    uint32_t tail;
    uint32_t head;
} item;

/* Each function starts at its first token, and ends at the one after its last. */
typedef struct {
    token_reader tokens;
    collector *into;
    bool is_strict;
    bool is_directed;
    size_t most_edges;
    uint64_t named_edges;           /* with those that came again */
    attribute_set *last_overlay[3]; /* under, over and both, as many edges in a row have the same */
    uint64_t checked_bytes;
    subgraph *scope;
    GArray *items[2];         /* for each owner */
    GHashTable *edges_of_key; /* for each key, a table from a pair of hosts to its edge, plus 1 */
    GStringChunk *words;
    GPtrArray *tables; /* all hash tables, to free them */
    GPtrArray *subgraphs;
} parser;

static void parser_clear(parser *read)
{
    tokens_clear(&read->tokens);
    g_array_unref(read->items[OF_NODE]);
    g_array_unref(read->items[OF_LINK]);
    g_string_chunk_free(read->words);
    g_ptr_array_unref(read->tables);
    g_ptr_array_unref(read->subgraphs);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(parser, parser_clear)

static pco_status read_block(parser *read, const char *name, subgraph **block, pco_error *error);

static GHashTable *keep_table(parser *read, GHashTable *table)
{
    g_ptr_array_add(read->tables, table);
    return table;
}

static GHashTable *new_table_of_names(parser *read)
{
    return keep_table(read, g_hash_table_new(g_str_hash, g_str_equal));
}

static void copy_entry(gpointer name, gpointer value, gpointer table)
{
    g_hash_table_insert(table, name, value);
}

static attribute_set *overlay(parser *read, attribute_set *under, attribute_set *over)
{
    if (under == NULL || over == NULL) {
        return under != NULL ? under : over;
    }
    attribute_set **last = read->last_overlay;
    if (under != last[0] || over != last[1]) {
        last[0] = under;
        last[1] = over;
        last[2] = new_table_of_names(read);
        g_hash_table_foreach(under, copy_entry, last[2]);
        g_hash_table_foreach(over, copy_entry, last[2]);
    }
    return last[2];
}

static const char *value_of(attribute_set *attributes, const char *name)
{
    return attributes != NULL ? g_hash_table_lookup(attributes, name) : NULL;
}

/* Passes the token if it is this one. */
static pco_status pass(token_reader *tokens, const char *text, bool *was_there, pco_error *error)
{
    *was_there = tokens_at(tokens, text);
    return *was_there ? tokens_next(tokens, error) : PCO_OK;
}

/* Strings may be joined by +. */
static pco_status take_word(parser *read, const char *expected, char **word, pco_error *error)
{
    token_reader *tokens = &read->tokens;
    g_autoptr(GString) joined = g_string_new(NULL);
    for (bool more = true; more; expected = "a string") {
        const bool is_string = tokens->kind == TOKEN_STRING;
        g_string_append(joined, tokens->text->str);
        TRY(tokens_at_value(tokens) ? tokens_next(tokens, error)
                                    : tokens_refuse(tokens, expected, error));
        more = false;
        TRY(is_string ? pass(tokens, "+", &more, error) : PCO_OK);
    }
    *word = g_string_chunk_insert_const(read->words, joined->str);
    return PCO_OK;
}

/* Any number of lists such as [a=1, b=2]. */
static pco_status read_attributes(parser *read, field_owner owner, attribute_set **attributes,
                                  pco_error *error)
{
    token_reader *tokens = &read->tokens;
    while (tokens_at(tokens, "[")) {
        TRY(tokens_next(tokens, error));
        while (!tokens_at(tokens, "]")) {
            char *name = NULL;
            char *value = NULL;
            TRY(take_word(read, "an attribute or ']'", &name, error));
            TRY(tokens_at(tokens, "=") ? tokens_next(tokens, error)
                                       : tokens_refuse(tokens, "'='", error));
            TRY(take_word(read, "a value", &value, error));
            if (attributes == NULL) {
                collect_graph_value(read->into, name, value);
            } else if (words_contain("dir key", name) ||
                       fields_use(&read->into->fields, owner, name)) {
                *attributes = *attributes != NULL ? *attributes : new_table_of_names(read);
                g_hash_table_insert(*attributes, name, value);
            }
            TRY(tokens_at(tokens, ",") || tokens_at(tokens, ";") ? tokens_next(tokens, error)
                                                                 : PCO_OK);
        }
        TRY(tokens_next(tokens, error));
    }
    return PCO_OK;
}

/* Whether Graphviz takes a word without quotes as one name. It would split 10.0.0.1 or mote-1. */
static bool is_plain_name(const char *word)
{
    if (starts_as_number(word)) {
        word += *word == '-' ? 1 : 0;
        word += strspn(word, G_CSET_DIGITS);
        word += *word == '.' ? 1 : 0;
        return word[strspn(word, G_CSET_DIGITS)] == '\0';
    }
    const char *rest = word;
    while (g_ascii_isalnum(*rest) || *rest == '_' || (uint8_t)*rest >= 0x80) {
        rest++;
    }
    return *rest == '\0' && !text_is_any(word, "node edge graph digraph subgraph strict");
}

/* 1 and 1.0 are two nodes here. */
static pco_status name_node(parser *read, const char *name, GArray *hosts, pco_error *error)
{
    pco_topology *topology = read->into->topology;
    uint32_t host = topology->host_count;
    if (!topology_find_host(topology, name, &host)) {
        const item node = {read->scope->defaults[OF_NODE], read->into->place.line, host, host};
        TRY(pco_topology_add_host(topology, name, error));
        g_array_append_val(read->items[OF_NODE], node);
    }
    g_array_append_val(hosts, host);
    subgraph *block = read->scope;
    while (block->parent != NULL && g_hash_table_add(block->members, GUINT_TO_POINTER(host))) {
        block = block->parent;
    }
    return PCO_OK;
}

/* A node with any port, or else an attribute of the graph, as in rankdir=LR. */
static pco_status read_node(parser *read, GArray *hosts, pco_error *error)
{
    token_reader *tokens = &read->tokens;
    char *name = NULL;
    char *value = NULL;
    if (tokens->kind == TOKEN_WORD && !is_plain_name(tokens->text->str)) {
        return error_set(error, PCO_BAD_INPUT,
                         "Graphviz does not read '%.60s' as one name; put it in double quotes",
                         tokens->text->str);
    }
    TRY(take_word(read, "a node or '}'", &name, error));
    if (tokens_at(tokens, "=")) {
        TRY(tokens_next(tokens, error));
        TRY(take_word(read, "a value", &value, error));
        collect_graph_value(read->into, name, value);
        return PCO_OK;
    }
    /* Some versions of pydot write a stray node with this name. */
    const bool is_stray = g_str_equal(name, "\\n") && tokens_at(tokens, ";");
    TRY(is_stray ? PCO_OK : name_node(read, name, hosts, error));
    while (tokens_at(tokens, ":")) {
        TRY(tokens_next(tokens, error));
        TRY(take_word(read, "a port", &value, error));
    }
    return PCO_OK;
}

/* An end of a chain. A subgraph stands for the hosts that it has when the statement is over. */
typedef struct {
    subgraph *block;
    GArray *hosts; /* of uint32_t */
} chain_end;

static void chain_end_clear(void *end)
{
    g_array_unref(((chain_end *)end)->hosts);
}

static pco_status read_end(parser *read, chain_end *end, pco_error *error)
{
    token_reader *tokens = &read->tokens;
    char *name = NULL;
    bool is_subgraph = false;
    TRY(pass(tokens, "subgraph", &is_subgraph, error));
    if (is_subgraph || tokens_at(tokens, "{")) {
        TRY(tokens_at_value(tokens) ? take_word(read, "a name", &name, error) : PCO_OK);
        return read_block(read, name, &end->block, error);
    }
    for (bool more = true; more;) {
        TRY(read_node(read, end->hosts, error));
        TRY(pass(tokens, ",", &more, error));
    }
    return PCO_OK;
}

static int by_number(gconstpointer a, gconstpointer b)
{
    return (int)*(const uint32_t *)a - (int)*(const uint32_t *)b;
}

static void append_member(gpointer host, G_GNUC_UNUSED gpointer value, gpointer hosts)
{
    g_array_append_val((GArray *)hosts, (uint32_t){GPOINTER_TO_UINT(host)});
}

static const GArray *hosts_of(const chain_end *end)
{
    if (end->block != NULL && end->hosts->len == 0) {
        g_hash_table_foreach(end->block->members, append_member, end->hosts);
        g_array_sort(end->hosts, by_number);
    }
    return end->hosts;
}

/* `known` has the edges that this one would repeat, or is NULL if each is new. */
static pco_status add_edge(parser *read, item edge, attribute_set *given, GHashTable *known,
                           pco_error *error)
{
    GArray *edges = read->items[OF_LINK];
    gpointer pair = read->is_directed || edge.tail < edge.head ? pair_key(edge.tail, edge.head)
                                                               : pair_key(edge.head, edge.tail);
    const uint32_t number = known != NULL ? GPOINTER_TO_UINT(g_hash_table_lookup(known, pair)) : 0;
    if (number == 0) {
        g_array_append_val(edges, edge);
        if (known != NULL) {
            g_hash_table_insert(known, pair, GUINT_TO_POINTER(edges->len));
        }
        return PCO_OK;
    }
    item *earlier = &g_array_index(edges, item, number - 1);
    earlier->attributes = overlay(read, earlier->attributes, given);
    return read->is_strict && value_of(given, "key") != NULL
               ? error_set(error, PCO_BAD_INPUT,
                           "a strict graph repeats an edge with a key; remove 'strict' or the key")
               : PCO_OK;
}

static pco_status link_ends(parser *read, const GArray *tails, const GArray *heads,
                            attribute_set *given, pco_error *error)
{
    const uint64_t count = read->named_edges + (uint64_t)tails->len * heads->len;
    read->named_edges = count;
    if (count > read->most_edges) {
        return error_set(error, PCO_BAD_INPUT,
                         "%u nodes linked to %u bring the edges past the limit of %d, or of one "
                         "for each byte of the file",
                         tails->len, heads->len, MOST_IMPLIED_EDGES);
    }
    TRY(heads->len > 1 || tails->len > 1
            ? topology_check_listed(count * (read->is_directed ? 1 : 2), error)
            : PCO_OK);
    const char *key = read->is_strict ? "" : value_of(given, "key");
    if (key != NULL && !g_hash_table_contains(read->edges_of_key, key)) {
        g_hash_table_insert(read->edges_of_key, (gpointer)key, keep_table(read, pair_table_new()));
    }
    GHashTable *known = key != NULL ? g_hash_table_lookup(read->edges_of_key, key) : NULL;
    item edge = {.attributes = overlay(read, read->scope->defaults[OF_LINK], given),
                 .line = read->into->place.line};
    for (uint32_t i = 0; i < tails->len; i++) {
        for (uint32_t j = 0; j < heads->len; j++) {
            edge.tail = g_array_index(tails, uint32_t, i);
            edge.head = g_array_index(heads, uint32_t, j);
            TRY(add_edge(read, edge, given, known, error));
        }
    }
    return PCO_OK;
}

static pco_status read_nodes_or_edges(parser *read, pco_error *error)
{
    token_reader *tokens = &read->tokens;
    attribute_set *given = NULL;
    g_autoptr(GArray) chain = g_array_new(FALSE, FALSE, sizeof(chain_end));
    g_array_set_clear_func(chain, chain_end_clear);
    for (bool more = true; more;) {
        g_array_append_val(chain, ((chain_end){NULL, g_array_new(FALSE, FALSE, sizeof(uint32_t))}));
        TRY(read_end(read, &g_array_index(chain, chain_end, chain->len - 1), error));
        if (tokens_at(tokens, read->is_directed ? "--" : "->")) {
            return error_set(error, PCO_BAD_INPUT,
                             "a graph has '--' and a digraph '->'; for another direction, give the "
                             "edge [dir=forward] or [dir=both]");
        }
        TRY(pass(tokens, read->is_directed ? "->" : "--", &more, error));
    }
    TRY(read_attributes(read, chain->len > 1 ? OF_LINK : OF_NODE, &given, error));
    const chain_end *ends = &g_array_index(chain, chain_end, 0);
    for (uint32_t i = 1; i < chain->len; i++) {
        TRY(link_ends(read, hosts_of(&ends[i - 1]), hosts_of(&ends[i]), given, error));
    }
    for (uint32_t i = 0; chain->len == 1 && i < ends->hosts->len; i++) {
        item *node =
            &g_array_index(read->items[OF_NODE], item, g_array_index(ends->hosts, uint32_t, i));
        node->attributes = overlay(read, node->attributes, given);
    }
    return PCO_OK;
}

static pco_status read_statement(parser *read, pco_error *error)
{
    token_reader *tokens = &read->tokens;
    const bool is_of_graph = tokens_at(tokens, "graph");
    if (!is_of_graph && !tokens_at(tokens, "node") && !tokens_at(tokens, "edge")) {
        return read_nodes_or_edges(read, error);
    }
    const field_owner owner = tokens_at(tokens, "edge") ? OF_LINK : OF_NODE;
    subgraph *scope = read->scope;
    attribute_set *given = NULL;
    TRY(tokens_next(tokens, error));
    TRY(tokens_at(tokens, "[") ? read_attributes(read, owner, is_of_graph ? NULL : &given, error)
                               : tokens_refuse(tokens, "'['", error));
    scope->own_defaults[owner] = overlay(read, scope->own_defaults[owner], given);
    scope->defaults[owner] = overlay(read, scope->defaults[owner], given);
    return PCO_OK;
}

/* Each time that what is kept has doubled, there must be room for as much again. */
static pco_status check_room(parser *read, pco_error *error)
{
    const uint64_t table_bytes = 320;
    const uint64_t bytes =
        read->tables->len * table_bytes + 2 * sizeof(item) * read->items[OF_LINK]->len;
    if (bytes < 2 * read->checked_bytes) {
        return PCO_OK;
    }
    read->checked_bytes = bytes;
    return graph_check_memory(bytes, "save it as CSV", error);
}

/* `name` is NULL for a block without one. */
static subgraph *open_block(parser *read, const char *name)
{
    subgraph *parent = read->scope;
    subgraph *block = name != NULL ? g_hash_table_lookup(parent->children, name) : NULL;
    if (block == NULL) {
        block = g_new(subgraph, 1);
        *block = (subgraph){.parent = parent,
                            .depth = parent != NULL ? parent->depth + 1 : 1,
                            .children = new_table_of_names(read),
                            .members = keep_table(read, g_hash_table_new(NULL, NULL))};
        g_ptr_array_add(read->subgraphs, block);
    }
    if (name != NULL) {
        g_hash_table_insert(parent->children, (gpointer)name, block);
    }
    for (field_owner owner = OF_NODE; parent != NULL && owner <= OF_LINK; owner++) {
        block->defaults[owner] = overlay(read, parent->defaults[owner], block->own_defaults[owner]);
    }
    return block;
}

static pco_status read_block(parser *read, const char *name, subgraph **block, pco_error *error)
{
    token_reader *tokens = &read->tokens;
    *block = read->scope = open_block(read, name);
    if (read->scope->depth > MOST_DEPTH) {
        return error_set(error, PCO_BAD_INPUT, "subgraphs nest deeper than the limit of %d",
                         MOST_DEPTH);
    }
    TRY(tokens_at(tokens, "{") ? tokens_next(tokens, error) : tokens_refuse(tokens, "'{'", error));
    while (!tokens_at(tokens, "}")) {
        TRY(check_room(read, error));
        TRY(read_statement(read, error));
        TRY(pass(tokens, ";", &(bool){false}, error));
    }
    read->scope = read->scope->parent;
    return tokens_next(tokens, error);
}

static pco_status collect_item(const parser *read, field_owner owner, const item *each,
                               pco_error *error)
{
    collector *into = read->into;
    into->place.line = each->line;
    if (each->attributes != NULL) {
        GHashTableIter at;
        g_hash_table_iter_init(&at, each->attributes);
        for (gpointer name, value; g_hash_table_iter_next(&at, &name, &value);) {
            TRY(words_contain("dir key", name)
                    ? PCO_OK
                    : fields_take(&into->fields, owner, name, value, error));
        }
    }
    if (owner == OF_NODE) {
        return collect_position(into, each->tail, error);
    }
    const char *dir = value_of(each->attributes, "dir");
    if (dir == NULL || !words_contain("forward back both none", dir)) {
        dir = read->is_directed ? "forward" : "none";
    }
    return g_str_equal(dir, "back") ? collect_link(into, each->head, each->tail, WAY_ONE, error)
                                    : collect_link(into, each->tail, each->head,
                                                   *dir == 'f' ? WAY_ONE : WAY_BOTH, error);
}

static pco_status read_graph(parser *read, pco_error *error)
{
    token_reader *tokens = &read->tokens;
    TRY(tokens_next(tokens, error));
    TRY(pass(tokens, "strict", &read->is_strict, error));
    read->is_directed = tokens_at(tokens, "digraph");
    TRY(read->is_directed || tokens_at(tokens, "graph")
            ? tokens_next(tokens, error)
            : tokens_refuse(tokens, "'graph' or 'digraph'", error));
    TRY(tokens_at_value(tokens) ? take_word(read, "a name", &(char *){NULL}, error) : PCO_OK);
    TRY(read_block(read, NULL, &(subgraph *){NULL}, error));
    TRY(pass(tokens, ";", &(bool){false}, error));
    return tokens->kind == TOKEN_END
               ? PCO_OK
               : error_set(error, PCO_BAD_INPUT,
                           "more follows the graph; keep one network in a file");
}

static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    static const token_rules RULES = {
        .marks = "{}[]=;,:+-", .quotes = "\"<", .escapes = ESCAPES_OF_DOT, .has_comments = true};
    g_auto(parser) read = {
        .tokens = tokens_start(file->text, &RULES, &into->place.line),
        .into = into,
        .most_edges = MAX(network_file_size(file), MOST_IMPLIED_EDGES),
        .items = {g_array_new(FALSE, FALSE, sizeof(item)), g_array_new(FALSE, FALSE, sizeof(item))},
        .words = g_string_chunk_new(4096),
        .tables = g_ptr_array_new_with_free_func((GDestroyNotify)g_hash_table_unref),
        .subgraphs = g_ptr_array_new_with_free_func(g_free)};
    read.edges_of_key = new_table_of_names(&read);
    TRY(read_graph(&read, error));
    for (field_owner owner = OF_NODE; owner <= OF_LINK; owner++) {
        for (uint32_t i = 0; i < read.items[owner]->len; i++) {
            TRY(collect_item(&read, owner, &g_array_index(read.items[owner], item, i), error));
        }
    }
    return PCO_OK;
}

/* Space and comments. */
#define GAP "(\\s|/\\*(?s:.*?)\\*/|(//|#).*)*+"

const network_format format_dot = {
    .description = "a Graphviz graph",
    .help = "Graphviz's DOT: 'a -- b' goes both ways, and 'a -> b' one way.",
    .syntax = SYNTAX_TEXT,
    .mark = "\\A" GAP "(strict" GAP ")?(di)?graph\\b" GAP "([-.\\w\\x80-\\xff]++" GAP
            "|((\"(\\\\.|[^\"])*+\"|<.*?>|\\+)" GAP ")*)\\{(?!\\s*')",
    .read = read_file,
};
