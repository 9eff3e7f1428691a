#include "study/store.h"

#include "base/error.h"
#include "study/schema.h"
#include "study/statistics.h"
#include "study/values.h"

#include <inttypes.h>

static void *keep(pco_store *store, void *memory)
{
    g_ptr_array_add(store->memory, memory);
    return memory;
}

static const char *keep_text(pco_store *store, const char *text)
{
    return text == NULL ? NULL : keep(store, g_strdup(text));
}

/* The first column of each row, and then NULL. Ends the query. */
static const char **keep_column(pco_store *store, statement *query, uint32_t *count)
{
    GPtrArray *texts = g_ptr_array_new();
    while (database_next(store->db, query)) {
        g_ptr_array_add(texts, keep(store, g_strdup(column_text(query, 0))));
    }
    sqlite3_finalize(query);
    if (count != NULL) {
        *count = texts->len;
    }
    g_ptr_array_add(texts, NULL);
    return keep(store, g_ptr_array_free(texts, FALSE));
}

static const char **keep_texts(pco_store *store, const char *sql)
{
    return keep_column(store, database_query(store->db, sql, ""), NULL);
}

static int by_value(const void *first, const void *second)
{
    return values_compare(*(const char *const *)first, *(const char *const *)second);
}

static void read_axes(pco_store *store)
{
    GArray *axes = g_array_new(FALSE, FALSE, sizeof(pco_axis));
    g_autoptr(statement) query =
        database_query(store->db, "SELECT name, is_text FROM varied ORDER BY position", "");
    while (database_next(store->db, query)) {
        pco_axis axis = {.name = keep_text(store, column_text(query, 0)),
                         .is_text = column_count(query, 1) != 0};
        const char **values =
            keep_column(store,
                        database_query(store->db, "SELECT value FROM varied_values WHERE name = ?",
                                       "t", axis.name),
                        &axis.value_count);
        qsort(values, axis.value_count, sizeof *values, by_value);
        axis.values = values;
        g_array_append_val(axes, axis);
    }
    store->info.axis_count = axes->len;
    store->axes = keep(store, g_array_free(axes, FALSE));
}

static void read_values(pco_store *store, stored_cell *cell)
{
    const char **values = keep(store, g_new0(const char *, store->info.axis_count + 1));
    g_autoptr(statement) query =
        database_query(store->db, "SELECT value FROM cell_values WHERE cell = ? AND name = ?", "");
    for (uint32_t index = 0; index < store->info.axis_count; index++) {
        const pco_axis *axis = &store->axes[index];
        database_bind(store->db, query, "it", cell->id, axis->name);
        const char *value = database_next(store->db, query) ? column_text(query, 0) : "";
        const char *const *found =
            bsearch(&value, axis->values, axis->value_count, sizeof value, by_value);
        if (found == NULL) {
            database_fail(store->db, PCO_BAD_INPUT, "the store is damaged: a cell lacks its %s",
                          axis->name);
        }
        values[index] = found == NULL ? "" : *found;
    }
    cell->shown.values = values;
    cell->shown.label = keep(store, values_label(store->axes, store->info.axis_count, values));
}

static void read_counts(pco_store *store, stored_cell *cell)
{
    pco_cell *shown = &cell->shown;
    g_autoptr(statement) runs = database_query(
        store->db,
        "SELECT count(*), sum(verdict = 'synchronized'), sum(verdict = 'off-period'),"
        " sum(attackers_found_no_opening), sum(alarms > 0) FROM runs WHERE cell = ?",
        "i", cell->id);
    if (database_next(store->db, runs)) {
        shown->runs = column_count(runs, 0);
        shown->synchronized = column_count(runs, 1);
        shown->off_period = column_count(runs, 2);
        shown->not_synchronized = shown->runs - shown->synchronized - shown->off_period;
        shown->no_opening = column_count(runs, 3);
        shown->alarmed = column_count(runs, 4);
        shown->synchronized_share = wilson_share(shown->synchronized, shown->runs);
    }
    /* With min(), SQLite takes `cause` from the row that has the least run. */
    g_autoptr(statement) failures = database_query(
        store->db,
        "SELECT count(*), 'run ' || min(run) || ': ' || cause FROM failures WHERE cell = ?", "i",
        cell->id);
    if (database_next(store->db, failures)) {
        shown->failed_runs = column_count(failures, 0);
        shown->failure = keep_text(store, column_optional(failures, 1));
    }
}

