#include "study/ranking.h"

#include "study/statistics.h"

#include <math.h>
#include <pco/ticks.h>
#include <stdlib.h>
#include <string.h>

/* The chance that any of a ranking's gaps is luck. */
static const double SIGNIFICANCE = 0.05;

/* The share of a value that the rounding of the sums behind it can explain. */
static const double LAST_DIGITS = 1e-14;

double ranking_noise(const pco_field *field, double period_seconds)
{
    const double share = pco_to_periods(ROUNDING_TICKS);
    switch (field->unit) {
    case PCO_UNIT_SECONDS:
        return share * period_seconds;
    case PCO_UNIT_RADIANS:
        return share * PCO_TWO_PI;
    default:
        return field->unit == PCO_UNIT_PERIODS ? share : 0;
    }
}

static void summarize(ranked_entry *entry, uint64_t runs)
{
    moments sample = {0};
    for (uint64_t run = 0; run < runs; run++) {
        if (!isnan(entry->values[run])) {
            moments_add(&sample, entry->values[run]);
        }
    }
    entry->mean = moments_mean(&sample);
    entry->missing = runs - sample.count;
}

static int best_first(const void *left, const void *right)
{
    const ranked_entry *one = left;
    const ranked_entry *other = right;
    /* Even a wrong period is better than storms that leave no value at all. */
    if (one->tier != other->tier && !isnan(one->mean.value) && !isnan(other->mean.value)) {
        return one->tier < other->tier ? -1 : 1;
    }
    if (one->missing != other->missing) {
        return one->missing < other->missing ? -1 : 1;
    }
    const int order = (one->mean.value > other->mean.value) - (one->mean.value < other->mean.value);
    return order != 0 ? order : strcmp(one->name, other->name);
}

/* The two-sided chance of so many wins, or more, between equals. */
static double sign_test(uint64_t wins, uint64_t losses)
{
    const double pairs = (double)(wins + losses);
    double log_term = -pairs * M_LN2;
    double tail = 0;
    for (uint64_t lost = 0; lost <= losses; lost++) {
        tail += exp(log_term);
        log_term += log((pairs - (double)lost) / (double)(lost + 1));
    }
    return 2 * tail;
}

/* The same chance for a mean lead so large. A t-test takes leads that are all alike for proof,
 * however few. But between equals whose runs either go well or fail, one fails alone in up to a
 * quarter of the runs, and by the same lead each time. So the chance is never put below that of
 * this happening in every run. */
static double t_test(const moments *leads)
{
    if (leads->count < 2 || leads->mean <= 0) {
        return 1;
    }
    const double t = leads->mean * sqrt((double)leads->count) / moments_deviation(leads);
    return fmax(student_tails(t, leads->count - 1), 2 * pow(0.25, (double)leads->count));
}

/* The least size of a value that is more than noise. */
static double least_size(const double *values, uint64_t runs, double noise)
{
    double least = HUGE_VAL;
    for (uint64_t run = 0; run < runs; run++) {
        least = fabs(values[run]) > noise ? fmin(least, fabs(values[run])) : least;
    }
    return least;
}

/* Errors under attack span decades and have outliers, which drown a t-test of plain differences.
 * So it takes them on a scale that is logarithmic above the least value, which no unit or period
 * changes, and a sign test stands beside it. Each of the two gets half of the level. */
static bool is_better(const ranked_entry *first, const ranked_entry *second, uint64_t runs,
                      double noise, double level)
{
    if (first->tier < second->tier) {
        return true;
    }
    const double unit =
        fmin(least_size(first->values, runs, noise), least_size(second->values, runs, noise));
    moments leads = {0};
    uint64_t wins = 0;
    uint64_t losses = 0;
    for (uint64_t run = 0; run < runs; run++) {
        const double one = isnan(first->values[run]) ? HUGE_VAL : first->values[run];
        const double other = isnan(second->values[run]) ? HUGE_VAL : second->values[run];
        const bool differ = fabs(other - one) > noise + LAST_DIGITS * fmin(fabs(one), fabs(other));
        wins += differ && one < other;
        losses += differ && one > other;
        if (isfinite(one) && isfinite(other)) {
            moments_add(&leads, differ ? asinh(other / unit) - asinh(one / unit) : 0);
        }
    }
    return fmin(sign_test(wins, losses), t_test(&leads)) < level / 2;
}

void rank_entries(ranked_entry *entries, uint32_t count, uint64_t runs, double noise)
{
    if (count == 0) {
        return;
    }
    for (uint32_t index = 0; index < count; index++) {
        summarize(&entries[index], runs);
    }
    qsort(entries, count, sizeof *entries, best_first);

    /* Bonferroni's correction. Few pairs are compared, but the sort could have chosen any. */
    const double pairs = 0.5 * count * (count - 1);
    const ranked_entry *leader = &entries[0];
    entries[0].rank = 1;
    for (uint32_t index = 1; index < count; index++) {
        entries[index].rank = leader->rank;
        if (is_better(leader, &entries[index], runs, noise, SIGNIFICANCE / pairs)) {
            entries[index].rank = index + 1;
            leader = &entries[index];
        }
    }
}
