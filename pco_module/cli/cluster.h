/* The ranks of MPI as a study's cluster. */
#ifndef PCO_CLI_CLUSTER_H
#define PCO_CLI_CLUSTER_H

#include <pco/study.h>

/* Whether a launcher has started this process as one of several. */
bool cli_is_rank(void);

/* Makes sure that this is pco-mpi, by starting the command anew if it is not. Call it before any
 * input is read. */
pco_status cli_need_mpi(pco_error *error);

/* Only pco-mpi has these. Every rank that joins must go on to pco_study_run, or the others wait. */
__attribute__((weak)) void cli_mpi_join(pco_cluster *cluster);
__attribute__((weak)) void cli_mpi_leave(pco_cluster *cluster);

#endif
