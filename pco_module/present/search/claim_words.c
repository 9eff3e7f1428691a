#include "present/search/claim_words.h"

#include "base/words.h"
#include "present/units.h"
#include "scenario/scenario.h"

#include <math.h>

static void append_list(GString *text, const GPtrArray *items)
{
    for (uint32_t index = 0; index < items->len; index++) {
        text_separate(text, index, items->len);
        g_string_append(text, items->pdata[index]);
    }
}

static void add_subject(GString *text, const claim *self)
{
    g_string_append_printf(text, "%s for %s", self->is_table_1 ? "Table 1" : "As stated",
                           pco_scenario_get(self->settings, "rule"));
    const char *joint = " with ";
    const scenario_call *call = NULL;
    for (uint32_t index = 0; (call = scenario_call_at(self->settings, index)) != NULL; index++) {
        if (call->host == NULL &&
            !words_contain("rule platform seed run periods warmup", call->name)) {
            g_string_append_printf(text, "%s%s=%s", joint, call->name, call->value);
            joint = ", ";
        }
    }
}

static char *text_degree(const claim *self)
{
    const search_options *stated = self->stated;
    if (stated->least_degree > 0) {
        return g_strdup_printf("the legitimate nodes are strongly connected, d >= %u",
                               stated->least_degree);
    }
    if (stated->share_denominator == 0) {
        return g_strdup(self->mechanism == PCO_MECHANISM_CUTOFF ? "d > floor(N/2)"
                                                                : "d > floor(2N/3)");
    }
    const double share = (double)stated->share_numerator / stated->share_denominator;
    return share == 1 ? g_strdup("d = N - 1")
                      : g_strdup_printf("the legitimate nodes are strongly connected, d > %s N",
                                        number_rounded(share, 6).text);
}

static char *text_network(const claim *self)
{
    if (self->given == NULL) {
        return text_degree(self);
    }
    const char *source = scenario_deployment_path(self->settings);
    source = source != NULL ? source : pco_scenario_get(self->settings, "platform");
    return g_strdup_printf(
        "the network is that of %s (%s, degree %u)", source != NULL ? source : "the scenario",
        text_counted(self->given->info.nodes, "node").text, self->given->info.degree);
}

static char *text_range(const claim *self, const value_range *range)
{
    const char *whose = range == self->delays ? "each link's " : "";
    GString *text = g_string_new(range == self->drifts ? "each node's " : whose);
    g_string_append_printf(text, "%s is ", range->attribute->name);
    if (range->values == NULL) {
        const bool lacks_unit = range == self->drifts && range->unit->family == UNITS_PLAIN;
        g_string_append_printf(text, "from %s to %s%s", range->from->text, range->to->text,
                               lacks_unit ? " ppm" : "");
    }
    for (uint32_t index = 0; range->values != NULL && index < range->values->len; index++) {
        const typed_value *value = range->values->pdata[index];
        g_string_append_printf(text, "%s%s", index > 0 ? " or " : "", value->text);
    }
    return g_string_free(text, false);
}

static char *text_admitted_attackers(const claim *self)
{
    if (self->style_count == 0) {
        return g_strdup(self->sample->info.attackers > 0 ? "the attackers are the scenario's"
                                                         : "there are no attackers");
    }
    bool admits[2] = {false, false};
    for (uint32_t style = 0; style < self->style_count; style++) {
        admits[self->styles[style].colludes ? 1 : 0] = true;
    }
    const bool is_counted = self->attackers != OPTION_UNSET;
    const phrase lambda = self->divisor > 0 ? text_phrase("floor(d/%u) ", self->divisor)
                                            : text_phrase("floor((d - floor(N/2))/4) ");
    const phrase count = is_counted ? text_phrase("%u ", self->attackers) : text_phrase("%s", "");
    const phrase lone =
        text_phrase("%s%snon-colluding ", is_counted ? "" : "2 ", is_counted ? "" : lambda.text);
    const phrase joint = text_phrase("%scolluding ", is_counted ? "" : lambda.text);
    return g_strconcat("there are at most ", count.text, admits[0] ? lone.text : "",
                       admits[0] && admits[1] ? "or " : "", admits[1] ? joint.text : "",
                       "attackers", NULL);
}

static void add_conditions(GString *text, const claim *self)
{
    g_autoptr(GPtrArray) conditions = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(conditions, text_network(self));
    if (claim_frees(self, FREE_PHASES)) {
        const double half_turns = 2 * pco_to_periods(self->arc);
        const phrase factor = text_phrase("%s ", number_rounded(half_turns, 6).text);
        g_ptr_array_add(conditions, g_strdup_printf("the initial arc is under %spi",
                                                    half_turns == 1 ? "" : factor.text));
    }
    /* A bound, unlike synchronization in the end, depends on how fast the rule is. */
    if (claim_frees(self, FREE_COUPLING) && self->checks == 0) {
        g_ptr_array_add(conditions, g_strdup("coupling is from 0.01 to 1"));
    }
    for (uint32_t index = 0; index < self->stated->range_count; index++) {
        g_ptr_array_add(conditions, text_range(self, self->stated->ranges[index]));
    }
    g_ptr_array_add(conditions, text_admitted_attackers(self));
    append_list(text, conditions);
}

static phrase text_bound(const result_bound *each)
{
    return text_phrase("%s %s%s %s", each->field->name, each->is_upper ? "<" : ">",
                       each->is_strict ? "" : "=", quantity_text(each->limit).text);
}

