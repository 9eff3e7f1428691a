/* Telling formats apart by their content; IoT-LAB's JSON; response curves. */
#include "formats/curve.h"
#include "support/sources.h"

static const char SITE[] = "{\"items\": [\n"
                           "{\"network_address\": \"m3-1\", \"archi\": \"m3:r\", \"x\": \"1.5\", "
                           "\"y\": \"2\", \"z\": 3},\n"
                           "{\"network_address\": \"m3-2\", \"archi\": \"m3:r\", \"x\": \" \", "
                           "\"y\": \" \", \"z\": null},\n"
                           "{\"network_address\": \"a8-1\", \"archi\": \"a8:r\", \"x\": 4, \"y\": "
                           "5, \"state\": \"Dead\"}]}";

static const source_case BY_CONTENT[] = {
    {"<?xml version='1.0'?><!-- <graphml> --><platform version='4.1'><zone id='z' routing='Full'>"
     "<host id='h' speed='1f'/></zone></platform>",
     "h |"},
    {"\n<!-- <platform> -->\n<graphml><graph edgedefault='directed'><node "
     "id='n'/></graph></graphml>",
     "n |"},
    {SITE, "m3-1(1.5,2,3) a8-1(4,5,0) | m3-1>a8-1 0, a8-1>m3-1 0 !"},
    {SITE, "in: left out 1 node without"},
    {SITE, "nodes of different hardware are linked alike ('m3:r', 'a8:r')"},
    {SITE, "1 not alive: 'a8-1'"},
    {"[{\"network_address\": \"n\", \"x\": 1, \"y\": 2}]", "n(1,2,0) |"},
    {"[{\"network_address\": \"n\", \"x\": \"1,5\", \"y\": 2}]", "error: in: item 1: x is '1,5'"},
    {"[{\"network_address\": \"\"}]", "error: in: item 1: a node needs a 'network_address'"},
    {"{\"nodes\": []}", "error: in: this is JSON, but"},
    {"{\n\"items\": [,]}", "error: in:2: broken JSON"},
    {"// saved today\n{\"items\": []}", "error: in:1: broken JSON"},
    {"[a] 1 2\n", "[a](1,2,0) |"},
};

START_TEST(content_decides_the_format)
{
    assert_outcome_has(BY_CONTENT[_i], NO_OPTIONS);
}
END_TEST

START_TEST(archi_picks_one_kind_of_node)
{
    assert_outcome_has((source_case){SITE, "m3-1(1.5,2,3) | !"}, (source_options){.archi = "m3"});
    assert_outcome_has((source_case){SITE, "a8-1(4,5,0) | !"}, (source_options){.archi = "a8:r"});
    assert_outcome(
        (source_case){SITE, "error: in: no node has the archi 'm'; the file has 'm3:r', 'a8:r'"},
        (source_options){.archi = "m"});
}
END_TEST

START_TEST(deep_json_is_refused)
{
    g_autofree char *deep = g_strnfill(100000, '[');
    assert_outcome_has((source_case){deep, "maximum parsing depth"}, NO_OPTIONS);
}
END_TEST

static const source_case CURVES[] = {
    {"0 0\n1pi -1pi\n", "1: 0 0, 2: 1pi -1pi, "},
    {"A curve\nShift;Phase\n0;0\n\n-0,5 π;0,25T\n", "3: 0 0, 5: 0.25T -0.5pi, "},
    {"phase (pi),shift [rad],note\n0.5,-1,x\n", "2: 0.5pi -1, "},
    {"phase,shift\n#REF!,0\n", "2: #REF! 0, "},
    {"0,0,0\n", "in:1: 3 fields; with more than two, a header must name 'phase' and 'shift'"},
    {"0 0\n1\n2 0\n", "in:2: a row needs both a phase and a shift"},
    {"a,b\n0,0\n", "in:1: the header must name the columns 'phase' and 'shift'"},
};

START_TEST(a_curve_gives_its_rows)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(CURVES[_i].text, strlen(CURVES[_i].text));
    g_autoptr(GArray) rows = NULL;
    g_autoptr(GString) outcome = g_string_new(NULL);
    pco_error error = {0};
    if (curve_read("in", bytes, NULL, &rows, &error) != PCO_OK) {
        g_string_append(outcome, error.message);
    }
    for (uint32_t i = 0; rows != NULL && i < rows->len; i++) {
        const curve_row *row = &g_array_index(rows, curve_row, i);
        g_string_append_printf(outcome, "%u: %s %s, ", row->line, row->phase, row->shift);
    }
    ck_assert_str_eq(outcome->str, CURVES[_i].expected);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, content_decides_the_format, 0, PCO_COUNT(BY_CONTENT));
    tcase_add_test(tests, archi_picks_one_kind_of_node);
    tcase_add_test(tests, deep_json_is_refused);
    tcase_add_loop_test(tests, a_curve_gives_its_rows, 0, PCO_COUNT(CURVES));
}
