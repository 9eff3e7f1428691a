/* The pulses that go to one node, as SimGrid messages of zero bytes. */
#ifndef PCO_ENGINES_SIMGRID_INBOX_H
#define PCO_ENGINES_SIMGRID_INBOX_H

#include "base/simgrid.h"

typedef struct {
    sg_host_t host;
    sg_mailbox_t mailbox;
    void (*hear)(void *listener, bool is_legitimate); /* runs in an actor on the host */
    void *listener;
    uint32_t receives;   /* that its actors keep posted */
    uint32_t travelling; /* pulses on their way over links with latency */
} inbox;

/* The caller has set the fields up to `listener`. */
void inbox_open(inbox *self);

/* From the sender's actor. The pulse `travels` if its link has a latency. */
void inbox_send(inbox *self, bool is_legitimate, bool travels);

#endif
