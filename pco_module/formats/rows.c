/* Reads the rows of a table as positions or as links, for the formats that are such tables. */
#include "base/error.h"
#include "base/quantity.h"
#include "base/words.h"
#include "formats/format.h"
#include "formats/text.h"

#include <string.h>

bool rows_name_places(const text_table *table)
{
    return (table_has(table, COLUMN_X) && table_has(table, COLUMN_Y)) ||
           (!(table_has(table, COLUMN_FROM) && table_has(table, COLUMN_TO)) &&
            ((table_has(table, COLUMN_LATITUDE) && table_has(table, COLUMN_LONGITUDE)) ||
             table_has(table, COLUMN_POINT)));
}

bool rows_may_link(const table_survey *survey, uint32_t first)
{
    const uint32_t second = first + (survey_all(survey, first + 1, FIELD_ARROW) ? 2 : 1);
    bool are_many_numbers = survey->most_width > first + 4;
    for (uint32_t column = 1; column < SURVEYED_COLUMNS; column++) {
        are_many_numbers &= survey_all(survey, column, FIELD_NUMBER | FIELD_MISSING);
    }
    return survey->most_width > second && !are_many_numbers &&
           !survey_any(survey, first, FIELD_NOT_WHOLE) &&
           !survey_any(survey, second, FIELD_NOT_WHOLE);
}

pco_status rows_take(text_table *table, column_role role, collector *into, pco_error *error)
{
    const char *text = table_field(table, role);
    if (!table_has(table, role)) {
        return PCO_OK;
    }
    if (role != COLUMN_POINT) {
        TRY(table_plain(table, text, &text, error));
    }
    return fields_take_as(&into->fields, &table->meaning_of[role], text, error);
}

/* Notes the header's columns that have none of these roles as not used. It is an error if two
 * titles have an equal claim to one of them. */
static pco_status use_columns(text_table *table, const column_role *roles, uint32_t count,
                              field_owner owner, collector *into, pco_error *error)
{
    into->fields.is_table = true;
    if (table_opens_with_likely_titles(table)) {
        place_warn(&into->place, "the first line is read as data; if pandas wrote it as a header, "
                                 "or it names the columns, remove it");
    }
    for (uint32_t column = 0; column < table->header->count; column++) {
        const char *title = table_title(table, column);
        uint32_t role = 0;
        while (role < count && roles[role] != table_role(table, column)) {
            role++;
        }
        if (role == count && !field_is_missing(title)) {
            TRY(fields_take(&into->fields, owner, title, NULL, error));
        }
    }
    return table_check_titles(table, roles, count, &into->place, error);
}

