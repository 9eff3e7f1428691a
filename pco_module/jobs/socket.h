/* Whole messages over a socket between two processes of one machine. */
#ifndef PCO_JOBS_SOCKET_H
#define PCO_JOBS_SOCKET_H

#include "base/system.h"

#include <fcntl.h>
#include <stdbool.h>
#include <sys/socket.h>

/* A program that this process starts inherits neither end. */
static inline bool socket_pair(int ends[2])
{
    return socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0 &&
           fcntl(ends[0], F_SETFD, FD_CLOEXEC) == 0 && fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0;
}

/* Both return false if the other end has gone. */

static inline bool socket_send(int socket, const void *data, size_t size)
{
    for (size_t done = 0; done < size;) {
        const ssize_t count =
            UNINTERRUPTED(send(socket, (const char *)data + done, size - done, MSG_NOSIGNAL));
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
        const ssize_t count = UNINTERRUPTED(recv(socket, (char *)data + done, size - done, 0));
        if (count <= 0) {
            return false;
        }
        done += (size_t)count;
    }
    return true;
}

#endif
