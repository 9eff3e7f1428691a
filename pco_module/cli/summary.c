#include "summary.h"

#include "message.h"
#include "table.h"

#include <inttypes.h>
#include <math.h>

enum { DIGITS = 4, LARGE_DIGITS = 9, MARGIN_DIGITS = 2, INDENT = 2 };

static const struct {
    pco_measure measure;
    const char *title;
    const char *heading; /* NULL if the overview leaves it out */
} SHOWN[] = {
    {PCO_MEASURE_SYNC_TIME, "Sync time, in periods, of the runs that synchronized",
     "sync time (T)"},
    {PCO_MEASURE_MEAN_ERROR, "Mean error after the warm-up, in radians", "mean error (rad)"},
    {PCO_MEASURE_ERROR, "Error at the end, in radians", NULL},
    {PCO_MEASURE_PERIOD_RATIO, "Period, over T", "period (T)"},
    {PCO_MEASURE_PULSES, "Pulses that legitimate nodes sent", "pulses"},
};

/* A column for each axis, and then for each of `headings`, which are parted by "|". */
static cli_table *new_table(const pco_store *store, const char *headings)
{
    const uint32_t axes = pco_store_describe(store)->axis_count;
    g_auto(GStrv) words = g_strsplit(headings, "|", -1);
    g_autofree char *alignment = g_strnfill(axes + g_strv_length(words), 'r');
    memset(alignment, 'l', axes);
    cli_table *table = cli_table_new(alignment);
    for (uint32_t axis = 0; axis < axes; axis++) {
        cli_table_add(table, "%s", pco_store_axis(store, axis)->name);
    }
    for (char **word = words; *word != NULL; word++) {
        cli_table_add(table, "%s", *word);
    }
    return table;
}

static cli_table *new_table_of_means(const pco_store *store, GString *headings)
{
    for (uint32_t index = 0; index < PCO_COUNT(SHOWN); index++) {
        if (SHOWN[index].heading != NULL) {
            g_string_append_printf(headings, "|%s", SHOWN[index].heading);
        }
    }
    return new_table(store, headings->str);
}

static void add_values(cli_table *table, const pco_store *store, const pco_cell *cell)
{
    for (uint32_t axis = 0; axis < pco_store_describe(store)->axis_count; axis++) {
        cli_table_add(table, "%s", cell->values[axis]);
    }
}

/* The decimals that show two digits of `margin`, or -1 if it is too small for that. */
static int decimals_for(double margin)
{
    return margin >= 1e-6 ? MAX(0, MARGIN_DIGITS - 1 - (int)floor(log10(margin))) : -1;
}

static void add_number(cli_table *table, double number, int decimals)
{
    if (decimals >= 0 && !isnan(number)) {
        cli_table_add(table, "%.*f", decimals, number);
    } else {
        cli_table_add_number(table, number, fabs(number) < 1000 ? DIGITS : LARGE_DIGITS);
    }
}

static void add_mean(cli_table *table, pco_estimate mean, bool is_difference)
{
    const double margin = mean.high - mean.value;
    const char *sign = is_difference && mean.value > 0 ? "+" : "";
    const int decimals = decimals_for(margin);
    const int digits = fabs(mean.value) < 1000 ? DIGITS : LARGE_DIGITS;
    if (isnan(mean.value)) {
        cli_table_add(table, "-");
    } else if (isnan(margin)) {
        cli_table_add(table, "%s%.*g", sign, digits, mean.value);
    } else if (decimals < 0) {
        cli_table_add(table, "%s%.*g ± %.*g", sign, digits, mean.value, MARGIN_DIGITS, margin);
    } else {
        cli_table_add(table, "%s%.*f ± %.*f", sign, decimals, mean.value, decimals, margin);
    }
}

static void add_share(cli_table *table, pco_estimate share, bool is_difference)
{
    if (isnan(share.value)) {
        cli_table_add(table, "-");
        return;
    }
    const int decimals = MAX(1, decimals_for(100 * (share.high - share.low)));
    cli_table_add(table, "%s%.*f%% [%.*f, %.*f]", is_difference && share.value > 0 ? "+" : "",
                  decimals, 100 * share.value, decimals, 100 * share.low, decimals,
                  100 * share.high);
}

