#include "present/study/best_cells.h"

#include "base/error.h"
#include "present/facts.h"
#include "present/study/layout.h"
#include "study/ranking.h"

#include <math.h>
#include <string.h>

enum { MOST_VALUES = 4000000, MOST_PAIRED_RUNS = 20000, MOST_RANKINGS_TOLD = 3 };

static void clear_ranked_cell(void *data)
{
    g_free(((ranked_cell *)data)->label);
}

static void free_ranking(void *data)
{
    cell_ranking *self = data;
    g_free(self->condition);
    g_array_unref(self->cells);
    g_free(self);
}

static const ranked_cell *ranked_at(const cell_ranking *of, guint index)
{
    return &g_array_index(of->cells, ranked_cell, index);
}

/* A bit for each axis that is a choice. Where none is, all are. */
static uint64_t choice_axes(const pco_store *store)
{
    uint64_t choices = 0;
    const pco_axis *each = NULL;
    for (uint32_t i = 0; (each = pco_store_axis(store, i)) != NULL; i++) {
        const char *dot = strchr(each->name, '.');
        g_autofree char *owner =
            dot != NULL ? g_strndup(each->name, (gsize)(dot - each->name)) : NULL;
        const bool is_choice =
            g_strv_contains((const char *[]){"rule", "variant", "gate", "coupling", NULL},
                            each->name) ||
            (owner != NULL && pco_registry_find_attacker(NULL, owner) == NULL);
        choices |= is_choice && each->value_count > 1 ? layout_bit(i) : 0;
    }
    return choices != 0 ? choices : UINT64_MAX;
}

static char *choice_label(const pco_store *store, uint32_t cell, uint64_t choices)
{
    GString *label = g_string_new(NULL);
    const pco_axis *each = NULL;
    const uint32_t rules = layout_rule_axis(store);
    const char *const *values = pco_store_cell(store, cell)->values;
    g_string_append(label, rules != NO_AXIS ? values[rules] : "");
    const char *separator = rules != NO_AXIS ? " with " : "";
    for (uint32_t i = 0; (each = pco_store_axis(store, i)) != NULL; i++) {
        if ((choices & layout_bit(i)) != 0 && each->value_count > 1 && i != rules) {
            g_string_append_printf(label, "%s%s=%s", separator, each->name, values[i]);
            separator = " ";
        }
    }
    return g_string_free(label, FALSE);
}

