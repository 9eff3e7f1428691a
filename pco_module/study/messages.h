/* What passes between the process that writes the store and those that do the runs: over a socket
 * to a worker, or through a cluster to another rank. Both ends run the same program. */
#ifndef PCO_STUDY_MESSAGES_H
#define PCO_STUDY_MESSAGES_H

#include "study/rows.h"
#include "study/series.h"

enum { JOB_MAX_RUNS = 1024, DIGEST_SIZE = 65 };

typedef enum {
    MESSAGE_JOB,
    MESSAGE_REPORT,
    MESSAGE_GREETING, /* from a rank, before all else, and again if it cannot go on */
    MESSAGE_FAREWELL  /* to a rank, which answers with the same as its last message */
} message_kind;

/* Runs of one cell. It is always sent whole. */
typedef struct {
    message_kind kind;
    uint32_t cell;
    uint32_t count;
    uint32_t runs[JOB_MAX_RUNS];
} job;

/* On the next runs of a worker's oldest job: some that finished, then perhaps one that failed. */
typedef struct {
    message_kind kind;
    uint32_t cell;
    uint32_t row_count;
    uint32_t point_count;
    bool ends_job;
    double seconds; /* that the finished runs took */
    uint64_t failed_run;
    pco_error failure;
    series_point points[]; /* and then the rows */
} run_report;

typedef struct {
    message_kind kind;
    uint32_t workers;
    char digest[DIGEST_SIZE]; /* of the rank's study */
    pco_error failure;
} greeting;

static inline size_t report_size(const run_report *report)
{
    return sizeof *report + report->point_count * sizeof(series_point) +
           report->row_count * sizeof(run_row);
}

static inline run_row *report_rows(const run_report *report)
{
    return (run_row *)(report->points + report->point_count);
}

typedef void (*report_handler)(const run_report *report, void *user);

#endif
