/* A trace of who met whom, as SocioPatterns publishes them. A row's number may stand for the time.
 */
#include "formats/format.h"

static format_fit recognize(const network_file *file)
{
    const table_survey *survey = &file->survey;
    return well_if(survey_all(survey, 0, FIELD_NUMBER | FIELD_DATE) && survey->least_width >= 3 &&
                   rows_may_link(survey, 1) && survey_are_alike(survey, 1, 2));
}

static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    if (!table_has_header(file->table)) {
        table_assign(file->table, 0, COLUMN_TIME);
        rows_assign_links(file->table, &file->survey, 1);
    }
    return rows_read_links(file->table, WAY_UNSAID, into, error);
}

const network_format format_contacts = {
    .description = "links as 'time from to' or 'index from to'",
    .help = "Rows of 'time from to' or 'index from to': every pair that ever meets is linked.",
    .syntax = SYNTAX_TABLE,
    .recognize = recognize,
    .read = read_file,
};
