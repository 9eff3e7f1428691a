#include "facts.h"
#include "run.h"

#include <inttypes.h>
#include <math.h>

static char *period_text(const pco_plan_info *info, double ratio)
{
    if (isnan(ratio)) {
        return g_strdup("not measured");
    }
    return g_strdup_printf("%.6g T (%.6g rad, %.6g s)", ratio, ratio * PCO_TWO_PI,
                           ratio * info->period_seconds);
}

static char *verdict_text(const pco_plan_info *info, const pco_result *result)
{
    g_autofree char *tolerance = cli_angle_text(info, pco_to_radians(info->tolerance));
    if (result->verdict == PCO_VERDICT_SYNCHRONIZED) {
        g_autofree char *time = cli_seconds_text(result->sync_time * info->period_seconds);
        return g_strdup_printf("synchronized after %.2f periods (%s), to within %s",
                               result->sync_time, time, tolerance);
    }
    if (result->verdict == PCO_VERDICT_OFF_PERIOD) {
        return g_strdup_printf("off-period: the phases agree to within %s, but the period is off",
                               tolerance);
    }
    return g_strdup_printf("not synchronized to within %s", tolerance);
}

/* Takes `text`. */
static void add_row(cli_table *table, const char *label, char *text)
{
    cli_table_add(table, "%s", label);
    cli_table_add(table, "%s", text);
    g_free(text);
}

static char *error_text(const pco_plan_info *info, const pco_result *result)
{
    const bool has_mean = !isnan(result->mean_error);
    g_autofree char *angle = cli_angle_text(info, has_mean ? result->mean_error : result->error);
    if (has_mean) {
        return g_strdup_printf("%s on average, from period %g on", angle,
                               pco_to_periods(info->warmup));
    }
    return g_strdup_printf("%s at the end; there is no mean after the warm-up", angle);
}

static char *arc_text(const pco_plan_info *info, const pco_result *result)
{
    g_autofree char *last = cli_angle_text(info, result->arc);
    g_autofree char *peak = cli_angle_text(info, result->peak_arc);
    const double window = pco_to_periods(MIN(info->window, info->duration));
    const char *plural = window == 1 ? "" : "s";
    if (isnan(result->peak_arc)) {
        return g_strdup("not measured: no legitimate node was up");
    }
    if (result->peak_arc == 0) {
        return g_strdup_printf("0 rad throughout the last %g period%s", window, plural);
    }
    return g_strdup_printf("%s at the end; at most %s in the last %g period%s", last, peak, window,
                           plural);
}

static char *attack_text(const pco_plan *plan, const pco_result *result)
{
    g_autofree char *attackers = cli_attackers_text(plan);
    GString *text = g_string_new(attackers);
    if (pco_plan_describe(plan)->attackers > 0) {
        g_string_append_printf(text, " sent %" PRIu64 " pulse%s", result->attack_pulses,
                               cli_plural(result->attack_pulses));
    }
    g_string_append_printf(text, "; %" PRIu64 " alarm%s", result->alarms,
                           cli_plural(result->alarms));
    return g_string_free(text, FALSE);
}

static char *network_text(const pco_plan_info *info, const pco_result *result)
{
    const double periods = pco_to_periods(info->duration);
    return g_strdup_printf("%u node%s, degree %u; %.10g period%s, seed %" PRIu64 ", run %" PRIu64,
                           result->nodes, cli_plural(result->nodes), result->degree, periods,
                           periods == 1 ? "" : "s", info->seed, info->run);
}

/* The next round time above `seconds`, as a value for --set. */
static char *example_budget(double seconds)
{
    const double decade = pow(10, floor(log10(MAX(seconds, 1e-9))));
    const double above_two = seconds < 5 * decade ? 5 : 10;
    g_autofree char *text = cli_seconds_text(decade * (seconds < 2 * decade ? 2 : above_two));
    g_auto(GStrv) parts = g_strsplit(text, " ", 2);
    return g_strjoinv("", parts);
}

static void print_advice(const pco_plan_info *info, const pco_result *result)
{
    const bool is_off_period = result->verdict == PCO_VERDICT_OFF_PERIOD;
    const double periods =
        is_off_period ? fabs(result->period_ratio - 1) : result->peak_arc / PCO_TWO_PI;
    g_autofree char *budget = example_budget(fmin(periods, 0.1) * info->period_seconds);
    printf("\nOn real links and clocks the %s is never exact.\n"
           "To judge the run by your own error budget, add an option such as --set %s=%s\n",
           is_off_period ? "period" : "agreement", is_off_period ? "period-tolerance" : "tolerance",
           budget);
}

