/* The tables of a study. */
#include "base/error.h"
#include "present/sheet.h"
#include "present/study/parts.h"

#include <math.h>

enum { MOST_ROWS = 1000, MOST_DIGITS = 5 };

static const pco_measure TABLED[] = {PCO_MEASURE_SYNC_TIME, PCO_MEASURE_MEAN_ERROR,
                                     PCO_MEASURE_PERIOD_RATIO, PCO_MEASURE_PULSES};
#define TABLED_HEADINGS "sync time\n(periods)|mean error\n(rad)|firing interval\n(periods)|pulses"

estimate_text text_interval(pco_estimate estimate)
{
    const double width = estimate.high - estimate.low;
    int digits = 3;
    while (digits < MOST_DIGITS && width > 0 &&
           width < fabs(estimate.value) * pow(10, 1 - digits)) {
        digits++;
    }
    estimate_text text = {text_digits(estimate.value, digits), ""};
    const number_text low = text_digits(estimate.low, digits);
    const number_text high = text_digits(estimate.high, digits);
    if (width > 0 && strcmp(low.text, high.text) != 0) {
        g_snprintf(text.interval, sizeof text.interval, "%s to\u00a0%s", low.text, high.text);
    }
    return text;
}

static void add_with_note(sheet *rows, const char *value, const char *note, const char *second_note)
{
    g_autoptr(GString) html = g_string_new(NULL);
    markup(html, "%s<small>%s</small>", value, note);
    if (second_note != NULL) {
        markup(html, "<small>%s</small>", second_note);
    }
    sheet_add_markup(rows, html->str);
}

/* `left_out` counts the runs that have no value. */
static void add_estimate(sheet *rows, pco_estimate estimate, uint64_t left_out)
{
    const estimate_text text = text_interval(estimate);
    g_autofree char *note = g_strconcat(text_count(left_out).text, " left out", NULL);
    add_with_note(rows, text.value.text, text.interval,
                  left_out > 0 && !isnan(estimate.value) ? note : NULL);
}

static void add_percent(sheet *rows, pco_estimate share)
{
    add_estimate(rows, (pco_estimate){100 * share.value, 100 * share.low, 100 * share.high}, 0);
}

/* The first columns name the cell. `alignment` gets a letter for each column. */
static sheet open_table(page *on, const pco_store *store, const char *caption, GString *alignment)
{
    const uint32_t axes = pco_store_describe(store)->axis_count;
    for (uint32_t i = 0; i < axes; i++) {
        g_string_prepend_c(alignment, 'l');
    }
    sheet rows = sheet_open(on, caption, alignment->str);
    for (uint32_t i = 0; i < axes; i++) {
        sheet_add(&rows, "%s", pco_store_axis(store, i)->name);
    }
    return rows;
}

static void add_values(sheet *rows, const pco_store *store, uint32_t cell)
{
    for (uint32_t i = 0; i < pco_store_describe(store)->axis_count; i++) {
        g_autofree char *value = text_label(pco_store_cell(store, cell)->values[i], 40);
        const bool is_marked = i == layout_rule_axis(store) && cell_is_reconstructed(store, cell);
        add_with_note(rows, value, is_marked ? "reconstruction" : "", NULL);
    }
}

static void close_table(page *on, sheet *rows, uint32_t total)
{
    sheet_close(rows);
    if (total > MOST_ROWS) {
        page_caveat(on, "The table has the first %s of %s rows; pco results prints them all.",
                    text_count(MOST_ROWS).text, text_count(total).text);
    }
}

static void add_runs(sheet *rows, const pco_cell *cell)
{
    g_autoptr(GString) html = g_string_new(NULL);
    markup(html, "%s", cell->skipped != NULL ? "skipped" : text_count(cell->runs).text);
    if (cell->runs < cell->planned_runs) {
        markup(html, "<small>of %s</small>", text_count(cell->planned_runs).text);
    }
    const struct {
        uint64_t count;
        const char *words;
    } notes[] = {{cell->failed_runs, "failed"},
                 {cell->off_period, "off-period"},
                 {cell->no_opening, "with no attack pulse"},
                 {cell->alarmed, "with an alarm"}};
    for (size_t i = 0; i < G_N_ELEMENTS(notes); i++) {
        if (notes[i].count > 0) {
            markup(html, "<small>%s %s</small>", text_count(notes[i].count).text, notes[i].words);
        }
    }
    sheet_add_markup(rows, html->str);
}

