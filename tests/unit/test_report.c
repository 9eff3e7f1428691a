#include "support/runs.h"

#include "present/page.h"
#include "present/paper.h"

#include <glib/gstdio.h>

START_TEST(a_run_is_written_once_it_has_finished)
{
    pco_plan *plan = plan_of("platform=complete:3 periods=2");
    pco_simulation *simulation = NULL;
    ASSERT_OK(pco_simulation_new(plan, PCO_ENGINE_NATIVE, &simulation, &error));
    pco_report *report = pco_report_watch_run(plan, simulation);
    pco_report_set_title(report, "A <find>");
    report_add_paragraph(report, "First & foremost.");
    report_add_paragraph(report, "Second.");

    g_autofree char *html = NULL;
    size_t size = 0;
    FILE *file = open_memstream(&html, &size);
    ck_assert_int_eq(pco_report_write_html(report, file, NULL), PCO_BAD_INPUT);
    ASSERT_OK(pco_simulation_run(simulation, &error));
    ASSERT_OK(pco_report_write_html(report, file, &error));
    fclose(file);
    ck_assert(g_str_has_prefix(html, "<!DOCTYPE html>"));
    ck_assert_ptr_nonnull(
        strstr(html, "<h1>A &lt;find&gt;</h1>\n<p>First &amp; foremost.</p>\n<p>Second.</p>"));

    pco_report_free(report);
    pco_simulation_free(simulation);
    pco_plan_free(plan);
}
END_TEST

#define PROP(name, value) "<prop id='" name "' value='" value "'/>"
#define SMALL PROP("attack", "solo") PROP("platform", "complete:6") PROP("periods", "12")
#define GRID                                                                                       \
    PROP("attack", "solo") PROP("platform", "grid:6x5") PROP("range", "50") PROP("periods", "11")

/* In place of the paper's deployments, ones whose outcomes differ from its own. */
static const char *const STAND_INS[][2] = {
    {"no-attack", SMALL PROP("coupling", "0.001")},
    {"four-solo", SMALL PROP("phase", "1") PROP("attackers", "1")},
    {"four-colluding", SMALL PROP("coupling", "1")},
    {"two-colluding", SMALL},
    {"local-no-attack", SMALL},
    {"local-four-solo", SMALL},
    {"local-four-colluding", SMALL},
    {"local-two-colluding", SMALL},
    {"two-cliques", SMALL PROP("rule", "cutoff-local")},
    /* Attackers that cutoff withstands, and conventional does not. */
    {"delay", GRID PROP("attackers", "1,6,26,30")},
    {"compare-four-solo", SMALL PROP("coupling", "1") PROP("phase", "1") PROP("attackers", "1")},
    {"compare-two-colluding", SMALL PROP("attackers", "1")},
};

static char *write_stand_ins(void)
{
    char *folder = g_dir_make_tmp("pco-paper-XXXXXX", NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(STAND_INS); i++) {
        g_autofree char *path = g_strdup_printf("%s/%s.xml", folder, STAND_INS[i][0]);
        g_autofree char *text = g_strdup_printf(
            "<platform version='4.1'><actor host='1' function='scenario'>%s</actor></platform>",
            STAND_INS[i][1]);
        ck_assert(g_file_set_contents(path, text, -1, NULL));
    }
    return folder;
}

static void remove_stand_ins(const char *folder)
{
    for (size_t i = 0; i < G_N_ELEMENTS(STAND_INS); i++) {
        g_autofree char *path = g_strdup_printf("%s/%s.xml", folder, STAND_INS[i][0]);
        g_remove(path);
    }
    g_rmdir(folder);
}

static void assert_outcome(const paper_findings *findings, const char *name, claim_outcome expected)
{
    for (const judgement *each = findings->claims; each < findings->claims + CLAIM_COUNT; each++) {
        if (strcmp(each->about->name, name) == 0) {
            ck_assert_msg(each->outcome == expected, "%s has the outcome %d", name, each->outcome);
            return;
        }
    }
    ck_abort_msg("no claim %s", name);
}

START_TEST(outcomes_follow_the_runs)
{
    g_autofree char *folder = write_stand_ins();
    const paper_options options = {
        .deployments = folder, .runs = 4, .jobs = 1, .engine = PCO_ENGINE_NATIVE};
    g_auto(paper_findings) findings = {0};
    ASSERT_OK(paper_run(&options, &findings, &error));
    remove_stand_ins(folder);
    assert_outcome(&findings, "no-attack", CLAIM_NOT_REPRODUCED);
    assert_outcome(&findings, "four-solo", CLAIM_INCONCLUSIVE);
    assert_outcome(&findings, "four-solo-neighbours", CLAIM_INCONCLUSIVE);
    assert_outcome(&findings, "four-colluding", CLAIM_NOT_REPRODUCED);
    assert_outcome(&findings, "local-guarantee", CLAIM_REPRODUCED);
    assert_outcome(&findings, "delay", CLAIM_REPRODUCED);
    assert_outcome(&findings, "delay-reconstructed", CLAIM_INCONCLUSIVE);
    assert_outcome(&findings, "compare-four-solo-conventional", CLAIM_NOT_REPRODUCED);
}
END_TEST

static bool stop(double share_done, void *user)
{
    (void)share_done;
    (void)user;
    return false;
}

START_TEST(the_paper_can_be_stopped)
{
    paper_options options = {.engine = PCO_ENGINE_NATIVE,
                             .on_progress = stop,
                             .deployments = PCO_SOURCE_DIR "/deployments/paper"};
    g_auto(paper_findings) findings = {0};
    ck_assert_int_eq(paper_run(&options, &findings, NULL), PCO_STOPPED);
}
END_TEST

START_TEST(null_is_refused)
{
    pco_report *report = NULL;
    pco_answer *answer = NULL;
    const pco_status refusals[] = {
        pco_report_of_store(NULL, &report, NULL), pco_report_write_html(NULL, stdout, NULL),
        pco_report_write_figures(NULL, "figures", NULL),
        pco_answer_of_store(NULL, PCO_DETAIL_FULL, &answer, NULL),
        pco_store_write_records(NULL, PCO_RECORDS_RUNS, PCO_FORMAT_CSV, stdout, NULL)};
    for (size_t i = 0; i < G_N_ELEMENTS(refusals); i++) {
        ck_assert_int_eq(refusals[i], PCO_BAD_INPUT);
    }
    const void *const nothings[] = {
        pco_report_watch_run(NULL, NULL),      pco_answer_of_run(NULL, NULL, NULL),
        pco_answer_of_check(NULL, 1),          pco_answer_sentence(NULL),
        pco_answer_warning(NULL, 0),           pco_answer_caveat(NULL, 0),
        pco_answer_text(NULL, PCO_FORMAT_TEXT)};
    for (size_t i = 0; i < G_N_ELEMENTS(nothings); i++) {
        ck_assert_ptr_null(nothings[i]);
    }
    pco_report_set_title(NULL, "title");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_run_is_written_once_it_has_finished);
    tcase_add_test(tests, null_is_refused);
    tcase_add_test(tests, outcomes_follow_the_runs);
    tcase_add_test(tests, the_paper_can_be_stopped);
}
