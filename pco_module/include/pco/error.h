/* The library never prints or exits: a call that fails returns a status and fills in a message. */
#ifndef PCO_ERROR_H
#define PCO_ERROR_H

#include "api.h"

typedef enum pco_status {
    PCO_OK,
    PCO_FAILED,     /* the system failed: memory, a disk, a child process */
    PCO_BAD_INPUT,  /* a mistake in a file or a value, or a limit passed */
    PCO_UNSUITABLE, /* the input is well formed, but its rule cannot work at those values */
    PCO_STOPPED     /* a callback asked to stop */
} pco_status;

#define PCO_MESSAGE_SIZE 1024

/* Every function that takes a pco_error also accepts NULL. */
typedef struct pco_error {
    pco_status status;
    char message[PCO_MESSAGE_SIZE]; /* UTF-8, as "place: cause" */
    const void *owner; /* the pco_rule, pco_attacker or pco_measurer whose code failed, or NULL */
} pco_error;

#endif
