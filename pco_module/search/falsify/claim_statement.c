/* A claim in words. */
#include "search/falsify/claim.h"

#include "base/words.h"
#include "scenario/scenario.h"

static void add_subject(GString *text, const claim *self)
{
    const search_options usual = options_default();
    const search_options *stated = &self->stated;
    const bool is_from_table = stated->share_denominator == 0 && stated->arc <= usual.arc &&
                               (stated->attackers == OPTION_UNSET || stated->attackers == 0);
    g_string_append_printf(text, "%s for %s", is_from_table ? "Table 1" : "As stated",
                           pco_scenario_get(self->settings, "rule"));
    const char *joint = " with ";
    const scenario_call *call = NULL;
    for (uint32_t index = 0; (call = scenario_call_at(self->settings, index)) != NULL; index++) {
        if (!words_contain("rule seed run periods warmup", call->name)) {
            g_string_append_printf(text, "%s%s=%s", joint, call->name, call->value);
            joint = ", ";
        }
    }
}

static void add_degree(GString *text, const claim *self)
{
    const uint32_t above = self->stated.share_numerator;
    const uint32_t below = self->stated.share_denominator;
    if (below == 0) {
        g_string_append(text, self->mechanism == PCO_MECHANISM_CUTOFF ? "d > floor(N/2)"
                                                                      : "d > floor(2N/3)");
    } else if (above == below) {
        g_string_append(text, "d = N - 1");
    } else {
        g_string_append_printf(text, "the legitimate nodes are strongly connected, d > %s N",
                               number_rounded((double)above / below, 6).text);
    }
}

static void add_attackers(GString *text, const claim *self)
{
    bool admits[2] = {false, false};
    for (uint32_t style = 0; style < self->style_count; style++) {
        admits[self->styles[style].colludes ? 1 : 0] = true;
    }
    g_autofree char *lambda = self->divisor > 0 ? g_strdup_printf("floor(d/%u)", self->divisor)
                                                : g_strdup("floor((d - floor(N/2))/4)");
    const bool is_counted = self->stated.attackers != OPTION_UNSET;
    g_string_append(text, self->style_count == 0 ? "there are no" : "there are at most");
    if (is_counted && self->style_count > 0) {
        g_string_append_printf(text, " %u", self->stated.attackers);
    }
    if (admits[0]) {
        g_string_append_printf(text, "%s%s non-colluding%s", is_counted ? "" : " 2 ",
                               is_counted ? "" : lambda, admits[1] ? " or" : "");
    }
    if (admits[1]) {
        g_string_append_printf(text, "%s%s colluding", is_counted ? "" : " ",
                               is_counted ? "" : lambda);
    }
    g_string_append(text, " attackers");
}

static void add_promises(GString *text, uint32_t checks)
{
    static const char *const PROMISES[] = {[PCO_BREACH_GROWTH] = "the arc never grows",
                                           [PCO_BREACH_SYNC] = "the network synchronizes",
                                           [PCO_BREACH_PERIOD] = "it keeps the rule's period"};
    const char *joint = "";
    for (uint32_t breach = PCO_BREACH_GROWTH; breach < PCO_COUNT(PROMISES); breach++) {
        if ((checks & OPTION_BIT(breach)) != 0) {
            checks &= ~OPTION_BIT(breach);
            g_string_append_printf(text, "%s%s", joint, PROMISES[breach]);
            joint = (checks & (checks - 1)) == 0 ? " and " : ", ";
        }
    }
}

char *claim_statement(const claim *self)
{
    GString *text = g_string_new(NULL);
    add_subject(text, self);
    g_string_append(text, ": if ");
    add_degree(text, self);
    const double half_turns = 2 * pco_to_periods(self->stated.arc);
    g_string_append_printf(text, ", the initial arc is under %s%spi, and ",
                           half_turns == 1 ? "" : number_rounded(half_turns, 6).text,
                           half_turns == 1 ? "" : " ");
    add_attackers(text, self);
    g_string_append(text, ", then ");
    add_promises(text, self->stated.checks);
    g_string_append_c(text, '.');
    return g_string_free(text, false);
}
