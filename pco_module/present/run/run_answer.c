/* The answer of one run. */
#include "present/facts.h"

#include <inttypes.h>
#include <math.h>
#include <pco/report.h>

typedef struct {
    const pco_plan *plan;
    const pco_plan_info *info;
    const pco_result *result;
    user_units units;
    phrase window; /* "the last 5 periods" */
} outcome;

static phrase text_tolerance(const outcome *run)
{
    return run->info->judge != NULL ? text_ticks(run->units, run->info->tolerance)
                                    : text_angle(run->units, pco_to_radians(run->info->tolerance));
}

/* What the judged measure came to. */
static phrase text_judged(const outcome *run)
{
    const pco_result *result = run->result;
    if (run->info->judge == NULL) {
        return text_phrase("the phases were up to %s apart",
                           text_angle(run->units, result->peak_arc).text);
    }
    return isnan(result->spread)
               ? text_phrase("no node fired")
               : text_phrase("the firings were up to %s apart", text_seconds(result->spread).text);
}

static void say_verdict(pco_answer *answer, const outcome *run)
{
    const pco_result *result = run->result;
    const phrase tolerance = text_tolerance(run);
    answer_set_tone(answer, result->verdict == PCO_VERDICT_SYNCHRONIZED ? TONE_GOOD : TONE_BAD);
    if (result->storm) {
        answer_say(answer,
                   "Not synchronized: the nodes set each other off without pause, so the run was "
                   "ended in a storm of firings, after %s.",
                   text_counted(result->pulses, "pulse").text);
    } else if (isnan(result->peak_arc)) {
        answer_say(answer, "Not synchronized: no legitimate node was up in %s.", run->window.text);
    } else if (result->verdict == PCO_VERDICT_SYNCHRONIZED) {
        answer_say(answer, "Synchronized after %s, to within %s: %s in %s.",
                   text_duration(run->units, result->sync_time).text, tolerance.text,
                   text_judged(run).text, run->window.text);
    } else {
        answer_say(answer,
                   result->verdict == PCO_VERDICT_OFF_PERIOD
                       ? "In step to within %s, but off-period: %s in %s."
                       : "Not synchronized to within %s: %s in %s.",
                   tolerance.text, text_judged(run).text, run->window.text);
    }
}

/* A small error can hide this: attackers may drag all the clocks along together. */
static void say_moved_period(pco_answer *answer, const outcome *run)
{
    const double ratio = run->result->period_ratio;
    const double change = ratio / pco_to_periods(run->info->rule_period) - 1;
    if (isnan(ratio)) {
        answer_say(answer, "No node finished a cycle.");
    } else {
        answer_say(answer,
                   "The nodes do not keep their rule's period to within %s: on average theirs is "
                   "%s, which is %s%% %s.",
                   text_ticks(run->units, run->info->period_tolerance).text,
                   text_period(run->units, ratio).text, text_digits(100 * fabs(change), 2).text,
                   change < 0 ? "shorter" : "longer");
    }
}

static void add_errors(pco_answer *answer, const outcome *run)
{
    const pco_result *result = run->result;
    if (!run->info->is_ideal && !isnan(result->mean_error)) {
        answer_fact(answer, "Steady error", "%s on average, from period %s on",
                    text_angle(run->units, result->mean_error).text,
                    text_digits(pco_to_periods(run->info->warmup), 6).text);
    }
    if (result->spread > 0) {
        answer_fact(answer, "Spread", "%s between firings", text_seconds(result->spread).text);
    }
    if (result->spread > 0 && run->info->links < (uint64_t)result->nodes * (result->nodes - 1)) {
        answer_fact(answer, "Local spread", "%s between neighbours",
                    text_seconds(result->local_spread).text);
    }
    if (!isnan(result->recovery_time)) {
        answer_fact(answer, "Recovery", "%s after the last join, restart or turn",
                    result->recovery_time == 0
                        ? "the network stayed within the tolerance"
                        : text_duration(run->units, result->recovery_time).text);
    }
    if (result->peak_arc == 0) {
        answer_fact(answer, "Arc", "%s throughout %s", text_angle(run->units, 0).text,
                    run->window.text);
    } else if (result->peak_arc > 0) {
        answer_fact(answer, "Arc", "%s at the end; at most %s in %s",
                    text_angle(run->units, result->arc).text,
                    text_angle(run->units, result->peak_arc).text, run->window.text);
    }
    if (!result->storm) {
        answer_fact(answer, "Period", "%s", text_period(run->units, result->period_ratio).text);
    }
}

