/* A node, then its neighbours; or, as NetworkX's write_multiline_adjlist has it, a node and the
 * number of its neighbours, then a line for each. */
#include "base/error.h"
#include "base/words.h"
#include "formats/format.h"

#include <string.h>

/* The colon after a row's first name, or NULL. With commas between the neighbours, the first of
 * them is in the same field. */
static const char *find_colon(const text_table *table)
{
    const char *head = table_cell(table, 0);
    const char *colon = g_str_has_suffix(head, ":") ? strrchr(head, ':') : strstr(head, ": ");
    return colon != head ? colon : NULL;
}

/* The row's names. The first may end in a colon, or be followed by an arrow. */
static GPtrArray *names_in_row(const text_table *table)
{
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    const char *head = table_cell(table, 0);
    const char *colon = find_colon(table);
    g_ptr_array_add(names, colon != NULL ? g_strchomp(g_strndup(head, (size_t)(colon - head)))
                                         : g_strdup(head));
    if (colon != NULL && colon[1] != '\0') {
        g_ptr_array_add(names, g_strchug(g_strdup(colon + 1)));
    }
    for (uint32_t column = 1; column < table_count(table); column++) {
        const char *name = table_cell(table, column);
        const size_t length = strlen(name) - (g_str_has_suffix(name, ",") ? 1 : 0);
        if (length > 0 && !(column == 1 && words_contain(": ->", name))) {
            g_ptr_array_add(names, g_strndup(name, length));
        }
    }
    return names;
}

static bool has_colons(text_table *table)
{
    for (table_start(table, NULL); table_next(table);) {
        if (find_colon(table) == NULL && !g_str_equal(table_cell(table, 1), ":")) {
            return false;
        }
    }
    return true;
}

static bool is_from_networkx(const network_file *file)
{
    return text_matches(file->comments, "^ GMT \\w+ \\w+ +\\d+ ");
}

/* NetworkX lists a two-way link once, under the node that comes first. So a file of its that lists
 * a link under the later node holds a directed graph. Any other may hold either kind. */
static bool points_back(text_table *table)
{
    g_autoptr(GHashTable) earlier = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (table_start(table, NULL); table_next(table);) {
        for (uint32_t column = 1; column < table_count(table); column++) {
            if (g_hash_table_contains(earlier, table_cell(table, column))) {
                return true;
            }
        }
        g_hash_table_add(earlier, g_strdup(table_cell(table, 0)));
    }
    return false;
}

static bool is_multiline(const table_survey *survey)
{
    return survey->least_width == 2 && survey->most_width == 2 &&
           survey_any(survey, 1, FIELD_DICTIONARY);
}

static format_fit recognize(const network_file *file)
{
    const table_survey *survey = &file->survey;
    if (survey->rows == 0 || file->table->layout.title_is_as_header) {
        return FIT_NO;
    }
    if (is_multiline(survey) || is_from_networkx(file) || network_file_is_named(file, "adjlist") ||
        has_colons(file->table)) {
        return FIT_SURELY;
    }
    /* Without a mark, all fields are names of one type, and no node has two rows. */
    const uint32_t first = survey_any(survey, 1, FIELD_ARROW) ? 2 : 1;
    bool are_names = survey->most_width > first + 1 && !survey_any(survey, 0, FIELD_NOT_WHOLE);
    const field_types names =
        survey->types[0] | (survey_any(survey, 0, FIELD_WHOLE) ? FIELD_WHOLE : 0);
    for (uint32_t column = first; column < SURVEYED_COLUMNS; column++) {
        are_names = are_names && survey_all(survey, column, names | FIELD_MISSING);
    }
    return well_if(are_names && !table_repeats_first(file->table));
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
    into->lists_neighbours = true;
    if (is_multiline(&file->survey)) {
        return read_multiline(table, into, error);
    }
    const bool is_directed =
        survey_any(&file->survey, 1, FIELD_ARROW) ||
        (is_from_networkx(file) && !file->options->undirected && points_back(table));
    for (table_start(table, &into->place); table_next(table);) {
        g_autoptr(GPtrArray) names = names_in_row(table);
        uint32_t node = 0;
        TRY(collect_host(into, names->pdata[0], &node, error));
        for (uint32_t i = 1; i < names->len; i++) {
            TRY(collect_named_link(into, names->pdata[0], names->pdata[i],
                                   is_directed ? WAY_ONE : WAY_UNSAID, error));
        }
    }
    return table_end(table, error);
}

const network_format format_adjlist = {
    .description = "an adjacency list",
    .help = "A line for each node: its name, then those of its neighbours.",
    .syntax = SYNTAX_TABLE,
    .is_never_assumed = true,
    .recognize = recognize,
    .read = read_file,
};
