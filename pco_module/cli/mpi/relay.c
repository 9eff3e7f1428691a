/* pco-mpi: passes messages between MPI and the pco on its standard input. It is a process of its
 * own because pco forks workers, which some fabrics forbid after MPI_Init. No call waits in MPI,
 * which would spin on a core that a worker needs. MPI itself ends the job if a call fails. */
#include "jobs/socket.h"

#include <glib.h>
#include <mpi.h>
#include <poll.h>
#include <signal.h>
#include <unistd.h>

enum { POLL_MILLISECONDS = 2 };

typedef struct {
    MPI_Request request;
    size_t passed; /* of the head and the bytes, to pco */
    frame head;
    char bytes[];
} transfer;

static transfer *add_transfer(GQueue *queue, frame head)
{
    transfer *added = g_malloc(sizeof *added + (size_t)head.size);
    *added = (transfer){.head = head};
    g_queue_push_tail(queue, added);
    return added;
}

/* The oldest transfer if it is complete, else NULL. */
static transfer *oldest_complete(GQueue *queue)
{
    transfer *oldest = g_queue_peek_head(queue);
    int is_complete = 0;
    if (oldest != NULL) {
        MPI_Test(&oldest->request, &is_complete, MPI_STATUS_IGNORE);
    }
    return is_complete ? oldest : NULL;
}

static void release_sent(GQueue *sending)
{
    while (oldest_complete(sending) != NULL) {
        g_free(g_queue_pop_head(sending));
    }
}

static void read_from_pco(void *data, size_t size)
{
    /* The launcher ends the other ranks, since this one's pco has died. */
    if (!socket_receive(STDIN_FILENO, data, size)) {
        _exit(EXIT_FAILURE);
    }
}

/* False after pco's last frame. */
static bool send_next(GQueue *sending)
{
    frame head;
    read_from_pco(&head, sizeof head);
    if (head.rank != FRAME_END) {
        transfer *copy = add_transfer(sending, head);
        read_from_pco(copy->bytes, (size_t)head.size);
        MPI_Isend(copy->bytes, head.size, MPI_BYTE, head.rank, head.kind, MPI_COMM_WORLD,
                  &copy->request);
    }
    return head.rank != FRAME_END; /* NOLINT(clang-analyzer-optin.mpi.MPI-Checker): see MPI_Test */
}

static bool begin_receiving(GQueue *receiving)
{
    int has_arrived = 0;
    MPI_Message message = MPI_MESSAGE_NULL;
    MPI_Status status;
    MPI_Improbe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &has_arrived, &message, &status);
    if (has_arrived) {
        int size = 0;
        MPI_Get_count(&status, MPI_BYTE, &size);
        transfer *incoming =
            add_transfer(receiving, (frame){status.MPI_SOURCE, size, status.MPI_TAG});
        MPI_Imrecv(incoming->bytes, size, MPI_BYTE, &message, &incoming->request);
    }
    return has_arrived;
}

/* Never waits, as pco may be waiting to send. False if the socket is full. */
static bool pass_to_pco(GQueue *receiving)
{
    for (transfer *next = NULL; (next = oldest_complete(receiving)) != NULL;) {
        const size_t size = sizeof next->head + (size_t)next->head.size;
        const ssize_t count =
            send(STDIN_FILENO, (const char *)next + offsetof(transfer, head) + next->passed,
                 size - next->passed, MSG_DONTWAIT | MSG_NOSIGNAL);
        next->passed += (size_t)MAX(count, 0);
        if (next->passed < size) {
            return false;
        }
        g_free(g_queue_pop_head(receiving));
    }
    return true;
}

int main(void)
{
    /* A signal reaches every process, and rank 0 must have the time to store what is finished. */
    signal(SIGINT, SIG_IGN);
    signal(SIGTERM, SIG_IGN);
    if (getsockname(STDIN_FILENO, &(struct sockaddr){0}, &(socklen_t){0}) != 0) {
        g_printerr("pco-mpi: only pco starts this program; use 'mpirun pco study ...'\n");
        return 2;
    }
    frame own = {0};
    MPI_Init(NULL, NULL);
    MPI_Comm_rank(MPI_COMM_WORLD, &own.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &own.size);
    socket_send(STDIN_FILENO, &own, sizeof own);
    GQueue sending = G_QUEUE_INIT;
    GQueue receiving = G_QUEUE_INIT;
    struct pollfd pco = {.fd = STDIN_FILENO};
    do {
        release_sent(&sending);
        while (begin_receiving(&receiving)) {
        }
        pco.events = pass_to_pco(&receiving) ? POLLIN : POLLIN | POLLOUT;
        poll(&pco, 1, POLL_MILLISECONDS);
    } while ((pco.revents & ~POLLOUT) == 0 || send_next(&sending));
    while (sending.length > 0) {
        release_sent(&sending);
    }
    MPI_Finalize();
    return EXIT_SUCCESS;
}
