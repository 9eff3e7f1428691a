#include "config/registry.h"
#include "study/values.h"
#include "support/suite.h"

static const pco_attribute *attribute(const char *name)
{
    return registry_find_attribute(NULL, name);
}

static const struct {
    const char *name;
    const char *rising[10];
} ORDERS[] = {
    {"drift", {"-10", "-2", "0", "1e-05", "3ppm", "normal:0:1"}},
    {"delay", {"0", "500µs", "0.0007", "1ms", "0.002T", "3ms", "uniform:0:9ms", "uniform:0:0.1T"}},
    {"tolerance", {"0.001", "0.5ms", "0.01T", "0.1"}},
    {"platform", {"grid:9x9", "grid:10x2", "ring:5"}},
    {"attackers", {"1", "1,6", "1,18"}},
    {"variant", {"a2", "a10", "cutoff", "cutoff-local"}},
};

/* At a period of one second. */
START_TEST(values_sort_by_size)
{
    const char *const *rising = ORDERS[_i].rising;
    const uint32_t count = g_strv_length((char **)rising);
    const char *values[PCO_COUNT(ORDERS[0].rising)];
    for (uint32_t index = 0; index < count; index++) {
        values[index] = rising[count - 1 - index];
    }
    values_sort(attribute(ORDERS[_i].name), 1, values, count);
    for (uint32_t index = 0; index < count; index++) {
        ck_assert_str_eq(values[index], rising[index]);
    }
}
END_TEST

START_TEST(only_spellings_of_one_value_are_the_same)
{
    ck_assert(values_are_same(attribute("coupling"), "0.30", "3e-1"));
    ck_assert(values_are_same(attribute("latency"), "0.0001", "0.1ms"));
    ck_assert(values_are_same(attribute("delay"), "uniform:0:1ms", "uniform:0T:1000us"));
    ck_assert(values_are_same(attribute("tolerance"), "0.5T", "1pi"));
    ck_assert(!values_are_same(attribute("tolerance"), "0.001", "1ms"));
    ck_assert(!values_are_same(attribute("delay"), "0.001T", "1ms"));
    ck_assert(!values_are_same(attribute("attackers"), "1.1", "1.10"));
    ck_assert(!values_are_same(attribute("seed"), "9007199254740993", "9007199254740992"));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, values_sort_by_size, 0, PCO_COUNT(ORDERS));
    tcase_add_test(tests, only_spellings_of_one_value_are_the_same);
}
