#include "study/series.h"
#include "study/statistics.h"
#include "support/suite.h"

#include <math.h>

/* Simpson's rule over the density, which shares nothing with the sums under test. */
static double student_area(double limit, double degrees)
{
    enum { STEPS = 20000 };
    double sum = 0;
    for (int step = 0; step <= STEPS; step++) {
        const double t = limit * step / STEPS;
        const int inner_weight = step % 2 == 1 ? 4 : 2;
        sum += (step % STEPS == 0 ? 1 : inner_weight) *
               exp(-(degrees + 1) / 2 * log1p(t * t / degrees));
    }
    return 2 * sum * limit / STEPS / 3 * exp(lgamma((degrees + 1) / 2) - lgamma(degrees / 2)) /
           sqrt(degrees * M_PI);
}

static const uint64_t DEGREES[] = {1, 2, 3, 4, 9, 30, 199, 399, 400, 9999};

START_TEST(critical_values_enclose_95_percent)
{
    ck_assert_double_eq_tol(student_area(student_critical_value(DEGREES[_i]), DEGREES[_i]), 0.95,
                            1e-10);
}
END_TEST

/* Each bound is a share from which the observed one lies 1.96 standard errors. */
START_TEST(wilson_bounds_solve_the_score_equation)
{
    const pco_estimate share = wilson_share(81, 263);
    const double seen = 81.0 / 263;
    ck_assert_double_eq(share.value, seen);
    ck_assert_double_eq_tol((seen - share.low) / sqrt(share.low * (1 - share.low) / 263), 1.959964,
                            1e-6);
    ck_assert_double_eq_tol((share.high - seen) / sqrt(share.high * (1 - share.high) / 263),
                            1.959964, 1e-6);
    ck_assert_double_eq(wilson_share(0, 20).low, 0);
    ck_assert_double_eq(wilson_share(20, 20).high, 1);
    ck_assert_double_nan(wilson_share(0, 0).value);
}
END_TEST

/* With the halves added, the shares are 7.5 / 50 and 2.5 / 50: their difference is 0.1, and its
 * variance (0.2 - 0.01) / 50. */
START_TEST(a_paired_share_by_hand)
{
    const pco_estimate share = paired_share(7, 2, 48);
    ck_assert_double_eq(share.value, 5.0 / 48);
    ck_assert_double_eq_tol(share.low, 0.1 - 1.959964 * sqrt(0.0038), 1e-6);
    ck_assert_double_eq_tol(share.high, 0.1 + 1.959964 * sqrt(0.0038), 1e-6);
    ck_assert_double_eq(paired_share(3, 0, 3).high, 1);
}
END_TEST

START_TEST(a_small_spread_survives_a_large_mean)
{
    moments sample = {0};
    series_point total = {0};
    for (int offset = -2; offset <= 2; offset++) {
        series_add_sample(&total, 0, PCO_HALF_PERIOD - 2 + offset);
        moments_add(&sample, 1e12 + offset);
    }
    ck_assert_double_eq(moments_mean(&sample).value, 1e12);
    ck_assert_double_eq_tol(moments_deviation(&sample), sqrt(2.5), 1e-12);
    ck_assert_double_eq_tol(series_deviation(&total) / pco_to_radians(1), sqrt(2.5), 1e-12);
}
END_TEST

START_TEST(no_run_has_too_many_points)
{
    for (pco_ticks sixteenths = 0; sixteenths < 16000000; sixteenths += 1 + sixteenths / 5000) {
        if (series_length(sixteenths * (PCO_PERIOD / 16) + 1) > SERIES_MAX_POINTS) {
            ck_abort_msg("at %ld sixteenths", sixteenths);
        }
    }
    ck_assert_uint_eq(series_length(64 * PCO_PERIOD), 1025);
}
END_TEST

/* One degree is Cauchy's distribution, and two have the tails 1 - t / sqrt(2 + t^2). */
START_TEST(student_tails_match_the_closed_forms)
{
    ck_assert_double_eq_tol(student_tails(1, 1), 0.5, 1e-12);
    ck_assert_double_eq_tol(student_tails(-3, 2), 1 - 3 / sqrt(11), 1e-12);
    ck_assert_double_eq_tol(student_tails(1.959964, 1000000), 0.05, 1e-6);
    ck_assert_double_eq(student_tails(INFINITY, 5), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, student_tails_match_the_closed_forms);
    tcase_add_loop_test(tests, critical_values_enclose_95_percent, 0, PCO_COUNT(DEGREES));
    tcase_add_test(tests, wilson_bounds_solve_the_score_equation);
    tcase_add_test(tests, a_paired_share_by_hand);
    tcase_add_test(tests, a_small_spread_survives_a_large_mean);
    tcase_add_test(tests, no_run_has_too_many_points);
}
