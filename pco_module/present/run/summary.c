/* The verdict, the guarantee and the measures, in words. */
#include "present/report.h"
#include "present/run/parts.h"
#include "present/sheet.h"

#include <math.h>
#include <pco/guarantee.h>

enum { MOST_NOTES = 20 };

static void open_card(page *on, tone colour, const char *topic, const char *headline)
{
    markup(on->body, "<section class=\"card %s\">\n<p class=\"topic\">%s</p>\n<h3>%s</h3>\n",
           tone_class(colour), topic, headline);
}

static void add_verdict(page *on, const recording *run, const pco_result *result)
{
    const number_text window =
        text_number(pco_to_periods(MIN(run->info->window, run->info->duration)));
    const number_text tolerance = text_number(pco_to_radians(run->info->tolerance));
    if (result->verdict == PCO_VERDICT_SYNCHRONIZED) {
        open_card(on, TONE_GOOD, "Verdict", "Synchronized");
        page_paragraph(on,
                       "After %s periods the phases stayed within %s rad of each other, and over "
                       "the last %s periods the nodes kept to their period.",
                       text_number(result->sync_time).text, tolerance.text, window.text);
    } else if (result->verdict == PCO_VERDICT_OFF_PERIOD) {
        open_card(on, TONE_BAD, "Verdict", "In step, but off-period");
        page_paragraph(on,
                       "Over the last %s periods the phases stayed within %s rad of each other, "
                       "but the nodes did not keep to their period.",
                       window.text, tolerance.text);
    } else {
        open_card(on, TONE_BAD, "Verdict", "Not synchronized");
        if (isnan(result->peak_arc)) {
            page_paragraph(on, "No legitimate node was up in the last %s periods.", window.text);
        } else {
            page_paragraph(on,
                           "In the last %s periods the phases spread over as much as %s rad, and "
                           "the tolerance is %s rad.",
                           window.text, text_number(result->peak_arc).text, tolerance.text);
        }
    }
    if (result->verdict != PCO_VERDICT_SYNCHRONIZED && !isnan(result->period_ratio)) {
        page_paragraph(on, "The mean firing interval was %s periods.",
                       text_digits(result->period_ratio, 6).text);
    }
    if (result->alarms > 0) {
        page_paragraph(on, "The nodes raised %s alarm%s.", text_count(result->alarms).text,
                       text_plural(result->alarms));
    }
    g_string_append(on->body, "</section>\n");
}

static void add_list(page *on, const char *const *items)
{
    if (items[0] == NULL) {
        return;
    }
    g_string_append(on->body, "<ul>\n");
    for (; *items != NULL; items++) {
        markup(on->body, "<li>%s</li>\n", *items);
    }
    g_string_append(on->body, "</ul>\n");
}

static void add_guarantee(page *on, const pco_guarantee *guarantee, const pco_result *result)
{
    if (!guarantee->applies) {
        open_card(on, TONE_NEUTRAL, "Guarantee", "Does not apply");
        page_paragraph(on, "Wang and Wang (2020) promise nothing for this run:");
        add_list(on, guarantee->reasons);
    } else {
        const bool is_kept = result->verdict == PCO_VERDICT_SYNCHRONIZED;
        open_card(on, is_kept ? TONE_GOOD : TONE_BAD, "Guarantee", "Applies");
        page_paragraph(on,
                       "The run meets the conditions under which Wang and Wang (2020) promise "
                       "that the network will synchronize%s",
                       is_kept ? "." : ", yet by the end of the run it had not.");
    }
    add_list(on, guarantee->warnings);
    g_string_append(on->body, "</section>\n");
}

void add_summary(page *on, const recording *run)
{
    const pco_result *result = pco_simulation_result(run->simulation);
    pco_guarantee *guarantee = pco_guarantee_new(run->plan);
    add_verdict(on, run, result);
    add_guarantee(on, guarantee, result);
    pco_guarantee_free(guarantee);

    if (result->attackers_found_no_opening) {
        page_caveat(on, "The attackers found no opening and sent nothing. That is not evidence of "
                        "resilience: also try the attacks burst and random.");
    }
    const pco_rule *rule = NULL;
    for (uint32_t i = 0; (rule = pco_plan_rule(run->plan, i)) != NULL; i++) {
        report_rule_caveats(on, rule->name, rule->fidelity);
    }
    const char *warning = NULL;
    for (uint32_t i = 0; i < MOST_NOTES && (warning = pco_plan_warning(run->plan, i)) != NULL;
         i++) {
        page_caveat(on, "Warning: %s", warning);
    }
}

static void add_row(sheet *rows, const char *name, const char *value, const char *unit)
{
    sheet_add(rows, "%s", name);
    sheet_add(rows, "%s", value);
    sheet_add(rows, "%s", unit);
}

static void add_threshold(sheet *rows, const char *name, int64_t least, int64_t greatest)
{
    g_autofree char *range = g_strdup_printf("%s to %s", text_digits((double)least, 12).text,
                                             text_digits((double)greatest, 12).text);
    add_row(rows, name, least == greatest ? text_digits((double)least, 12).text : range, "pulses");
}

void add_measures(page *on, const recording *run)
{
    const pco_result *result = pco_simulation_result(run->simulation);
    g_autofree char *caption = g_strdup_printf(
        "Seed %" G_GUINT64_FORMAT ", run %" G_GUINT64_FORMAT "; %s periods of %s s. A dash means "
        "no data.",
        run->info->seed, run->info->run, text_digits(pco_to_periods(run->info->duration), 9).text,
        text_digits(run->info->period_seconds, 4).text);
    g_string_append(on->body, "<div class=\"half\">\n");
    sheet rows = sheet_open(on, caption, "lrl");
    sheet_add_all(&rows, "measure|value|unit");
    add_row(&rows, "time to synchronize", text_number(result->sync_time).text, "periods");
    add_row(&rows, "final arc", text_number(result->arc).text, "rad");
    add_row(&rows, "peak arc in the last periods", text_number(result->peak_arc).text, "rad");
    add_row(&rows, "final error", text_number(result->error).text, "rad");
    add_row(&rows, "mean error after warm-up", text_number(result->mean_error).text, "rad");
    add_row(&rows, "mean firing interval", text_digits(result->period_ratio, 6).text, "periods");
    add_row(&rows, "sent by oscillators", text_count(result->pulses).text, "pulses");
    add_row(&rows, "sent by attackers", text_count(result->attack_pulses).text, "pulses");
    add_row(&rows, "heard by oscillators", text_count(result->deliveries).text, "pulses");
    add_row(&rows, "alarms", text_count(result->alarms).text, "");
    pco_guarantee *guarantee = pco_guarantee_new(run->plan);
    if (guarantee->has_thresholds) {
        add_threshold(&rows, "lower cut-off λ", guarantee->least_lambda,
                      guarantee->greatest_lambda);
        add_threshold(&rows, "upper cut-off λ̄", guarantee->least_lambda_bar,
                      guarantee->greatest_lambda_bar);
    }
    pco_guarantee_free(guarantee);
    sheet_close(&rows);
    g_string_append(on->body, "</div>\n");
}