/* With no header, a fourth field is z if it is a number, and words after it are notes. */
static pco_status assign_z(text_table *table, collector *into, pco_error *error)
{
    const uint32_t z = table->column_of[COLUMN_Y] + (table->layout.has_row_names ? 0 : 1);
    for (uint32_t column = z + 1; column < table_count(table); column++) {
        if (starts_as_number(table_cell(table, column))) {
            return error_set(error, PCO_BAD_INPUT,
                             "%u fields are more than 'id x y z'; " TABLE_ADVICE,
                             table_count(table));
        }
    }
    const char *field = table_cell(table, z);
    const bool is_z =
        starts_as_number(field) || field_is_missing(field) || g_ascii_strcasecmp(field, "inf") == 0;
    table_assign(table, is_z ? z : table_count(table), COLUMN_Z);
    if (table_count(table) > z + (is_z ? 1 : 0)) {
        place_warn(&into->place, "the words after a position are not used");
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
    double value = 0;
    if (!table_has_header(table) && strpbrk(name, ".,") != NULL && field_as_number(name, &value) &&
        value != floor(value)) {
        return error_set(error, PCO_BAD_INPUT,
                         "'%s' could be a name or a coordinate; add a header, or set "
                         "columns=id,x,y or columns=x,y,z",
                         name);
    }
    return PCO_OK;
}

/* The row's time in seconds, or NaN if it has none that is a number. */
static pco_status read_time(text_table *table, double *seconds, pco_error *error)
{
    const char *text = table_field(table, COLUMN_TIME);
    quantity time;
    *seconds = (double)NAN;
    if ((field_type(text) & (FIELD_NUMBER | FIELD_QUANTITY)) != 0) {
        TRY(table_plain(table, text, &text, error));
        column_add_unit(table->plain, table->meaning_of[COLUMN_TIME].unit);
        if (column_lacks_unit(table->plain->str)) {
            return field_refuse_time("time", table->plain->str, error);
        }
        TRY(quantity_parse(table->plain->str, UNITS_SECONDS, &time, error));
        *seconds = quantity_size(time);
    }
    return PCO_OK;
}

typedef struct {
    uint32_t flat_line; /* a row without z, or 0 */
    uint32_t solid_line;
} depth_check;

static pco_status take_row_as_point(text_table *table, depth_check *depth, collector *into,
                                    pco_error *error)
{
    const bool is_flat = table_has(table, COLUMN_X) && table_has(table, COLUMN_Y);
    const bool is_round = table_has(table, COLUMN_LATITUDE) && table_has(table, COLUMN_LONGITUDE);
    for (column_role role = COLUMN_X; role <= COLUMN_POINT; role++) {
        if (role <= COLUMN_Z ||
            (role != COLUMN_HEIGHT && !is_flat && (role != COLUMN_POINT || !is_round))) {
            TRY(rows_take(table, role, into, error));
        }
    }
    const double *numbers = into->fields.values.numbers;
    if (!isnan(numbers[COLUMN_X]) || !isnan(numbers[COLUMN_LATITUDE])) {
        *(isnan(numbers[COLUMN_Z]) ? &depth->flat_line : &depth->solid_line) = into->place.line;
    }
    return depth->flat_line == 0 || depth->solid_line == 0
               ? PCO_OK
               : error_set(error, PCO_BAD_INPUT,
                           "line %u has a z and line %u has none; give every row one, or no row",
                           depth->solid_line, depth->flat_line);
}

static pco_status read_position(text_table *table, depth_check *depth, collector *into,
                                pco_error *error)
{
    const bool is_named = table_has(table, COLUMN_NAME);
    const number_text numeral = is_named ? (number_text){""} : number_exact(table->rows);
    const char *name = is_named ? table_field(table, COLUMN_NAME) : numeral.text;
    double seconds = 0;
    uint32_t host = 0;
    TRY(check_name(table, name, error));
    TRY(table_has_header(table) ? PCO_OK : assign_z(table, into, error));
    TRY(take_row_as_point(table, depth, into, error));
    TRY(table_has(table, COLUMN_CRS) ? fields_take_as(&into->fields, &table->meaning_of[COLUMN_CRS],
                                                      table_field(table, COLUMN_CRS), error)
                                     : PCO_OK);

    if (!find_host_by_value(into->topology, name, &host)) {
        return collect_point(into, name, error);
    }
    TRY(read_time(table, &seconds, error));
    if (!isnan(seconds)) {
        return collect_waypoint(into, host, seconds, true, error);
    }
    return error_set(error, PCO_BAD_INPUT, "duplicate host '%s'%s", name,
                     table_has_header(table)
                         ? ""
                         : "; if the rows are links, set format=edges, else " TABLE_ADVICE);
}

pco_status rows_read_positions(text_table *table, collector *into, pco_error *error)
{
    const column_role roles[] = {COLUMN_NAME,     COLUMN_CRS,       COLUMN_X,
                                 COLUMN_Y,        COLUMN_Z,         COLUMN_TIME,
                                 COLUMN_LATITUDE, COLUMN_LONGITUDE, COLUMN_POINT};
    const uint32_t unused = table_has(table, COLUMN_X)          ? 3
                            : table_has(table, COLUMN_LATITUDE) ? 1
                                                                : 0;
    TRY(use_columns(table, roles, PCO_COUNT(roles) - unused, OF_NODE, into, error));
    depth_check depth = {0};
    for (table_start(table, &into->place); table_next(table);) {
        TRY(read_position(table, &depth, into, error));
    }
    return table_end(table, error);
}

void rows_assign_links(text_table *table, const table_survey *survey, uint32_t first)
{
    const column_role plain[] = {COLUMN_LATENCY, COLUMN_LOSS, COLUMN_DELAY};
    const bool has_arrows = survey_all(survey, first + 1, FIELD_ARROW);
    const uint32_t third = first + (has_arrows ? 3 : 2);
    table_assign(table, first, COLUMN_FROM);
    table_assign(table, third - 1, COLUMN_TO);
    if (has_arrows) {
        table_assign(table, first + 1, COLUMN_TYPE);
    }
    /* Numbers with no unit are weights. But a latency of 0 needs no unit, and "a b 5 0.1" is a
     * latency that lacks its unit and then a loss. */
    const uint32_t fourth = MIN(third + 1, SURVEYED_COLUMNS - 1);
    const bool are_weights = survey_all(survey, third, FIELD_NUMBER | FIELD_MISSING) &&
                             !survey_all(survey, third, FIELD_ZERO | FIELD_MISSING) &&
                             !(survey_all(survey, fourth, FIELD_SHARE | FIELD_MISSING) &&
                               survey_any(survey, fourth, FIELD_FRACTION));
    if (first > 0 || are_weights || survey_any(survey, third, FIELD_DICTIONARY)) {
        table_assign(table, third, COLUMN_WEIGHT);
    } else if (survey_any(survey, third, FIELD_DATE)) {
        table_assign(table, third, COLUMN_TIME);
    } else {
        for (uint32_t i = 0; i < PCO_COUNT(plain) && third + i < survey->most_width; i++) {
            table_assign(table, third + i, plain[i]);
        }
    }
}

/* With no header: what follows the hosts and has no role. */
static pco_status take_unnamed(text_table *table, collector *into, pco_error *error)
{
    const char *last = row_field(table->row, table->row->count - 1);
    const uint32_t unnamed = table_has(table, COLUMN_WEIGHT) ? table->column_of[COLUMN_WEIGHT]
                                                             : table->column_of[COLUMN_TO] + 2;
    if (table_has(table, COLUMN_LATENCY)) {
        return table->row->count <= table->column_of[COLUMN_LATENCY] + 3
                   ? PCO_OK
                   : error_set(error, PCO_BAD_INPUT,
                               "%u fields are more than 'from to latency loss delay'",
                               table_count(table));
    }
    if (*last == '{' && table->row->count == unnamed + 1) {
        return fields_take_dictionary(&into->fields, last, error);
    }
    if (*last == '{') {
        return error_set(error, PCO_BAD_INPUT, "more than two names stand before the dictionary");
    }
    if (table->row->count > unnamed) {
        place_warn(&into->place,
                   "the %s not used; to use one, name it in a header, such as 'from to latency_ms' "
                   "or 'from to loss'",
                   unnamed == 2 && table->row->count == 3 ? "third field is"
                                                          : "fields after the two hosts are");
    }
    return PCO_OK;
}

static pco_status read_way(const text_table *table, link_way *way, collector *into,
                           pco_error *error)
{
    const char *directed = table_field(table, COLUMN_DIRECTED);
    const char *type = table_field(table, COLUMN_TYPE);
    if (!field_is_missing(directed)) {
        return way_parse(directed, way, error);
    }
    if (*type != '\0' && text_is_any(type, "directed arc -> →")) {
        *way = WAY_ONE;
    } else if (*type != '\0' && text_is_any(type, "undirected mutual -- <->")) {
        *way = WAY_BOTH;
    } else if (*type != '\0') {
        return fields_take(&into->fields, OF_LINK,
                           table_title(table, table->column_of[COLUMN_TYPE]), NULL, error);
    }
    return PCO_OK;
}

static pco_status take_link_values(text_table *table, collector *into, pco_error *error)
{
    TRY(table_has_header(table) ? PCO_OK : take_unnamed(table, into, error));
    TRY(rows_take(table, COLUMN_LATENCY, into, error));
    TRY(rows_take(table, COLUMN_LOSS, into, error));
    TRY(rows_take(table, COLUMN_DELAY, into, error));
    return isnan(into->fields.values.numbers[COLUMN_LOSS])
               ? rows_take(table, COLUMN_PDR, into, error)
               : PCO_OK;
}

static pco_status read_link(text_table *table, link_way way, collector *into, pco_error *error)
{
    const char *from = table_field(table, COLUMN_FROM);
    const char *to = table_field(table, COLUMN_TO);
    if (table->row->count == 1 && !table_has_header(table)) {
        place_warn(&into->place, "a name that stands alone is read as a node, and as no link");
        return collect_host(into, from, &(uint32_t){0}, error);
    }
    if (*from == '\0' || *to == '\0') {
        return error_set(error, PCO_BAD_INPUT, "a link needs two hosts, and this row has %s",
                         *from == '\0' && *to == '\0' ? "none" : "one");
    }
    if (field_is_missing(from) && field_is_missing(to)) {
        place_warn(&into->place, "a row that names no host is left out");
        return PCO_OK;
    }
    if (words_contain("NA NaN nan #N/A <NA>", from) || words_contain("NA NaN nan #N/A <NA>", to)) {
        place_warn(&into->place,
                   "NA or NaN is read as the name of a host; if it means none, remove the row");
    }
    if (take_link_values(table, into, error) != PCO_OK) {
        return table_has_header(table) || error == NULL
                   ? PCO_BAD_INPUT
                   : error_set(error, PCO_BAD_INPUT,
                               "read as an edge list, %s; if that is not what the columns "
                               "hold, " TABLE_ADVICE,
                               error->message);
    }
    TRY(read_way(table, &way, into, error));
    return collect_named_link(into, from, to, way, error);
}

pco_status rows_read_links(text_table *table, link_way way, collector *into, pco_error *error)
{
    const column_role roles[] = {COLUMN_FROM,  COLUMN_TO,       COLUMN_LATENCY, COLUMN_LOSS,
                                 COLUMN_DELAY, COLUMN_DIRECTED, COLUMN_TYPE,    COLUMN_PDR};
    if (!table_has(table, COLUMN_FROM) || !table_has(table, COLUMN_TO)) {
        into->place.line = table->layout.header.line;
        return error_set(error, PCO_BAD_INPUT, "an edge list needs the columns 'from' and 'to'");
    }
    TRY(use_columns(table, roles, PCO_COUNT(roles) - (table_has(table, COLUMN_LOSS) ? 1 : 0),
                    OF_LINK, into, error));
    into->is_log = table_has(table, COLUMN_TIME);
    if (into->is_log && !table_has_header(table)) {
        place_warn(&into->place, "the times are not used: every link holds for the whole run");
    }
    for (table_start(table, &into->place); table_next(table);) {
        TRY(read_link(table, way, into, error));
    }
    return table_end(table, error);
}
