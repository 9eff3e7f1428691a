#include "support/suite.h"

#include "base/table.h"
#include "present/answer.h"
#include "present/text.h"

#include <glib/gstdio.h>
#include <math.h>

static const char HOSTILE[] = "=a|<b>*_ &$#%^~\\{}[\"`--é中\xff\n";

static tabular *example(const char *name)
{
    tabular *table = tabular_new("Best first");
    tabular_column(table, "rule", "Rule", COLUMN_LEFT);
    tabular_column(table, "spread", "Spread", COLUMN_RIGHT);
    tabular_column(table, "runs", NULL, COLUMN_RIGHT);
    tabular_column(table, NULL, "Note", COLUMN_PROSE);
    tabular_text(table, "%s", name);
    tabular_real(table, 0.000125, "125 µs");
    tabular_count(table, 20, NULL);
    tabular_text(table, "tuned");
    tabular_text(table, "ms");
    tabular_real(table, NAN, NULL);
    tabular_note(table, "storm");
    tabular_count(table, 0, NULL);
    tabular_text(table, "%s", "");
    return table;
}

static char *written(const char *name, pco_format format)
{
    g_autoptr(tabular) table = example(name);
    GString *out = g_string_new(NULL);
    tabular_append(table, format, out);
    return g_string_free(out, FALSE);
}

START_TEST(people_get_words_and_programs_get_values)
{
    static const char *const EXPECTED[] = {
        [PCO_FORMAT_TEXT] = "Best first\nRule       Spread  Note\ncutoff     125 µs  tuned\n"
                            "ms      – (storm)\n",
        [PCO_FORMAT_MARKDOWN] = "Best first\n\n| Rule | Spread | Note |\n|---|---:|---|\n"
                                "| cutoff | 125 µs | tuned |\n| ms | – (storm) |  |\n",
        [PCO_FORMAT_CSV] = "rule,spread,runs\ncutoff,0.000125,20\nms,,0\n"};
    g_autofree char *text = written("cutoff", _i);
    ck_assert_str_eq(text, EXPECTED[_i]);
}
END_TEST

START_TEST(a_name_stays_text_in_every_format)
{
    static const char *const EXPECTED[] = {[PCO_FORMAT_TEXT] = "中\uFFFD\\x0a",
                                           [PCO_FORMAT_MARKDOWN] = "=a\\|\\<b>\\*\\_ \\&",
                                           [PCO_FORMAT_CSV] = "\"'=a|<b>",
                                           [PCO_FORMAT_HTML] = "=a|&lt;b&gt;*_ &amp;",
                                           [PCO_FORMAT_LATEX] = "=a$|$$<$b$>${*}\\_ \\&\\$\\#\\%"};
    g_autofree char *text = written(HOSTILE, _i);
    ASSERT_CONTAINS(text, EXPECTED[_i]);
}
END_TEST

START_TEST(the_latex_compiles)
{
    g_autofree char *latex = g_find_program_in_path("pdflatex");
    if (latex == NULL) {
        return;
    }
    g_autofree char *name = g_strconcat("[", HOSTILE, "ąßłçř±×10⁻⁶π", NULL);
    g_autofree char *table = written(name, PCO_FORMAT_LATEX);
    g_autofree char *source = g_strconcat("\\documentclass{article}\\begin{document}\n", table,
                                          "\\end{document}\n", NULL);
    g_autofree char *folder = g_dir_make_tmp(NULL, NULL);
    ck_assert(g_chdir(folder) == 0 && g_file_set_contents("t.tex", source, -1, NULL));
    g_autofree char *log = NULL;
    int status = -1;
    g_spawn_command_line_sync("pdflatex -draftmode -halt-on-error t.tex", &log, NULL, &status,
                              NULL);
    ck_assert_msg(status == 0, "%s", log);
    ck_assert(g_remove("t.tex") + g_remove("t.aux") + g_remove("t.log") + g_rmdir(folder) == 0);
}
END_TEST

START_TEST(an_answer_leads_with_its_sentence)
{
    g_autoptr(pco_answer) answer = answer_new(json_pack("{s:b}", "found", true));
    answer_fact(answer, "Rule", "cutoff");
    answer_fact(answer, "Attackers", "none");
    answer_say(answer, "It holds.");
    ck_assert_str_eq(pco_answer_text(answer, PCO_FORMAT_TEXT),
                     "It holds.\n\nRule       cutoff\nAttackers  none\n");
    ck_assert_str_eq(pco_answer_text(answer, PCO_FORMAT_JSON), "{\n  \"found\": true\n}\n");
    ck_assert_ptr_null(pco_answer_text(answer, PCO_FORMAT_CSV));
    ck_assert_int_eq(pco_answer_write(NULL, PCO_FORMAT_TEXT, stdout, NULL), PCO_BAD_INPUT);
}
END_TEST

static pco_estimate around(double value, double margin)
{
    return (pco_estimate){value, value - margin, value + margin};
}

START_TEST(digits_match_the_interval)
{
    const phrase found[] = {text_estimate(around(1.00028, 7.9e-7)),
                            text_estimate(around(12345.6, 78.9)),
                            text_estimate(around(-3.21e-9, 4e-10)),
                            text_estimate(around(1.00028, 1e-16)),
                            text_estimate(around(0, 0)),
                            text_seconds_estimate(around(102.34e-6, 1.23e-6))};
    static const char *const EXPECTED[] = {
        "1.00028000 ± 0.00000079", "12,346 ± 79", "(−3.21 ± 0.40)×10⁻⁹", "1.00028", "0",
        "102.3 ± 1.2 µs"};
    for (size_t i = 0; i < G_N_ELEMENTS(found); i++) {
        ck_assert_str_eq(found[i].text, EXPECTED[i]);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, people_get_words_and_programs_get_values, 0, PCO_FORMAT_CSV + 1);
    tcase_add_loop_test(tests, a_name_stays_text_in_every_format, 0, PCO_FORMAT_CSV + 1);
    tcase_add_loop_test(tests, a_name_stays_text_in_every_format, PCO_FORMAT_HTML,
                        PCO_FORMAT_LATEX + 1);
    tcase_add_test(tests, the_latex_compiles);
    tcase_add_test(tests, an_answer_leads_with_its_sentence);
    tcase_add_test(tests, digits_match_the_interval);
}
