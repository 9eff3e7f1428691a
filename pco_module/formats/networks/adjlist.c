/* A node, then its neighbours; or, as NetworkX's write_multiline_adjlist has it, a node and the
 * number of its neighbours, then a line for each. */
#include "base/error.h"
#include "formats/rows.h"

#include <string.h>

/* The row's names. The first may end in a colon, or be followed by an arrow. */
static GPtrArray *names_in_row(const text_table *table, bool *has_colon)
{
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    const char *head = table_cell(table, 0);
    const char *colon = g_str_has_suffix(head, ":") ? strrchr(head, ':') : strstr(head, ": ");
    *has_colon = colon != NULL && colon > head;
    g_ptr_array_add(names, *has_colon ? g_strchomp(g_strndup(head, (size_t)(colon - head)))
                                      : g_strdup(head));
    if (*has_colon && colon[1] != '\0') {
        g_ptr_array_add(names, g_strchug(g_strdup(colon + 1)));
    }
    for (uint32_t column = 1; column < table_count(table); column++) {
        const char *name = table_cell(table, column);
        const size_t length = strlen(name) - (g_str_has_suffix(name, ",") ? 1 : 0);
        if (column == 1 && (g_str_equal(name, ":") || g_str_equal(name, "->"))) {
            *has_colon = *has_colon || *name == ':' || table_count(table) > 3;
        } else if (length > 0) {
            g_ptr_array_add(names, g_strndup(name, length));
        }
    }
    return names;
}

typedef struct {
    uint32_t heads;
    uint32_t strangers; /* names that start no row */
    uint32_t colons;
    bool repeats_head;
    bool repeats_in_row;
    bool has_values;  /* something that is no name, such as 0.5 or 2ms */
    bool points_back; /* to a node whose row came earlier */
} list_facts;

static list_facts look_over(text_table *table)
{
    g_autoptr(GHashTable) is_head = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    list_facts facts = {0};
    for (table_start(table, NULL); !facts.repeats_head && !facts.has_values && table_next(table);) {
        bool has_colon = false;
        g_autoptr(GPtrArray) names = names_in_row(table, &has_colon);
        facts.colons += has_colon ? 1 : 0;
        for (uint32_t i = 1; i < names->len; i++) {
            const char *name = names->pdata[i];
            facts.has_values =
                facts.has_values || *name == '{' ||
                (starts_as_number(name) && name[strspn(name, G_CSET_DIGITS)] != '\0' && !has_colon);
            facts.repeats_in_row = facts.repeats_in_row || g_str_equal(name, names->pdata[0]) ||
                                   g_str_equal(name, names->pdata[i - 1]);
            facts.points_back = facts.points_back || g_hash_table_lookup(is_head, name) != NULL;
            if (!g_hash_table_contains(is_head, name)) {
                g_hash_table_insert(is_head, g_strdup(name), NULL);
            }
        }
        facts.repeats_head = g_hash_table_lookup(is_head, names->pdata[0]) != NULL;
        g_hash_table_insert(is_head, g_strdup(names->pdata[0]), table);
        facts.heads++;
    }
    facts.strangers = g_hash_table_size(is_head) - MIN(facts.heads, g_hash_table_size(is_head));
    return facts;
}

static bool is_from_networkx(const network_file *file)
{
    return text_matches(file->comments, "^ GMT \\w+ \\w+ +\\d+ ");
}

static bool is_multiline(const network_file *file)
{
    return file->survey.most_width == 2 && file->survey.columns[1].dictionaries > 0 &&
           file->survey.least_width == 2;
}

static format_fit recognize(const network_file *file)
{
    const table_survey *rows = &file->survey;
    if (!rows_are_bare(file) || is_multiline(file) || is_from_networkx(file)) {
        return sure_if(rows_are_bare(file));
    }
    const list_facts facts = look_over(file->table);
    const bool is_ragged = rows->least_width < rows->most_width;
    if (facts.repeats_head || facts.has_values || rows->most_width < 2 ||
        rows->columns[1].arrows == rows->rows) {
        return sure_if(facts.colons > 0 && rows->columns[1].arrows == rows->rows &&
                       !facts.has_values);
    }
    if (facts.colons == facts.heads ||
        (is_ragged && facts.strangers == 0 && !facts.repeats_in_row)) {
        return FIT_SURELY;
    }
    const bool is_likely =
        is_ragged ? facts.strangers <= facts.heads : rows->most_width > 2 && facts.strangers == 0;
    return is_likely && (!facts.repeats_in_row || (is_ragged && facts.strangers == 0)) ? FIT_WELL
                                                                                       : FIT_NO;
}

static pco_status read_multiline(text_table *table, collector *into, pco_error *error)
{
    uint32_t node = 0;
    uint64_t left = 0;
    for (table_start(table, &into->place); table_next(table);) {
        uint32_t host = 0;
        TRY(collect_host(into, table_cell(table, 0), left == 0 ? &node : &host, error));
        if (left > 0) {
            left--;
            TRY(*table_cell(table, 1) == '{'
                    ? fields_take_dictionary(&into->fields, table_cell(table, 1), error)
                    : PCO_OK);
            TRY(collect_link(into, node, host, WAY_UNSAID, error));
        } else if (!field_as_whole(table_cell(table, 1), &left)) {
            return error_set(error, PCO_BAD_INPUT,
                             "a node and the number of its neighbours should come here");
        }
    }
    TRY(table_end(table, error));
    return left == 0
               ? PCO_OK
               : error_set(error, PCO_BAD_INPUT, "it is cut short: the last node lacks neighbours");
}

static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    text_table *table = file->table;
    if (is_multiline(file)) {
        return read_multiline(table, into, error);
    }
    /* NetworkX lists a two-way link once, under the node that comes first. */
    const bool is_directed =
        is_from_networkx(file) && !file->options->undirected && look_over(table).points_back;
    const bool has_arrows = file->survey.columns[1].arrows > 0;
    for (table_start(table, &into->place); table_next(table);) {
        g_autoptr(GPtrArray) names = names_in_row(table, &(bool){false});
        uint32_t node = 0;
        TRY(collect_host(into, names->pdata[0], &node, error));
        for (uint32_t i = 1; i < names->len; i++) {
            TRY(collect_named_link(into, names->pdata[0], names->pdata[i],
                                   is_directed || has_arrows ? WAY_ONE : WAY_UNSAID, error));
        }
    }
    return table_end(table, error);
}

const network_format format_adjlist = {
    .description = "an adjacency list",
    .help = "A line for each node: its name, then those of its neighbours.",
    .syntax = SYNTAX_TABLE,
    .recognize = recognize,
    .read = read_file,
};
