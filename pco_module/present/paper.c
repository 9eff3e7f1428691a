#include "present/paper.h"

#include "base/error.h"
#include "present/run/parts.h"
#include "present/study/view.h"

#include <inttypes.h>

static const struct {
    const char *name;
    const char *of_criterion;
    tone tone;
} OUTCOMES[] = {[CLAIM_NOT_REPRODUCED] = {"not reproduced", "is not met", TONE_BAD},
                [CLAIM_INCONCLUSIVE] = {"inconclusive", "is undecided", TONE_NEUTRAL},
                [CLAIM_REPRODUCED] = {"reproduced", "is met", TONE_GOOD}};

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
    for (guint i = 0; i < judged->reading_count; i++) {
        const reading *each = &judged->readings[i];
        const number_text error = text_number(each->mean_error.value);
        if (each->rule == judged->about->rule) {
            g_string_append_printf(out, "%sPer %s, coupling %s: %s rad", i > 0 ? ".\n" : "",
                                   each->scope, each->coupling, error.text);
        } else {
            g_string_append_printf(out, "; %s %s rad (difference %s)", each->rule, error.text,
                                   text_estimate(each->difference).text);
        }
    }
    g_string_append_c(out, '.');
}

static void say_rivals(GString *out, const judgement *judged)
{
    for (guint i = 0; i < judged->reading_count; i++) {
        const reading *each = &judged->readings[i];
        g_string_append_printf(
            out, "%sUnder %s the mean error is %s rad, and %s of %s runs synchronized.",
            i > 0 ? "\n" : "", each->rule, text_estimate(each->mean_error).text,
            text_count(each->cell->synchronized).text, text_count(each->cell->runs).text);
    }
}

/* What the criterion measured, in one or more lines. Free it with g_free. */
static char *text_measured(const judgement *judged)
{
    const criterion by = judged->about->criterion;
    GString *out = g_string_new(NULL);
    const reading *own = judged->readings;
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
        say_rivals(out, judged);
        break;
    }
    if (judged->rests_on_reconstructions) {
        g_string_append_printf(out,
                               "\nWith our reconstructions the criterion %s, but they cannot speak "
                               "for the published rules.",
                               OUTCOMES[judged->by_criterion].of_criterion);
    }
    return g_string_free(out, FALSE);
}

pco_answer *answer_of_paper(const paper_findings *findings)
{
    json_t *claims = json_array();
    pco_answer *answer = answer_new(json_pack("{so}", "claims", claims));
    tabular *table = answer_table(answer, NULL);
    tabular_headings(table, ">|Outcome|~Claim");
    uint32_t counts[G_N_ELEMENTS(OUTCOMES)] = {0};
    for (uint32_t i = 0; i < CLAIM_COUNT; i++) {
        const judgement *each = &findings->claims[i];
        const char *outcome = OUTCOMES[each->outcome].name;
        g_autofree char *measured = text_measured(each);
        counts[each->outcome]++;
        tabular_count(table, i + 1, NULL);
        tabular_text(table, "%s", outcome);
        tabular_link(table, text_phrase("#claim-%s", each->about->name).text,
                     text_phrase("outcome %s", tone_class(OUTCOMES[each->outcome].tone)).text);
        tabular_text(table, "%s", each->about->statement);
        json_array_append_new(claims,
                              json_pack("{ssssssssss}", "name", each->about->name, "outcome",
                                        outcome, "statement", each->about->statement, "criterion",
                                        each->criterion, "measured", measured));
    }
    answer_say(answer, "Of %d claims, %u are reproduced, %u are not, and %u are inconclusive.",
               CLAIM_COUNT, counts[CLAIM_REPRODUCED], counts[CLAIM_NOT_REPRODUCED],
               counts[CLAIM_INCONCLUSIVE]);
    return answer;
}

static void add_overview(page *on, const paper_findings *findings)
{
    g_autoptr(pco_answer) answer = answer_of_paper(findings);
    const uint64_t runs = findings->found[DELAY].runs;
    if (runs < EXPERIMENTS[DELAY].runs) {
        answer_caveat(answer,
                      "This page rests on %s in each cell. The paper's comparisons have %s.",
                      text_counted(runs, "run").text, text_count(EXPERIMENTS[DELAY].runs).text);
    }
    page_answer(on, answer);
}

static void add_readings(page *on, const pco_plan *plan)
{
    page_set_plan(on, plan);
    page_section(on, "readings", "Our readings");
    add_network(on, plan, "network");
    g_string_append(on->body, "<div class=\"half prose\">\n");
    page_paragraph(on,
                   "The network is our reading. We did not have the paper's figure of the "
                   "positions. A grid of 6 by 5 nodes, 10 m apart and with a range of 50 m, fits "
                   "all that its text says: 30 nodes and a degree of 24. Both mechanisms have "
                   "the same cut-offs on it, so it cannot tell them apart, "
                   "and their lines coincide in the comparisons.");
    page_paragraph(on,
                   "The attackers are our reading too, as the paper gives no algorithm. They see "
                   "their neighbours' phases, and send when a pulse would enlarge the arc. When "
                   "they find no such opening they send nothing, which is no evidence of "
                   "resilience.");
    page_paragraph(
        on, "A run lasts 30 periods. It is synchronized if, over the last 5, the arc stays "
            "under 10⁻⁶ rad and the nodes keep to their period. Under delay it is the firings "
            "that must stay within a hundredth of a period, in place of the arc. A run's mean "
            "error is taken from period 10 on. A mean comes with its 95%% interval.");
    g_string_append(on->body, "</div>\n");
}

