/* Each rank first sends rank 0 its state. Rank 0 then sends jobs, and gets one report for each. A
 * rank that cannot go on sends its state again, with the failure. Whatever happens, rank 0 ends by
 * sending every rank MESSAGE_END and waiting for the same in return, so no message is under way
 * when the processes exit. */
#include "jobs/cluster.h"

#include "base/error.h"
#include "jobs/workers.h"

typedef enum { MESSAGE_NONE, MESSAGE_JOB, MESSAGE_REPORT, MESSAGE_STATE, MESSAGE_END } message_kind;

/* The kind travels as the last byte. */
static void post(const job_cluster *cluster, uint32_t rank, message_kind kind, const void *body,
                 size_t size)
{
    g_autofree uint8_t *message = g_malloc(size + 1);
    memcpy(message, body, size);
    message[size] = (uint8_t)kind;
    cluster->send(cluster->user, rank, message, size + 1);
}

/* Sets `body` to an aligned copy, which the caller frees with g_free. */
static message_kind receive(const job_cluster *cluster, uint32_t *rank, void **body)
{
    size_t size = 0;
    const uint8_t *message = cluster->receive(cluster->user, rank, &size);
    *body = message == NULL ? NULL : g_memdup2(message, size);
    return message == NULL ? MESSAGE_NONE : (message_kind)message[size - 1];
}

/* Drops the messages of other kinds. */
static void *wait_for(const job_cluster *cluster, message_kind wanted, uint32_t *rank)
{
    for (;;) {
        g_autofree void *body = NULL;
        const message_kind kind = receive(cluster, rank, &body);
        if (kind == wanted) {
            return g_steal_pointer(&body);
        }
        if (kind == MESSAGE_NONE) {
            g_usleep(CLUSTER_POLL_MILLISECONDS * 1000UL);
        }
    }
}

/* Returns PCO_OK once rank 0 has ended it. */
static pco_status relay(const job_cluster *cluster, workers *set, pco_error *error)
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
        g_autoptr(workers) set = workers_new(state.workers, task, work);
        relay(cluster, set, &state.failure);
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
