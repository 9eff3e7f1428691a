#include "support/suite.h"

#include "present/page.h"
#include "present/plot/chart.h"

#include <math.h>
#include <pco/registry.h>

/* The ticks of an axis of 200 pixels that holds two values, with room for five steps. */
static void assert_ticks(axis_kind kind, double a, double b, const char *expected)
{
    axis data = axis_of(kind, "");
    scale laid_out;
    axis_include(&data, a);
    axis_include(&data, b);
    scale_init(&laid_out, &data, 0, 200, 40);
    g_autoptr(GString) labels = g_string_new(NULL);
    for (size_t i = 0; i < laid_out.tick_count; i++) {
        g_string_append_printf(labels, "%s%s", i > 0 ? " " : "", laid_out.ticks[i].label);
        ck_assert(isfinite(scale_place(&laid_out, laid_out.ticks[i].value)));
    }
    ck_assert_str_eq(labels->str, expected);
}

START_TEST(ticks_are_round_and_hold_the_data)
{
    assert_ticks(AXIS_LINEAR, 0, 0.93, "0 0.2 0.4 0.6 0.8 1.0");
    assert_ticks(AXIS_LINEAR, -3, 17, "−5 0 5 10 15 20");
    assert_ticks(AXIS_LINEAR, 0.1 + 0.2, 0.7, "0.3 0.4 0.5 0.6 0.7");
    assert_ticks(AXIS_LINEAR, 0, 4e-9, "0 10⁻⁹ 2×10⁻⁹ 3×10⁻⁹ 4×10⁻⁹");
    assert_ticks(AXIS_TIGHT, 0, 9999, "0 2,000 4,000 6,000 8,000");
    assert_ticks(AXIS_TIGHT, 999990, 1000000, "999,990 999,992 999,994 999,996 999,998 1,000,000");
    assert_ticks(AXIS_COUNT, 0, 2, "0 1 2");
    assert_ticks(AXIS_LOG, 0.02, 3, "0.01 0.1 1 10");
    assert_ticks(AXIS_PHASE, 0, 1, "0 π/2 π 3π/2 2π");
}
END_TEST

START_TEST(an_axis_without_a_range_still_has_ticks)
{
    assert_ticks(AXIS_LINEAR, 0, 0, "0 0.2 0.4 0.6 0.8 1.0");
    assert_ticks(AXIS_LINEAR, NAN, INFINITY, "0 0.2 0.4 0.6 0.8 1.0");
    assert_ticks(AXIS_LINEAR, 1, 1, "0.90 0.95 1.00 1.05 1.10");
    assert_ticks(AXIS_LOG, 0, 0, "0 0.1 1");
    assert_ticks(AXIS_LOG, 0, 1e-6, "0 10⁻⁶ 10⁻⁵");
}
END_TEST

static void assert_text(number_text number, const char *expected)
{
    ck_assert_str_eq(number.text, expected);
}

START_TEST(numbers_read_as_in_print)
{
    assert_text(text_number(0.17849), "0.178");
    assert_text(text_number(-2.5e-7), "−2.5×10⁻⁷");
    assert_text(text_number(22148.4), "22,148");
    assert_text(text_number(NAN), "–");
    assert_text(text_count(UINT64_MAX), "18,446,744,073,709,551,615");
}
END_TEST

START_TEST(a_label_is_short_and_fit_for_xml)
{
    g_autofree char *cut = text_label("größer als das", 6);
    g_autofree char *mended = text_label("a\x01z\xff", 7);
    ck_assert_str_eq(cut, "größe…");
    ck_assert_str_eq(mended, "a\\x01z\uFFFD");
}
END_TEST

START_TEST(text_in_a_slot_is_not_filled_in_again)
{
    g_autoptr(GString) out = g_string_new(NULL);
    fill_template(out, "<{{a}}|{{b}}>", (template_slot[]){{"a", "{{b}}"}, {"b", "2"}}, 2);
    ck_assert_str_eq(out->str, "<{{b}}|2>");
}
END_TEST

START_TEST(built_in_rules_differ_in_colour_and_in_grey)
{
    pco_registry *registry = pco_registry_new();
    const pco_rule *rule = NULL;
    uint32_t count = 0;
    for (; (rule = pco_registry_rule(registry, count)) != NULL; count++) {
        const pen mine = pen_of_rule(rule->name);
        ck_assert_str_ne(mine.colour, PEN_ATTACK.colour);
        for (uint32_t i = 0; i < count; i++) {
            const pen other = pen_of_rule(pco_registry_rule(registry, i)->name);
            ck_assert_msg(strcmp(mine.colour, other.colour) != 0 &&
                              strcmp(mine.dash, other.dash) != 0,
                          "%s looks like %s", rule->name, pco_registry_rule(registry, i)->name);
        }
    }
    ck_assert_uint_ge(count, 13);
    pco_registry_free(registry);
}
END_TEST

START_TEST(a_missing_value_is_a_gap)
{
    chart *plot = chart_new(AXIS_TIGHT, "t", AXIS_LOG, "y");
    series *line = chart_add(plot, SERIES_LINE, "a, b", (pen){"#123456", "none", MARKER_DOT});
    const double heights[] = {1, 0.5, NAN, 0, 0.25};
    for (size_t i = 0; i < G_N_ELEMENTS(heights); i++) {
        series_put(line, (double)i, heights[i]);
    }
    figure *drawn = chart_finish(plot, "name", "title");
    g_autoptr(GString) csv = g_string_new(NULL);
    tabular_append(drawn->data, PCO_FORMAT_CSV, csv);
    ck_assert_str_eq(csv->str, "series,t,y,low,high\n\"a, b\",0,1,,\n\"a, b\",1,0.5,,\n"
                               "\"a, b\",3,0,,\n\"a, b\",4,0.25,,\n");
    const char *two_strokes = "#123456[^>]* d=\"(M[0-9. ]+L[0-9. ]+){2}\"";
    ck_assert(g_regex_match_simple(two_strokes, drawn->layouts[0].elements->str, 0, 0));
    figure_free(drawn);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, ticks_are_round_and_hold_the_data);
    tcase_add_test(tests, an_axis_without_a_range_still_has_ticks);
    tcase_add_test(tests, numbers_read_as_in_print);
    tcase_add_test(tests, a_label_is_short_and_fit_for_xml);
    tcase_add_test(tests, text_in_a_slot_is_not_filled_in_again);
    tcase_add_test(tests, built_in_rules_differ_in_colour_and_in_grey);
    tcase_add_test(tests, a_missing_value_is_a_gap);
}
