/* The chances in the comments are worked out by hand. */
#include "study/ranking.h"
#include "support/suite.h"

#include <glib.h>
#include <math.h>

enum { RUNS = 20 };

static const double NOISE = 1e-10;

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
    rank_entries(entries, 2, runs, NOISE);
    ck_assert_str_eq(entries[0].name, "first");
    ck_assert_uint_eq(entries[0].rank, 1);
    return entries[1].rank;
}

static const struct {
    double first;
    double second;
    uint32_t rank;
} LEVELS[] = {{1e-4, 1e-4, 1}, {1e-4, 1.01e-4, 2}, {4e-9, 7e-9, 2}, {0, 1e-11, 1}, {0, 1, 2}};

START_TEST(a_steady_gap_counts_unless_it_is_rounding)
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

/* Seven wins of seven have a chance of 2/128. That is under 0.05/2, but not under 0.05/6. */
START_TEST(more_comparisons_need_more_evidence)
{
    const double first[] = {1, 1, 1, 1, 1, 1, 1};
    const double second[] = {NAN, NAN, NAN, NAN, NAN, NAN, NAN};
    ck_assert_uint_eq(rank_of_second(first, second, 7), 2);

    ranked_entry entries[] = {{.name = "a", .values = first},
                              {.name = "b", .values = second},
                              {.name = "c", .values = second}};
    rank_entries(entries, 3, 7, NOISE);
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
    rank_entries(entries, 3, RUNS, NOISE);
    const char *const names[] = {"early", "twin", "late"};
    const uint32_t ranks[] = {1, 1, 3};
    for (uint32_t index = 0; index < 3; index++) {
        ck_assert_str_eq(entries[index].name, names[index]);
        ck_assert_uint_eq(entries[index].rank, ranks[index]);
    }
    ck_assert_double_eq_tol(entries[0].mean.value, 1.45e-2, 1e-15);
}
END_TEST

static double normal(GRand *random)
{
    const double radius = sqrt(-2 * log(1 - g_rand_double(random)));
    return radius * cos(2 * M_PI * g_rand_double(random));
}

typedef enum { NORMAL, SKEWED, COUNTS, COIN, WELL_OR_FAILED, SOME_MISSING, SHAPES } shape;

static double draw(GRand *random, shape of)
{
    switch (of) {
    case NORMAL:
        return 5 + normal(random);
    case SKEWED:
        return exp(3 * normal(random));
    case COUNTS:
        return g_rand_int_range(random, 0, 5);
    case COIN:
        return g_rand_boolean(random);
    case WELL_OR_FAILED:
        return (g_rand_boolean(random) ? 0.4 : 1e-4) * (1 + 0.01 * normal(random));
    default:
        return g_rand_int_range(random, 0, 3) == 0 ? (double)NAN : 5 + normal(random);
    }
}

static const uint32_t RUN_COUNTS[] = {3, 8, 40};

START_TEST(fourteen_equals_show_a_gap_in_at_most_one_trial_of_twenty)
{
    enum { RULES = 14, MOST_RUNS = 40, TRIALS = 10000 };
    const uint32_t runs = RUN_COUNTS[_i / SHAPES];
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)_i);
    uint32_t gaps = 0;
    for (uint32_t trial = 0; trial < TRIALS; trial++) {
        double values[RULES][MOST_RUNS];
        ranked_entry entries[RULES];
        for (uint32_t rule = 0; rule < RULES; rule++) {
            for (uint32_t run = 0; run < runs; run++) {
                values[rule][run] = draw(random, (shape)(_i % SHAPES));
            }
            entries[rule] = (ranked_entry){.name = "equal", .values = values[rule]};
        }
        rank_entries(entries, RULES, runs, NOISE);
        gaps += entries[RULES - 1].rank > 1;
    }
    ck_assert_uint_le(gaps, TRIALS / 20);
}
END_TEST

/* Equals that each fail in half of their runs do this with a chance of 2/4^n. */
START_TEST(the_same_lead_in_every_run_needs_four_runs)
{
    const double first[] = {0, 0, 0, 0};
    const double second[] = {1, 1, 1, 1};
    ck_assert_uint_eq(rank_of_second(first, second, 3), 1);
    ck_assert_uint_eq(rank_of_second(first, second, 4), 2);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, fourteen_equals_show_a_gap_in_at_most_one_trial_of_twenty, 0,
                        SHAPES * PCO_COUNT(RUN_COUNTS));
    tcase_add_test(tests, the_same_lead_in_every_run_needs_four_runs);
    tcase_add_loop_test(tests, a_steady_gap_counts_unless_it_is_rounding, 0, PCO_COUNT(LEVELS));
    tcase_add_test(tests, one_outlier_neither_makes_a_gap_nor_hides_one);
    tcase_add_test(tests, more_comparisons_need_more_evidence);
    tcase_add_test(tests, a_tier_comes_before_the_values_and_ties_share_a_rank);
}