typedef struct {
    const pco_field *field;
    double factor;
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
    const double value = pco_field_value(into->field, result) * into->factor;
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

static pco_status read_samples(const study_view *study, const cell_ranking *of, GArray *samples,
                               pco_error *error)
{
    const uint64_t most = CLAMP(MOST_VALUES / study->cells, 100, MOST_PAIRED_RUNS);
    for (guint i = 0; i < of->cells->len; i++) {
        const uint32_t cell = ranked_at(of, i)->cell;
        sample taken = {of->by, measure_factor(study, of->by, cell), most,
                        g_array_new(FALSE, FALSE, sizeof(uint64_t)),
                        g_array_new(FALSE, FALSE, sizeof(double))};
        g_array_append_val(samples, taken);
        const pco_status status =
            pco_store_visit_runs(study->store, cell, 0, take_run, &taken, error);
        TRY(status == PCO_STOPPED ? PCO_OK : status);
        keep_shared(&g_array_index(samples, sample, 0), &taken);
    }
    for (guint i = 1; i < samples->len; i++) {
        keep_shared(&g_array_index(samples, sample, i), &g_array_index(samples, sample, 0));
    }
    return PCO_OK;
}

static double floor_of(const study_view *study, const pco_field *by, uint32_t cell)
{
    return ranking_floor(by, pco_store_cell(study->store, cell)->period_seconds) *
           measure_factor(study, by, cell);
}

static pco_status rank_cells(const study_view *study, cell_ranking *self, pco_error *error)
{
    const guint count = self->cells->len;
    g_autoptr(GArray) samples = g_array_new(FALSE, FALSE, sizeof(sample));
    g_array_set_clear_func(samples, clear_sample);
    TRY(read_samples(study, self, samples, error));
    g_autofree ranked_cell *before = g_memdup2(self->cells->data, count * sizeof(ranked_cell));
    g_autofree ranked_entry *entries = g_new0(ranked_entry, count);
    for (guint i = 0; i < count; i++) {
        double ratio = 0;
        TRY(measure_moved_period(study, before[i].cell, &ratio, error));
        before[i].has_moved = !isnan(ratio);
        entries[i].tier = before[i].has_moved;
        entries[i].name = before[i].label;
        entries[i].values = (double *)g_array_index(samples, sample, i).values->data;
        entries[i].user = &before[i];
    }
    self->runs = g_array_index(samples, sample, 0).runs->len;
    rank_entries(entries, count, self->runs, floor_of(study, self->by, before[0].cell));
    for (guint i = 0; i < count; i++) {
        ranked_cell *placed = &g_array_index(self->cells, ranked_cell, i);
        *placed = *(ranked_cell *)entries[i].user;
        placed->rank = entries[i].rank;
        placed->missing = entries[i].missing;
    }
    for (guint i = 0; i < count; i++) {
        ranked_cell *placed = &g_array_index(self->cells, ranked_cell, i);
        TRY(measure_mean(study, self->by, placed->cell, &placed->mean, error));
    }
    return PCO_OK;
}

static guint winner_count(const cell_ranking *of)
{
    guint count = 0;
    while (count < of->cells->len && ranked_at(of, count)->rank == 1) {
        count++;
    }
    return count;
}

pco_status study_main_field(const study_view *study, const pco_field **field, pco_error *error)
{
    *field = pco_field_named(study->fields, "spread");
    /* Runs that release 1.0.0 stored have no spread, and must not lose for that. */
    uint64_t older_runs = 0;
    TRY(measure_older_runs(study, &older_runs, error));
    for (uint32_t cell = 0; cell < study->cells && older_runs == 0; cell++) {
        const pco_statistics *found = NULL;
        TRY(measure_statistics(study, *field, cell, &found, error));
        if (found->count > 0) {
            return PCO_OK;
        }
    }
    *field = pco_field_named(study->fields, "mean_error");
    return PCO_OK;
}

pco_status study_rank(const study_view *study, GPtrArray **rankings, pco_error *error)
{
    *rankings = g_ptr_array_new_with_free_func(free_ranking);
    const pco_field *by = NULL;
    TRY(study_main_field(study, &by, error));
    const uint64_t choices = choice_axes(study->store);
    g_autoptr(GPtrArray) panels = layout_panels(study->store, choices);
    for (guint p = 0; p < panels->len; p++) {
        const panel *among = panels->pdata[p];
        cell_ranking *added = g_new(cell_ranking, 1);
        *added = (cell_ranking){g_strdup(among->label), by, 0,
                                g_array_new(FALSE, FALSE, sizeof(ranked_cell))};
        g_array_set_clear_func(added->cells, clear_ranked_cell);
        g_ptr_array_add(*rankings, added);
        for (guint i = 0; i < among->cells->len; i++) {
            ranked_cell entry = {.cell = g_array_index(among->cells, uint32_t, i)};
            if (pco_store_cell(study->store, entry.cell)->runs > 0) {
                entry.label = choice_label(study->store, entry.cell, choices);
                g_array_append_val(added->cells, entry);
            }
        }
        if (added->cells->len > 1) {
            TRY(rank_cells(study, added, error));
        }
        if (added->runs == 0 || isnan(ranked_at(added, 0)->mean.value)) {
            g_ptr_array_remove_index(*rankings, (*rankings)->len - 1);
            continue;
        }
        /* Where several agree exactly, what tells them apart is how soon. */
        const pco_cell *best = pco_store_cell(study->store, ranked_at(added, 0)->cell);
        if (winner_count(added) > 1 && best->is_ideal && best->synchronized == best->runs) {
            added->by = pco_field_named(study->fields, "sync_time");
            TRY(rank_cells(study, added, error));
        }
    }
    return PCO_OK;
}

/* In words */

static phrase text_mean(const study_view *study, const pco_field *field, pco_estimate mean)
{
    const bool has_unit = measure_in_seconds(study, field) || field->unit == PCO_UNIT_NONE;
    return isnan(mean.value)
               ? text_phrase("none")
               : text_phrase("%s%s%s", measure_text(study, field, mean).text, has_unit ? "" : " ",
                             has_unit ? "" : pco_unit_name(field->unit));
}

static void say_ranking(pco_answer *answer, const study_view *study, const cell_ranking *ranked)
{
    const guint winners = winner_count(ranked);
    g_autoptr(GPtrArray) labels = g_ptr_array_new();
    for (guint i = 0; i < winners; i++) {
        g_ptr_array_add(labels, ranked_at(ranked, i)->label);
    }
    g_autofree char *names = text_names(labels);
    g_autofree char *title = g_utf8_strdown(ranked->by->title, -1);
    g_autofree char *opening = *ranked->condition == '\0'
                                   ? g_strdup_printf("By %s", title)
                                   : g_strdup_printf("At %s, by %s", ranked->condition, title);
    const phrase best = text_mean(study, ranked->by, ranked_at(ranked, 0)->mean);
    const phrase runs = text_counted(ranked->runs, "paired run");
    if (winners == ranked->cells->len) {
        answer_say(answer, "%s, none is best: in %s, %s cannot be told apart. The least is %s.",
                   opening, runs.text, names, best.text);
        return;
    }
    const ranked_cell *next = ranked_at(ranked, winners);
    if (winners == 1) {
        answer_say(answer, "%s, the best is %s, at %s.", opening, names, best.text);
    } else {
        answer_say(answer, "%s, the best are %s, which cannot be told apart, from %s.", opening,
                   names, best.text);
    }
    if (next->has_moved && !ranked_at(ranked, 0)->has_moved) {
        answer_say(answer, "Under every other, the attackers moved the period.");
        return;
    }
    const phrase lack =
        text_phrase(", with no value in %s", text_counted(next->missing, "run").text);
    answer_say(answer, "The lead over %s (%s%s) is real, in %s.", next->label,
               text_mean(study, ranked->by, next->mean).text, next->missing > 0 ? lack.text : "",
               runs.text);
}

/* How many rankings a choice wins, alone or in a tie. */
typedef struct {
    const char *label;
    guint alone;
    guint among_best;
} tally;

static int most_wins_first(const void *left, const void *right)
{
    const tally *one = left;
    const tally *other = right;
    return one->alone != other->alone ? (int)other->alone - (int)one->alone
                                      : strcmp(one->label, other->label);
}

static GArray *count_wins(const GPtrArray *rankings)
{
    GArray *tallies = g_array_new(FALSE, FALSE, sizeof(tally));
    for (guint c = 0; c < rankings->len; c++) {
        const guint winners = winner_count(rankings->pdata[c]);
        for (guint i = 0; i < winners; i++) {
            const tally first = {.label = ranked_at(rankings->pdata[c], i)->label};
            guint place = 0;
            while (place < tallies->len &&
                   strcmp(g_array_index(tallies, tally, place).label, first.label) != 0) {
                place++;
            }
            g_array_append_vals(tallies, &first, place == tallies->len ? 1 : 0);
            g_array_index(tallies, tally, place).alone += winners == 1;
            g_array_index(tallies, tally, place).among_best++;
        }
    }
    g_array_sort(tallies, most_wins_first);
    return tallies;
}

static void say_tally(pco_answer *answer, const GPtrArray *rankings)
{
    g_autoptr(GArray) tallies = count_wins(rankings);
    g_autoptr(GPtrArray) leads = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) unbeaten = g_ptr_array_new();
    guint ties = rankings->len;
    for (guint i = 0; i < tallies->len; i++) {
        const tally *each = &g_array_index(tallies, tally, i);
        ties -= each->alone;
        if (each->alone > 0) {
            g_ptr_array_add(leads, g_strdup_printf("%s under %u", each->label, each->alone));
        }
        if (each->among_best == rankings->len) {
            g_ptr_array_add(unbeaten, (void *)each->label);
        }
    }
    g_autofree char *leaders = text_names(leads);
    g_autofree char *always = text_names(unbeaten);
    if (leads->len == 0) {
        answer_say(answer, "Under none of the %u conditions has one choice a real lead.",
                   rankings->len);
    } else {
        answer_say(answer, "Of %u conditions, the best by a real lead is %s%s.", rankings->len,
                   leaders, ties > 0 ? text_phrase("; under %u it is a tie", ties).text : "");
    }
    if (ties > 0 && unbeaten->len > 0) {
        answer_say(answer, "Always among the best: %s.", always);
    }
}

