/* The topology of RIOT's ZEP dispatcher: lone names, "A := address", and "A B ratio ratio_back". */
#include "base/error.h"
#include "formats/format.h"

static bool names_node(const text_table *table)
{
    return table_count(table) == 1 || g_str_equal(table_cell(table, 1), ":=");
}

/* Two names and one ratio are a weighted link, unless a name stands alone or the extension says
 * otherwise. */
static format_fit recognize(const network_file *file)
{
    const table_survey *survey = &file->survey;
    const bool has_ratios = survey->most_width <= 4 && rows_may_link(survey, 0) &&
                            survey_are_alike(survey, 0, 1) &&
                            survey_any(survey, 2, FIELD_FRACTION) &&
                            survey_all(survey, 2, FIELD_SHARE | FIELD_MISSING) &&
                            survey_all(survey, 3, FIELD_SHARE | FIELD_MISSING);
    if (text_matches(file->opening, "^\\S+[ \\t]+:=[ \\t]") ||
        (has_ratios && network_file_is_named(file, "topo"))) {
        return FIT_SURELY;
    }
    return well_if(has_ratios && (survey->least_width == 1 || survey->most_width == 4));
}

/* With no ratio of its own, the way back has that of the way there. */
static pco_status read_way(text_table *table, bool is_back, collector *into, pco_error *error)
{
    const char *ratio = table_cell(table, is_back && table_count(table) > 3 ? 3 : 2);
    TRY(table_plain(table, ratio, &ratio, error));
    TRY(fields_take(&into->fields, OF_LINK, "pdr", ratio, error));
    if (into->fields.values.numbers[COLUMN_PDR] == 0) {
        fields_pop(&into->fields);
        return collect_host(into, table_cell(table, is_back ? 1 : 0), &(uint32_t){0}, error);
    }
    return collect_named_link(into, table_cell(table, is_back ? 1 : 0),
                              table_cell(table, is_back ? 0 : 1), WAY_ONE, error);
}

static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    text_table *table = file->table;
    table->layout.body = table->layout.top;
    table->layout.title_line = 0;
    for (table_start(table, &into->place); table_next(table);) {
        if (names_node(table)) {
            TRY(collect_host(into, table_cell(table, 0), &(uint32_t){0}, error));
        } else if (table_count(table) > 4) {
            return error_set(error, PCO_BAD_INPUT,
                             "a ZEP link has two names and at most two ratios");
        } else {
            TRY(read_way(table, false, into, error));
            TRY(read_way(table, true, into, error));
        }
    }
    return table_end(table, error);
}

const network_format format_zep = {
    .description = "a RIOT ZEP topology",
    .help = "RIOT's ZEP topology: two names, then the delivery ratio there and that back.",
    .syntax = SYNTAX_TABLE,
    .recognize = recognize,
    .read = read_file,
};
