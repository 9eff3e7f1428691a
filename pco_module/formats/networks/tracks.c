/* As Cooja's mobility plug-in reads it: the mote's index, a time, and where it is put then. */
#include "base/error.h"
#include "formats/rows.h"

/* Whether all that stand in the first column start at one time, and go on to later ones. */
static bool have_rising_times(text_table *table)
{
    g_autoptr(GHashTable) latest = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    double start = 0;
    for (table_start(table, NULL); table_next(table);) {
        double time = 0;
        field_as_number(table_cell(table, 1), &time);
        start = table->rows == 1 ? time : start;
        const double *before = g_hash_table_lookup(latest, table_cell(table, 0));
        if (before != NULL ? time < *before : time != start) {
            return false;
        }
        g_hash_table_insert(latest, g_strdup(table_cell(table, 0)), g_memdup2(&time, sizeof time));
    }
    return g_hash_table_size(latest) > 1 || start == 0;
}

static format_fit recognize(const network_file *file)
{
    const table_survey *facts = &file->survey;
    const column_facts *columns = facts->columns;
    if (!rows_are_bare(file) || facts->most_width > 5 || facts->links[0].rows < facts->rows ||
        columns[3].numbers < facts->rows || columns[2].numbers < facts->rows ||
        facts->links[0].first_repeats == 0 || !have_rising_times(file->table)) {
        return FIT_NO;
    }
    /* Else the first two columns could be the other way round, or the ends of links; or it is a
     * matrix. */
    const bool is_clear =
        columns[0].pointed == 0 &&
        !(facts->rows == facts->most_width && columns[2].shares == facts->rows) &&
        (columns[1].pointed > 0 || (facts->links[0].self_links > 0 && columns[0].falls > 0));
    return is_clear ? FIT_SURELY : FIT_WELL;
}

static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    const column_role roles[] = {COLUMN_NAME, COLUMN_TIME, COLUMN_X, COLUMN_Y};
    for (uint32_t column = 0; !table_has_header(file->table) && column < PCO_COUNT(roles);
         column++) {
        table_assign(file->table, column, roles[column]);
    }
    into->coordinates = COORDINATES_METRES;
    return rows_read_positions(file->table, into, error);
}

const network_format format_tracks = {
    .description = "a table of movement, 'id time x y'",
    .help = "Rows of 'id time x y', as for Cooja's mobility plug-in: a node jumps to each place at "
            "its time.",
    .syntax = SYNTAX_TABLE,
    .counts_nodes = true,
    .recognize = recognize,
    .read = read_file,
};
