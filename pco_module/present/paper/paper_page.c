/* The page of the paper. */
#include "base/error.h"
#include "present/paper/claims.h"
#include "present/report.h"
#include "present/run/parts.h"
#include "present/sheet.h"
#include "present/study/parts.h"

const char *pco_paper_outcome_name(pco_paper_outcome outcome)
{
    static const char *const NAMES[] = {"inconclusive", "reproduced", "not reproduced"};
    return (uint32_t)outcome < PCO_COUNT(NAMES) ? NAMES[outcome] : NULL;
}

const pco_paper_claim *pco_report_claim(const pco_report *report, uint32_t index)
{
    return report->claims != NULL && index < report->claims->len ? report->claims->pdata[index]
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
        g_autoptr(GString) measured = g_string_new(NULL);
        trial test = {&found[each->experiment], each->rule, each->rivals, .measured = measured};
        TRY(trial_judge(&test, each->criterion, error));
        pco_paper_claim *judged = g_new(pco_paper_claim, 1);
        *judged = (pco_paper_claim){each->name, test.outcome, each->statement,
                                    each->criterion->words, g_strdup(measured->str)};
        g_ptr_array_add(report->claims, judged);
    }
    return PCO_OK;
}

static void add_overview(pco_report *report, const pco_paper_options *options)
{
    page *on = &report->content;
    uint32_t counts[3] = {0};
    const pco_paper_claim *each = NULL;
    for (uint32_t i = 0; (each = pco_report_claim(report, i)) != NULL; i++) {
        counts[each->outcome]++;
    }
    page_section(on, "claims", "Claims");
    if (options->runs != 0) {
        page_caveat(on,
                    "This page rests on %s run%s in each cell. The paper's comparisons have %s.",
                    text_count(options->runs).text, text_plural(options->runs),
                    text_count(EXPERIMENTS[DELAY].runs).text);
    }
    g_autofree char *caption = g_strdup_printf(
        "%u reproduced, %u not reproduced and %u inconclusive.", counts[PCO_PAPER_REPRODUCED],
        counts[PCO_PAPER_NOT_REPRODUCED], counts[PCO_PAPER_INCONCLUSIVE]);
    sheet rows = sheet_open(on, caption, "rwl");
    sheet_add_all(&rows, "|claim|outcome");
    for (uint32_t i = 0; (each = pco_report_claim(report, i)) != NULL; i++) {
        g_autoptr(GString) link = g_string_new(NULL);
        markup(link, "<a class=\"outcome %s\" href=\"#claim-%s\">%s</a>", class_of(each->outcome),
               each->name, pco_paper_outcome_name(each->outcome));
        sheet_add(&rows, "%u", i + 1);
        sheet_add(&rows, "%s", each->statement);
        sheet_add_markup(&rows, link->str);
    }
    sheet_close(&rows);
}

static void add_readings(page *on, const evidence *found)
{
    page_section(on, "readings", "Our readings");
    add_network(on, found[NO_ATTACK].example, "network");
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
            "period 10 on. Numbers in brackets are 95%% intervals.");
    g_string_append(on->body, "</div>\n");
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

static void add_example(page *on, const experiment *what, const evidence *found)
{
    const recording *example = found->example;
    g_autofree char *phases = g_strconcat(what->name, "-phases", NULL);
    g_autofree char *linear = g_strconcat(what->name, "-arc", NULL);
    g_autofree char *log = g_strconcat(what->name, "-arc-log", NULL);
    g_autofree char *neighbours = g_strconcat(what->name, "-neighbour-arc-log", NULL);
    const bool is_attacked = example->featured != RECORDING_NO_NODE;
    const bool is_worst = found->enlarged > 0;
    const char *choice = pco_simulation_result(found->simulation)->attack_pulses > 0
                             ? ", the first with an attack pulse"
                             : "";
    page_paragraph(on, "The figures show run %s%s.", text_count(example->info->run).text,
                   is_worst ? ", the one of those in which that arc grew most. Even so the growth "
                              "may be too small to see"
                            : choice);
    add_phases(on, example, phases);
    if (!is_attacked) {
        add_arc(on, example, AXIS_LINEAR, linear);
    }
    add_arc(on, example, AXIS_LOG, log);
    add_neighbour_arc(on, example, AXIS_LOG, neighbours);
}

static pco_status add_evidence(page *on, const experiment *what, const evidence *found,
                               pco_error *error)
{
    if (what->view == SHOWS_ONE_RUN || what->view == SHOWS_WORST_RUN) {
        add_example(on, what, found);
        return PCO_OK;
    }
    g_autofree char *name = g_strconcat(what->name, "-error", NULL);
    g_autofree char *network = g_strconcat(what->name, "-network", NULL);
    g_autofree char *phases = g_strconcat(what->name, "-phases", NULL);
    if (what->view == SHOWS_COUNTER_EXAMPLE) {
        add_phases(on, found->example, phases);
        add_network(on, found->example, network);
    }
    const uint32_t linear = what->view != SHOWS_ERROR ? ON_LINEAR_SCALE : 0;
    const uint32_t log = what->view != SHOWS_COUNTER_EXAMPLE ? ON_LOG_SCALE : 0;
    TRY(add_error_over_time(on, found->store, linear | log, name, error));
    TRY(add_cell_table(on, found->store, error));
    add_study_caveats(on, found->store);
    return PCO_OK;
}

static pco_status compose(pco_report *report, const pco_paper_options *options,
                          const evidence *found, pco_error *error)
{
    page *on = &report->content;
    TRY(judge_claims(report, found, error));
    add_overview(report, options);
    add_readings(on, found);
    uint32_t next = 0;
    for (experiment_id id = 0; id < EXPERIMENT_COUNT; id++) {
        page_section(on, EXPERIMENTS[id].name, EXPERIMENTS[id].title);
        page_paragraph(on, "%s", EXPERIMENTS[id].description);
        page_command(on, found[id].command);
        for (; claim_at(next) != NULL && claim_at(next)->experiment == id; next++) {
            add_claim(on, next + 1, pco_report_claim(report, next));
        }
        TRY(add_evidence(on, &EXPERIMENTS[id], &found[id], error));
    }
    return PCO_OK;
}

pco_status pco_report_of_paper(const pco_paper_options *options, pco_report **report,
                               pco_error *error)
{
    *report = NULL;
    if (options->abi_version != PCO_ABI_VERSION || options->size < sizeof *options ||
        options->deployments == NULL) {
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
