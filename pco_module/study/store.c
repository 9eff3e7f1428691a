#include "study/store.h"

#include "base/error.h"
#include "base/output.h"
#include "config/attributes.h"
#include "study/replay.h"
#include "study/rows.h"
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

static void read_axes(pco_store *store)
{
    g_autoptr(statement) periods = database_query(
        store->db, "SELECT ifnull(min(period_seconds), ?) FROM cell_facts", "d", PCO_TWO_PI);
    const double period = database_next(store->db, periods) ? column_real(periods, 0) : 1;
    GArray *axes = g_array_new(FALSE, FALSE, sizeof(pco_axis));
    g_autoptr(statement) query = database_query(
        store->db, "SELECT name, is_text, type, is_choice FROM varied ORDER BY position", "");
    while (database_next(store->db, query)) {
        const pco_attribute attribute =
            values_attribute(keep_text(store, column_text(query, 0)), column_text(query, 2));
        pco_axis axis = {.name = attribute.name,
                         .is_text = column_count(query, 1) != 0,
                         .type = attribute.type,
                         .is_choice = column_count(query, 3) != 0};
        const char **values =
            keep_column(store,
                        database_query(store->db, "SELECT value FROM varied_values WHERE name = ?",
                                       "t", axis.name),
                        &axis.value_count);
        values_sort(&attribute, period, values, axis.value_count);
        axis.values = values;
        g_array_append_val(axes, axis);
    }
    store->info.axis_count = axes->len;
    store->axes = keep(store, g_array_free(axes, FALSE));
}

/* `places` leads from "NAME=VALUE" to the value's place in its axis, plus 1. */
static void read_values(pco_store *store, GHashTable *places, stored_cell *cell)
{
    const char **values = keep(store, g_new0(const char *, store->info.axis_count + 1));
    uint32_t *own = keep(store, g_new0(uint32_t, store->info.axis_count + 1));
    GString *label = g_string_new(NULL);
    g_autoptr(statement) query = database_query(
        store->db, "SELECT name || '=' || value FROM cell_values WHERE cell = ? AND name = ?", "");
    for (uint32_t index = 0; index < store->info.axis_count; index++) {
        const pco_axis *axis = &store->axes[index];
        database_bind(store->db, query, "it", cell->id, axis->name);
        const char *pair = database_next(store->db, query) ? column_text(query, 0) : "";
        const uint32_t found = GPOINTER_TO_UINT(g_hash_table_lookup(places, pair));
        if (found == 0) {
            database_fail(store->db, PCO_BAD_INPUT, "the store is damaged: a cell lacks its %s",
                          axis->name);
            break;
        }
        own[index] = found - 1;
        values[index] = axis->values[found - 1];
        g_string_append_printf(label, "%s%s", index == 0 ? "" : " ", pair);
    }
    own[store->info.axis_count] = UINT32_MAX;
    cell->places = own;
    cell->shown.values = values;
    cell->shown.label = keep(store, g_string_free(label, FALSE));
}

/* Gives "run 7: cause" for the first of them, or NULL. */
static const char *count_causes(pco_store *store, const char *table, int64_t cell, uint64_t *count)
{
    /* With min(), SQLite takes `cause` from the row that has the least run. */
    g_autofree char *sql = g_strdup_printf(
        "SELECT count(*), 'run ' || min(run) || ': ' || cause FROM %s WHERE cell = ?", table);
    g_autoptr(statement) query = database_query(store->db, sql, "i", cell);
    const bool has_row = database_next(store->db, query);
    *count = has_row ? column_count(query, 0) : 0;
    return has_row ? keep_text(store, column_optional(query, 1)) : NULL;
}

/* Returns the least degree of any run. */
static int64_t read_counts(pco_store *store, stored_cell *cell, bool has_attackers)
{
    pco_cell *shown = &cell->shown;
    int64_t degree = 0;
    g_autoptr(statement) runs = database_query(
        store->db,
        "SELECT count(*), sum(verdict = 'synchronized'), sum(verdict = 'off-period'),"
        " sum(attackers_found_no_opening), sum(alarms > 0), sum(storm), sum(cut_off > 0),"
        " sum(period_moved), count(spread), sum(attack_pulses = 0), min(degree)"
        " FROM runs WHERE cell = ?",
        "i", cell->id);
    if (database_next(store->db, runs)) {
        shown->runs = column_count(runs, 0);
        shown->synchronized = column_count(runs, 1);
        shown->off_period = column_count(runs, 2);
        shown->not_synchronized = shown->runs - shown->synchronized - shown->off_period;
        shown->no_opening = column_count(runs, 3);
        shown->alarmed = column_count(runs, 4);
        shown->storms = column_count(runs, 5);
        shown->cut_off_runs = column_count(runs, 6);
        shown->period_moved = column_count(runs, 7);
        store->ranked_by = column_count(runs, 8) > 0 ? "spread" : store->ranked_by;
        /* A store of an earlier format does not count its attackers. */
        shown->unattacked_runs = has_attackers || shown->no_opening > 0 ? column_count(runs, 9) : 0;
        degree = sqlite3_column_int64(runs, 10);
        shown->synchronized_share = wilson_share(shown->synchronized, shown->runs);
    }
    shown->failure = count_causes(store, "failures", cell->id, &shown->failed_runs);
    shown->unsuitable = count_causes(store, "unsuitable", cell->id, &shown->unsuitable_runs);
    return degree;
}

