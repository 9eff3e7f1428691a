#include "study/values.h"
#include "support/suite.h"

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
    {"1e-6..3e-6:1e-6", "1e-06|2e-06|3e-06"},
    {"uniform:0:0.05T..0.1T:0.05T", "uniform:0:0.05T|uniform:0:0.1T"},
    {"random:1..2", "random:1|random:2"},
    {"../a.xml,2/../b.xml", "../a.xml|2/../b.xml"},
};

START_TEST(lists_are_spelt_out)
{
    g_autoptr(GPtrArray) values = g_ptr_array_new_with_free_func(g_free);
    ASSERT_OK(values_parse(LISTS[_i].list, values, &error));
    g_ptr_array_add(values, NULL);
    g_autofree char *joined = g_strjoinv("|", (char **)values->pdata);
    ck_assert_str_eq(joined, LISTS[_i].values);
}
END_TEST

static const struct {
    const char *list;
    const char *words;
} MISTAKES[] = {
    {"", "from 1 to"},        {"a,,b", "empty value"},      {"0.1..0.5", "a step"},
    {"5..1", "must rise"},    {"1..5:0", "must rise"},      {"1ms..2s", "one unit"},
    {"1..", "FROM..TO:STEP"}, {"1..1e12", "at most 10000"}, {"0..1e300", "too many digits"},
};

START_TEST(bad_lists_are_refused)
{
    g_autoptr(GPtrArray) values = g_ptr_array_new_with_free_func(g_free);
    pco_error error = {0};
    ck_assert_int_eq(values_parse(MISTAKES[_i].list, values, &error), PCO_BAD_INPUT);
    ASSERT_CONTAINS(error.message, MISTAKES[_i].words);
}
END_TEST

START_TEST(values_sort_by_size)
{
    static const char *const RISING[] = {
        "-10",           "-2",           "0",        "1e-05",     "500us",  "2ms",
        "0.1",           "0.10",         "0.1T",     "1",         "1,6",    "1,18",
        "cutoff",        "cutoff-local", "grid:9x9", "grid:10x2", "ring:5", "uniform:0:9ms",
        "uniform:0:0.1T"};
    for (uint32_t low = 0; low < PCO_COUNT(RISING); low++) {
        ck_assert_int_eq(values_compare(RISING[low], RISING[low]), 0);
        for (uint32_t high = low + 1; high < PCO_COUNT(RISING); high++) {
            ck_assert_msg(values_compare(RISING[low], RISING[high]) < 0 &&
                              values_compare(RISING[high], RISING[low]) > 0,
                          "%s, %s", RISING[low], RISING[high]);
        }
    }
}
END_TEST

static bool same_key(const char *first, const char *second, bool is_text)
{
    g_autofree char *left = values_key(first, is_text);
    g_autofree char *right = values_key(second, is_text);
    return g_str_equal(left, right);
}

START_TEST(only_equal_numbers_share_a_key)
{
    ck_assert(same_key("0.30", "3e-1", false));
    ck_assert(!same_key("1.1", "1.10", true));
    ck_assert(!same_key("9007199254740993", "9007199254740992", false));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, lists_are_spelt_out, 0, PCO_COUNT(LISTS));
    tcase_add_loop_test(tests, bad_lists_are_refused, 0, PCO_COUNT(MISTAKES));
    tcase_add_test(tests, values_sort_by_size);
    tcase_add_test(tests, only_equal_numbers_share_a_key);
}
