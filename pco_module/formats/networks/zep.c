/* The topology of RIOT's ZEP dispatcher: lone names, "A := address", and "A B ratio ratio_back". */
#include "base/error.h"
#include "formats/rows.h"

static bool names_node(const text_table *table)
{
    return table_count(table) == 1 || g_str_equal(table_cell(table, 1), ":=");
}

static format_fit recognize(const network_file *file)
{
    const column_facts *columns = file->survey.columns;
    if (!rows_are_bare(file) || file->survey.most_width > 4 ||
        columns[1].numbers > columns[1].wholes || columns[3].shares < columns[3].given ||
        columns[2].shares == columns[2].zeros) {
        return FIT_NO;
    }
    uint32_t nodes = 0;
    uint32_t addresses = 0;
    for (table_start(file->table, NULL); table_next(file->table);) {
        nodes += names_node(file->table) ? 1 : 0;
        addresses += names_node(file->table) && table_count(file->table) > 1 ? 1 : 0;
    }
    const bool has_fractions = columns[2].wholes < columns[2].numbers;
    if (columns[2].shares + addresses < columns[2].given || !has_fractions ||
        (nodes == 0 && columns[3].given == 0)) {
        return FIT_NO;
    }
    return nodes > 0 && (columns[3].given > 0 || addresses > 0) ? FIT_SURELY : FIT_WELL;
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
