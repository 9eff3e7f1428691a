/* Under the numbers of nodes and links, line i lists the neighbours of node i, counted from 1. */
#include "base/error.h"
#include "formats/format.h"

typedef struct {
    uint64_t nodes;
    uint64_t links;
    uint32_t lead; /* numbers in front of the neighbours: the node's size and weights */
    uint32_t step; /* 2 if a weight follows each */
} metis_header;

static bool read_header(text_table *table, metis_header *header)
{
    uint64_t flags = 0;
    uint64_t weights = 1;
    if (!table_next(table) || table_count(table) > 4 ||
        !field_as_whole(table_cell(table, 0), &header->nodes) ||
        !field_as_whole(table_cell(table, 1), &header->links) ||
        (table_count(table) > 2 && !field_as_whole(table_cell(table, 2), &flags)) ||
        (table_count(table) > 3 && !field_as_whole(table_cell(table, 3), &weights))) {
        return false;
    }
    header->lead = (uint32_t)(flags / 100 + flags / 10 % 10 * weights);
    header->step = 1 + (uint32_t)(flags % 10);
    return flags <= 111 && flags / 10 % 10 <= 1 && flags % 10 <= 1 && weights < 1000;
}

/* The rows must have each link twice, as the first line counts them. */
static format_fit recognize(const network_file *file)
{
    text_table *table = file->table;
    metis_header header;
    uint64_t ends = 0;
    if (network_file_is_named(file, "metis")) {
        return FIT_SURELY;
    }
    table_start(table, NULL);
    if (!survey_all(&file->survey, 0, FIELD_WHOLE) || !read_header(table, &header)) {
        return FIT_NO;
    }
    while (table_next(table)) {
        ends += (MAX(table_count(table), header.lead) - header.lead) / header.step;
    }
    const bool is_named = network_file_is_named(file, "graph");
    if (ends == 2 * header.links && table->rows - 1 <= header.nodes) {
        return is_named ? FIT_SURELY : FIT_WELL;
    }
    /* A wrong count, or a file that is cut short, must not make it an edge list. */
    const bool is_ragged = file->survey.least_width != file->survey.most_width;
    return well_if(is_named && (is_ragged || table->rows - 1 == header.nodes));
}

/* An edge list under a line of counts can have the shape of METIS, but it lists a link once. */
static pco_status check_links(const pco_topology *topology, const metis_header *header,
                              pco_error *error)
{
    const uint32_t ends = topology->links->len;
    for (uint32_t i = 0; i < ends; i++) {
        const topology_link *link = &g_array_index(topology->links, topology_link, i);
        if (topology_find_link(topology, link->to, link->from) == NULL) {
            return error_set(error, PCO_BAD_INPUT,
                             "METIS lists each link under both of its nodes, but %u lacks %u; if "
                             "the rows are links, set format=counted or format=edges",
                             link->to + 1, link->from + 1);
        }
    }
    /* Some tools count each direction. */
    return ends == 2 * header->links || ends == header->links
               ? PCO_OK
               : error_set(error, PCO_BAD_INPUT,
                           "the first line counts %s links, but the others list %u",
                           number_exact((double)header->links).text, ends / 2);
}

static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    text_table *table = file->table;
    metis_header header;
    table_start(table, &into->place);
    if (!read_header(table, &header)) {
        return error_set(error, PCO_BAD_INPUT,
                         "this line should hold the numbers of nodes and links");
    }
    TRY(collect_numbered(into, 1, header.nodes, network_file_size(file), error));
    if (header.lead > 0 || header.step > 1) {
        place_warn(&into->place, "weights are not used");
    }
    /* An empty line is a node with no neighbour, but a comment is none. */
    uint32_t node = 0;
    for (text_cursor rest = table->rest; table_next(table); node++, rest = table->rest) {
        while (rest.line < table->row->line) {
            text_cursor line = cursor_take_line(&rest);
            node += cursor_enter_comment(&line) ? 0 : 1;
        }
        if (node >= header.nodes) {
            return error_set(error, PCO_BAD_INPUT, "there are more lines than nodes");
        }
        for (uint32_t column = header.lead; column < table_count(table); column += header.step) {
            uint32_t neighbour = 0;
            TRY(collect_host(into, table_cell(table, column), &neighbour, error));
            TRY(collect_link(into, node, neighbour, WAY_ONE, error));
        }
    }
    TRY(table_end(table, error));
    return check_links(into->topology, &header, error);
}

const network_format format_metis = {
    .description = "a METIS graph",
    .help = "METIS: the numbers of nodes and links, then a line of neighbours for each node.",
    .syntax = SYNTAX_TABLE,
    .recognize = recognize,
    .read = read_file,
};
