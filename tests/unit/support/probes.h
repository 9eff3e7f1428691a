/* Questions about a rule's behaviour. Times and phases are in periods, and `settings` is as for
 * plan_of. */
#ifndef PCO_TESTS_PROBES_H
#define PCO_TESTS_PROBES_H

#include "support/runs.h"

#define ASSERT_CLOSE(value, expected) ck_assert_double_eq_tol(value, expected, 1e-9)

/* The settings, with these initial phases for the hosts 1 to `count`. */
char *with_phases(const char *settings, const double *phases, uint32_t count);

double arc_at(const char *settings, double time);

/* The largest arc at `time` over the first `runs` runs. */
double worst_arc_at(const char *settings, double time, uint32_t runs);

run_log *log_of(const char *settings);

/* Nodes count from 0, and so does `index`. */
double firing_time(const run_log *log, uint32_t node, uint32_t index);

/* Runs one oscillator, node 0, from `phase`, with pulses at `times`. */
run_log *log_of_pulses(const char *settings, double phase, const char *times);

/* Where one pulse takes a node that is at `phase`. */
double response_at(const char *settings, double phase);

/* Every event must match to the tick. */
void assert_same_run(const char *settings, const char *other_settings);

#endif
