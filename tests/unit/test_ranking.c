/* The chances in the comments are worked out by hand. */
#include "study/ranking.h"
#include "support/suite.h"

#include <math.h>

enum { RUNS = 20 };

static const double FLOOR = 1e-6;

/* A noisy figure: `level` times 1 to 1.9, the same noise for every entry. */
static void fill(double *values, double level)
{
    for (uint32_t run = 0; run < RUNS; run++) {
        values[run] = level * (1 + 0.1 * (run % 10));
    }
}

static uint32_t rank_of_second(const double *first, const double *second, uint64_t runs)
{
    ranked_entry entries[] = {{.name = "second", .values = second},
                              {.name = "first", .values = first}};
    rank_entries(entries, 2, runs, FLOOR);
    ck_assert_str_eq(entries[0].name, "first");
    ck_assert_uint_eq(entries[0].rank, 1);
    return entries[1].rank;
}

static const struct {
    double first;
    double second;
    uint32_t rank;
} LEVELS[] = {{1e-4, 1e-4, 1}, {1e-4, 1.04e-4, 1}, {1e-4, 1.1e-4, 2}, {1e-12, 1e-9, 1}, {0, 1, 2}};

START_TEST(a_steady_gap_counts_above_both_floors)
{
    double first[RUNS];
    double second[RUNS];
    fill(first, LEVELS[_i].first);
    fill(second, LEVELS[_i].second);
    ck_assert_uint_eq(rank_of_second(first, second, RUNS), LEVELS[_i].rank);
}
END_TEST

START_TEST(one_outlier_neither_makes_a_gap_nor_hides_one)
{
    double first[RUNS];
    double second[RUNS];
    fill(first, 1e-4);
    fill(second, 1e-4);
    second[0] = 0.4;
    ck_assert_uint_eq(rank_of_second(first, second, RUNS), 1);
    fill(second, 1.01e-4);
    second[0] = 0.4;
    ck_assert_uint_eq(rank_of_second(first, second, RUNS), 2);
}
END_TEST

/* Seven wins of seven have a chance of 2/128. That is under 0.05/2, but not under 0.05/4. */
START_TEST(more_comparisons_need_more_evidence)
{
    const double first[] = {1, 1, 1, 1, 1, 1, 1};
    const double second[] = {NAN, NAN, NAN, NAN, NAN, NAN, NAN};
    ck_assert_uint_eq(rank_of_second(first, second, 7), 2);

    ranked_entry entries[] = {{.name = "a", .values = first},
                              {.name = "b", .values = second},
                              {.name = "c", .values = second}};
    rank_entries(entries, 3, 7, FLOOR);
    ck_assert_uint_eq(entries[1].rank, 1);
}
END_TEST

START_TEST(a_tier_comes_before_the_values_and_ties_share_a_rank)
{
    double low[RUNS];
    double high[RUNS];
    fill(low, 1e-4);
    fill(high, 1e-2);
    ranked_entry entries[] = {{.name = "late", .values = low, .tier = 1},
                              {.name = "twin", .values = high},
                              {.name = "early", .values = high}};
    rank_entries(entries, 3, RUNS, FLOOR);
    const char *const names[] = {"early", "twin", "late"};
    const uint32_t ranks[] = {1, 1, 3};
    for (uint32_t index = 0; index < 3; index++) {
        ck_assert_str_eq(entries[index].name, names[index]);
        ck_assert_uint_eq(entries[index].rank, ranks[index]);
    }
    ck_assert_double_eq_tol(entries[0].mean.value, 1.45e-2, 1e-15);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_steady_gap_counts_above_both_floors, 0, PCO_COUNT(LEVELS));
    tcase_add_test(tests, one_outlier_neither_makes_a_gap_nor_hides_one);
    tcase_add_test(tests, more_comparisons_need_more_evidence);
    tcase_add_test(tests, a_tier_comes_before_the_values_and_ties_share_a_rank);
}
