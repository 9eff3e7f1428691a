/* The ranks of MPI as a study's cluster, through the relay pco-mpi. */
#ifndef PCO_CLI_CLUSTER_H
#define PCO_CLI_CLUSTER_H

#include <pco/study.h>

/* Whether a launcher has started this process as one of several. */
bool cli_is_rank(void);

/* Every rank that joins must go on to pco_study_run, or the others wait. */
pco_status cli_join_ranks(pco_cluster *cluster, pco_error *error);
void cli_leave_ranks(pco_cluster *cluster);

#endif
