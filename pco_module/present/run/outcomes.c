/* For each node, the pulses that it used and ignored. */
#include "present/run/parts.h"

enum { MOST_ROWS = 1000 };

/* NULL for a reason that never occurred, which is not shown. Free it with g_free. */
static char *outcome_label(const recording *run, uint32_t outcome)
{
    const bool is_used = outcome == OUTCOME_USED;
    return is_used || run->totals[outcome] > 0
               ? g_strconcat(is_used ? "" : "ignored: ", run->outcomes->pdata[outcome], NULL)
               : NULL;
}

static void add_bars(page *on, const recording *run)
{
    chart *plot = chart_new(AXIS_CATEGORIES, "Node", AXIS_COUNT, "Pulses heard");
    plot->is_wide = true;
    plot->data_height = 190;
    series *bars[RECORDING_MAX_OUTCOMES] = {NULL};
    for (uint32_t outcome = 0; outcome < run->outcomes->len; outcome++) {
        g_autofree char *label = outcome_label(run, outcome);
        bars[outcome] =
            label != NULL ? chart_add(plot, SERIES_BARS, label, pen_of_outcome(outcome)) : NULL;
    }
    for (uint32_t i = 0; i < run->track_count; i++) {
        const pco_node_info node = plan_node(run->plan, run->tracks[i].node);
        if (node.rule == NULL) {
            continue;
        }
        const double x = axis_add_category(&plot->x, node.name);
        double base = 0;
        for (uint32_t outcome = 0; outcome < run->outcomes->len; outcome++) {
            const double count = (double)run->counts[run->tracks[i].node].outcomes[outcome];
            if (bars[outcome] != NULL) {
                series_put_range(bars[outcome], x, count, base, base + count);
            }
            base += count;
        }
    }
    thin_tracks(on, run);
    page_figure(on, chart_finish(plot, "pulses", "Pulses used and ignored"),
                "Over the whole run, for each legitimate node. A pulse counts as used even if its "
                "jump was of size 0.");
}

static void add_row(tabular *table, const recording *run, const char *name, const char *degree,
                    const uint64_t *counts)
{
    tabular_text(table, "%s", name);
    tabular_text(table, "%s", degree);
    for (uint32_t outcome = 0; outcome < run->outcomes->len; outcome++) {
        tabular_text(table, "%s", text_count(counts[outcome]).text);
    }
}

void add_outcomes(page *on, const recording *run)
{
    if (run->outcomes->len == 1 && run->totals[OUTCOME_USED] == 0) {
        page_paragraph(on, "No node heard a pulse.");
        return;
    }
    add_bars(on, run);

    const bool lists_all = run->info->nodes <= MOST_ROWS;
    g_autoptr(tabular) table =
        tabular_new(lists_all ? "Pulses heard by each legitimate node."
                              : "Pulses heard by each followed node, and by all nodes.");
    tabular_headings(table, "node|>in-degree");
    for (uint32_t outcome = 0; outcome < run->outcomes->len; outcome++) {
        g_autofree char *label = outcome_label(run, outcome);
        tabular_column(table, NULL, label, COLUMN_RIGHT);
    }
    for (uint32_t i = 0; i < run->info->nodes; i++) {
        const pco_node_info node = plan_node(run->plan, i);
        if (node.rule != NULL && (lists_all || run->counts[i].track != RECORDING_NO_NODE)) {
            add_row(table, run, node.name, text_phrase("%u", node.in_degree).text,
                    run->counts[i].outcomes);
        }
    }
    add_row(table, run, "all nodes", "", run->totals);
    page_table(on, "The counts as a table", table);
}
