#include "study/ranking.h"

#include "study/statistics.h"

#include <math.h>
#include <pco/ticks.h>
#include <stdlib.h>
#include <string.h>

/* The chance that any of a ranking's gaps is luck. */
static const double SIGNIFICANCE = 0.05;

double ranking_floor(const pco_field *field, double period_seconds)
{
    const double share = 1e-6;
    if (field->unit == PCO_UNIT_SECONDS) {
        return share * period_seconds;
    }
    return field->unit == PCO_UNIT_RADIANS ? share * PCO_TWO_PI : share;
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

/* The same chance for a mean lead so large. */
static double t_test(const moments *leads)
{
    if (leads->count < 2 || leads->mean <= 0) {
        return 1;
    }
    const double t = leads->mean * sqrt((double)leads->count) / moments_deviation(leads);
    return isinf(t) ? 0 : student_tails(t, leads->count - 1);
}

/* Errors under attack span decades and have outliers, which drown a t-test of plain differences.
 * So it takes them on a scale that is logarithmic above the floor, and a sign test stands beside
 * it. Each of the two gets half of the level. */
static bool is_better(const ranked_entry *first, const ranked_entry *second, uint64_t runs,
                      double floor, double level)
{
    if (first->tier < second->tier) {
        return true;
    }
    const double gap = second->mean.value - first->mean.value;
    if (first->missing == second->missing &&
        !(gap > fmax(floor, RANKING_RELATIVE_FLOOR * fabs(first->mean.value)))) {
        return false;
    }
    const double unit = floor > 0 ? floor : 1;
    moments leads = {0};
    uint64_t wins = 0;
    uint64_t losses = 0;
    for (uint64_t run = 0; run < runs; run++) {
        const double one = isnan(first->values[run]) ? HUGE_VAL : first->values[run];
        const double other = isnan(second->values[run]) ? HUGE_VAL : second->values[run];
        wins += one < other;
        losses += one > other;
        if (isfinite(one) && isfinite(other)) {
            moments_add(&leads, asinh(other / unit) - asinh(one / unit));
        }
    }
    return fmin(sign_test(wins, losses), t_test(&leads)) < level / 2;
}

void rank_entries(ranked_entry *entries, uint32_t count, uint64_t runs, double floor)
{
    if (count == 0) {
        return;
    }
    for (uint32_t index = 0; index < count; index++) {
        summarize(&entries[index], runs);
    }
    qsort(entries, count, sizeof *entries, best_first);

    /* Bonferroni's correction: each entry but the first is compared once. */
    const ranked_entry *leader = &entries[0];
    entries[0].rank = 1;
    for (uint32_t index = 1; index < count; index++) {
        entries[index].rank = leader->rank;
        if (is_better(leader, &entries[index], runs, floor, SIGNIFICANCE / (count - 1))) {
            entries[index].rank = index + 1;
            leader = &entries[index];
        }
    }
}
