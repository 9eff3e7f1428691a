/* What pco and its MPI relay send each other over a socket, in front of each message. */
#ifndef PCO_CLI_MPI_FRAME_H
#define PCO_CLI_MPI_FRAME_H

#include <stdint.h>

/* The relay's first frame has its own rank, and the number of ranks as its size. */
typedef struct {
    int32_t rank; /* the receiver or the sender */
    int32_t size;
} frame;

/* The rank in pco's last frame. */
enum { FRAME_END = -1 };

#endif
