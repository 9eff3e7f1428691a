/* Which cells of a study are best. A rule and its settings are a choice, as they are the defender's
 * to make. All else that was varied is a condition, and choices are ranked under each apart. */
#include "base/error.h"
#include "study/ranking.h"
#include "study/store.h"

#include <math.h>

static void free_group(gpointer data)
{
    cell_group *self = data;
    g_free(self->label);
    g_array_unref(self->cells);
    g_free(self);
}

static char *shared_values(const pco_store *store, const pco_cell *cell, uint64_t varying)
{
    GString *label = g_string_new(NULL);
    const pco_axis *each = NULL;
    for (uint32_t i = 0; (each = pco_store_axis(store, i)) != NULL; i++) {
        if ((varying & axis_bit(i)) == 0 && each->value_count > 1) {
            g_string_append_printf(label, "%s%s = %s", label->len > 0 ? ", " : "", each->name,
                                   cell->values[i]);
        }
    }
    return g_string_free(label, FALSE);
}

GPtrArray *cell_groups(const pco_store *store, uint64_t varying)
{
    GPtrArray *groups = g_ptr_array_new_with_free_func(free_group);
    g_autoptr(GHashTable) by_label = g_hash_table_new(g_str_hash, g_str_equal);
    const pco_cell *cell = NULL;
    for (uint32_t i = 0; (cell = pco_store_cell(store, i)) != NULL; i++) {
        g_autofree char *label = shared_values(store, cell, varying);
        cell_group *found = g_hash_table_lookup(by_label, label);
        if (found == NULL) {
            found = g_new(cell_group, 1);
            *found = (cell_group){g_steal_pointer(&label), g_array_new(FALSE, FALSE, sizeof i)};
            g_hash_table_insert(by_label, found->label, found);
            g_ptr_array_add(groups, found);
        }
        g_array_append_val(found->cells, i);
    }
    return groups;
}

/* A ranking holds its runs in memory, so it takes only the first of a large study's. */
enum { MOST_VALUES = 4000000, MOST_PAIRED_RUNS = 20000 };

static void free_ranking(void *data)
{
    cell_ranking *self = data;
    g_free(self->condition);
    g_array_unref(self->cells);
    g_free(self);
}

bool cell_lost_period(const pco_cell *cell)
{
    return period_moved_in_most(cell->period_moved, cell->runs);
}

const pco_field *store_main_field(const pco_store *store)
{
    return pco_field_named(&store->fields, store->ranked_by);
}

/* Where no choice was varied, the conditions are ranked instead. */
static uint64_t choice_axes(const pco_store *store)
{
    uint64_t choices = 0;
    const pco_axis *each = NULL;
    for (uint32_t i = 0; (each = pco_store_axis(store, i)) != NULL; i++) {
        choices |= each->is_choice && each->value_count > 1 ? axis_bit(i) : 0;
    }
    return choices != 0 ? choices : UINT64_MAX;
}

/* Fills the temporary table `paired` with the numbers of the runs that all the cells have. */
static uint64_t pair_runs(pco_store *store, const cell_ranking *of)
{
#define FIRST_RUNS "SELECT run FROM runs WHERE cell = ? ORDER BY run LIMIT ?"
    const int64_t most = CLAMP(MOST_VALUES / store->info.cell_count, 100, MOST_PAIRED_RUNS);
    database_script(store->db, "CREATE TEMP TABLE IF NOT EXISTS paired (run INTEGER PRIMARY KEY);"
                               "DELETE FROM paired");
    for (guint i = 0; i < of->cells->len; i++) {
        database_do(store->db,
                    i == 0 ? "INSERT INTO paired " FIRST_RUNS
                           : "DELETE FROM paired WHERE run NOT IN (" FIRST_RUNS ")",
                    "ii", store->cells[ranked_at(of, i)->cell].id, most);
    }
    return (uint64_t)database_integer(store->db, "SELECT count(*) FROM paired", "");
}

/* Leaves `winners` at 0 if the cells share no run with a value. */
static pco_status rank_cells(pco_store *store, cell_ranking *self, pco_error *error)
{
    const guint count = self->cells->len;
    self->runs = pair_runs(store, self);
    g_autofree char *sql = g_strdup_printf(
        "SELECT [%s] FROM runs WHERE cell = ? AND run IN paired ORDER BY run", self->by->name);
    g_autoptr(statement) query = database_query(store->db, sql, "");
    g_autofree double *values = g_new0(double, count * self->runs + 1);
    g_autofree ranked_entry *entries = g_new0(ranked_entry, count);
    double noise = 0;
    for (guint i = 0; i < count; i++) {
        stored_cell *cell = &store->cells[ranked_at(self, i)->cell];
        noise = fmax(noise, ranking_noise(self->by, cell->shown.period_seconds));
        double *own = &values[i * self->runs];
        database_bind(store->db, query, "i", cell->id);
        for (uint64_t run = 0; run < self->runs && database_next(store->db, query); run++) {
            own[run] = field_harm(self->by, column_real(query, 0));
        }
        entries[i] =
            (ranked_entry){cell->shown.label, own, cell_lost_period(&cell->shown), .user = cell};
    }
    TRY(database_status(store->db, error));
    rank_entries(entries, count, self->runs, noise);
    self->winners = 0;
    for (guint i = 0; i < count; i++) {
        const uint32_t cell = (uint32_t)((stored_cell *)entries[i].user - store->cells);
        g_array_index(self->cells, ranked_cell, i) =
            (ranked_cell){cell, entries[i].rank, entries[i].missing};
        self->winners += entries[i].rank == 1 && entries[0].missing < self->runs;
    }
    return PCO_OK;
}

/* A tolerance of up to a millionth of a period asks for equal phases, as the default does on ideal
 * links. What is then left of the error only shows when the run ended. */
static bool is_always_exact(const pco_cell *cell)
{
    return cell->is_ideal && cell->synchronized == cell->runs && !(cell->tolerance > 1e-6);
}

pco_status store_rank(pco_store *store, GPtrArray **rankings, pco_error *error)
{
    *rankings = g_ptr_array_new_with_free_func(free_ranking);
    const uint64_t choices = choice_axes(store);
    g_autoptr(GPtrArray) groups = cell_groups(store, choices);
    for (guint g = 0; g < groups->len; g++) {
        const cell_group *among = groups->pdata[g];
        cell_ranking *added = g_new(cell_ranking, 1);
        *added = (cell_ranking){g_strdup(among->label), choices, store_main_field(store),
                                .cells = g_array_new(FALSE, FALSE, sizeof(ranked_cell))};
        g_ptr_array_add(*rankings, added);
        guint exact = 0;
        for (guint i = 0; i < among->cells->len; i++) {
            const ranked_cell entry = {.cell = g_array_index(among->cells, uint32_t, i)};
            if (pco_store_cell(store, entry.cell)->runs > 0) {
                g_array_append_val(added->cells, entry);
                exact += is_always_exact(pco_store_cell(store, entry.cell));
            }
        }
        /* Cells that all synchronize exactly differ only in how soon they do. */
        added->by = exact > 1 ? pco_field_named(&store->fields, "sync_time") : added->by;
        TRY(added->cells->len > 1 ? rank_cells(store, added, error) : PCO_OK);
        if (added->winners == 0) {
            g_ptr_array_remove_index(*rankings, (*rankings)->len - 1);
        }
    }
    return PCO_OK;
}
