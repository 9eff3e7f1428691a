/* The first sentences of a study's answer. */
#include "present/facts.h"
#include "present/study/view.h"

#include <math.h>
#include <string.h>

enum { MOST_RANKINGS_TOLD = 3 };

char *text_choice(const study_view *study, const cell_ranking *of, guint index)
{
    const pco_store *store = study->store;
    const pco_axis *each = NULL;
    const uint32_t rules = study->rule_axis;
    const char *const *values = pco_store_cell(store, ranked_at(of, index)->cell)->values;
    GString *label = g_string_new(rules != NO_AXIS ? values[rules] : "");
    const char *separator = rules != NO_AXIS ? " with " : "";
    for (uint32_t i = 0; (each = pco_store_axis(store, i)) != NULL; i++) {
        if ((of->choices & axis_bit(i)) != 0 && each->value_count > 1 && i != rules) {
            g_string_append_printf(label, "%s%s=%s", separator, each->name, values[i]);
            separator = " ";
        }
    }
    return g_string_free(label, FALSE);
}

static phrase text_mean(const study_view *study, const pco_field *field, pco_estimate mean)
{
    const bool has_unit =
        field_in_seconds(field, study->in_seconds) || field->unit == PCO_UNIT_NONE;
    return isnan(mean.value)
               ? text_phrase("none")
               : text_phrase("%s%s%s", measure_text(study, field, mean).text, has_unit ? "" : " ",
                             has_unit ? "" : pco_unit_name(field->unit));
}

static bool has_lost_period(const study_view *study, const ranked_cell *ranked)
{
    return cell_lost_period(pco_store_cell(study->store, ranked->cell));
}

static bool none_synchronizes(const study_view *study, const cell_ranking *ranked)
{
    uint64_t synchronized = 0;
    for (guint i = 0; i < ranked->cells->len; i++) {
        synchronized += pco_store_cell(study->store, ranked_at(ranked, i)->cell)->synchronized;
    }
    return synchronized == 0;
}

/* What a reader must know before the name of a winner. Returns the word for one. */
static const char *say_reservations(pco_answer *answer, const study_view *study,
                                    const GPtrArray *rankings)
{
    g_autoptr(GPtrArray) spared = g_ptr_array_new_with_free_func(g_free);
    pco_cell sum = {0};
    guint failed = 0;
    for (guint c = 0; c < rankings->len; c++) {
        const cell_ranking *ranked = rankings->pdata[c];
        failed += none_synchronizes(study, ranked);
        for (guint i = 0; i < ranked->winners; i++) {
            const pco_cell *cell = pco_store_cell(study->store, ranked_at(ranked, i)->cell);
            if (cell->unattacked_runs > 0) {
                g_ptr_array_add(spared, g_strdup(cell->label));
                sum.unattacked_runs += cell->unattacked_runs;
                sum.runs += cell->runs;
            }
        }
    }
    if (spared->len > 0) {
        g_autofree char *names = text_names(spared);
        answer_say(answer, "At %s the attackers sent nothing%s, which is no proof of resilience.",
                   names, text_some_runs(sum.unattacked_runs, sum.runs).text);
    }
    if (failed > 0) {
        answer_set_tone(answer, TONE_BAD);
        answer_say(answer, "No run synchronized%s.",
                   failed < rankings->len
                       ? text_phrase(" under %u of the %u conditions", failed, rankings->len).text
                       : "");
    }
    return text_first(failed == 0);
}

