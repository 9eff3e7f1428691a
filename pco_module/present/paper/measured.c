#include "present/paper/measured.h"

#include "present/units.h"

static void say_synchronized(GString *out, const reading *own, bool is_attacked)
{
    const pco_cell *cell = own->cell;
    g_string_append_printf(out, "%s of %s runs synchronized", text_count(cell->synchronized).text,
                           text_count(cell->runs).text);
    if (cell->synchronized > 0) {
        g_string_append_printf(out, ", after a mean of %s periods",
                               text_estimate(own->sync_time).text);
    }
    g_string_append_c(out, '.');
    if (is_attacked) {
        g_string_append_printf(out, " The attackers sent a pulse in %s of the runs.",
                               text_count(cell->runs - cell->no_opening).text);
    }
}

static void say_growth(GString *out, const evidence *found)
{
    g_string_append_printf(out, "It grew in %s of %s runs with an attack pulse",
                           found->enlarged > 0 ? text_count(found->enlarged).text : "none",
                           text_count(found->replayed).text);
    if (found->enlarged > 0) {
        g_string_append_printf(out, ", by at most %s rad",
                               text_number(found->example.greatest_growth).text);
    }
    g_string_append_c(out, '.');
}

static void say_errors(GString *out, const judgement *judged)
{
    for (guint i = 0; i < judged->readings->len; i++) {
        const reading *each = &g_array_index(judged->readings, reading, i);
        const number_text error = text_number(each->mean_error.value);
        if (each->rule == judged->rule) {
            g_string_append_printf(out, "%sPer %s, coupling %s: %s rad", i > 0 ? ".\n" : "",
                                   each->scope, each->coupling, error.text);
        } else {
            g_string_append_printf(out, "; %s %s rad (difference %s)", each->rule, error.text,
                                   text_estimate(each->difference).text);
        }
    }
    g_string_append_c(out, '.');
}

static void say_rivals(GString *out, const GArray *readings)
{
    for (guint i = 0; i < readings->len; i++) {
        const reading *each = &g_array_index(readings, reading, i);
        g_string_append_printf(
            out, "%sUnder %s the mean error is %s rad, and %s of %s runs synchronized.",
            i > 0 ? "\n" : "", each->rule, text_estimate(each->mean_error).text,
            text_count(each->cell->synchronized).text, text_count(each->cell->runs).text);
    }
}

char *text_measured(criterion by, const judgement *judged)
{
    static const char *const WOULD_BE[] = {[PCO_PAPER_INCONCLUSIVE] = "is undecided",
                                           [PCO_PAPER_REPRODUCED] = "is met",
                                           [PCO_PAPER_NOT_REPRODUCED] = "is not met"};
    GString *out = g_string_new(NULL);
    const reading *own = (const reading *)judged->readings->data;
    const example_run *example = &judged->found->example;
    switch (by) {
    case ALWAYS_SYNCHRONIZES:
    case SYNCHRONIZES_UNDER_ATTACK:
        say_synchronized(out, own, by == SYNCHRONIZES_UNDER_ATTACK);
        break;
    case IS_KEPT_APART:
        g_string_append_printf(
            out,
            "The phases stayed apart in %s of %s runs, with a mean peak arc of "
            "%s rad and a mean firing interval of %s periods.",
            text_count(own->cell->not_synchronized).text, text_count(own->cell->runs).text,
            text_number(own->peak_arc.value).text, text_number(own->period.value).text);
        break;
    case NEIGHBOURS_SPREAD:
        say_growth(out, judged->found);
        break;
    case ARC_SHRINKS:
        g_string_append_printf(
            out,
            "The network %s the conditions. Its arc was %s rad at the start, and %s rad after %s.",
            example->meets_conditions ? "meets" : "does not meet",
            text_digits(example->first_arc, 9).text, text_digits(example->last_arc, 9).text,
            text_periods(pco_plan_describe(example->plan)->duration).text);
        break;
    case HAS_LESS_ERROR:
        say_errors(out, judged);
        break;
    case RIVALS_ERR:
        say_rivals(out, judged->readings);
        break;
    }
    if (judged->rests_on_reconstructions) {
        g_string_append_printf(out,
                               "\nWith our reconstructions the criterion %s, but they cannot speak "
                               "for the published rules.",
                               WOULD_BE[judged->by_criterion]);
    }
    return g_string_free(out, FALSE);
}
