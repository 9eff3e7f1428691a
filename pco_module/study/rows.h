/* A run's result as a row of the table `runs`. */
#ifndef PCO_STUDY_ROWS_H
#define PCO_STUDY_ROWS_H

#include "study/database.h"

#include <pco/result.h>

#define ROW_COLUMNS                                                                                \
    "run, nodes, degree, verdict, sync_time, arc, peak_arc, error, mean_error, period_ratio, "     \
    "pulses, deliveries, attack_pulses, alarms, attackers_found_no_opening"

typedef struct {
    uint64_t run;
    pco_result result;
} run_row;

void rows_insert(database *db, int64_t cell, const run_row *rows, uint32_t count);

/* From a query of ROW_COLUMNS. */
run_row rows_read(statement *query);

/* Drops each failure whose run has since finished. */
void rows_forget_mended_failures(database *db);

#endif