pco_status add_cell_table(page *on, pco_store *store, pco_error *error)
{
    const uint32_t cells = pco_store_describe(store)->cell_count;
    g_autoptr(GString) alignment = g_string_new("rrrrrr");
    sheet rows = open_table(on, store,
                            "Means, with their 95% intervals under them. A run with no value, such "
                            "as the sync time of one that never synchronized, is left out of that "
                            "mean and counted. A dash means that no run has one.",
                            alignment);
    sheet_add_all(&rows, "runs|synchronized\n(%)|" TABLED_HEADINGS);
    for (uint32_t cell = 0; cell < MIN(cells, MOST_ROWS); cell++) {
        add_values(&rows, store, cell);
        add_runs(&rows, pco_store_cell(store, cell));
        add_percent(&rows, pco_store_cell(store, cell)->synchronized_share);
        for (size_t i = 0; i < G_N_ELEMENTS(TABLED); i++) {
            const pco_statistics *statistics = NULL;
            TRY(pco_store_statistics(store, cell, TABLED[i], &statistics, error));
            add_estimate(&rows, statistics->mean, statistics->missing);
        }
    }
    close_table(on, &rows, cells);
    return PCO_OK;
}

typedef struct {
    uint32_t cell;
    uint32_t baseline;
} pairing;

static void add_pair(GArray *pairs, uint32_t cell, uint32_t baseline)
{
    const pairing pair = {cell, baseline};
    if (baseline != PCO_NO_CELL && baseline != cell) {
        g_array_append_val(pairs, pair);
    }
}

/* Without a baseline, the rule `conventional` serves as one, or else the first value of an axis. */
static char *pair_by_default(const pco_store *store, GArray *pairs)
{
    const uint32_t along = layout_series_axis(store, NO_AXIS);
    if (along == NO_AXIS) {
        return NULL;
    }
    const pco_axis *varied = pco_store_axis(store, along);
    uint32_t place = varied->value_count - 1;
    while (place > 0 && strcmp(varied->values[place], "conventional") != 0) {
        place--;
    }
    g_autoptr(GPtrArray) panels = layout_panels(store, along, NO_AXIS);
    for (guint p = 0; p < panels->len; p++) {
        const GArray *cells = ((const panel *)panels->pdata[p])->cells;
        uint32_t baseline = PCO_NO_CELL;
        for (guint i = 0; i < cells->len; i++) {
            const uint32_t cell = g_array_index(cells, uint32_t, i);
            baseline = layout_place(store, cell, along) == place ? cell : baseline;
        }
        for (guint i = 0; i < cells->len; i++) {
            add_pair(pairs, g_array_index(cells, uint32_t, i), baseline);
        }
    }
    return g_strconcat(varied->name, "=", varied->values[place], NULL);
}

/* Returns the baseline's name. */
static char *find_pairs(const pco_store *store, GArray *pairs)
{
    const pco_store_info *info = pco_store_describe(store);
    if (info->baseline == NULL) {
        return pair_by_default(store, pairs);
    }
    for (uint32_t cell = 0; cell < info->cell_count; cell++) {
        add_pair(pairs, cell, pco_store_cell(store, cell)->baseline);
    }
    return g_strdup(info->baseline);
}

static pco_status add_differences(sheet *rows, pco_store *store, pairing pair, pco_error *error)
{
    add_values(rows, store, pair.cell);
    for (size_t i = 0; i < G_N_ELEMENTS(TABLED); i++) {
        const pco_difference *found = NULL;
        TRY(pco_store_difference(store, pair.cell, pair.baseline, TABLED[i], &found, error));
        const uint64_t left_out = found->only_cell + found->only_baseline + found->neither;
        if (TABLED[i] == PCO_MEASURE_SYNC_TIME) {
            sheet_add(rows, "%s", text_count(found->pairs + left_out).text);
            add_percent(rows, found->share);
        }
        add_estimate(rows, found->mean, left_out);
    }
    return PCO_OK;
}

pco_status add_comparisons(page *on, pco_store *store, pco_error *error)
{
    g_autoptr(GArray) pairs = g_array_new(FALSE, FALSE, sizeof(pairing));
    g_autofree char *baseline = find_pairs(store, pairs);
    if (pairs->len == 0) {
        return PCO_OK;
    }
    page_section(on, "comparisons", "Paired comparisons");
    g_autofree char *caption = g_strdup_printf(
        "Each cell minus the one with %s and otherwise the same values, run by run, with 95%% "
        "intervals. A pair counts in a mean only if both of its runs have a value.",
        baseline);
    g_autoptr(GString) alignment = g_string_new("rrrrrr");
    sheet rows = open_table(on, store, caption, alignment);
    sheet_add_all(&rows, "pairs|synchronized\n(% points)|" TABLED_HEADINGS);
    for (guint i = 0; i < MIN(pairs->len, MOST_ROWS); i++) {
        TRY(add_differences(&rows, store, g_array_index(pairs, pairing, i), error));
    }
    close_table(on, &rows, pairs->len);
    return PCO_OK;
}