static pco_fidelity fidelity_named(const char *name)
{
    pco_fidelity fidelity = PCO_FIDELITY_ORIGINAL;
    while (fidelity < PCO_FIDELITY_RECONSTRUCTION && !g_str_equal(fidelity_name(fidelity), name)) {
        fidelity++;
    }
    return fidelity;
}

static void read_citations(pco_store *store, stored_cell *cell, int64_t least_degree)
{
    GArray *citations = g_array_new(FALSE, FALSE, sizeof(pco_citation));
    g_autoptr(statement) query = database_query(
        store->db,
        "SELECT rule, source, fidelity, has_followers, design, iif(design_degree > ?2,"
        " (SELECT count(*) FROM runs WHERE cell = ?1 AND degree < design_degree), 0)"
        " FROM cell_rules WHERE cell = ?1 ORDER BY rule",
        "ii", cell->id, least_degree);
    while (database_next(store->db, query)) {
        const pco_citation citation = {
            keep_text(store, column_text(query, 0)),     keep_text(store, column_text(query, 1)),
            fidelity_named(column_text(query, 2)),       column_count(query, 3) != 0,
            keep_text(store, column_optional(query, 4)), column_count(query, 5)};
        g_array_append_val(citations, citation);
    }
    cell->citation_count = citations->len;
    cell->citations = keep(store, g_array_free(citations, FALSE));
}

static int by_places(const void *first, const void *second)
{
    const uint32_t *left = ((const stored_cell *)first)->places;
    const uint32_t *right = ((const stored_cell *)second)->places;
    while (*left != UINT32_MAX && *left == *right) {
        left++;
        right++;
    }
    return (*left > *right) - (*left < *right);
}

static void read_cells(pco_store *store)
{
    g_autoptr(GHashTable) places = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (const pco_axis *axis = store->axes; axis < store->axes + store->info.axis_count; axis++) {
        for (uint32_t place = 0; place < axis->value_count; place++) {
            g_hash_table_insert(places, g_strconcat(axis->name, "=", axis->values[place], NULL),
                                GUINT_TO_POINTER(place + 1));
        }
    }
    GArray *cells = g_array_new(FALSE, FALSE, sizeof(stored_cell));
    g_autoptr(statement) query = database_query(store->db,
                                                "SELECT id, planned_runs, skipped, " CELL_FACTS
                                                " FROM cells LEFT JOIN cell_facts ON cell = id",
                                                "");
    while (database_next(store->db, query)) {
        stored_cell cell = {.id = sqlite3_column_int64(query, 0),
                            .shown = {.planned_runs = column_count(query, 1),
                                      .skipped = keep_text(store, column_optional(query, 2)),
                                      .baseline = PCO_NO_CELL,
                                      .period_seconds = column_real(query, 3),
                                      .uses_seconds = column_count(query, 4) != 0,
                                      .is_ideal = column_count(query, 5) != 0,
                                      .judges_spread = column_count(query, 6) != 0,
                                      .tolerance = column_real(query, 7)}};
        read_values(store, places, &cell);
        read_citations(store, &cell, read_counts(store, &cell, column_count(query, 8) > 0));
        g_array_append_val(cells, cell);
    }
    g_array_sort(cells, by_places);
    store->info.cell_count = cells->len;
    store->cells = keep(store, g_array_free(cells, FALSE));
}

static void read_setting(pco_store *store)
{
    const char *deployment =
        keep_texts(store, "SELECT value FROM inputs WHERE kind = 'deployment'")[0];
    const char **settings = keep_texts(
        store, "SELECT name || '=' || value, max(position) FROM command_settings"
               " WHERE command = (SELECT min(command) FROM cells) AND host IS NULL"
               " AND name NOT IN (SELECT name FROM cell_settings) GROUP BY name ORDER BY 2");
    g_autofree char *name = deployment == NULL ? g_strdup("") : g_path_get_basename(deployment);
    g_autofree char *rest = g_strjoinv(" ", (char **)settings);
    store->info.setting = g_strstrip(keep(store, g_strconcat(name, " ", rest, NULL)));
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
    read->fields = rows_fields(db);
    read_setting(read);
    read_axes(read);
    read->ranked_by = "mean_error";
    read_cells(read);
    read->info.notes = keep_texts(read, "SELECT text FROM notes ORDER BY text");
    const char *noted = keep_texts(read, "SELECT ranked_by FROM notes WHERE ranked_by NOT NULL")[0];
    read->ranked_by = pco_field_named(&read->fields, noted) != NULL ? noted : read->ranked_by;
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
    REQUIRE(path != NULL && store != NULL, error);
    file_use_note_input(path);
    TRY(store_read(schema_open_reader(path), store, error));
    /* The store has copies of these, but the user who names one as an output would lose theirs. */
    const char **inputs = keep_texts(*store, "SELECT path FROM command_files UNION"
                                             " SELECT value FROM inputs WHERE kind = 'plug-in'");
    for (; *inputs != NULL; inputs++) {
        g_autofree char *name = database_unescape(*inputs);
        file_use_note_input(name);
    }
    return PCO_OK;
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
    return store != NULL ? &store->info : NULL;
}

