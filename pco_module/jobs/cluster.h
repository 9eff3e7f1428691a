/* The ranks of MPI, each of which runs the same study. Rank 0 hands out the jobs, and the others
 * pass them to workers of their own. Each rank reaches MPI through its relay, pco-mpi. */
#ifndef PCO_JOBS_CLUSTER_H
#define PCO_JOBS_CLUSTER_H

#include "jobs/workers.h"

typedef struct {
    uint32_t rank;
    uint32_t rank_count;
    GPid relay;
    int socket; /* to the relay */
} job_cluster;

/* Whether a launcher has started this process as one of several. */
bool cluster_is_launched(void);

pco_status cluster_join(job_cluster *cluster, pco_error *error);
void cluster_leave(const job_cluster *cluster);

/* For a rank that failed before it had a study: stops the others, which would wait for it. Only
 * rank 0 returns a failure, so that a mistake is reported once. */
pco_status cluster_give_up(const job_cluster *cluster, const pco_error *failure);

/* While a rank waits for its workers, it looks for messages this often. */
enum { CLUSTER_POLL_MILLISECONDS = 4 };

/* What a rank tells rank 0 before all else, and again if it cannot go on. */
typedef struct {
    uint32_t workers;
    char digest[65]; /* of all that decides its results, since each machine reads its own files */
    pco_error failure;
} rank_state;

/* All that a rank other than 0 does. Rank 0 reports its failures for it. */
void cluster_serve(const job_cluster *cluster, rank_state state, job_task task, void *work);

/* The rest is for rank 0. A NULL cluster has only that rank. */

uint32_t cluster_size(const job_cluster *cluster);

/* Waits for every rank, checks that it has the same digest, and notes its number of workers. */
pco_status cluster_gather(const job_cluster *cluster, const char *digest, uint32_t *worker_counts,
                          pco_error *error);

void cluster_give(const job_cluster *cluster, uint32_t rank, job given);

/* Sets `report` to the next that has arrived, which the caller frees with g_free, or to NULL. */
pco_status cluster_receive(const job_cluster *cluster, uint32_t *rank, job_report **report,
                           pco_error *error);

/* Returns once no message is under way. */
void cluster_dismiss(const job_cluster *cluster);

#endif
