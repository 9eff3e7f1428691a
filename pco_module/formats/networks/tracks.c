/* As Cooja's mobility plug-in reads it: the mote's index, a time in seconds, and where it is put
 * then. */
#include "formats/format.h"

/* A node that moves has several rows. */
static format_fit recognize(const network_file *file)
{
    const table_survey *survey = &file->survey;
    return well_if(survey->most_width <= 5 && survey_all(survey, 0, FIELD_WHOLE) &&
                   survey_all(survey, 1, FIELD_NUMBER) && survey_all(survey, 2, FIELD_NUMBER) &&
                   survey_all(survey, 3, FIELD_NUMBER) && table_repeats_first(file->table));
}

static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    const column_role roles[] = {COLUMN_NAME, COLUMN_TIME, COLUMN_X, COLUMN_Y};
    for (uint32_t column = 0; !table_has_header(file->table) && column < PCO_COUNT(roles);
         column++) {
        table_assign(file->table, column, roles[column]);
    }
    char *unit = file->table->meaning_of[COLUMN_TIME].unit;
    if (*unit == '\0') {
        g_strlcpy(unit, "s", COLUMN_UNIT_SIZE);
    }
    return rows_read_positions(file->table, into, error);
}

const network_format format_tracks = {
    .description = "a table of movement, 'id time x y'",
    .help = "Rows of 'id time x y', as for Cooja's mobility plug-in: a node jumps to each place at "
            "its time.",
    .syntax = SYNTAX_TABLE,
    .counts_nodes = true,
    .is_never_assumed = true,
    .recognize = recognize,
    .read = read_file,
};