/* Those of the radio and of plug-ins, for which there are no words of their own. */
static void add_further_measures(pco_answer *answer, const outcome *run)
{
    const pco_field *field = NULL;
    for (uint32_t i = 0; (field = pco_field_at(run->info->fields, i)) != NULL; i++) {
        const double value = pco_field_value(field, run->result);
        if (field_is_further(field) &&
            field_is_informative(field, value, run->result->duty_cycle)) {
            answer_fact(answer, field->title, "%s", text_field(run->units, field, value).text);
        }
    }
}

static void add_setting(pco_answer *answer, const outcome *run, const pco_guarantee *guarantee)
{
    const pco_result *result = run->result;
    g_autofree char *attackers = text_attackers(run->plan);
    const phrase sent = text_phrase(" sent %s", text_counted(result->attack_pulses, "pulse").text);
    answer_fact(answer, "Attackers", "%s%s; %s", attackers,
                run->info->attackers > 0 ? sent.text : "",
                text_counted(result->alarms, "alarm").text);
    answer_guarantee(answer, guarantee);
    answer_rules(answer, run->plan);
    answer_fact(answer, "Scenario", "%s, degree %u; %s, seed %" PRIu64 ", run %" PRIu64,
                text_counted(result->nodes, "node").text, result->degree,
                text_periods(run->info->duration).text, run->info->seed, run->info->run);
}

static void add_advice(pco_answer *answer, const outcome *run, const pco_guarantee *guarantee)
{
    const pco_result *result = run->result;
    if (result->attackers_found_no_opening) {
        answer_caveat(answer,
                      "The attackers found no opening and sent nothing. That is not evidence "
                      "of resilience: pco compare searches for an attack that works.");
    }
    if (result->verdict == PCO_VERDICT_SYNCHRONIZED) {
        return;
    }
    if (result->storm) {
        answer_paragraph(answer,
                         "A pulse that arrives late can set off a node that has just fired. "
                         "A deaf time above twice the delay prevents it: see the attribute "
                         "deaf.");
    } else if (result->cut_off > 0) {
        answer_paragraph(answer,
                         "No rule or tolerance makes up for nodes that are cut off. They "
                         "need links to the rest that pass no attacker and no node that is down.");
    } else if (guarantee->applies) {
        answer_caveat(answer,
                      "The guarantee applies, yet by the end of the run the network had not "
                      "synchronized. It sets no deadline: to see whether the network is only "
                      "slow, raise the attribute periods.");
    } else if (result->verdict == PCO_VERDICT_NOT_SYNCHRONIZED &&
               result->spread < pco_to_periods(run->info->tolerance) * run->info->period_seconds) {
        answer_paragraph(answer,
                         "The firings themselves are within the tolerance. To judge the run "
                         "by them, add --set judge=spread");
    }
}

static json_t *json_of_run(const outcome *run, const pco_result *unharmed)
{
    json_t *object = json_of_result(run->info->fields, run->result);
    json_object_update_new(object, json_of_plan(run->plan));
    const pco_plan_info *info = run->info;
    json_object_set_new(
        object, "scenario",
        json_pack("{s:o, s:o, s:f, s:f, s:s, s:f, s:f}", "seed", json_of_count(info->seed), "run",
                  json_of_count(info->run), "periods", pco_to_periods(info->duration),
                  "period_seconds", info->period_seconds, "judge", text_judge(info),
                  "tolerance_seconds", pco_to_periods(info->tolerance) * info->period_seconds,
                  "period_tolerance_seconds",
                  pco_to_periods(info->period_tolerance) * info->period_seconds));
    if (unharmed != NULL) {
        json_object_set_new(object, "without_attackers",
                            json_of_result(run->info->fields, unharmed));
    }
    return object;
}

pco_answer *pco_answer_of_run(const pco_plan *plan, const pco_result *result,
                              const pco_result *without_attackers)
{
    if (plan == NULL || result == NULL) {
        return NULL;
    }
    const pco_plan_info *info = pco_plan_describe(plan);
    const outcome run = {
        plan, info, result, units_of_plan(plan),
        text_phrase("the last %s", text_periods(MIN(info->window, info->duration)).text)};
    g_autoptr(pco_guarantee) guarantee = pco_guarantee_new(plan);
    pco_answer *answer = answer_new(json_of_run(&run, without_attackers));
    say_verdict(answer, &run);
    answer_cut_off(answer, plan, result->cut_off, 1, 1);
    if (result->period_moved) {
        say_moved_period(answer, &run);
    }
    add_errors(answer, &run);
    add_further_measures(answer, &run);
    add_setting(answer, &run, guarantee);
    if (without_attackers != NULL) {
        answer_pair(answer, plan, result, without_attackers);
    }
    add_advice(answer, &run, guarantee);
    answer_one_draw(answer, plan);
    return answer;
}
