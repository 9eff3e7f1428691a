#include "base/error.h"
#include "base/words.h"
#include "formats/format.h"

typedef enum {
    SECTION_OTHER,
    SECTION_VERTICES,
    SECTION_PAIRS,
    SECTION_LISTS,
    SECTION_MATRIX
} section_kind;

typedef struct {
    section_kind kind;
    link_way way;
    uint64_t entries; /* of a matrix, so far */
} section;

static pco_status open_section(const network_file *file, const text_table *table, section *current,
                               collector *into, pco_error *error)
{
    g_autofree char *name = g_ascii_strdown(table_cell(table, 0) + 1, -1);
    uint64_t count = 0;
    *current = (section){.way = g_str_has_prefix(name, "edges") ? WAY_BOTH : WAY_ONE};
    if (g_str_equal(name, "network") && into->lists_nodes) {
        return error_set(error, PCO_BAD_INPUT, "a second *Network; keep one network in a file");
    }
    if (g_str_equal(name, "vertices") && !into->lists_nodes) {
        current->kind = SECTION_VERTICES;
        return field_as_whole(table_cell(table, 1), &count)
                   ? collect_numbered(into, 1, count, network_file_size(file), error)
                   : error_set(error, PCO_BAD_INPUT, "*Vertices needs their number");
    }
    if (!words_contain("edges arcs edgeslist arcslist matrix", name)) {
        if (!words_contain("network vertices", name)) {
            place_warn(&into->place, "the section '%.40s' is not used", table_cell(table, 0));
        }
        return PCO_OK;
    }
    current->kind = g_str_has_suffix(name, "list") ? SECTION_LISTS : SECTION_PAIRS;
    current->kind = *name == 'm' ? SECTION_MATRIX : current->kind;
    return into->topology->host_count > 0
               ? PCO_OK
               : error_set(error, PCO_BAD_INPUT, "*Vertices must come first");
}

/* Names with their values end a row. */
static pco_status take_pairs(const text_table *table, uint32_t column, field_owner owner,
                             collector *into, pco_error *error)
{
    for (; column < table_count(table); column += 2) {
        TRY(fields_take(&into->fields, owner, table_cell(table, column),
                        table_cell(table, column + 1), error));
    }
    return PCO_OK;
}

static pco_status read_vertex(const text_table *table, collector *into, pco_error *error)
{
    const char *const axes[] = {"pos x", "pos y", "pos z"};
    uint32_t host = 0;
    uint32_t column = 2;
    TRY(collect_host(into, table_cell(table, 0), &host, error));
    collect_label(into, host, table_cell(table, 1));
    for (; column - 2 < PCO_COUNT(axes) && starts_as_number(table_cell(table, column)); column++) {
        TRY(fields_take(&into->fields, OF_NODE, axes[column - 2], table_cell(table, column),
                        error));
    }
    /* A shape stands alone in front of the pairs. */
    TRY(take_pairs(table, column + (MAX(table_count(table), column) - column) % 2, OF_NODE, into,
                   error));
    return collect_position(into, host, error);
}

static pco_status read_pair(const text_table *table, link_way way, collector *into,
                            pco_error *error)
{
    double weight = 1;
    const bool has_weight = field_as_number(table_cell(table, 2), &weight);
    TRY(weight != 1 ? fields_take(&into->fields, OF_LINK, "weight", NULL, error) : PCO_OK);
    TRY(take_pairs(table, has_weight ? 3 : 2, OF_LINK, into, error));
    return collect_named_link(into, table_cell(table, 0), table_cell(table, 1), way, error);
}

static pco_status read_entries(const text_table *table, section *current, collector *into,
                               pco_error *error)
{
    const uint64_t size = into->topology->host_count;
    for (uint32_t column = 0; column < table_count(table); column++, current->entries++) {
        double entry = 0;
        if (!field_as_number(table_cell(table, column), &entry) ||
            current->entries == size * size) {
            return error_set(error, PCO_BAD_INPUT,
                             "*Matrix needs one number for each pair of vertices");
        }
        TRY(collect_entry(into, (uint32_t)(current->entries / size),
                          (uint32_t)(current->entries % size), entry, WAY_ONE, error));
    }
    return PCO_OK;
}

static pco_status read_row(const text_table *table, section *current, collector *into,
                           pco_error *error)
{
    switch (current->kind) {
    case SECTION_VERTICES:
        return read_vertex(table, into, error);
    case SECTION_PAIRS:
        return read_pair(table, current->way, into, error);
    case SECTION_MATRIX:
        return read_entries(table, current, into, error);
    case SECTION_LISTS:
        for (uint32_t column = 1; column < table_count(table); column++) {
            TRY(collect_named_link(into, table_cell(table, 0), table_cell(table, column),
                                   current->way, error));
        }
        break;
    case SECTION_OTHER:
        break;
    }
    return PCO_OK;
}

/* NetworkX writes 0 0 for a node that has no position. */
static void drop_blank_positions(collector *into)
{
    const uint32_t count = into->topology->host_count;
    for (uint32_t host = 0; host < count; host++) {
        const position at = topology_host_position(into->topology, host);
        if (squared_distance(&at, &(position){0, 0, 0}) > 0) {
            return;
        }
    }
    for (uint32_t host = 0; host < count; host++) {
        topology_put_host(into->topology, host, NO_POSITION, NULL);
    }
    into->has_metres = false;
}

static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    g_autoptr(text_table) table = table_new(file->text, true);
    section current = {0};
    for (table_start(table, &into->place); table_next(table);) {
        TRY(*table_cell(table, 0) == '*' ? open_section(file, table, &current, into, error)
                                         : read_row(table, &current, into, error));
    }
    TRY(table_end(table, error));
    const uint64_t size = into->topology->host_count;
    drop_blank_positions(into);
    return current.kind != SECTION_MATRIX || current.entries == size * size
               ? PCO_OK
               : error_set(error, PCO_BAD_INPUT, "it is cut short: *Matrix lacks entries");
}

const network_format format_pajek = {
    .description = "a Pajek network",
    .help = "Pajek: *Vertices, then *Edges, *Arcs, their lists, or a *Matrix.",
    .syntax = SYNTAX_TEXT,
    .mark = "\\A\\*(network|vertices)\\b",
    .read = read_file,
};
