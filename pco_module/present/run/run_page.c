/* The page of one run. */
#include "base/error.h"
#include "present/report.h"
#include "present/run/parts.h"

pen run_pen(const recording *run)
{
    const pco_rule *shared = NULL;
    for (uint32_t i = 0; i < run->info->nodes; i++) {
        const pco_rule *rule = recording_node(run, i).rule;
        if (rule != NULL && shared != NULL && strcmp(rule->name, shared->name) != 0) {
            return PEN_PLAIN;
        }
        shared = rule != NULL ? rule : shared;
    }
    return shared != NULL ? pen_of_rule(shared->name) : PEN_PLAIN;
}

static pco_status compose(void *source, page *on, pco_error *error)
{
    const recording *run = source;
    if (pco_simulation_result(run->simulation) == NULL) {
        return error_set(error, PCO_BAD_INPUT, "report: the run has not finished");
    }
    page_section(on, "result", "Result");
    add_summary(on, run);
    add_network(on, run, "network");
    add_measures(on, run);

    page_section(on, "phases", "Phases");
    add_phases(on, run, "phases");

    page_section(on, "player", "Player");
    add_player(on, run);

    page_section(on, "arc", "Containing arc");
    add_arc(on, run, AXIS_LINEAR, "arc");
    add_arc(on, run, AXIS_LOG, "arc-log");
    add_neighbour_arc(on, run, AXIS_LINEAR, "neighbour-arc");
    add_neighbour_arc(on, run, AXIS_LOG, "neighbour-arc-log");

    page_section(on, "firings", "Firings");
    add_rasters(on, run);
    add_intervals(on, run);

    page_section(on, "pulses", "Pulses heard");
    add_outcomes(on, run);
    return PCO_OK;
}

/* Such as "A run of cutoff on 30 nodes, with 4 solo attackers". */
static char *title_of(const pco_plan *plan)
{
    const pco_plan_info *info = pco_plan_describe(plan);
    GString *title = g_string_new("A run");
    const pco_rule *rule = NULL;
    for (uint32_t i = 0; (rule = pco_plan_rule(plan, i)) != NULL; i++) {
        g_string_append(title, i == 0 ? " of " : " and ");
        g_string_append(title, rule->name);
    }
    g_string_append_printf(title, " on %s node%s", text_count(info->nodes).text,
                           text_plural(info->nodes));
    if (info->attackers > 0) {
        g_string_append_printf(title, ", with %s", text_count(info->attackers).text);
        const pco_attacker *attack = NULL;
        for (uint32_t i = 0; (attack = pco_plan_attacker(plan, i)) != NULL; i++) {
            g_string_append(title, i == 0 ? " " : " or ");
            g_string_append(title, attack->name);
        }
        g_string_append_printf(title, " attacker%s", text_plural(info->attackers));
    }
    return g_string_free(title, FALSE);
}

pco_report *pco_report_watch_run(const pco_plan *plan, pco_simulation *simulation)
{
    g_autofree char *title = title_of(plan);
    pco_report *report = report_new(title);
    report->source = recording_new(plan);
    report->free_source = (GDestroyNotify)recording_free;
    report->compose = compose;
    recording_watch(report->source, simulation);
    return report;
}
