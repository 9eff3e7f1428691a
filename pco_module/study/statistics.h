/* Estimates with 95% intervals. */
#ifndef PCO_STUDY_STATISTICS_H
#define PCO_STUDY_STATISTICS_H

#include <pco/store.h>

/* A running mean and sum of squared deviations (Welford). Start with {0}. */
typedef struct {
    uint64_t count;
    double mean;
    double squares;
    double sum; /* with what rounding has lost of it, for a mean that is right to its last digit */
    double lost;
} moments;

void moments_add(moments *sample, double value);
double moments_deviation(const moments *sample);
pco_estimate moments_mean(const moments *sample);

/* The 0.975 quantile of Student's t. */
double student_critical_value(uint64_t degrees);

/* P(|T| >= |t|) for Student's t, to within 1e-5 for very many degrees and 1e-12 otherwise. */
double student_tails(double t, uint64_t degrees);

pco_estimate wilson_share(uint64_t successes, uint64_t trials);

/* The first share minus the second, from the pairs in which only one of the two succeeded. */
pco_estimate paired_share(uint64_t only_first, uint64_t only_second, uint64_t pairs);

#endif
