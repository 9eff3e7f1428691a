#include "cluster.h"

#include "message.h"

#include <errno.h>
#include <unistd.h>

/* Open MPI's mpirun and PMI launchers tell the number of ranks, but Slurm's PMIx does not. */
bool cli_is_rank(void)
{
    const char *count = g_getenv("OMPI_COMM_WORLD_SIZE");
    count = count != NULL ? count : g_getenv("PMI_SIZE");
    return count != NULL ? !g_str_equal(count, "1") : g_getenv("PMIX_RANK") != NULL;
}

pco_status cli_need_mpi(pco_error *error)
{
    if (cli_mpi_join != NULL) {
        return PCO_OK;
    }
    g_autofree char *self = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *line = NULL;
    size_t size = 0;
    if (self == NULL || !g_file_get_contents("/proc/self/cmdline", &line, &size, NULL)) {
        return cli_fail(error, PCO_FAILED, "cannot find pco-mpi without /proc");
    }
    g_autoptr(GPtrArray) words = g_ptr_array_new();
    for (char *word = line; word < line + size; word += strlen(word) + 1) {
        g_ptr_array_add(words, word);
    }
    g_ptr_array_add(words, NULL);
    g_autofree char *program = g_canonicalize_filename("../pco-mpi", self);
    execv(program, (char **)words->pdata);
    return cli_fail(error, PCO_FAILED,
                    "%s: %s; build pco where MPI is installed, or start it without mpirun", program,
                    g_strerror(errno));
}
