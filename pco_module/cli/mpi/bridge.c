/* A pco_cluster over MPI. No call waits, since MPI waits by spinning on a core that a worker needs.
 * MPI itself ends the job if one of its calls fails. */
#include "cluster.h"

#include <glib.h>
#include <mpi.h>

typedef struct {
    MPI_Request request;
    int rank;
    int size;
    char bytes[];
} transfer;

typedef struct {
    GQueue sending;
    GQueue receiving;
    transfer *received; /* the one that the caller holds */
} post_office;

static transfer *add_transfer(GQueue *queue, int rank, int size)
{
    transfer *added = g_malloc(sizeof *added + (size_t)size);
    *added = (transfer){.rank = rank, .size = size};
    g_queue_push_tail(queue, added);
    return added;
}

/* The oldest transfer if it is complete, else NULL. */
static transfer *take_complete(GQueue *queue)
{
    transfer *oldest = g_queue_peek_head(queue);
    int is_complete = 0;
    if (oldest != NULL) {
        MPI_Test(&oldest->request, &is_complete, MPI_STATUS_IGNORE);
    }
    return is_complete ? g_queue_pop_head(queue) : NULL;
}

static void release_sent(post_office *office)
{
    transfer *sent = NULL;
    while ((sent = take_complete(&office->sending)) != NULL) {
        g_free(sent);
    }
}

static void send_message(void *user, uint32_t to, const void *message, size_t size)
{
    post_office *office = user;
    transfer *copy = add_transfer(&office->sending, (int)to, (int)size);
    memcpy(copy->bytes, message, size);
    MPI_Isend(copy->bytes, copy->size, MPI_BYTE, copy->rank, 0, MPI_COMM_WORLD, &copy->request);
    release_sent(office); /* NOLINT(clang-analyzer-optin.mpi.MPI-Checker): MPI_Test ends it */
}

static bool begin_receiving(post_office *office)
{
    int has_arrived = 0;
    MPI_Message message = MPI_MESSAGE_NULL;
    MPI_Status status;
    MPI_Improbe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &has_arrived, &message, &status);
    if (has_arrived) {
        int size = 0;
        MPI_Get_count(&status, MPI_BYTE, &size);
        transfer *incoming = add_transfer(&office->receiving, status.MPI_SOURCE, size);
        MPI_Imrecv(incoming->bytes, size, MPI_BYTE, &message, &incoming->request);
    }
    return has_arrived;
}

static const void *receive_message(void *user, uint32_t *from, size_t *size)
{
    post_office *office = user;
    release_sent(office);
    while (begin_receiving(office)) {
    }
    g_free(office->received);
    office->received = take_complete(&office->receiving);
    if (office->received == NULL) {
        return NULL;
    }
    *from = (uint32_t)office->received->rank;
    *size = (size_t)office->received->size;
    return office->received->bytes;
}

void cli_mpi_join(pco_cluster *cluster)
{
    int rank = 0;
    int count = 0;
    MPI_Init(NULL, NULL);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &count);
    *cluster = (pco_cluster){PCO_DESCRIPTOR(pco_cluster),   .rank = (uint32_t)rank,
                             .rank_count = (uint32_t)count, .user = g_new0(post_office, 1),
                             .send = send_message,          .receive = receive_message};
}

void cli_mpi_leave(pco_cluster *cluster)
{
    post_office *office = cluster->user;
    while (office->sending.length > 0) {
        release_sent(office);
    }
    g_free(office->received);
    g_free(office);
    MPI_Finalize();
}
