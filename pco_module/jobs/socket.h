/* Whole messages over a socket between two processes of one machine. */
#ifndef PCO_JOBS_SOCKET_H
#define PCO_JOBS_SOCKET_H

#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/socket.h>
#include <unistd.h>

/* Between pco and its MPI relay, this goes in front of each message. The relay's first frame has
 * its own rank, and the number of ranks as its size. */
typedef struct {
    int32_t rank; /* the receiver or the sender; FRAME_END in pco's last frame */
    int32_t size;
    int32_t kind; /* MPI's tag */
} frame;

enum { FRAME_END = -1 };

/* Both return false if the other end has gone. */

static inline bool socket_send(int socket, const void *data, size_t size)
{
    for (size_t done = 0; done < size;) {
        const ssize_t count =
            TEMP_FAILURE_RETRY(send(socket, (const char *)data + done, size - done, MSG_NOSIGNAL));
        if (count <= 0) {
            return false;
        }
        done += (size_t)count;
    }
    return true;
}

static inline bool socket_receive(int socket, void *data, size_t size)
{
    for (size_t done = 0; done < size;) {
        const ssize_t count = TEMP_FAILURE_RETRY(recv(socket, (char *)data + done, size - done, 0));
        if (count <= 0) {
            return false;
        }
        done += (size_t)count;
    }
    return true;
}

#endif
