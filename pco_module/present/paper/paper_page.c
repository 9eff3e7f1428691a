/* The page of the paper. */
#include "base/error.h"
#include "paper/claims.h"
#include "present/paper/measured.h"
#include "present/report.h"
#include "present/run/parts.h"
#include "present/study/figures.h"
#include "present/study/summary.h"

#include <inttypes.h>

const char *pco_paper_outcome_name(pco_paper_outcome outcome)
{
    static const char *const NAMES[] = {"inconclusive", "reproduced", "not reproduced"};
    return (uint32_t)outcome < PCO_COUNT(NAMES) ? NAMES[outcome] : NULL;
}

const pco_paper_claim *pco_report_claim(const pco_report *report, uint32_t index)
{
    return report != NULL && report->claims != NULL && index < report->claims->len
               ? report->claims->pdata[index]
               : NULL;
}

static const char *class_of(pco_paper_outcome outcome)
{
    static const tone TONES[] = {TONE_NEUTRAL, TONE_GOOD, TONE_BAD};
    return tone_class(TONES[outcome]);
}

static void free_claim(gpointer data)
{
    g_free((char *)((pco_paper_claim *)data)->measured);
    g_free(data);
}

static pco_status judge_claims(pco_report *report, const evidence *found, pco_error *error)
{
    report->claims = g_ptr_array_new_with_free_func(free_claim);
    const claim *each = NULL;
    for (uint32_t i = 0; (each = claim_at(i)) != NULL; i++) {
        g_autoptr(GArray) readings = g_array_new(FALSE, FALSE, sizeof(reading));
        judgement test = {.found = &found[each->experiment], each->rule, each->rivals, readings};
        TRY(criterion_judge(each->criterion, &test, error));
        pco_paper_claim *judged = g_new(pco_paper_claim, 1);
        *judged = (pco_paper_claim){each->name, test.outcome, each->statement,
                                    criterion_words(each->criterion),
                                    text_measured(each->criterion, &test)};
        g_ptr_array_add(report->claims, judged);
    }
    return PCO_OK;
}

pco_answer *pco_answer_of_paper(const pco_report *report)
{
    if (pco_report_claim(report, 0) == NULL) {
        return NULL;
    }
    json_t *claims = json_array();
    pco_answer *answer = answer_new(json_pack("{so}", "claims", claims));
    tabular *table = answer_table(answer, NULL);
    tabular_column(table, "number", "", COLUMN_RIGHT);
    tabular_column(table, "outcome", "Outcome", COLUMN_LEFT);
    tabular_column(table, "statement", "Claim", COLUMN_PROSE);
    uint32_t counts[3] = {0};
    const pco_paper_claim *each = NULL;
    for (uint32_t i = 0; (each = pco_report_claim(report, i)) != NULL; i++) {
        const char *outcome = pco_paper_outcome_name(each->outcome);
        counts[each->outcome]++;
        tabular_count(table, i + 1, NULL);
        tabular_text(table, "%s", outcome);
        tabular_link(table, text_phrase("#claim-%s", each->name).text,
                     text_phrase("outcome %s", class_of(each->outcome)).text);
        tabular_text(table, "%s", each->statement);
        json_array_append_new(claims, json_pack("{ssssssssss}", "name", each->name, "outcome",
                                                outcome, "statement", each->statement, "criterion",
                                                each->criterion, "measured", each->measured));
    }
    answer_say(answer, "Of %u claims, %u are reproduced, %u are not, and %u are inconclusive.",
               report->claims->len, counts[PCO_PAPER_REPRODUCED], counts[PCO_PAPER_NOT_REPRODUCED],
               counts[PCO_PAPER_INCONCLUSIVE]);
    return answer;
}

static void add_overview(pco_report *report, const pco_paper_options *options)
{
    g_autoptr(pco_answer) answer = pco_answer_of_paper(report);
    if (options->runs != 0) {
        answer_caveat(
            answer, "This page rests on %s in each cell. The paper's comparisons have %s.",
            text_counted(options->runs, "run").text, text_count(EXPERIMENTS[DELAY].runs).text);
    }
    page_answer(&report->content, answer);
}

static pco_status add_readings(page *on, const pco_plan *plan, pco_error *error)
{
    g_autoptr(recording) run = NULL;
    TRY(recording_make(plan, &run, error));
    page_set_plan(on, plan);
    page_section(on, "readings", "Our readings");
    add_network(on, run, "network");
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
            "under 10⁻⁶ rad and the nodes keep to their period. Its mean error is taken from "
            "period 10 on. A mean comes with its 95%% interval.");
    g_string_append(on->body, "</div>\n");
    return PCO_OK;
}

