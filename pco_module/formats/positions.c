#include "base/error.h"
#include "base/number.h"
#include "formats/networks.h"

#include <string.h>

static const column_role AXES[] = {COLUMN_X, COLUMN_Y, COLUMN_Z};

typedef struct {
    const char *symbol;
    double metres;
    double per; /* dividing keeps 30 cm and 0.3 m the same double */
} length_unit;

static const length_unit LENGTH_UNITS[] = {
    {"", 1, 1},      {"m", 1, 1},         {"cm", 1, 100},     {"mm", 1, 1000},
    {"km", 1000, 1}, {"ft", 3048, 10000}, {"in", 254, 10000},
};

typedef struct {
    pco_topology *topology;
    uint32_t rows;
    name_list unplaced;
    uint32_t flat_line; /* a row without z, or 0 */
    uint32_t solid_line;
} position_reader;

static const length_unit *find_unit(const char *symbol)
{
    for (uint32_t i = 0; symbol != NULL && i < PCO_COUNT(LENGTH_UNITS); i++) {
        if (strcmp(symbol, LENGTH_UNITS[i].symbol) == 0) {
            return &LENGTH_UNITS[i];
        }
    }
    return NULL;
}

static pco_status read_coordinate(text_table *table, uint32_t axis, double *metres,
                                  pco_error *error)
{
    const char *field = table_field(table, AXES[axis]);
    if (table_is_missing(field)) {
        return error_set(error, PCO_BAD_INPUT,
                         "%c is missing; give a row its name, x and y, or leave out every "
                         "coordinate",
                         "xyz"[axis]);
    }
    const char *symbol = NULL;
    TRY(table_number(table, AXES[axis], metres, &symbol, error));
    const length_unit *unit = find_unit(symbol);
    if (unit == NULL) {
        return error_set(error, PCO_BAD_INPUT, "%c is '%s', which is not a finite number of metres",
                         "xyz"[axis], field);
    }
    *metres = *metres * unit->metres / unit->per;
    return PCO_OK;
}

static pco_status read_point(text_table *table, position_reader *reader, position *point,
                             pco_error *error)
{
    TRY(read_coordinate(table, 0, &point->x, error));
    TRY(read_coordinate(table, 1, &point->y, error));
    if (table_is_missing(table_field(table, COLUMN_Z))) {
        reader->flat_line = table_current(table)->line;
    } else {
        reader->solid_line = table_current(table)->line;
        TRY(read_coordinate(table, 2, &point->z, error));
    }
    if (reader->flat_line != 0 && reader->solid_line != 0) {
        return error_set(error, PCO_BAD_INPUT,
                         "line %u has a z and line %u has none; give every row one, or no row",
                         reader->solid_line, reader->flat_line);
    }
    return PCO_OK;
}

static pco_status check_name(const text_table *table, const char *name, pco_error *error)
{
    const char *const summaries[] = {"total", "totals", "grand total", "sum", "mean", "average"};
    for (uint32_t i = 0; i < PCO_COUNT(summaries); i++) {
        if (g_ascii_strcasecmp(name, summaries[i]) == 0) {
            return error_set(
                error, PCO_BAD_INPUT,
                "'%s' looks like a summary of the rows, not a host; remove or rename it", name);
        }
    }
    g_autofree char *pointed = g_strdelimit(g_strdup(name), ",", '.');
    double value = 0;
    if (!table_has_header(table) && strchr(pointed, '.') != NULL &&
        number_parse(pointed, &value, NULL)) {
        return error_set(error, PCO_BAD_INPUT,
                         "'%s' could be a name or a coordinate; add a header, such as 'id x y' or "
                         "'x y z'",
                         name);
    }
    return PCO_OK;
}

/* With no header, a fourth field is z if it is a number, and words after it are notes. */
static pco_status assign_z(text_table *table, pco_error *error)
{
    const table_row *row = table_current(table);
    for (uint32_t column = 4; column < row->count; column++) {
        if (starts_as_number(row_field(row, column))) {
            return error_set(error, PCO_BAD_INPUT,
                             "%u fields are more than 'id x y z'; add a header that names them",
                             row->count);
        }
    }
    const char *fourth = row_field(row, 3);
    const bool is_z = starts_as_number(fourth) || g_ascii_strcasecmp(fourth, "nan") == 0 ||
                      g_ascii_strcasecmp(fourth, "inf") == 0;
    table_assign(table, is_z ? 3 : row->count, COLUMN_Z);
    return PCO_OK;
}

