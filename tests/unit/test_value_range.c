#include "config/value.h"
#include "support/suite.h"

static const pco_attribute TEXT = {.name = "x", .type = PCO_TYPE_TEXT};

static const struct {
    const char *list;
    const char *values; /* parted by "|" */
} LISTS[] = {
    {"a, b ,c", "a|b|c"},
    {"1,6;1,6,26", "1,6|1,6,26"},
    {"1,6;", "1,6"},
    {"1..3,7", "1|2|3|7"},
    {"0.1..0.35:0.1", "0.1|0.2|0.3"},
    {"-0.3..0.1:0.1", "-0.3|-0.2|-0.1|0|0.1"},
    {"0..10ms:5", "0ms|5ms|10ms"},
    {"500µs..1.1ms:0.3ms", "500µs|800µs|1100µs"},
    {"1e-6..3e-6:1e-6", "1e-06|2e-06|3e-06"},
    {"uniform:0:0.05T..0.1T:0.05T", "uniform:0:0.05T|uniform:0:0.1T"},
    {"random:1..2", "random:1|random:2"},
    {"../a.xml,2/../b.xml", "../a.xml|2/../b.xml"},
};

START_TEST(lists_are_spelt_out)
{
    g_autoptr(GPtrArray) values = NULL;
    g_autoptr(GString) joined = g_string_new(NULL);
    ASSERT_OK(value_range_list(&TEXT, LISTS[_i].list, &values, &error));
    for (uint32_t index = 0; index < values->len; index++) {
        const typed_value *value = values->pdata[index];
        g_string_append_printf(joined, "%s%s", index > 0 ? "|" : "", value->text);
    }
    ck_assert_str_eq(joined->str, LISTS[_i].values);
}
END_TEST

static const struct {
    const char *list;
    const char *words;
} MISTAKES[] = {
    {"", "from 1 to"},
    {"1,,2", "empty value"},
    {"0.1..0.5", "a step"},
    {"5..1", "must rise"},
    {"1..5:0", "must rise"},
    {"1ms..2T", "one unit"},
    {"1..", "FROM..TO:STEP"},
    {"1..1e12", "at most 10000"},
    {"0..1e300", "too many digits"},
    {"1,-1", "x=-1: out of range"},
};

START_TEST(bad_lists_are_refused)
{
    const pco_attribute time = {.name = "x", .type = PCO_TYPE_TIME, .range = "[0,inf)"};
    g_autoptr(GPtrArray) values = NULL;
    pco_error error = {0};
    ck_assert_int_eq(value_range_list(&time, MISTAKES[_i].list, &values, &error), PCO_BAD_INPUT);
    ASSERT_CONTAINS(error.message, MISTAKES[_i].words);
}
END_TEST

static const struct {
    pco_type type;
    bool is_logarithmic;
    const char *range;
    double share;
    const char *value;
} SHARES[] = {
    {PCO_TYPE_FRACTION, false, "0.1..0.7", 1.0 / 3, "0.3"},
    {PCO_TYPE_FRACTION, false, "0.12345..0.98765", 0, "0.12345"},
    {PCO_TYPE_FRACTION, false, "0.12345..0.98715", 1, "0.98715"},
    {PCO_TYPE_FRACTION, true, "0.001..0.1", 0.5, "0.01"},
    {PCO_TYPE_TIME, true, "1us..10ms", 0.5, "100us"},
    {PCO_TYPE_TIME, true, "0..0.5T", 0.5, "0.25T"},
    {PCO_TYPE_RANDOM_TIME, false, "uniform:0:1ms..3ms", 0.25, "uniform:0:1.5ms"},
    {PCO_TYPE_INTEGER, false, "1..4", 0.49, "2"},
    {PCO_TYPE_INTEGER, false, "1..4", 1, "4"},
    {PCO_TYPE_TEXT, false, "ring:5..6", 0.5, "ring:6"},
    {PCO_TYPE_TEXT, false, "a,b,c", 0.34, "b"},
    {PCO_TYPE_REAL, false, "0..1:0.5", 1, "1"},
};

START_TEST(a_share_of_a_range_is_a_short_value_within_it)
{
    const pco_attribute attribute = {.name = "x", .type = SHARES[_i].type};
    g_autoptr(value_range) range = NULL;
    g_autoptr(typed_value) value = NULL;
    ASSERT_OK(value_range_parse(&attribute, SHARES[_i].range, &range, &error));
    ASSERT_OK(
        value_range_at(range, SHARES[_i].share, SHARES[_i].is_logarithmic, 3, &value, &error));
    ck_assert_str_eq(value->text, SHARES[_i].value);
}
END_TEST

START_TEST(texts_sort_by_size)
{
    static const char *const RISING[] = {
        "-10",      "-2",        "0",      "1e-05",         "400µs",
        "500us",    "2ms",       "0.1",    "0.10",          "0.1T",
        "1",        "1,6",       "1,18",   "cutoff",        "cutoff-local",
        "grid:9x9", "grid:10x2", "ring:5", "uniform:0:9ms", "uniform:0:0.1T"};
    for (uint32_t low = 0; low < PCO_COUNT(RISING); low++) {
        ck_assert_int_eq(quantity_compare_texts(RISING[low], RISING[low]), 0);
        for (uint32_t high = low + 1; high < PCO_COUNT(RISING); high++) {
            ck_assert_msg(quantity_compare_texts(RISING[low], RISING[high]) < 0 &&
                              quantity_compare_texts(RISING[high], RISING[low]) > 0,
                          "%s, %s", RISING[low], RISING[high]);
        }
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, lists_are_spelt_out, 0, PCO_COUNT(LISTS));
    tcase_add_loop_test(tests, bad_lists_are_refused, 0, PCO_COUNT(MISTAKES));
    tcase_add_loop_test(tests, a_share_of_a_range_is_a_short_value_within_it, 0, PCO_COUNT(SHARES));
    tcase_add_test(tests, texts_sort_by_size);
}
