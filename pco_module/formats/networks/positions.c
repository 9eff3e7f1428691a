#include "base/error.h"
#include "formats/format.h"

static format_fit recognize(const network_file *file)
{
    const text_table *table = file->table;
    const table_survey *survey = &file->survey;
    if (table_has_header(table)) {
        return well_if(rows_name_places(table));
    }
    if (table_width(table) > 2) {
        return well_if(survey_any(survey, 1, FIELD_NUMBER) && survey_any(survey, 2, FIELD_NUMBER) &&
                       !survey_any(survey, 4, FIELD_NUMBER));
    }
    /* Two columns of whole numbers are links, unless an index in front could name the nodes. */
    return well_if(table_width(table) == 2 && survey_any(survey, 0, FIELD_NUMBER) &&
                   survey_any(survey, 1, FIELD_NUMBER) &&
                   (!rows_may_link(survey, 0) || table->layout.has_row_names));
}

/* The first column holds the names, unless it is one of two or its numbers are not whole. */
static void assign_columns(const network_file *file)
{
    text_table *table = file->table;
    const bool is_x = table->layout.has_row_names || table_width(table) == 2 ||
                      (table_width(table) == 3 && survey_all(&file->survey, 0, FIELD_NUMBER) &&
                       survey_any(&file->survey, 0, FIELD_NOT_WHOLE));
    table_assign(table, is_x ? 0 : 1, COLUMN_X);
    table_assign(table, is_x ? 1 : 2, COLUMN_Y);
    if (!is_x || table->layout.has_row_names) {
        table->column_of[COLUMN_NAME] = 0;
    }
}

/* A first column with no known title holds the names. */
static void find_names(text_table *table, collector *into)
{
    const column_role first = table_role(table, 0);
    const bool is_free = first == COLUMN_UNKNOWN ||
                         (table->meaning_of[first].is_vague && table_has(table, COLUMN_X));
    if (!table_has(table, COLUMN_NAME) && is_free && !g_str_equal(table_title(table, 0), "-")) {
        table_assign(table, 0, COLUMN_NAME);
    }
    if (table_has(table, COLUMN_HEIGHT) && !table_has(table, COLUMN_Z)) {
        place_warn(&into->place, "the column '%s' is not used; name it 'z' for 3-D positions",
                   table_title(table, table->column_of[COLUMN_HEIGHT]));
    }
}

static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    text_table *table = file->table;
    const bool names_first = !survey_all(&file->survey, 0, FIELD_NUMBER);
    if (!table_has_header(table) && table->layout.has_row_names && names_first) {
        table_name_columns(table, table_width(table) > 3 ? "-,id,x,y,z" : "-,id,x,y");
    }
    if (!table_has_header(table)) {
        assign_columns(file);
    } else if (!rows_name_places(table) && !table_has(table, COLUMN_LATITUDE)) {
        into->place.line = table->layout.header.line;
        return error_set(error, PCO_BAD_INPUT,
                         "a table of positions needs the columns 'x' and 'y', or 'lat' and 'lon'");
    } else {
        find_names(table, into);
    }
    return rows_read_positions(table, into, error);
}

const network_format format_positions = {
    .description = "a table of positions",
    .help = "A table of 'id x y', with z or without, or of latitudes and longitudes; with a column "
            "'time', nodes move.",
    .syntax = SYNTAX_TABLE,
    .recognize = recognize,
    .read = read_file,
};