static pco_fidelity fidelity_named(const char *name)
{
    pco_fidelity fidelity = PCO_FIDELITY_ORIGINAL;
    while (fidelity < PCO_FIDELITY_RECONSTRUCTION &&
           !g_str_equal(pco_fidelity_name(fidelity), name)) {
        fidelity++;
    }
    return fidelity;
}

static void read_citations(pco_store *store, stored_cell *cell)
{
    GArray *citations = g_array_new(FALSE, FALSE, sizeof(pco_citation));
    g_autoptr(statement) query = database_query(
        store->db, "SELECT rule, source, fidelity FROM cell_rules WHERE cell = ? ORDER BY rule",
        "i", cell->id);
    while (database_next(store->db, query)) {
        const pco_citation citation = {keep_text(store, column_text(query, 0)),
                                       keep_text(store, column_text(query, 1)),
                                       fidelity_named(column_text(query, 2))};
        g_array_append_val(citations, citation);
    }
    cell->citation_count = citations->len;
    cell->citations = keep(store, g_array_free(citations, FALSE));
}

static int by_values(const void *first, const void *second)
{
    const char *const *left = ((const stored_cell *)first)->shown.values;
    const char *const *right = ((const stored_cell *)second)->shown.values;
    while (*left != NULL && *left == *right) {
        left++;
        right++;
    }
    return *left == NULL ? 0 : values_compare(*left, *right);
}

static void read_cells(pco_store *store)
{
    GArray *cells = g_array_new(FALSE, FALSE, sizeof(stored_cell));
    g_autoptr(statement) query =
        database_query(store->db, "SELECT id, planned_runs, skipped FROM cells", "");
    while (database_next(store->db, query)) {
        stored_cell cell = {.id = sqlite3_column_int64(query, 0),
                            .shown = {.planned_runs = column_count(query, 1),
                                      .skipped = keep_text(store, column_optional(query, 2)),
                                      .baseline = PCO_NO_CELL}};
        read_values(store, &cell);
        read_counts(store, &cell);
        read_citations(store, &cell);
        g_array_append_val(cells, cell);
    }
    g_array_sort(cells, by_values);
    store->info.cell_count = cells->len;
    store->cells = keep(store, g_array_free(cells, FALSE));
}

pco_status store_read(database *db, pco_store **store, pco_error *error)
{
    g_autoptr(pco_store) read = g_new0(pco_store, 1);
    read->db = db;
    read->memory = g_ptr_array_new_with_free_func(g_free);
    read->info.version = keep_texts(read, "SELECT value FROM inputs WHERE kind = 'version'")[0];
    read->info.commands = keep_texts(
        read, "SELECT line FROM commands WHERE line NOT NULL GROUP BY line ORDER BY min(id)");
    const char *baseline =
        keep_texts(read, "SELECT name || '=' || value FROM varied_values WHERE is_baseline")[0];
    read_axes(read);
    read_cells(read);
    if (read->info.version == NULL || read->info.cell_count == 0) {
        database_fail(db, PCO_BAD_INPUT, "the store is damaged: it holds no study");
    }
    *store = NULL;
    TRY(database_status(db, error));
    if (baseline != NULL) {
        TRY(pco_store_set_baseline(read, baseline, error));
    }
    *store = g_steal_pointer(&read);
    return PCO_OK;
}

pco_status pco_store_open(const char *path, pco_store **store, pco_error *error)
{
    return store_read(schema_open_reader(path), store, error);
}