static void add_column(GPtrArray *cells, const pco_plan_info *info, const pco_result *result)
{
    g_ptr_array_add(cells, g_strdup(pco_verdict_name(result->verdict)));
    g_ptr_array_add(cells, isnan(result->sync_time)
                               ? g_strdup("-")
                               : g_strdup_printf("%.2f periods", result->sync_time));
    g_ptr_array_add(cells, cli_angle_text(info, result->mean_error));
    g_ptr_array_add(cells, cli_angle_text(info, result->peak_arc));
    g_ptr_array_add(cells, period_text(info, result->period_ratio));
    g_ptr_array_add(cells, g_strdup_printf("%" PRIu64, result->alarms));
}

static void print_comparison(const cli_outcome *outcome)
{
    static const char *const LABELS[] = {"",         "Verdict", "Sync time", "Mean error",
                                         "Peak arc", "Period",  "Alarms"};
    const pco_plan_info *info = pco_plan_describe(outcome->plan);
    g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(cells, g_strdup("With attackers"));
    add_column(cells, info, outcome->result);
    g_ptr_array_add(cells, g_strdup("Without attackers"));
    add_column(cells, info, outcome->without_attackers);

    g_autoptr(cli_table) table = cli_table_new("lll");
    for (size_t row = 0; row < G_N_ELEMENTS(LABELS); row++) {
        cli_table_add(table, "%s", LABELS[row]);
        cli_table_add(table, "%s", (char *)cells->pdata[row]);
        cli_table_add(table, "%s", (char *)cells->pdata[row + G_N_ELEMENTS(LABELS)]);
    }
    putchar('\n');
    cli_table_print(table, 0, stdout);
}

void cli_print_outcome_text(const cli_outcome *outcome)
{
    const pco_plan_info *info = pco_plan_describe(outcome->plan);
    const pco_result *result = outcome->result;
    g_autoptr(cli_table) table = cli_table_new("lw");
    if (info->is_ideal) {
        add_row(table, "Verdict", verdict_text(info, result));
        add_row(table, "Period", period_text(info, result->period_ratio));
    } else {
        add_row(table, "Steady error", error_text(info, result));
        add_row(table, "Period", period_text(info, result->period_ratio));
        add_row(table, "Verdict", verdict_text(info, result));
    }
    add_row(table, "Arc", arc_text(info, result));
    add_row(table, "Attackers", attack_text(outcome->plan, result));
    if (result->attackers_found_no_opening) {
        add_row(table, "",
                g_strdup("attackers that wait for a gain found no opening, so this run does not "
                         "show resilience; try --set attack=burst, or another run number"));
    }
    cli_add_guarantee_rows(table, outcome->guarantee);
    cli_add_rule_rows(table, outcome->plan);
    add_row(table, "Scenario", network_text(info, result));
    cli_table_print(table, 0, stdout);

    if (outcome->without_attackers != NULL) {
        print_comparison(outcome);
    }
    if (outcome->guarantee->applies && result->verdict != PCO_VERDICT_SYNCHRONIZED) {
        puts("\nThe guarantee sets no deadline. To see whether the network is only slow, raise the "
             "attribute periods.");
    }
    if (!info->is_ideal && result->verdict != PCO_VERDICT_SYNCHRONIZED) {
        print_advice(info, result);
    }
}

void cli_print_outcome_json(const cli_outcome *outcome)
{
    const pco_plan_info *info = pco_plan_describe(outcome->plan);
    json_t *object = cli_json_result(outcome->result);
    cli_add_json_facts(object, outcome->plan, outcome->guarantee);
    json_object_set_new(object, "scenario",
                        json_pack("{s:o, s:o, s:f, s:f}", "seed", cli_json_unsigned(info->seed),
                                  "run", cli_json_unsigned(info->run), "periods",
                                  pco_to_periods(info->duration), "period_seconds",
                                  info->period_seconds));
    if (outcome->without_attackers != NULL) {
        json_object_set_new(object, "without_attackers",
                            cli_json_result(outcome->without_attackers));
    }
    cli_json_print(object);
}
