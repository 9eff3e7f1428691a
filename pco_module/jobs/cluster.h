/* The other ranks of a cluster. Each passes jobs from rank 0 to workers of its own. */
#ifndef PCO_JOBS_CLUSTER_H
#define PCO_JOBS_CLUSTER_H

#include "jobs/job.h"

/* Processes that each run the same study and can pass messages, such as the ranks of MPI.
 * Rank 0 hands out the runs and writes the store. Messages between two ranks keep their order. */
typedef struct {
    uint32_t rank;
    uint32_t rank_count;
    void *user;

    /* Must not wait for the receiver. */
    void (*send)(void *user, uint32_t to, const void *message, size_t size);

    /* The next message from any rank, or NULL at once if there is none. It lasts until the next
     * call. */
    const void *(*receive)(void *user, uint32_t *from, size_t *size);
} job_cluster;

/* job_cluster has no call that waits for a message, so it is polled this often. */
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
