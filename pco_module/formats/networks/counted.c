/* An edge list under a line with the numbers of its nodes and links, as textbooks and contests have
 * it; or under Matrix Market's line of rows, columns and entries. */
#include "base/error.h"
#include "formats/format.h"

typedef struct {
    uint64_t nodes;
    uint64_t links;
    uint32_t first_host;
    text_cursor rows;
} counts;

/* False unless the first row counts the others. */
static bool find_counts(text_table *table, counts *found)
{
    uint64_t columns = 0;
    table_start(table, NULL);
    const uint32_t width = table_next(table) ? table_count(table) : 0;
    *found = (counts){.first_host = 1, .rows = table->rest};
    if (width < 2 || width > 3 || !field_as_whole(table_cell(table, 0), &found->nodes) ||
        !field_as_whole(table_cell(table, width - 2), &columns) || columns != found->nodes ||
        !field_as_whole(table_cell(table, width - 1), &found->links)) {
        return false;
    }
    bool has_last = false;
    while (table_next(table)) {
        for (uint32_t column = 0; column < 2; column++) {
            uint64_t host = 0;
            if (!field_as_whole(table_cell(table, column), &host) || host > found->nodes) {
                return false;
            }
            found->first_host = host == 0 ? 0 : found->first_host;
            has_last = has_last || host == found->nodes;
        }
    }
    return found->links > 0 && table->rows == found->links + 1 &&
           !(has_last && found->first_host == 0);
}

static format_fit recognize(const network_file *file)
{
    return well_if(survey_all(&file->survey, 1, FIELD_WHOLE) &&
                   find_counts(file->table, &(counts){0}));
}

static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    counts found;
    into->place.line = file->table->layout.body.line;
    if (table_has_header(file->table) || !find_counts(file->table, &found)) {
        return error_set(
            error, PCO_BAD_INPUT,
            "this line should hold the number of nodes, and that of the links under it");
    }
    TRY(collect_numbered(into, found.first_host, found.nodes, network_file_size(file), error));
    file->table->layout.body = found.rows;
    const table_survey links = table_survey_of(file->table);
    rows_assign_links(file->table, &links, 0);
    return rows_read_links(file->table, WAY_UNSAID, into, error);
}

const network_format format_counted = {
    .description = "an edge list under a line of counts",
    .help = "The numbers of nodes and of links, then the links; nodes count from 0 or from 1.",
    .syntax = SYNTAX_TABLE,
    .recognize = recognize,
    .read = read_file,
};