static void add_runs(cli_table *table, const pco_cell *cell)
{
    if (cell->skipped != NULL) {
        cli_table_add(table, "skipped");
    } else if (cell->runs < cell->planned_runs) {
        cli_table_add(table, "%" PRIu64 " of %" PRIu64, cell->runs, cell->planned_runs);
    } else {
        cli_table_add(table, "%" PRIu64, cell->runs);
    }
}

/* Counts that get a column only where some cell has any. */
enum { RARE_COUNTS = 4 };
static const char *const RARE_HEADINGS[RARE_COUNTS] = {"|off-period", "|never", "|no opening",
                                                       "|alarmed"};

static uint64_t rare_count(const pco_cell *cell, uint32_t which)
{
    const uint64_t counts[RARE_COUNTS] = {cell->off_period, cell->not_synchronized,
                                          cell->no_opening, cell->alarmed};
    return counts[which];
}

static bool any_cell_has(const pco_store *store, uint32_t which)
{
    const pco_cell *cell = NULL;
    for (uint32_t index = 0; (cell = pco_store_cell(store, index)) != NULL; index++) {
        if (rare_count(cell, which) > 0) {
            return true;
        }
    }
    return false;
}

static pco_status add_means(cli_table *table, pco_store *store, uint32_t cell, pco_error *error)
{
    for (uint32_t index = 0; index < PCO_COUNT(SHOWN); index++) {
        const pco_statistics *found = NULL;
        if (SHOWN[index].heading == NULL) {
            continue;
        }
        const pco_status status =
            pco_store_statistics(store, cell, SHOWN[index].measure, &found, error);
        if (status != PCO_OK) {
            return status;
        }
        add_mean(table, found->mean, false);
    }
    return PCO_OK;
}

static pco_status print_overview(pco_store *store, pco_error *error)
{
    bool shows[RARE_COUNTS];
    g_autoptr(GString) headings = g_string_new("runs|synchronized");
    for (uint32_t which = 0; which < RARE_COUNTS; which++) {
        shows[which] = any_cell_has(store, which);
        g_string_append(headings, shows[which] ? RARE_HEADINGS[which] : "");
    }
    g_autoptr(cli_table) table = new_table_of_means(store, headings);
    const pco_cell *cell = NULL;
    for (uint32_t index = 0; (cell = pco_store_cell(store, index)) != NULL; index++) {
        add_values(table, store, cell);
        add_runs(table, cell);
        add_share(table, cell->synchronized_share, false);
        for (uint32_t which = 0; which < RARE_COUNTS; which++) {
            if (shows[which]) {
                cli_table_add_number(
                    table, cell->runs > 0 ? (double)rare_count(cell, which) : (double)NAN, DBL_DIG);
            }
        }
        const pco_status status = add_means(table, store, index, error);
        if (status != PCO_OK) {
            return status;
        }
    }
    cli_table_print(table, 0, stdout);
    return PCO_OK;
}

static pco_status add_differences(cli_table *table, pco_store *store, uint32_t cell,
                                  pco_error *error)
{
    for (uint32_t index = 0; index < PCO_COUNT(SHOWN); index++) {
        const pco_difference *found = NULL;
        if (SHOWN[index].heading == NULL) {
            continue;
        }
        const pco_status status =
            pco_store_difference(store, cell, pco_store_cell(store, cell)->baseline,
                                 SHOWN[index].measure, &found, error);
        if (status != PCO_OK) {
            return status;
        }
        if (SHOWN[index].measure == PCO_MEASURE_SYNC_TIME) {
            cli_table_add(table, "%" PRIu64,
                          found->pairs + found->only_cell + found->only_baseline + found->neither);
            add_share(table, found->share, true);
            cli_table_add(table, "%" PRIu64, found->pairs);
        }
        add_mean(table, found->mean, true);
    }
    return PCO_OK;
}