static void add_claim(page *on, uint32_t number, const pco_paper_claim *judged)
{
    markup(on->body,
           "<section class=\"claim %s\" id=\"claim-%s\">\n<h3>Claim %u. %s</h3>\n<dl>\n"
           "<dt>Outcome</dt><dd class=\"outcome\">%s</dd>\n<dt>Criterion</dt><dd>%s</dd>\n"
           "<dt>Measured</dt><dd class=\"lines\">%s</dd>\n</dl>\n</section>\n",
           class_of(judged->outcome), judged->name, number, judged->statement,
           pco_paper_outcome_name(judged->outcome), judged->criterion, judged->measured);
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
        add_network(on, run, name_of(what, "network").text);
        return PCO_OK;
    }
    const char *choice = found->example.has_attack_pulse ? ", the first with an attack pulse" : "";
    page_paragraph(on, "The figures show run %s%s.", text_count(run->info->run).text,
                   found->enlarged > 0 ? ", the one of those in which that arc grew most. Even so "
                                         "the growth may be too small to see"
                                       : choice);
    add_phases(on, run, name_of(what, "phases").text);
    if (run->featured == RECORDING_NO_NODE) {
        add_arc(on, run, NULL, AXIS_LINEAR, name_of(what, "arc").text);
    }
    add_arc(on, run, NULL, AXIS_LOG, name_of(what, "arc-log").text);
    add_neighbour_arc(on, run, AXIS_LOG, name_of(what, "neighbour-arc-log").text);
    return PCO_OK;
}

static pco_status add_comparison(page *on, const experiment *what, pco_store *store,
                                 pco_error *error)
{
    g_auto(study_view) study = study_view_of(store);
    study.in_seconds = false; /* as in the paper, and in the criteria */
    if (what->view == SHOWS_ERROR) {
        TRY(add_rule_rows(on, &study, pco_field_named(study.fields, "mean_error"),
                          name_of(what, "mean-error").text, error));
    }
    /* The two mechanisms often coincide, and the rules' ripples cross under delay. */
    if (pco_store_describe(store)->axis_count == 1) {
        TRY(add_error_over_time(on, &study, AXIS_LINEAR, CHART_STRIPS, name_of(what, "error").text,
                                error));
    }
    if (what->view == SHOWS_ERROR) {
        TRY(add_error_over_time(on, &study, AXIS_LOG, CHART_STRIPS, name_of(what, "error-log").text,
                                error));
    }
    g_autoptr(pco_answer) answer = answer_new(json_object());
    TRY(answer_means(answer, &study, UINT32_MAX, error));
    TRY(answer_study_caveats(answer, &study, error));
    page_answer(on, answer);
    return PCO_OK;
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

static pco_status compose(pco_report *report, const pco_paper_options *options,
                          const evidence *found, pco_error *error)
{
    page *on = &report->content;
    TRY(judge_claims(report, found, error));
    add_overview(report, options);
    TRY(add_readings(on, found[NO_ATTACK].example.plan, error));
    uint32_t next = 0;
    for (experiment_id id = 0; id < EXPERIMENT_COUNT; id++) {
        page_section(on, EXPERIMENTS[id].name, EXPERIMENTS[id].title);
        page_paragraph(on, "%s", EXPERIMENTS[id].description);
        add_command(on, &EXPERIMENTS[id], found[id].runs);
        for (; claim_at(next) != NULL && claim_at(next)->experiment == id; next++) {
            add_claim(on, next + 1, pco_report_claim(report, next));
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

pco_status pco_report_of_paper(const pco_paper_options *options, pco_report **report,
                               pco_error *error)
{
    REQUIRE(options != NULL && report != NULL, error);
    *report = NULL;
    if (options->abi_version != PCO_ABI_VERSION || options->deployments == NULL) {
        return error_set(error, PCO_BAD_INPUT,
                         "paper: the options need PCO_DESCRIPTOR and a folder of deployments");
    }
    g_autoptr(pco_report) made = report_new("The simulations of Wang and Wang (2020), run again");
    pco_report_add_paragraph(
        made, "Z. Wang and Y. Wang, “An Attack-Resilient Pulse-Based Synchronization Strategy for "
              "General Connected Topologies”, IEEE Transactions on Automatic Control 65(9), 2020. "
              "Each claim is in our words, and its outcome is computed from the runs by the "
              "criterion beside it.");
    evidence found[EXPERIMENT_COUNT] = {0};
    pco_status status = experiments_run(options, found, error);
    if (status == PCO_OK) {
        status = compose(made, options, found, error);
    }
    for (size_t i = 0; i < EXPERIMENT_COUNT; i++) {
        evidence_clear(&found[i]);
    }
    *report = status == PCO_OK ? g_steal_pointer(&made) : NULL;
    return status;
}