static void add_promises(GString *text, const claim *self)
{
    static const char *const PROMISES[] = {[PCO_BREACH_GROWTH] = "the arc never grows",
                                           [PCO_BREACH_SYNC] = "the network synchronizes",
                                           [PCO_BREACH_PERIOD] = "it keeps the rule's period"};
    const search_options *stated = self->stated;
    g_autoptr(GPtrArray) promises = g_ptr_array_new_with_free_func(g_free);
    for (uint32_t breach = PCO_BREACH_GROWTH; breach < PCO_COUNT(PROMISES); breach++) {
        if ((self->checks & OPTION_BIT(breach)) != 0) {
            g_ptr_array_add(promises, g_strdup(PROMISES[breach]));
        }
    }
    for (uint32_t index = 0; index < stated->bound_count; index++) {
        g_ptr_array_add(promises, g_strdup(text_bound(&stated->bounds[index]).text));
    }
    if (promises->len == 0) {
        g_ptr_array_add(promises, g_strdup_printf("%s has a bound", stated->tightest->name));
    }
    append_list(text, promises);
    if (stated->bound_count > 0 || stated->tightest != NULL) {
        g_string_append_printf(text, " in a run of %s periods",
                               text_digits(pco_to_periods(self->sample->info.duration), 7).text);
    }
}

char *text_claim(const claim *about)
{
    GString *text = g_string_new(NULL);
    add_subject(text, about);
    g_string_append(text, ": if ");
    add_conditions(text, about);
    g_string_append(text, ", then ");
    add_promises(text, about);
    g_string_append_c(text, '.');
    return g_string_free(text, false);
}

static phrase text_reached(const pco_field *field, const evidence *seen)
{
    const double value = bound_value(field, &seen->result);
    return isinf(value)
               ? text_phrase("The run has no %s at all", field->name)
               : text_phrase(
                     "The run's %s is %s", field->name,
                     text_field((user_units){seen->period_seconds, true}, field, value).text);
}

char *text_account(const claim *about, const evidence *seen)
{
    const number_text arc = number_rounded(pco_to_radians(seen->arc), 7);
    const number_text periods = number_exact(seen->periods);
    const result_bound *broken = &about->stated->bounds[seen->bound];
    if (seen->breach == PCO_BREACH_GROWTH) {
        return g_strdup_printf("The arc grows from %s to %s rad, %s periods into the run.",
                               number_rounded(pco_to_radians(seen->arc_before), 7).text, arc.text,
                               number_rounded(pco_to_periods(seen->time), 7).text);
    }
    if (seen->result.storm) {
        return g_strdup("The run ends in a storm of firings.");
    }
    switch (seen->breach) {
    case PCO_BREACH_NONE:
        return g_strdup_printf("%s.", text_reached(about->stated->tightest, seen).text);
    case PCO_BREACH_BOUND:
        return g_strdup_printf("%s, which breaks %s.", text_reached(broken->field, seen).text,
                               text_bound(broken).text);
    case PCO_BREACH_SYNC:
        return g_strdup_printf("The network does not synchronize: after %s periods its arc still "
                               "reaches %s rad, and is not shrinking.",
                               periods.text, arc.text);
    default:
        return isnan(seen->result.period_ratio)
                   ? g_strdup_printf("The phases agree, but after %s periods the nodes no longer "
                                     "fire.",
                                     periods.text)
                   : g_strdup_printf("The phases agree, but after %s periods the firing intervals "
                                     "are off, with a mean of %s T.",
                                     periods.text,
                                     number_rounded(seen->result.period_ratio, 7).text);
    }
}

char *text_proof(const proof *lasting)
{
    const phrase cycle = text_phrase("after %s periods returns every %s T",
                                     number_rounded(pco_to_periods(lasting->since), 7).text,
                                     number_rounded(pco_to_periods(lasting->length), 7).text);
    switch (lasting->outcome) {
    case PROOF_CYCLE:
        return g_strdup_printf("Proved: the state %s, to the tick, so this lasts for ever. The "
                               "rule must use its clock only to measure intervals, and it did at "
                               "each later reading that was tried.",
                               cycle.text);
    case PROOF_PASSING:
        return g_strdup_printf("The breach does not last: the state %s, and by then the claim "
                               "holds.",
                               cycle.text);
    case PROOF_NO_CYCLE:
        return g_strdup_printf("Not proved to last: the state did not repeat within %d periods.",
                               PROOF_MOST_PERIODS);
    case PROOF_SETTING:
        return g_strdup_printf("Whether it lasts cannot be decided: with this %s, the run's future "
                               "depends on more than its state.",
                               lasting->culprit);
    case PROOF_ATTACKER:
        return g_strdup_printf("Whether it lasts cannot be decided: the attacker %s is a "
                               "plug-in's, and may depend on the time.",
                               lasting->culprit);
    case PROOF_RULE_STATE:
        return g_strdup("Whether it lasts cannot be decided: the phases and pulses repeat, but the "
                        "rule's own state does not, as when it counts rounds or draws.");
    case PROOF_RULE_READS_TIME:
        return g_strdup_printf("Whether it lasts cannot be decided: the state %s, but the rule "
                               "acts otherwise when its clock reads more.",
                               cycle.text);
    default:
        return NULL;
    }
}