static void add_claim(page *on, uint32_t number, const judgement *judged)
{
    g_autofree char *measured = text_measured(judged);
    markup(on->body,
           "<section class=\"claim %s\" id=\"claim-%s\">\n<h3>Claim %u. %s</h3>\n<dl>\n"
           "<dt>Outcome</dt><dd class=\"outcome\">%s</dd>\n<dt>Criterion</dt><dd>%s</dd>\n"
           "<dt>Measured</dt><dd class=\"lines\">%s</dd>\n</dl>\n</section>\n",
           tone_class(OUTCOMES[judged->outcome].tone), judged->about->name, number,
           judged->about->statement, OUTCOMES[judged->outcome].name, judged->criterion, measured);
}

static phrase name_of(const experiment *what, const char *part)
{
    return text_phrase("%s-%s", what->name, part);
}

static pco_status add_example(page *on, const experiment *what, const evidence *found,
                              pco_error *error)
{
    g_autoptr(recording) run = NULL;
    TRY(recording_make(found->example.plan, &run, error));
    page_set_plan(on, run->plan);
    if (what->view == SHOWS_COUNTER_EXAMPLE) {
        add_phases(on, run, name_of(what, "phases").text);
        add_network(on, run->plan, name_of(what, "network").text);
        return PCO_OK;
    }
    const char *choice = found->example.has_attack_pulse ? ", the first with an attack pulse" : "";
    page_paragraph(on, "The figures show run %s%s.", text_count(run->info->run).text,
                   found->enlarged > 0 ? ", the one of those in which that arc grew most. Even so "
                                         "the growth may be too small to see"
                                       : choice);
    add_phases(on, run, name_of(what, "phases").text);
    if (run->featured == RECORDING_NO_NODE) {
        add_arc(on, run, AXIS_LINEAR, name_of(what, "arc").text);
    }
    add_arc(on, run, AXIS_LOG, name_of(what, "arc-log").text);
    add_neighbour_arc(on, run, AXIS_LOG, name_of(what, "neighbour-arc-log").text);
    return PCO_OK;
}

static pco_status add_comparison(page *on, const experiment *what, pco_store *store,
                                 pco_error *error)
{
    g_auto(study_view) study = study_view_of(store);
    study.in_seconds = false; /* as in the paper, and in the criteria */
    if (what->view == SHOWS_ERROR) {
        add_sweep(on, &study, pco_field_named(study.fields, "mean_error"),
                  name_of(what, "mean-error").text, study.rule_axis, false);
    }
    /* The two mechanisms often coincide, and the rules' ripples cross under delay. */
    if (pco_store_describe(store)->axis_count == 1) {
        add_error_over_time(on, &study, AXIS_LINEAR, CHART_STRIPS, name_of(what, "error").text);
    }
    if (what->view == SHOWS_ERROR) {
        add_error_over_time(on, &study, AXIS_LOG, CHART_STRIPS, name_of(what, "error-log").text);
    }
    g_autoptr(pco_answer) answer = answer_new(json_object());
    answer_means(answer, &study, UINT32_MAX);
    answer_study_caveats(answer, &study);
    page_answer(on, answer);
    return study_view_status(&study, error);
}

static void add_command(page *on, const experiment *what, uint64_t runs)
{
    g_autoptr(GString) command = g_string_new(NULL);
    g_string_printf(command, "pco study deployments/paper/%s.xml", what->deployment);
    for (size_t i = 0; i < EXPERIMENT_MAX_AXES && what->vary[i][0] != NULL; i++) {
        g_string_append_printf(command, " --vary %s=%s", what->vary[i][0], what->vary[i][1]);
    }
    g_string_append_printf(command, " --runs %" PRIu64, runs);
    page_command(on, command->str);
}

pco_status report_of_paper(const paper_findings *findings, pco_report **report, pco_error *error)
{
    const evidence *found = findings->found;
    page *on = *report = report_new("The simulations of Wang and Wang (2020), run again", "paper");
    report_add_paragraph(
        on, "Z. Wang and Y. Wang, “An Attack-Resilient Pulse-Based Synchronization Strategy for "
            "General Connected Topologies”, IEEE Transactions on Automatic Control 65(9), 2020. "
            "Each claim is in our words, and its outcome is computed from the runs by the "
            "criterion beside it.");
    add_overview(on, findings);
    add_readings(on, found[NO_ATTACK].example.plan);
    uint32_t next = 0;
    for (experiment_id id = 0; id < EXPERIMENT_COUNT; id++) {
        page_section(on, EXPERIMENTS[id].name, EXPERIMENTS[id].title);
        page_paragraph(on, "%s", EXPERIMENTS[id].description);
        add_command(on, &EXPERIMENTS[id], found[id].runs);
        for (; next < CLAIM_COUNT && findings->claims[next].about->experiment == id; next++) {
            add_claim(on, next + 1, &findings->claims[next]);
        }
        if (found[id].example.plan != NULL) {
            TRY(add_example(on, &EXPERIMENTS[id], &found[id], error));
        }
        if (pco_store_describe(found[id].store)->cell_count > 1) {
            TRY(add_comparison(on, &EXPERIMENTS[id], found[id].store, error));
        }
    }
    return PCO_OK;
}
