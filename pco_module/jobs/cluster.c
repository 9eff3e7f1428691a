/* Each rank first sends rank 0 its state. Rank 0 then sends jobs, and gets one report for each. A
 * rank that cannot go on sends its state again, with the failure. Whatever happens, rank 0 ends by
 * sending every rank MESSAGE_END and waiting for the same in return, so no message is under way
 * when the processes exit. */
#include "jobs/cluster.h"

#include "base/child.h"
#include "base/error.h"
#include "base/system.h"
#include "jobs/socket.h"

#include <poll.h>

typedef enum { MESSAGE_NONE, MESSAGE_JOB, MESSAGE_REPORT, MESSAGE_STATE, MESSAGE_END } message_kind;

/* Open MPI's mpirun and PMI launchers tell the number of ranks, but Slurm's PMIx does not. */
static const char *launched_count(void)
{
    const char *count = g_getenv("OMPI_COMM_WORLD_SIZE");
    return count != NULL ? count : g_getenv("PMI_SIZE");
}

bool cluster_is_launched(void)
{
    return launched_count() != NULL ? !g_str_equal(launched_count(), "1")
                                    : g_getenv("PMIX_RANK") != NULL;
}

/* The relay inherits the open files, since a PMI launcher speaks through one of them. */
static pco_status start_relay(job_cluster *cluster, pco_error *error)
{
    g_autofree char *program = system_installed_path("bin/pco-mpi");
    g_autoptr(GError) cause = NULL;
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        return error_set(error, PCO_FAILED, "cannot start MPI: %s", g_strerror(errno));
    }
    g_spawn_async_with_fds(NULL, (char *[]){program, NULL}, NULL,
                           G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_LEAVE_DESCRIPTORS_OPEN, NULL, NULL,
                           &cluster->relay, ends[1], -1, -1, &cause);
    close(ends[1]);
    cluster->socket = ends[0];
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

pco_status cluster_join(job_cluster *cluster, pco_error *error)
{
    frame own = {0};
    TRY(start_relay(cluster, error));
    const bool has_started = socket_receive(cluster->socket, &own, sizeof own);
    cluster->rank = (uint32_t)own.rank;
    cluster->rank_count = (uint32_t)own.size;
    if (has_started && agrees_with_launcher(own)) {
        return PCO_OK;
    }
    cluster_leave(cluster);
    return error_set(error, PCO_FAILED,
                     "a launcher started several processes, but MPI %s, so each would do the whole "
                     "study; use the mpirun of the MPI that pco was built with",
                     has_started ? "does not see them all" : "did not start");
}

void cluster_leave(const job_cluster *cluster)
{
    socket_send(cluster->socket, &(frame){.rank = FRAME_END}, sizeof(frame));
    child_reap(cluster->relay, false);
    close(cluster->socket);
}

/* Only the program joins a cluster. It ends with its relay, as any MPI program ends when MPI fails.
 * The store is left as after a kill, and can be resumed. */
static void need_relay(bool is_there)
{
    if (!is_there) {
        g_printerr("pco: error: MPI has ended; the same command does the runs that are left\n");
        _exit(EXIT_FAILURE);
    }
}

static void post(const job_cluster *cluster, uint32_t rank, message_kind kind, const void *body,
                 size_t size)
{
    const frame head = {(int32_t)rank, (int32_t)size, (int32_t)kind};
    need_relay(socket_send(cluster->socket, &head, sizeof head) &&
               socket_send(cluster->socket, body, size));
}

/* Does not wait. The caller frees `body` with g_free. */
static message_kind receive(const job_cluster *cluster, uint32_t *rank, void **body)
{
    frame head = {0};
    if (poll(&(struct pollfd){.fd = cluster->socket, .events = POLLIN}, 1, 0) <= 0) {
        return MESSAGE_NONE;
    }
    need_relay(socket_receive(cluster->socket, &head, sizeof head));
    *rank = (uint32_t)head.rank;
    *body = g_malloc0((size_t)head.size);
    need_relay(socket_receive(cluster->socket, *body, (size_t)head.size));
    return (message_kind)head.kind;
}