void pco_store_free(pco_store *store)
{
    if (store != NULL) {
        database_close(store->db);
        g_ptr_array_unref(store->memory);
        g_free(store->series_reals);
        g_free(store->series_runs);
        g_free(store);
    }
}

const pco_store_info *pco_store_describe(const pco_store *store)
{
    return &store->info;
}

const pco_axis *pco_store_axis(const pco_store *store, uint32_t index)
{
    return index < store->info.axis_count ? &store->axes[index] : NULL;
}

const pco_cell *pco_store_cell(const pco_store *store, uint32_t index)
{
    return index < store->info.cell_count ? &store->cells[index].shown : NULL;
}

const pco_citation *pco_store_citation(const pco_store *store, uint32_t cell, uint32_t index)
{
    return cell < store->info.cell_count && index < store->cells[cell].citation_count
               ? &store->cells[cell].citations[index]
               : NULL;
}

pco_status store_cell_id(const pco_store *store, uint32_t cell, int64_t *id, pco_error *error)
{
    if (cell >= store->info.cell_count) {
        return error_set(error, PCO_BAD_INPUT, "%s: there is no cell %" PRIu32, store->db->label,
                         cell);
    }
    *id = store->cells[cell].id;
    return PCO_OK;
}

static bool has_values(const pco_cell *cell, const char *const *wanted)
{
    for (uint32_t axis = 0; cell->values[axis] != NULL; axis++) {
        if (wanted[axis] != NULL && wanted[axis] != cell->values[axis]) {
            return false;
        }
    }
    return true;
}

pco_status pco_store_find_cell(const pco_store *store, const char *const *choices, uint32_t *cell,
                               pco_error *error)
{
    g_autofree const char **wanted = g_new0(const char *, store->info.axis_count + 1);
    for (const char *const *choice = choices; *choice != NULL; choice++) {
        uint32_t axis = 0;
        const char *value = NULL;
        TRY(values_choose(store->axes, store->info.axis_count, *choice, &axis, &value, error));
        if (wanted[axis] != NULL && wanted[axis] != value) {
            return error_set(error, PCO_BAD_INPUT, "a cell has only one %s",
                             store->axes[axis].name);
        }
        wanted[axis] = value;
    }
    *cell = PCO_NO_CELL;
    for (uint32_t index = 0; index < store->info.cell_count; index++) {
        if (!has_values(&store->cells[index].shown, wanted)) {
            continue;
        }
        if (*cell != PCO_NO_CELL) {
            return error_set(error, PCO_BAD_INPUT, "several cells fit, such as '%s' and '%s'",
                             store->cells[*cell].shown.label, store->cells[index].shown.label);
        }
        *cell = index;
    }
    return *cell != PCO_NO_CELL ? PCO_OK
                                : error_set(error, PCO_BAD_INPUT, "no cell has all those values");
}

pco_status pco_store_set_baseline(pco_store *store, const char *choice, pco_error *error)
{
    uint32_t axis = 0;
    const char *value = NULL;
    if (values_choose(store->axes, store->info.axis_count, choice, &axis, &value, error) !=
        PCO_OK) {
        return error_prefix(error, PCO_BAD_INPUT, "baseline");
    }
    store->info.baseline = keep(store, values_label(&store->axes[axis], 1, &value));
    for (stored_cell *cell = store->cells; cell < store->cells + store->info.cell_count; cell++) {
        g_autofree const char **values =
            g_memdup2(cell->shown.values, (store->info.axis_count + 1) * sizeof *values);
        values[axis] = value;
        const stored_cell wanted = {.shown.values = values};
        const stored_cell *found =
            bsearch(&wanted, store->cells, store->info.cell_count, sizeof wanted, by_values);
        cell->shown.baseline =
            found == NULL || found == cell ? PCO_NO_CELL : (uint32_t)(found - store->cells);
    }
    return PCO_OK;
}