const pco_fields *pco_store_fields(const pco_store *store)
{
    return store != NULL ? &store->fields : NULL;
}

const pco_axis *pco_store_axis(const pco_store *store, uint32_t index)
{
    return store != NULL && index < store->info.axis_count ? &store->axes[index] : NULL;
}

const pco_cell *pco_store_cell(const pco_store *store, uint32_t index)
{
    return store != NULL && index < store->info.cell_count ? &store->cells[index].shown : NULL;
}

const pco_citation *pco_store_citation(const pco_store *store, uint32_t cell, uint32_t index)
{
    return pco_store_cell(store, cell) != NULL && index < store->cells[cell].citation_count
               ? &store->cells[cell].citations[index]
               : NULL;
}

pco_status store_check_cell(const pco_store *store, uint32_t cell, pco_error *error)
{
    if (cell >= store->info.cell_count) {
        return error_set(error, PCO_BAD_INPUT, "%s: there is no cell %" PRIu32, store->db->label,
                         cell);
    }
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
    REQUIRE(store != NULL && choices != NULL && cell != NULL, error);
    g_autofree const char **wanted = g_new0(const char *, store->info.axis_count + 1);
    for (const char *const *choice = choices; *choice != NULL; choice++) {
        uint32_t axis = 0;
        uint32_t place = 0;
        TRY(values_choose(store->axes, store->info.axis_count, *choice, &axis, &place, error));
        const char *value = store->axes[axis].values[place];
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

uint32_t store_cell_beside(const pco_store *store, uint32_t cell, uint32_t axis, uint32_t place)
{
    const stored_cell *own = &store->cells[cell];
    g_autofree uint32_t *places =
        g_memdup2(own->places, (store->info.axis_count + 1) * sizeof *places);
    places[axis] = place;
    const stored_cell *found = bsearch(&(stored_cell){.places = places}, store->cells,
                                       store->info.cell_count, sizeof *own, by_places);
    return found == NULL || found == own ? PCO_NO_CELL : (uint32_t)(found - store->cells);
}

pco_status pco_store_set_baseline(pco_store *store, const char *choice, pco_error *error)
{
    REQUIRE(store != NULL && choice != NULL, error);
    uint32_t axis = 0;
    uint32_t place = 0;
    if (values_choose(store->axes, store->info.axis_count, choice, &axis, &place, error) !=
        PCO_OK) {
        return error_prefix(error, PCO_BAD_INPUT, "baseline");
    }
    store->info.baseline = keep(
        store, g_strconcat(store->axes[axis].name, "=", store->axes[axis].values[place], NULL));
    for (uint32_t cell = 0; cell < store->info.cell_count; cell++) {
        store->cells[cell].shown.baseline = store_cell_beside(store, cell, axis, place);
    }
    return PCO_OK;
}

static bool is_of_this_version(const pco_store *store)
{
    return g_str_equal(store->info.version, pco_version());
}

pco_status pco_store_scenario(pco_store *store, uint32_t cell, uint64_t run,
                              const pco_registry *registry, pco_scenario **scenario,
                              pco_error *error)
{
    REQUIRE(store != NULL && scenario != NULL, error);
    *scenario = NULL;
    TRY(store_check_cell(store, cell, error));
    /* Another version needs its plug-ins compiled anew, which changes their digests. Then only the
     * result of the run can show that they are the same. */
    const pco_status status = is_of_this_version(store)
                                  ? replay_check_plugins(store->db, registry, "this replay", error)
                                  : PCO_OK;
    return status == PCO_OK
               ? replay_scenario(store->db, store->cells[cell].id, run, registry, scenario, error)
               : error_prefix(error, status, "%s", store->db->label);
}

pco_status store_check_run(pco_store *store, uint32_t cell, uint64_t run, const pco_result *result,
                           const pco_fields *fields, pco_error *error)
{
    TRY(store_check_cell(store, cell, error));
    g_autoptr(statement) row = rows_query(store->db, fields, store->cells[cell].id, run);
    const bool is_stored = database_next(store->db, row) && column_count(row, 0) == run;
    if (is_stored &&
        rows_compare(row, fields, result, is_of_this_version(store), error) != PCO_OK) {
        return error_prefix(error, PCO_FAILED, "%s: run %" PRIu64 " does not repeat",
                            store->db->label, run);
    }
    return database_status(store->db, error);
}
