#include "base/error.h"
#include "formats/format.h"

/* SNAP and KONECT say it in their first comments. */
static link_way declared_way(const network_file *file)
{
    if (text_matches(file->comments, "^ *(asym\\b|(an? )?(directed|digraph)\\b(?! "
                                     "*[:=]))|\\bdirected *[:=] *(true|yes|1)\\b")) {
        return WAY_ONE;
    }
    return text_matches(file->comments, "^ *(sym\\b|(an? )?undirected\\b)") ? WAY_BOTH : WAY_UNSAID;
}

static bool is_bipartite(const network_file *file)
{
    return text_matches(file->comments, "\\A *bip\\b");
}

static format_fit recognize(const network_file *file)
{
    const text_table *table = file->table;
    const table_survey *survey = &file->survey;
    if (table_has_header(table)) {
        /* Beside x and y, columns such as u and v are a velocity. */
        return well_if(table_has(table, COLUMN_FROM) && table_has(table, COLUMN_TO) &&
                       !(rows_name_places(table) && table->meaning_of[COLUMN_TO].is_vague));
    }
    if (survey_all(survey, 1, FIELD_WHOLE) &&
        (declared_way(file) != WAY_UNSAID || is_bipartite(file))) {
        return FIT_SURELY;
    }
    /* Where more fields follow, both ends must be of one type: "a 1 2" is a position, and "1 a b"
     * is a contact. */
    const bool is_mixed = table_width(table) > 2 && !survey_all(survey, 1, FIELD_ARROW) &&
                          !survey_are_alike(survey, 0, 1);
    /* Any prose would pass for titles above pairs of words. */
    const bool is_prose = table->layout.title_line != 0 && !survey_all(survey, 0, FIELD_WHOLE) &&
                          !survey_any(survey, 2, FIELD_NUMBER | FIELD_QUANTITY | FIELD_DATE);
    const bool has_pairs = table_width(table) >= 2 || survey->most_width == 2;
    return well_if(has_pairs && rows_may_link(survey, 0) && !is_mixed && !is_prose);
}

/* SNAP counts nodes that no row names, too. */
static void compare_node_count(const network_file *file, collector *into)
{
    g_auto(GStrv) parts =
        g_regex_split_simple("Nodes: (\\d+) Edges:", file->comments, G_REGEX_RAW, 0);
    uint64_t count = 0;
    if (g_strv_length(parts) > 1 && field_as_whole(parts[1], &count) &&
        count != into->topology->host_count) {
        place_warn(&into->place, "a comment counts %s nodes, but the rows name %u", parts[1],
                   into->topology->host_count);
    }
}

/* Two titles, such as "source target", may be a link instead if they also name hosts. */
static pco_status check_header(const network_file *file, collector *into, pco_error *error)
{
    const text_table *table = file->table;
    const table_layout *layout = &table->layout;
    if (file->options->columns != NULL || table->header->count != 2 ||
        layout->header.next != layout->top.next ||
        !(topology_find_host(into->topology, table_title(table, 0), &(uint32_t){0}) ||
          topology_find_host(into->topology, table_title(table, 1), &(uint32_t){0}))) {
        return PCO_OK;
    }
    into->place.line = layout->header.line;
    return error_set(error, PCO_BAD_INPUT,
                     "ambiguous: this could be a header, or a link between hosts of these names; "
                     "set columns=from,to if it is the first, else put the line 'from,to' above "
                     "it, with the file's separator");
}

static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    const source_options *options = file->options;
    if (is_bipartite(file) && options->format == SOURCE_AUTO) {
        return error_set(error, PCO_BAD_INPUT,
                         "this is a bipartite network from KONECT, whose two columns number "
                         "different nodes; give them distinct names, and set format=edges");
    }
    if (!table_has_header(file->table)) {
        if (options->format == SOURCE_AUTO && table_may_open_with_titles(file->table)) {
            into->place.line = file->table->layout.body.line;
            return error_set(
                error, PCO_BAD_INPUT,
                "ambiguous: this could be a header, or a link between two hosts that no other row "
                "names; set columns=from,to if it is the first, else format=edges");
        }
        rows_assign_links(file->table, &file->survey, 0);
    }
    const bool is_overruled = options->directed || options->undirected;
    TRY(rows_read_links(file->table, is_overruled ? WAY_UNSAID : declared_way(file), into, error));
    compare_node_count(file, into);
    return check_header(file, into, error);
}

const network_format format_edges = {
    .description = "an edge list",
    .help = "A table of 'from to', as from NetworkX, igraph, Gephi, SNAP, KONECT, pandas or R.",
    .syntax = SYNTAX_TABLE,
    .recognize = recognize,
    .read = read_file,
};
