#include "cluster.h"

#include "base/child.h"
#include "base/error.h"
#include "base/system.h"
#include "jobs/cluster.h"
#include "jobs/socket.h"
#include "mpi/frame.h"

#include <poll.h>
#include <unistd.h>

typedef struct {
    GPid pid;
    int socket;
    void *received; /* the message that the caller holds */
} relay;

/* Open MPI's mpirun and PMI launchers tell the number of ranks, but Slurm's PMIx does not. */
static const char *launched_count(void)
{
    const char *count = g_getenv("OMPI_COMM_WORLD_SIZE");
    return count != NULL ? count : g_getenv("PMI_SIZE");
}

bool cli_is_rank(void)
{
    return launched_count() != NULL ? !g_str_equal(launched_count(), "1")
                                    : g_getenv("PMIX_RANK") != NULL;
}

/* The calls of a job_cluster cannot report a failure, so the program ends here. The store is left
 * as after a kill, and can be resumed. */
static void need_relay(bool is_there)
{
    if (!is_there) {
        g_printerr("pco: error: MPI has ended; the same command does the runs that are left\n");
        _exit(EXIT_FAILURE);
    }
}

static void send_message(void *user, uint32_t to, const void *message, size_t size)
{
    const relay *mpi = user;
    const frame head = {(int32_t)to, (int32_t)size};
    need_relay(socket_send(mpi->socket, &head, sizeof head) &&
               socket_send(mpi->socket, message, size));
}

static const void *receive_message(void *user, uint32_t *from, size_t *size)
{
    relay *mpi = user;
    frame head = {0, 0};
    if (poll(&(struct pollfd){.fd = mpi->socket, .events = POLLIN}, 1, 0) <= 0) {
        return NULL;
    }
    need_relay(socket_receive(mpi->socket, &head, sizeof head));
    *from = (uint32_t)head.rank;
    *size = (size_t)head.size;
    mpi->received = g_realloc(mpi->received, *size);
    need_relay(socket_receive(mpi->socket, mpi->received, *size));
    return mpi->received;
}

/* The relay inherits the open files, since a PMI launcher speaks through one of them. */
static pco_status start_relay(relay *mpi, pco_error *error)
{
    g_autofree char *program = system_installed_path("bin/pco-mpi");
    g_autoptr(GError) cause = NULL;
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        return error_set(error, PCO_FAILED, "cannot start MPI: %s", g_strerror(errno));
    }
    g_spawn_async_with_fds(NULL, (char *[]){program, NULL}, NULL,
                           G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_LEAVE_DESCRIPTORS_OPEN, NULL, NULL,
                           &mpi->pid, ends[1], -1, -1, &cause);
    close(ends[1]);
    mpi->socket = ends[0];
    return cause == NULL
               ? PCO_OK
               : error_set(error, PCO_FAILED,
                           "%s; build pco where MPI is installed, or start it without mpirun",
                           cause->message);
}

/* Under the launcher of another MPI, each process is the only rank of a job of its own. */
static bool agrees_with_launcher(frame own)
{
    const char *said = launched_count() != NULL ? launched_count() : g_getenv("PMIX_RANK");
    return g_ascii_strtoll(said, NULL, 10) == (launched_count() != NULL ? own.size : own.rank);
}

pco_status cli_join_ranks(job_cluster *cluster, pco_error *error)
{
    relay mpi = {0};
    frame own = {0, 0};
    TRY(start_relay(&mpi, error));
    const bool has_started = socket_receive(mpi.socket, &own, sizeof own);
    *cluster = (job_cluster){.rank = (uint32_t)own.rank,
                             .rank_count = (uint32_t)own.size,
                             .user = g_memdup2(&mpi, sizeof mpi),
                             .send = send_message,
                             .receive = receive_message};
    if (has_started && agrees_with_launcher(own)) {
        return PCO_OK;
    }
    cli_leave_ranks(cluster);
    return error_set(error, PCO_FAILED,
                     "a launcher started several processes, but MPI %s, so each would do the whole "
                     "study; use the mpirun of the MPI that pco was built with",
                     has_started ? "does not see them all" : "did not start");
}

bool cli_ranks_are_ready(const job_cluster *cluster, pco_error *failure)
{
    if (failure->status == PCO_OK) {
        return true;
    }
    if (cluster->rank == 0) {
        cluster_dismiss(cluster);
    } else {
        cluster_serve(cluster, (rank_state){.failure = *failure}, NULL, NULL);
        failure->status = PCO_OK;
    }
    return false;
}

void cli_leave_ranks(job_cluster *cluster)
{
    relay *mpi = cluster->user;
    socket_send(mpi->socket, &(frame){FRAME_END, 0}, sizeof(frame));
    child_reap(mpi->pid, false);
    close(mpi->socket);
    g_free(mpi->received);
    g_free(mpi);
}
