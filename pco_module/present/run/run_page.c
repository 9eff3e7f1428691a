/* The page of one run. */
#include "base/error.h"
#include "present/facts.h"
#include "present/run/parts.h"
#include "scenario/plan.h"

#include <inttypes.h>

enum { MOST_WARNINGS = 20, MOST_ROWS = 1000 };

void page_set_plan(page *on, const pco_plan *plan)
{
    g_autofree char *scenario = text_scenario(plan);
    const char *values = plan_setting(plan);
    page_set_setting(on, "Run %" PRIu64 " of %s%s%s.", pco_plan_describe(plan)->run, scenario,
                     *values != '\0' ? "; " : "", values);
    const pco_rule *rule = NULL;
    for (uint32_t i = 0; (rule = plan_rule(plan, i)) != NULL; i++) {
        page_cite(on, rule->name, rule->fidelity);
    }
}

pco_status page_run(page *on, const pco_plan *plan, const char *prefix, pco_error *error)
{
    g_autoptr(recording) run = NULL;
    TRY(recording_make(plan, &run, error));
    page_set_plan(on, plan);
    add_arc(on, run, AXIS_LOG, text_phrase("%s-arc-log", prefix).text);
    add_network(on, run->plan, text_phrase("%s-network", prefix).text);
    add_phases(on, run, text_phrase("%s-phases", prefix).text);
    add_rasters(on, run, text_phrase("%s-raster", prefix).text);
    return PCO_OK;
}

static void add_answer(page *on, const pco_plan *plan, const pco_result *result,
                       const pco_result *unharmed)
{
    g_autoptr(pco_answer) answer = pco_answer_of_run(plan, result, unharmed);
    const pco_rule *rule = NULL;
    for (uint32_t i = 0; (rule = plan_rule(plan, i)) != NULL; i++) {
        answer_fidelity(answer, rule->name, rule->source, rule->fidelity);
        answer_followers(answer, rule->name, rule->has_followers);
    }
    const char *warning = NULL;
    for (uint32_t i = 0; (warning = pco_answer_warning(answer, i)) != NULL; i++) {
        answer_caveat(answer, "Warning: %s", warning);
    }
    for (uint32_t i = 0; i < MOST_WARNINGS && (warning = pco_plan_warning(plan, i)) != NULL; i++) {
        answer_caveat(answer, "Warning: %s", warning);
    }
    page_answer(on, answer);
}

static void add_table(page *on, const char *summary, tabular *table)
{
    page_open_details(on, summary);
    tabular_append(table, PCO_FORMAT_HTML, on->body);
    page_close_details(on);
}

static void add_measures(page *on, const recording *run, const pco_result *result)
{
    g_autoptr(tabular) table = tabular_new("A dash means no data.");
    tabular_headings(table, "measure|value|~meaning");
    const pco_field *field = NULL;
    for (uint32_t i = 0; (field = pco_field_at(run->info->fields, i)) != NULL; i++) {
        if (field->kind != PCO_FIELD_FLAG) {
            tabular_text(table, "%s", field->title);
            tabular_text(table, "%s",
                         text_field(run->units, field, pco_field_value(field, result)).text);
            tabular_text(table, "%s", field->help);
        }
    }
    add_table(on, "Every measure of the run", table);
}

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
                series_put_range(bars[outcome], x, (pco_estimate){count, base, base + count});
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

/* For each node, the pulses that it used and ignored. */
static void add_outcomes(page *on, const recording *run)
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
    add_table(on, "The counts as a table", table);
}

const char RUN_FIGURES[] = "arc-log arc-end arc network neighbour-arc-log neighbour-arc phases "
                           "phases-end raster raster-end intervals pulses";

pco_status report_compose_run(page *on, pco_error *error)
{
    const recording *run = on->run;
    if (run == NULL || on->body->len > 0) {
        return PCO_OK;
    }
    const pco_result *result = pco_simulation_result(run->simulation);
    const pco_result *unharmed =
        on->unharmed != NULL ? pco_simulation_result(on->unharmed->simulation) : NULL;
    if (result == NULL || (on->unharmed != NULL && unharmed == NULL)) {
        return error_set(error, PCO_BAD_INPUT, "report: the run has not finished");
    }
    page_set_plan(on, run->plan);
    add_answer(on, run->plan, result, unharmed);
    add_measures(on, run, result);

    page_section(on, "arc", "How closely the clocks agree");
    add_arc(on, run, AXIS_LOG, "arc-log");
    add_steady_arc(on, run);
    add_arc(on, run, AXIS_LINEAR, "arc");
    add_network(on, run->plan, "network");
    add_neighbour_arc(on, run, AXIS_LOG, "neighbour-arc-log");
    add_neighbour_arc(on, run, AXIS_LINEAR, "neighbour-arc");

    page_section(on, "phases", "Phases");
    add_phases(on, run, "phases");

    page_section(on, "player", "Player");
    add_player(on, run);

    page_section(on, "firings", "Firings");
    add_rasters(on, run, "raster");
    add_intervals(on, run);

    page_section(on, "pulses", "Pulses heard");
    add_outcomes(on, run);
    return PCO_OK;
}

pco_report *pco_report_watch_run(const pco_plan *plan, pco_simulation *simulation)
{
    if (plan == NULL || simulation == NULL) {
        return NULL;
    }
    g_autofree char *scenario = text_scenario(plan);
    g_autofree char *title = g_strconcat("A run of ", scenario, NULL);
    pco_report *report = report_new(title, "run");
    report->run = recording_new(plan, simulation);
    return report;
}