/* How well the best do, over the rankings that go by the same measure as the first. */
static void say_range(pco_answer *answer, const study_view *study, const GPtrArray *rankings)
{
    const pco_field *by = ((const cell_ranking *)rankings->pdata[0])->by;
    pco_estimate ends[2] = {{(double)NAN, (double)NAN, (double)NAN},
                            {(double)NAN, (double)NAN, (double)NAN}};
    for (guint c = 0; c < rankings->len; c++) {
        const cell_ranking *ranked = rankings->pdata[c];
        const pco_estimate best = ranked_at(ranked, 0)->mean;
        ends[0] = ranked->by == by && !(best.value >= ends[0].value) ? best : ends[0];
        ends[1] = ranked->by == by && !(best.value <= ends[1].value) ? best : ends[1];
    }
    g_autofree char *title = g_utf8_strdown(by->title, -1);
    answer_say(answer, "The best %s goes from %s to %s.", title, text_mean(study, by, ends[0]).text,
               text_mean(study, by, ends[1]).text);
}

static pco_status say_only_cell(pco_answer *answer, const study_view *study, uint32_t index,
                                pco_error *error)
{
    const pco_cell *cell = pco_store_cell(study->store, index);
    const pco_field *field = pco_field_named(study->fields, "sync_time");
    pco_estimate mean;
    answer_set_tone(answer, cell->synchronized == cell->runs ? TONE_GOOD : TONE_BAD);
    TRY(measure_mean(study, field, index, &mean, error));
    answer_say(answer, "%s of %s synchronized%s%s.", text_count(cell->synchronized).text,
               text_counted(cell->runs, "run").text,
               cell->synchronized > 0 ? ", after a mean of " : "",
               cell->synchronized > 0 ? text_mean(study, field, mean).text : "");
    TRY(study_main_field(study, &field, error));
    TRY(measure_mean(study, field, index, &mean, error));
    if (mean.value > 0 && !(cell->is_ideal && cell->synchronized == cell->runs)) {
        g_autofree char *title = g_utf8_strdown(field->title, -1);
        const pco_statistics *found = NULL;
        TRY(measure_statistics(study, field, index, &found, error));
        answer_say(answer, "The %s is %s, on average over %s.", title,
                   text_mean(study, field, mean).text, text_counted(found->count, "run").text);
    }
    return PCO_OK;
}

pco_status answer_best_cells(pco_answer *answer, const study_view *study, const GPtrArray *rankings,
                             pco_error *error)
{
    json_t *winners = json_array();
    json_object_set_new(answer_json(answer), "winners", winners);
    for (guint c = 0; c < rankings->len; c++) {
        for (guint i = 0; i < winner_count(rankings->pdata[c]); i++) {
            const uint32_t cell = ranked_at(rankings->pdata[c], i)->cell;
            json_array_append_new(winners, json_of_text(pco_store_cell(study->store, cell)->label));
        }
        if (rankings->len <= MOST_RANKINGS_TOLD) {
            say_ranking(answer, study, rankings->pdata[c]);
        }
    }
    if (rankings->len > MOST_RANKINGS_TOLD) {
        say_tally(answer, rankings);
        say_range(answer, study, rankings);
    }
    if (study->cells == 1 && pco_store_cell(study->store, 0)->runs > 0) {
        TRY(say_only_cell(answer, study, 0, error));
    }
    if (*pco_answer_sentence(answer) == '\0') {
        answer_say(answer, "There are too few results to say %s.",
                   study->cells == 1 ? "how well the clocks agree" : "which is best");
    }
    return PCO_OK;
}