/* Drops the messages of other kinds. */
static void *wait_for(const job_cluster *cluster, message_kind wanted, uint32_t *rank)
{
    for (;;) {
        g_autofree void *body = NULL;
        poll(&(struct pollfd){.fd = cluster->socket, .events = POLLIN}, 1, -1);
        if (receive(cluster, rank, &body) == wanted) {
            return g_steal_pointer(&body);
        }
    }
}

/* Returns PCO_OK once rank 0 has ended it. */
static pco_status pass_on_jobs(const job_cluster *cluster, worker_set *set, pco_error *error)
{
    for (;;) {
        uint32_t rank = 0;
        g_autofree void *body = NULL;
        const message_kind kind = receive(cluster, &rank, &body);
        if (kind == MESSAGE_END) {
            return PCO_OK;
        }
        g_autoptr(GPtrArray) reports = g_ptr_array_new_with_free_func(g_free);
        TRY(kind == MESSAGE_JOB ? workers_give(set, *(const job *)body, error)
                                : workers_wait(set, CLUSTER_POLL_MILLISECONDS, reports, error));
        for (uint32_t index = 0; index < reports->len; index++) {
            const job_report *report = g_ptr_array_index(reports, index);
            post(cluster, 0, MESSAGE_REPORT, report, sizeof *report + report->size);
        }
    }
}

void cluster_serve(const job_cluster *cluster, rank_state state, job_task task, void *work)
{
    if (state.failure.status == PCO_OK) {
        post(cluster, 0, MESSAGE_STATE, &state, sizeof state);
        g_autoptr(worker_set) set = workers_new(state.workers, task, work);
        pass_on_jobs(cluster, set, &state.failure);
    }
    if (state.failure.status != PCO_OK) {
        uint32_t rank = 0;
        post(cluster, 0, MESSAGE_STATE, &state, sizeof state);
        g_free(wait_for(cluster, MESSAGE_END, &rank));
    }
    post(cluster, 0, MESSAGE_END, "", 0);
}

uint32_t cluster_size(const job_cluster *cluster)
{
    return cluster == NULL ? 1 : cluster->rank_count;
}

static pco_status failure_of(const rank_state *state, uint32_t rank, pco_error *error)
{
    return error_set(error, state->failure.status, "rank %u: %s", rank, state->failure.message);
}

pco_status cluster_gather(const job_cluster *cluster, const char *digest, uint32_t *worker_counts,
                          pco_error *error)
{
    for (uint32_t heard = 1; heard < cluster_size(cluster); heard++) {
        uint32_t rank = 0;
        g_autofree rank_state *state = wait_for(cluster, MESSAGE_STATE, &rank);
        if (state->failure.status != PCO_OK) {
            return failure_of(state, rank, error);
        }
        if (!g_str_equal(state->digest, digest)) {
            return error_set(error, PCO_BAD_INPUT,
                             "rank %u has other files, options or plug-ins than rank 0, or another "
                             "version of pco",
                             rank);
        }
        worker_counts[rank] = state->workers;
    }
    return PCO_OK;
}

void cluster_give(const job_cluster *cluster, uint32_t rank, job given)
{
    post(cluster, rank, MESSAGE_JOB, &given, sizeof given);
}

pco_status cluster_receive(const job_cluster *cluster, uint32_t *rank, job_report **report,
                           pco_error *error)
{
    g_autofree void *body = NULL;
    *report = NULL;
    if (cluster != NULL && receive(cluster, rank, &body) == MESSAGE_STATE) {
        return failure_of(body, *rank, error);
    }
    *report = g_steal_pointer(&body);
    return PCO_OK;
}

void cluster_dismiss(const job_cluster *cluster)
{
    for (uint32_t rank = 1; rank < cluster_size(cluster); rank++) {
        post(cluster, rank, MESSAGE_END, "", 0);
    }
    for (uint32_t heard = 1; heard < cluster_size(cluster); heard++) {
        uint32_t rank = 0;
        g_free(wait_for(cluster, MESSAGE_END, &rank));
    }
}

pco_status cluster_give_up(const job_cluster *cluster, const pco_error *failure)
{
    if (cluster->rank == 0) {
        cluster_dismiss(cluster);
        return failure->status;
    }
    cluster_serve(cluster, (rank_state){.failure = *failure}, NULL, NULL);
    return PCO_OK;
}