static pco_status print_differences(pco_store *store, pco_error *error)
{
    g_autoptr(GString) headings = g_string_new("pairs|synchronized|both did");
    g_autoptr(cli_table) table = new_table_of_means(store, headings);
    const pco_cell *cell = NULL;
    for (uint32_t index = 0; (cell = pco_store_cell(store, index)) != NULL; index++) {
        if (cell->baseline != PCO_NO_CELL && cell->skipped == NULL) {
            add_values(table, store, cell);
            const pco_status status = add_differences(table, store, index, error);
            if (status != PCO_OK) {
                return status;
            }
        }
    }
    g_autofree char *baseline = cli_printable(pco_store_describe(store)->baseline);
    printf("\nEach cell minus %s, run by run\n", baseline);
    cli_table_print(table, INDENT, stdout);
    return PCO_OK;
}

static void add_spread(cli_table *table, const pco_statistics *found)
{
    const double numbers[] = {found->mean.value, found->mean.low, found->mean.high,
                              found->deviation,  found->min,      found->q05,
                              found->q25,        found->median,   found->q75,
                              found->q95,        found->max};
    cli_table_add(table, "%" PRIu64, found->count);
    cli_table_add(table, "%" PRIu64, found->missing);
    for (uint32_t index = 0; index < PCO_COUNT(numbers); index++) {
        add_number(table, numbers[index], decimals_for(found->mean.high - found->mean.value));
    }
}

static pco_status print_spread(pco_store *store, pco_measure measure, const char *title,
                               pco_error *error)
{
    g_autoptr(cli_table) table =
        new_table(store, "runs|without|mean|low|high|sd|min|5%|25%|median|75%|95%|max");
    const pco_cell *cell = NULL;
    bool has_values = false;
    for (uint32_t index = 0; (cell = pco_store_cell(store, index)) != NULL; index++) {
        const pco_statistics *found = NULL;
        const pco_status status = pco_store_statistics(store, index, measure, &found, error);
        if (status != PCO_OK) {
            return status;
        }
        if (cell->skipped == NULL) {
            add_values(table, store, cell);
            add_spread(table, found);
            has_values = has_values || found->count > 0;
        }
    }
    printf("\n%s%s\n", title, has_values ? "" : ": no run has one");
    if (has_values) {
        cli_table_print(table, INDENT, stdout);
    }
    return PCO_OK;
}

static void print_notes(const pco_store *store)
{
    putchar('\n');
    cli_print_wrapped("Means and shares come with 95% intervals.", 0, stdout);
    if (any_cell_has(store, 0) || any_cell_has(store, 1)) {
        cli_print_wrapped(
            "Sync time covers only the runs that synchronized. With delay, latency or "
            "drift the arc never reaches 0: read the mean error, or set 'tolerance' "
            "to your error budget.",
            0, stdout);
    }
    g_autoptr(GPtrArray) caveats = cli_store_caveats(store);
    for (uint32_t index = 0; index < caveats->len; index++) {
        g_autofree char *caveat = cli_printable(caveats->pdata[index]);
        cli_print_wrapped(caveat, 0, stdout);
    }
}

pco_status cli_print_summary(pco_store *store, bool in_full, pco_error *error)
{
    pco_status status = print_overview(store, error);
    if (status == PCO_OK && pco_store_describe(store)->baseline != NULL) {
        status = print_differences(store, error);
    }
    for (uint32_t index = 0; status == PCO_OK && in_full && index < PCO_COUNT(SHOWN); index++) {
        status = print_spread(store, SHOWN[index].measure, SHOWN[index].title, error);
    }
    if (status == PCO_OK) {
        print_notes(store);
    }
    return status;
}

pco_status cli_open_store(const cli_call *call, pco_store **store, pco_error *error)
{
    const pco_status status = pco_store_open(cli_operand(call, 0), store, error);
    return status == PCO_OK && cli_has(call, "baseline")
               ? pco_store_set_baseline(*store, cli_value(call, "baseline"), error)
               : status;
}
