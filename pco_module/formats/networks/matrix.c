/* A square table in which row i sends to column j wherever the entry is not 0. Its rows, its
 * columns or both may have names, and lines of text may stand above it.
 *
 * The shape is found from the bottom up. The widest row gives the number of columns, less one if
 * the rows start with names. That many rows at the end of the file are the entries, and the row
 * above them holds the titles of the columns if it is wide enough. */
#include "base/error.h"
#include "base/words.h"
#include "formats/format.h"

enum { MOST_LINES_ABOVE = 100 };

typedef struct {
    text_cursor titles; /* its line is 0 if the columns have none */
    text_cursor rows;
    uint32_t size;
    uint32_t first; /* the column of the first entry: 1 if the rows have names */
} matrix_shape;

/* 0 for a missing entry, and NaN for what is none. */
static double entry_of(const char *field)
{
    double value = 0;
    if (field_as_number(field, &value)) {
        return value;
    }
    if (field_is_missing(field) || words_contain("FALSE False false inf Inf .", field)) {
        return 0;
    }
    return words_contain("TRUE True true", field) ? 1 : (double)NAN;
}

/* The table's own idea of titles does not hold for a matrix, so this starts from any line. */
static bool next_row(text_table *table, text_cursor *rest, text_cursor *start)
{
    while (cursor_next_line(rest, start)) {
        start->end = rest->end;
        *rest = *start;
        if (row_read(table->row, rest, table->layout.separator) != ROW_OK ||
            table->row->count > 0) {
            return table->row->count > 0;
        }
    }
    return false;
}

/* The entries are the last rows. The row above them has their titles, if it is as wide. */
static bool find_shape(text_table *table, matrix_shape *shape)
{
    uint32_t rows = 0;
    uint32_t width = 0;
    bool has_names = false;
    bool has_corner = false;
    text_cursor start;
    for (text_cursor rest = table->layout.top; next_row(table, &rest, &start); rows++) {
        const char *first = row_field(table->row, 0);
        /* Numbers as names show by the corner above them. */
        if (table->row->count > width) {
            has_corner = (isnan(entry_of(first)) || *first == '\0') &&
                         entry_of(row_field(table->row, table->row->count - 1)) > 1;
        }
        has_names = isnan(entry_of(first));
        width = MAX(width, table->row->count);
        if (rows > width + MOST_LINES_ABOVE) {
            return false;
        }
    }
    shape->first =
        table->layout.has_row_names || has_names || has_corner || rows + 1 == width ? 1 : 0;
    shape->size = width - MIN(width, shape->first);
    shape->rows = table->layout.top;
    uint32_t titles = 0;
    for (uint32_t row = shape->size; row < rows && next_row(table, &shape->rows, &shape->titles);
         row++) {
        if (titles >= shape->size) {
            return false;
        }
        titles = table->row->count;
    }
    shape->titles.line = titles >= shape->size ? shape->titles.line : 0;
    return shape->size > 0 && rows >= shape->size;
}

static GPtrArray *read_titles(text_table *table, const matrix_shape *shape)
{
    GPtrArray *titles = g_ptr_array_new_with_free_func(g_free);
    text_cursor line = shape->titles;
    if (line.line != 0) {
        row_read(table->row, &line, table->layout.separator);
        for (uint32_t column = table->row->count - shape->size; column < table->row->count;
             column++) {
            g_ptr_array_add(titles, g_strdup(row_field(table->row, column)));
        }
    }
    return titles;
}

/* Whether the titles are words, or count the columns. If not, their line is a row too many. */
static bool are_titles(const GPtrArray *titles)
{
    for (uint32_t i = 1; i < titles->len; i++) {
        const double entry = entry_of(titles->pdata[i]);
        if (!isnan(entry) && entry != entry_of(titles->pdata[i - 1]) + 1) {
            return false;
        }
    }
    return true;
}

