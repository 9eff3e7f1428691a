#include "study/best_cells.h"

#include "base/error.h"
#include "study/ranking.h"
#include "study/store.h"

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

typedef struct {
    const pco_field *field;
    uint64_t most;
    GArray *runs; /* uint64_t */
    GArray *values;
} sample;

static void clear_sample(void *data)
{
    g_array_unref(((sample *)data)->runs);
    g_array_unref(((sample *)data)->values);
}

static bool take_run(uint64_t run, const pco_result *result, void *user)
{
    sample *into = user;
    const double value = pco_field_value(into->field, result);
    g_array_append_val(into->runs, run);
    g_array_append_val(into->values, value);
    return into->runs->len < into->most;
}

/* Leaves in `mine` the runs that `other` has too. Both are in rising order. */
static void keep_shared(sample *mine, const sample *other)
{
    guint kept = 0;
    guint theirs = 0;
    for (guint i = 0; i < mine->runs->len; i++) {
        const uint64_t run = g_array_index(mine->runs, uint64_t, i);
        while (theirs < other->runs->len && g_array_index(other->runs, uint64_t, theirs) < run) {
            theirs++;
        }
        if (theirs < other->runs->len && g_array_index(other->runs, uint64_t, theirs) == run) {
            g_array_index(mine->runs, uint64_t, kept) = run;
            g_array_index(mine->values, double, kept++) = g_array_index(mine->values, double, i);
        }
    }
    g_array_set_size(mine->runs, kept);
    g_array_set_size(mine->values, kept);
}

static pco_status read_samples(pco_store *store, const cell_ranking *of, GArray *samples,
                               pco_error *error)
{
    const uint64_t most = CLAMP(MOST_VALUES / store->info.cell_count, 100, MOST_PAIRED_RUNS);
    for (guint i = 0; i < of->cells->len; i++) {
        const uint32_t cell = ranked_at(of, i)->cell;
        sample taken = {of->by, most, g_array_new(FALSE, FALSE, sizeof(uint64_t)),
                        g_array_new(FALSE, FALSE, sizeof(double))};
        g_array_append_val(samples, taken);
        const pco_status status = pco_store_visit_runs(store, cell, 0, take_run, &taken, error);
        TRY(status == PCO_STOPPED ? PCO_OK : status);
        keep_shared(&g_array_index(samples, sample, 0), &taken);
    }
    for (guint i = 1; i < samples->len; i++) {
        keep_shared(&g_array_index(samples, sample, i), &g_array_index(samples, sample, 0));
    }
    return PCO_OK;
}

/* Leaves `winners` at 0 if the cells share no run with a value. */
static pco_status rank_cells(pco_store *store, cell_ranking *self, pco_error *error)
{
    const guint count = self->cells->len;
    g_autoptr(GArray) samples = g_array_new(FALSE, FALSE, sizeof(sample));
    g_array_set_clear_func(samples, clear_sample);
    TRY(read_samples(store, self, samples, error));
    g_autofree ranked_entry *entries = g_new0(ranked_entry, count);
    for (guint i = 0; i < count; i++) {
        stored_cell *cell = &store->cells[ranked_at(self, i)->cell];
        entries[i] =
            (ranked_entry){.name = cell->shown.label,
                           .values = (double *)g_array_index(samples, sample, i).values->data,
                           .tier = cell_lost_period(&cell->shown),
                           .user = cell};
    }
    self->runs = g_array_index(samples, sample, 0).runs->len;
    const double period = pco_store_cell(store, ranked_at(self, 0)->cell)->period_seconds;
    rank_entries(entries, count, self->runs, ranking_floor(self->by, period));
    self->winners = 0;
    for (guint i = 0; i < count; i++) {
        const uint32_t cell = (uint32_t)((stored_cell *)entries[i].user - store->cells);
        g_array_index(self->cells, ranked_cell, i) =
            (ranked_cell){cell, entries[i].rank, entries[i].missing};
        self->winners += entries[i].rank == 1 && entries[0].missing < self->runs;
    }
    return PCO_OK;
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
        for (guint i = 0; i < among->cells->len; i++) {
            const ranked_cell entry = {.cell = g_array_index(among->cells, uint32_t, i)};
            if (pco_store_cell(store, entry.cell)->runs > 0) {
                g_array_append_val(added->cells, entry);
            }
        }
        TRY(added->cells->len > 1 ? rank_cells(store, added, error) : PCO_OK);
        if (added->winners == 0) {
            g_ptr_array_remove_index(*rankings, (*rankings)->len - 1);
            continue;
        }
        /* Where several agree exactly, what tells them apart is how soon. */
        const pco_cell *best = pco_store_cell(store, ranked_at(added, 0)->cell);
        if (added->winners > 1 && best->is_ideal && best->synchronized == best->runs) {
            added->by = pco_field_named(&store->fields, "sync_time");
            TRY(rank_cells(store, added, error));
        }
    }
    return PCO_OK;
}
