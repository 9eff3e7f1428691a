/* A trace of who met whom, as SocioPatterns publishes them. A row's number may stand for the time.
 */
#include "formats/rows.h"

static format_fit recognize(const network_file *file)
{
    const table_survey *facts = &file->survey;
    const column_facts *columns = facts->columns;
    const bool rises = columns[0].numbers == facts->rows && columns[0].falls == 0;
    if (!rows_are_bare(file) || facts->least_width < 3 ||
        !(rises || columns[0].dates == facts->rows)) {
        return FIT_NO;
    }
    const link_facts *first = &facts->links[0];
    const link_facts *pairs = &facts->links[1];
    const bool are_numbered = columns[1].wholes == facts->rows && columns[2].wholes == facts->rows;
    if ((columns[1].words == facts->rows && columns[2].words == facts->rows) ||
        (are_numbered && !rises && pairs->self_links == 0)) {
        return FIT_SURELY;
    }
    if (!are_numbered || facts->rows < 3 || pairs->self_links > 0 || !pairs->has_chain ||
        !links_are_joined(pairs)) {
        return FIT_NO;
    }
    /* Whole positions can pass for links by chance, and so can a host and a weight. */
    const bool stands_out = first->first_repeats == 0
                                ? pairs->has_no_gaps || facts->rows >= 2 * pairs->nodes
                                : !first->has_no_gaps || first->self_links > 0;
    return stands_out ? FIT_WELL : FIT_NO;
}

static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    if (!table_has_header(file->table)) {
        table_assign(file->table, 0, COLUMN_TIME);
        rows_assign_links(file, 1);
    }
    return rows_read_links(file->table, WAY_UNSAID, into, error);
}

const network_format format_contacts = {
    .description = "a contact trace, 'time from to'",
    .help = "Rows of 'time from to': every pair that ever meets is linked.",
    .syntax = SYNTAX_TABLE,
    .recognize = recognize,
    .read = read_file,
};
