#include "cluster.h"

#include "message.h"

#include <dlfcn.h>

/* Open MPI's mpirun and PMI launchers tell the number of ranks; Slurm's PMIx only that it is there.
 */
static bool is_one_of_several(void)
{
    const char *count = g_getenv("OMPI_COMM_WORLD_SIZE");
    count = count != NULL ? count : g_getenv("PMI_SIZE");
    return count != NULL ? !g_str_equal(count, "1") : g_getenv("PMIX_RANK") != NULL;
}

pco_status cli_cluster_join(cli_cluster *ranks, pco_error *error)
{
    *ranks = (cli_cluster){0};
    if (!is_one_of_several()) {
        return PCO_OK;
    }
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *path =
        g_canonicalize_filename("../../lib/pco/mpi.so", program != NULL ? program : "/");
    /* Open MPI loads components of its own, which need to see it. */
    void *module = dlopen(path, RTLD_NOW | RTLD_GLOBAL);
    ranks->bridge = module == NULL ? NULL : dlsym(module, "pco_mpi_bridge");
    if (ranks->bridge == NULL) {
        return cli_fail(error, PCO_FAILED,
                        "this pco cannot use MPI (%s); build it where MPI is installed, or split "
                        "the study with --shard",
                        dlerror());
    }
    ranks->bridge->join(&ranks->cluster);
    return PCO_OK;
}

void cli_cluster_leave(cli_cluster *ranks)
{
    if (ranks->bridge != NULL) {
        ranks->bridge->leave(&ranks->cluster);
    }
}
