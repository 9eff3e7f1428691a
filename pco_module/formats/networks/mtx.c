/* Matrix Market, as SciPy, SuiteSparse and Network Repository write it. Row i sends to column j. */
#include "base/error.h"
#include "formats/format.h"

#define BANNER "\\A\\s*MatrixMarket\\b[^\\n]*"

typedef struct {
    uint64_t size;
    uint64_t entries;
    bool is_array;
    bool is_symmetric;
    bool is_skew; /* an array then leaves out the diagonal */
} matrix_header;

static format_fit recognize(const network_file *file)
{
    return sure_if(text_matches(file->comments, BANNER));
}

static pco_status read_header(const network_file *file, text_table *table, matrix_header *header,
                              pco_error *error)
{
    uint64_t columns = 0;
    header->is_array = text_matches(file->comments, BANNER "\\barray\\b");
    header->is_symmetric = text_matches(file->comments, BANNER "\\b(symmetric|hermitian)\\b");
    header->is_skew = text_matches(file->comments, BANNER "\\bskew");
    if (!table_next(table) || !field_as_whole(table_cell(table, 0), &header->size) ||
        !field_as_whole(table_cell(table, 1), &columns) ||
        !(header->is_array || field_as_whole(table_cell(table, 2), &header->entries))) {
        return error_set(error, PCO_BAD_INPUT,
                         "Matrix Market needs the numbers of rows, columns and entries here");
    }
    if (columns != header->size) {
        return error_set(
            error, PCO_BAD_INPUT,
            "this Matrix Market file has %s rows and %s columns, but an adjacency matrix is square",
            table_cell(table, 0), table_cell(table, 1));
    }
    if (header->is_array) {
        header->entries = !header->is_symmetric
                              ? columns * columns
                              : columns * (header->is_skew ? columns - 1 : columns + 1) / 2;
    }
    return PCO_OK;
}

/* The value, or its imaginary part if the value is 0. A pattern has neither, and counts as 1. */
static pco_status read_entry(const text_table *table, uint32_t column, double *entry,
                             pco_error *error)
{
    *entry = table_count(table) <= column ? 1 : 0;
    for (; column < table_count(table) && *entry == 0; column++) {
        if (!field_as_number(table_cell(table, column), entry)) {
            return error_set(error, PCO_BAD_INPUT, "the entry '%s' is not a number",
                             table_cell(table, column));
        }
    }
    return PCO_OK;
}

/* An array goes down each column, and a symmetric one starts each at the diagonal. */
static void step_in_array(const matrix_header *header, uint32_t *row, uint32_t *column)
{
    if (++*row == header->size) {
        ++*column;
        *row = header->is_symmetric ? *column + (header->is_skew ? 1 : 0) : 0;
    }
}

static pco_status read_entries(text_table *table, const matrix_header *header, collector *into,
                               pco_error *error)
{
    uint32_t from = header->is_skew ? 1 : 0;
    uint32_t to = 0;
    for (; table_next(table) && table->rows - 1 <= header->entries;
         step_in_array(header, &from, &to)) {
        double entry = 0;
        if (!header->is_array) {
            TRY(collect_host(into, table_cell(table, 0), &from, error));
            TRY(collect_host(into, table_cell(table, 1), &to, error));
        }
        TRY(read_entry(table, header->is_array ? 0 : 2, &entry, error));
        TRY(collect_entry(into, from, to, entry, header->is_symmetric ? WAY_BOTH : matrix_way(into),
                          error));
    }
    TRY(table_end(table, error));
    return table->rows - 1 == header->entries
               ? PCO_OK
               : error_set(error, PCO_BAD_INPUT,
                           "the file has %s than the %" G_GUINT64_FORMAT
                           " entries that it declares",
                           table->rows - 1 < header->entries ? "fewer" : "more",
                           (guint64)header->entries);
}

static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    g_autoptr(text_table) table = table_new(file->text, true);
    matrix_header header = {0};
    table_start(table, &into->place);
    TRY(read_header(file, table, &header, error));
    TRY(collect_numbered(into, 1, header.size, network_file_size(file), error));
    return read_entries(table, &header, into, error);
}

const network_format format_mtx = {
    .description = "a Matrix Market file",
    .help = "Matrix Market, sparse or dense: row i sends to column j. Nodes count from 1.",
    .syntax = SYNTAX_TEXT,
    .recognize = recognize,
    .read = read_file,
};