/* A matrix is sure if its rows have the names of its columns, or if all its entries are 0 or 1. */
static format_fit recognize(const network_file *file)
{
    text_table *table = file->table;
    matrix_shape shape = {0};
    if (file->options->columns != NULL || !find_shape(table, &shape)) {
        return FIT_NO;
    }
    g_autoptr(GPtrArray) titles = read_titles(table, &shape);
    g_autoptr(GHashTable) is_title = g_hash_table_new(g_str_hash, g_str_equal);
    for (uint32_t i = 0; i < titles->len; i++) {
        g_hash_table_add(is_title, titles->pdata[i]);
    }
    bool is_named = shape.first == 1 && shape.size > 1;
    bool is_binary = shape.first == 0 || titles->len > 0;
    bool are_numbers = true;
    text_cursor rest = shape.rows;
    for (text_cursor start; next_row(table, &rest, &start);) {
        if (table->row->starts->len < shape.first + shape.size) {
            return FIT_NO;
        }
        is_named = is_named && g_hash_table_contains(is_title, row_field(table->row, 0));
        for (uint32_t j = 0; j < shape.size; j++) {
            const double entry = entry_of(row_field(table->row, shape.first + j));
            are_numbers = are_numbers && !isnan(entry);
            is_binary = is_binary && (entry == 0 || entry == 1);
        }
    }
    /* pandas numbers the rows and the columns of any table alike, so numbers as names prove
     * nothing. */
    if (is_named && isnan(entry_of(titles->pdata[0]))) {
        return FIT_SURELY;
    }
    if (!are_numbers ||
        (!is_named && (shape.size < 3 || table_has_header(table) || !are_titles(titles)))) {
        return FIT_NO;
    }
    return is_binary ? FIT_SURELY : FIT_WELL;
}

/* The rows' names, else the columns', else numbers from 0. */
static pco_status collect_nodes(text_table *table, const matrix_shape *shape,
                                const GPtrArray *titles, collector *into, pco_error *error)
{
    text_cursor rest = shape->rows;
    text_cursor start;
    for (uint32_t i = 0; i < shape->size && next_row(table, &rest, &start); i++) {
        const number_text number = number_exact(i);
        const char *title = titles->len > 0 ? titles->pdata[i] : number.text;
        into->place.line = start.line;
        TRY(collect_node(into, shape->first == 1 ? row_field(table->row, 0) : title, error));
    }
    return PCO_OK;
}

/* Columns go by their titles if those name the rows, and in order if none does. */
static pco_status find_listeners(const GPtrArray *titles, uint32_t size,
                                 const pco_topology *topology, uint32_t *listeners,
                                 pco_error *error)
{
    uint32_t found = 0;
    for (uint32_t j = 0; j < titles->len; j++) {
        found += topology_find_host(topology, titles->pdata[j], &listeners[j]) ? 1 : 0;
    }
    for (uint32_t j = 0; found < size && j < size; j++) {
        listeners[j] = j;
    }
    return found == 0 || found == size
               ? PCO_OK
               : error_set(error, PCO_BAD_INPUT,
                           "only %u of the %u titles of the columns name a row", found, size);
}

static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    text_table *table = file->table;
    matrix_shape shape = {0};
    if (!find_shape(table, &shape)) {
        return error_set(
            error, PCO_BAD_INPUT,
            "an adjacency matrix has as many rows as columns, each of at most %d bytes",
            ROW_MAX_BYTES);
    }
    g_autoptr(GPtrArray) titles = read_titles(table, &shape);
    g_autofree uint32_t *listeners = g_new(uint32_t, shape.size);
    TRY(collect_nodes(table, &shape, titles, into, error));
    into->place.line = shape.titles.line;
    TRY(find_listeners(titles, shape.size, into->topology, listeners, error));
    text_cursor rest = shape.rows;
    text_cursor start;
    for (uint32_t i = 0; i < shape.size && next_row(table, &rest, &start); i++) {
        into->place.line = start.line;
        for (uint32_t j = 0; j < shape.size; j++) {
            const double entry = entry_of(row_field(table->row, shape.first + j));
            if (isnan(entry)) {
                return error_set(error, PCO_BAD_INPUT, "the entry '%s' is not a number",
                                 row_field(table->row, shape.first + j));
            }
            TRY(collect_entry(into, i, listeners[j], entry, matrix_way(into), error));
        }
    }
    return PCO_OK;
}

const network_format format_matrix = {
    .description = "an adjacency matrix",
    .help = "A square table, with names or without: row i sends to column j unless the entry is 0.",
    .syntax = SYNTAX_TABLE,
    .recognize = recognize,
    .read = read_file,
};