static void say_ranking(pco_answer *answer, study_view *study, const cell_ranking *ranked)
{
    const guint winners = ranked->winners;
    const bool has_best = !none_synchronizes(study, ranked);
    const char *first = text_first(has_best);
    g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < winners; i++) {
        g_ptr_array_add(labels, text_choice(study, ranked, i));
    }
    const pco_estimate mean = measure_mean(study, ranked->by, ranked_at(ranked, 0)->cell);
    g_autofree char *names = text_names(labels);
    g_autofree char *title = g_utf8_strdown(ranked->by->title, -1);
    g_autofree char *opening = *ranked->condition == '\0'
                                   ? g_strdup_printf("By %s", title)
                                   : g_strdup_printf("At %s, by %s", ranked->condition, title);
    const phrase best = text_mean(study, ranked->by, mean);
    const phrase runs = text_counted(ranked->runs, "paired run");
    if (winners == ranked->cells->len) {
        answer_say(answer, "%s, none %s: in %s, %s cannot be told apart. The least is %s.", opening,
                   has_best ? "is best" : "leads", runs.text, names, best.text);
        return;
    }
    const ranked_cell *next = ranked_at(ranked, winners);
    if (winners == 1) {
        answer_say(answer, "%s, the %s is %s, at %s.", opening, first, names, best.text);
    } else {
        answer_say(answer, "%s, the %s are %s, which cannot be told apart, from %s.", opening,
                   first, names, best.text);
    }
    if (has_lost_period(study, next) && !has_lost_period(study, ranked_at(ranked, 0))) {
        answer_say(answer, "No other keeps its period.");
        return;
    }
    g_autofree char *runner_up = text_choice(study, ranked, winners);
    const phrase lack =
        text_phrase(", with no value in %s", text_counted(next->missing, "run").text);
    answer_say(answer, "The lead over %s (%s%s) is real, in %s.", runner_up,
               text_mean(study, ranked->by, measure_mean(study, ranked->by, next->cell)).text,
               next->missing > 0 ? lack.text : "", runs.text);
}

/* How many rankings a choice wins, alone or in a tie. */
typedef struct {
    guint alone;
    guint among_best;
} tally;

static int most_wins_first(const void *left, const void *right, void *tallies)
{
    const tally *one = g_hash_table_lookup(tallies, left);
    const tally *other = g_hash_table_lookup(tallies, right);
    return one->alone != other->alone ? (int)other->alone - (int)one->alone : strcmp(left, right);
}

/* Maps the label of each choice that is ever among the best to its tally. */
static GHashTable *count_wins(const study_view *study, const GPtrArray *rankings)
{
    GHashTable *tallies = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    for (guint c = 0; c < rankings->len; c++) {
        const cell_ranking *ranked = rankings->pdata[c];
        for (guint i = 0; i < ranked->winners; i++) {
            g_autofree char *label = text_choice(study, ranked, i);
            tally *wins = g_hash_table_lookup(tallies, label);
            if (wins == NULL) {
                wins = g_new0(tally, 1);
                g_hash_table_insert(tallies, g_steal_pointer(&label), wins);
            }
            wins->alone += ranked->winners == 1;
            wins->among_best++;
        }
    }
    return tallies;
}

static void say_tally(pco_answer *answer, const study_view *study, const GPtrArray *rankings,
                      const char *first)
{
    g_autoptr(GHashTable) tallies = count_wins(study, rankings);
    g_autoptr(GList) labels =
        g_list_sort_with_data(g_hash_table_get_keys(tallies), most_wins_first, tallies);
    g_autoptr(GPtrArray) leads = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) unbeaten = g_ptr_array_new();
    guint ties = rankings->len;
    for (const GList *label = labels; label != NULL; label = label->next) {
        const tally *each = g_hash_table_lookup(tallies, label->data);
        ties -= each->alone;
        if (each->alone > 0) {
            g_ptr_array_add(leads,
                            g_strdup_printf("%s under %u", (char *)label->data, each->alone));
        }
        if (each->among_best == rankings->len) {
            g_ptr_array_add(unbeaten, label->data);
        }
    }
    g_autofree char *leaders = text_names(leads);
    g_autofree char *always = text_names(unbeaten);
    if (leads->len == 0) {
        answer_say(answer, "Under none of the %u conditions has one choice a real lead.",
                   rankings->len);
    } else {
        answer_say(answer, "Of %u conditions, the %s by a real lead is %s%s.", rankings->len, first,
                   leaders, ties > 0 ? text_phrase("; under %u it is a tie", ties).text : "");
    }
    if (ties > 0 && unbeaten->len > 0) {
        answer_say(answer, "Always among the %s: %s.", first, always);
    }
}

