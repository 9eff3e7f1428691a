/* The ranks of MPI as a study's cluster. */
#ifndef PCO_CLI_CLUSTER_H
#define PCO_CLI_CLUSTER_H

#include <pco/study.h>

/* What mpi/bridge.c exports, as `pco_mpi_bridge`. */
typedef struct {
    void (*join)(pco_cluster *cluster);
    void (*leave)(pco_cluster *cluster);
} cli_mpi_bridge;

typedef struct {
    pco_cluster cluster;
    const cli_mpi_bridge *bridge; /* NULL when this process is alone */
} cli_cluster;

/* Starts MPI only if a launcher has started this process as one of several. Every rank that joins
 * must go on to pco_study_run, or the others wait for it. */
pco_status cli_cluster_join(cli_cluster *ranks, pco_error *error);
void cli_cluster_leave(cli_cluster *ranks);

#endif