static pco_status add_host(text_table *table, void *context, pco_error *error)
{
    position_reader *reader = context;
    const number_text numeral =
        table_has(table, COLUMN_NAME) ? (number_text){""} : number_exact(++reader->rows);
    const char *name =
        table_has(table, COLUMN_NAME) ? table_field(table, COLUMN_NAME) : numeral.text;
    TRY(check_name(table, name, error));
    if (!table_has_header(table)) {
        TRY(assign_z(table, error));
    }
    if (table_is_missing(table_field(table, COLUMN_X)) &&
        table_is_missing(table_field(table, COLUMN_Y))) {
        name_list_add(&reader->unplaced, name);
        return PCO_OK;
    }
    position point = {0, 0, 0};
    TRY(read_point(table, reader, &point, error));
    uint32_t host = 0;
    if (!table_has_header(table) && topology_find_host(reader->topology, name, &host)) {
        return error_set(error, PCO_BAD_INPUT,
                         "duplicate host '%s'; if the rows are links, set format=edges", name);
    }
    TRY(pco_topology_add_host(reader->topology, name, error));
    return pco_topology_place_host(reader->topology, topology_host_count(reader->topology) - 1,
                                   point.x, point.y, point.z, error);
}

static pco_status check_header(const text_table *table, pco_error *error)
{
    const char *path = table_path(table);
    const uint32_t line = table_shape(table)->header.line;
    if (!table_has(table, COLUMN_X) || !table_has(table, COLUMN_Y)) {
        return error_set(
            error, PCO_BAD_INPUT, "%s:%u: %s", path, line,
            table_has(table, COLUMN_LATITUDE)
                ? "latitude and longitude are degrees; project them to x and y in metres"
                : "a table of positions needs the columns 'x' and 'y'");
    }
    for (uint32_t axis = 0; axis < PCO_COUNT(AXES); axis++) {
        if (find_unit(table_unit(table, AXES[axis])) == NULL) {
            return error_set(error, PCO_BAD_INPUT,
                             "%s:%u: the unit of %c, '%s', is none of m, cm, mm, km, ft and inch",
                             path, line, "xyz"[axis], table_unit(table, AXES[axis]));
        }
    }
    const column_role roles[] = {COLUMN_NAME, COLUMN_X, COLUMN_Y, COLUMN_Z};
    return table_check_titles(table, roles, PCO_COUNT(roles), error);
}

static void use_header(text_table *table, pco_topology *topology)
{
    if (!table_has(table, COLUMN_NAME) && table_role(table, 0) == COLUMN_UNKNOWN) {
        table_assign(table, 0, COLUMN_NAME);
    }
    name_list unknown = {0};
    for (uint32_t column = 0; column < table_width(table); column++) {
        const char *title = table_title(table, column);
        if (table_role(table, column) == COLUMN_UNKNOWN) {
            name_list_add(&unknown, title);
        }
        if (table_role(table, column) == COLUMN_HEIGHT && !table_has(table, COLUMN_Z)) {
            warnings_add(topology->warnings, NULL, 0,
                         "%s: the column '%s' is not used; name it 'z' for 3-D positions",
                         table_path(table), title);
        }
    }
    if (!table_has(table, COLUMN_NAME) && unknown.count > 0) {
        warnings_add(topology->warnings, NULL, 0,
                     "%s: no column is named 'id', so the hosts are numbered from 1; not used: %s",
                     table_path(table), unknown.text);
    }
}

pco_status positions_report_unplaced(const char *path, const name_list *unplaced,
                                     pco_topology *topology, pco_error *error)
{
    if (topology_host_count(topology) == 0) {
        return error_set(error, PCO_BAD_INPUT, "%s: no node has a position", path);
    }
    if (unplaced->count > 0) {
        warnings_add(topology->warnings, NULL, 0, "%s: left out %u node%s without a position: %s",
                     path, unplaced->count, unplaced->count == 1 ? "" : "s", unplaced->text);
    }
    return PCO_OK;
}

pco_status positions_read(text_table *table, pco_topology *topology, pco_error *error)
{
    if (table_has_header(table)) {
        TRY(check_header(table, error));
        use_header(table, topology);
    } else {
        table_assign(table, 0, COLUMN_NAME);
        table_assign(table, 1, COLUMN_X);
        table_assign(table, 2, COLUMN_Y);
    }
    position_reader reader = {.topology = topology};
    TRY(table_visit(table, add_host, &reader, error));
    return positions_report_unplaced(table_path(table), &reader.unplaced, topology, error);
}