/* How well the best do, over the rankings that go by the same measure as the first. */
static void say_range(pco_answer *answer, study_view *study, const GPtrArray *rankings,
                      const char *first)
{
    const pco_field *by = ((const cell_ranking *)rankings->pdata[0])->by;
    pco_estimate ends[2] = {{(double)NAN, (double)NAN, (double)NAN},
                            {(double)NAN, (double)NAN, (double)NAN}};
    for (guint c = 0; c < rankings->len; c++) {
        const cell_ranking *ranked = rankings->pdata[c];
        const pco_estimate best = measure_mean(study, ranked->by, ranked_at(ranked, 0)->cell);
        ends[0] = ranked->by == by && !(best.value >= ends[0].value) ? best : ends[0];
        ends[1] = ranked->by == by && !(best.value <= ends[1].value) ? best : ends[1];
    }
    g_autofree char *title = g_utf8_strdown(by->title, -1);
    answer_say(answer, "The %s %s goes from %s to %s.", first, title,
               text_mean(study, by, ends[0]).text, text_mean(study, by, ends[1]).text);
}

/* Such as ", with their firings within 10 ms". */
static phrase text_terms(const study_view *study, const pco_cell *cell)
{
    const user_units units = {cell->period_seconds, study->in_seconds};
    if (isnan(cell->tolerance)) {
        return text_phrase("%s", "");
    }
    return cell->judges_spread
               ? text_phrase(", with their firings within %s",
                             text_seconds(cell->tolerance * cell->period_seconds).text)
               : text_phrase(", with their phases within %s",
                             text_angle(units, cell->tolerance * PCO_TWO_PI).text);
}

static void say_only_cell(pco_answer *answer, study_view *study)
{
    const pco_cell *cell = pco_store_cell(study->store, 0);
    const pco_field *field = pco_field_named(study->fields, "sync_time");
    answer_set_tone(answer, cell->synchronized == cell->runs ? TONE_GOOD : TONE_BAD);
    pco_estimate mean = measure_mean(study, field, 0);
    answer_say(answer, "%s of %s synchronized%s%s%s.", text_count(cell->synchronized).text,
               text_counted(cell->runs, "run").text, text_terms(study, cell).text,
               cell->synchronized > 0 ? ", after a mean of " : "",
               cell->synchronized > 0 ? text_mean(study, field, mean).text : "");
    field = store_main_field(study->store);
    mean = measure_mean(study, field, 0);
    if (mean.value > 0 && !(cell->is_ideal && cell->synchronized == cell->runs)) {
        g_autofree char *title = g_utf8_strdown(field->title, -1);
        const pco_statistics *found = measure_statistics(study, field, 0);
        answer_say(answer, "The %s is %s, on average over %s.", title,
                   text_mean(study, field, mean).text, text_counted(found->count, "run").text);
    }
}

void answer_headline(pco_answer *answer, study_view *study, const GPtrArray *rankings)
{
    json_t *winners = json_array();
    json_object_set_new(answer_json(answer), "winners", winners);
    const char *first = say_reservations(answer, study, rankings);
    guint lost = 0;
    for (guint c = 0; c < rankings->len; c++) {
        const cell_ranking *ranked = rankings->pdata[c];
        for (guint i = 0; i < ranked->winners; i++) {
            const pco_cell *cell = pco_store_cell(study->store, ranked_at(ranked, i)->cell);
            json_array_append_new(winners, json_of_text(cell->label));
        }
        if (rankings->len <= MOST_RANKINGS_TOLD) {
            say_ranking(answer, study, ranked);
        }
        /* Cells that lost their period rank late, so if the winner has, none has kept it. */
        lost += has_lost_period(study, ranked_at(ranked, 0));
    }
    if (rankings->len > MOST_RANKINGS_TOLD) {
        say_tally(answer, study, rankings, first);
        say_range(answer, study, rankings, first);
    }
    if (lost > 0) {
        answer_set_tone(answer, TONE_BAD);
        answer_say(answer, "But no choice keeps its period%s, so even the %s keeps the wrong time.",
                   lost < rankings->len
                       ? text_phrase(" in %u of the %u conditions", lost, rankings->len).text
                       : "",
                   first);
    }
    if (study->cells == 1 && pco_store_cell(study->store, 0)->runs > 0) {
        say_only_cell(answer, study);
    }
    if (*pco_answer_sentence(answer) == '\0') {
        answer_say(answer, "There are too few results to say %s.",
                   study->cells == 1 ? "how well the clocks agree" : "which is best");
    }
}
