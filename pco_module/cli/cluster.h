/* The ranks of MPI as a study's cluster, through the relay pco-mpi. */
#ifndef PCO_CLI_CLUSTER_H
#define PCO_CLI_CLUSTER_H

#include "jobs/cluster.h"

/* Whether a launcher has started this process as one of several. */
bool cli_is_rank(void);

pco_status cli_join_ranks(job_cluster *cluster, pco_error *error);

/* Whether this rank has no `failure`; then it must go on to pco_study_run, or the others wait.
 * Otherwise the others are stopped, and a failure of another rank goes to rank 0, so that a mistake
 * is reported once. */
bool cli_ranks_are_ready(const job_cluster *cluster, pco_error *failure);

void cli_leave_ranks(job_cluster *cluster);

#endif
