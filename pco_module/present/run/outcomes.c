/* For each node, the pulses that it used and ignored. */
#include "present/run/parts.h"

enum { MOST_ROWS = 1000 };

typedef struct {
    uint32_t count;
    uint32_t outcome[RECORDING_MAX_OUTCOMES];
    uint64_t total[RECORDING_MAX_OUTCOMES];
} columns;

/* "Used", and each reason that occurred. */
static columns find_columns(const recording *run)
{
    columns found = {0};
    for (uint32_t outcome = 0; outcome < run->outcomes->len; outcome++) {
        uint64_t total = 0;
        for (uint32_t node = 0; node < run->info->nodes; node++) {
            total += run->counts[node].outcomes[outcome];
        }
        if (total > 0 || outcome == OUTCOME_USED) {
            found.outcome[found.count] = outcome;
            found.total[found.count++] = total;
        }
    }
    return found;
}

static char *outcome_label(const recording *run, uint32_t outcome)
{
    return g_strconcat(outcome == OUTCOME_USED ? "" : "ignored: ", run->outcomes->pdata[outcome],
                       NULL);
}

static void add_bars(page *on, const recording *run, const columns *shown)
{
    chart *plot = chart_new(AXIS_CATEGORIES, "Node", AXIS_COUNT, "Pulses heard");
    plot->is_wide = true;
    plot->data_height = 190;
    for (uint32_t c = 0; c < shown->count; c++) {
        g_autofree char *label = outcome_label(run, shown->outcome[c]);
        chart_add(plot, SERIES_BARS, label, pen_of_outcome(shown->outcome[c]));
    }
    for (uint32_t i = 0; i < run->track_count; i++) {
        const pco_node_info node = recording_node(run, run->tracks[i].node);
        if (node.rule == NULL) {
            continue;
        }
        const double x = axis_add_category(&plot->x, node.name);
        double base = 0;
        for (uint32_t c = 0; c < shown->count; c++) {
            const double count =
                (double)run->counts[run->tracks[i].node].outcomes[shown->outcome[c]];
            series_put_range(plot->series->pdata[c], x, count, base, base + count);
            base += count;
        }
    }
    g_autoptr(GString) thinned = g_string_new(NULL);
    describe_tracks(run, thinned);
    page_figure(on, chart_finish(plot, "pulses", "Pulses used and ignored"),
                "Over the whole run, for each legitimate node. A pulse counts as used even if its "
                "jump was of size 0.",
                thinned->str);
}

static void add_rows(tabular *counts, const recording *run, const columns *shown)
{
    const bool lists_all = run->info->nodes <= MOST_ROWS;
    for (uint32_t node = 0; node < run->info->nodes; node++) {
        const pco_node_info info = recording_node(run, node);
        if (info.rule == NULL || (!lists_all && run->counts[node].track == RECORDING_NO_NODE)) {
            continue;
        }
        tabular_text(counts, "%s", info.name);
        tabular_text(counts, "%u", info.in_degree);
        for (uint32_t c = 0; c < shown->count; c++) {
            tabular_text(counts, "%s",
                         text_count(run->counts[node].outcomes[shown->outcome[c]]).text);
        }
    }
}

void add_outcomes(page *on, const recording *run)
{
    const columns shown = find_columns(run);
    if (shown.count == 1 && shown.total[0] == 0) {
        page_paragraph(on, "No node heard a pulse.");
        return;
    }
    add_bars(on, run, &shown);

    g_autoptr(tabular) counts = tabular_new(
        run->info->nodes <= MOST_ROWS ? "Pulses heard by each legitimate node."
                                      : "Pulses heard by each followed node, and by all nodes.");
    tabular_headings(counts, "node|>in-degree");
    for (uint32_t c = 0; c < shown.count; c++) {
        g_autofree char *label = outcome_label(run, shown.outcome[c]);
        tabular_column(counts, NULL, label, COLUMN_RIGHT);
    }
    add_rows(counts, run, &shown);
    tabular_text(counts, "all nodes");
    tabular_text(counts, "%s", "");
    for (uint32_t c = 0; c < shown.count; c++) {
        tabular_text(counts, "%s", text_count(shown.total[c]).text);
    }
    page_open_details(on, "The counts as a table");
    page_table(on, counts);
    page_close_details(on);
}
