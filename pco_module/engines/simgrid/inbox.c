/* A transfer starts only once its receive is posted. So that no pulse waits behind another, a node
 * keeps one receive posted for each pulse that travels to it, and one more. Each wait costs time in
 * proportion to its receives, so they are spread over several actors. */
#include "engines/simgrid/inbox.h"

/* SimGrid wants a payload, though its size is 0. A legitimate node never learns what it says. */
typedef struct {
    bool is_legitimate;
    bool travels;
} payload;

static const payload PAYLOADS[2][2] = {{{false, false}, {false, true}},
                                       {{true, false}, {true, true}}};

static void take(void *user, const void *data)
{
    inbox *self = user;
    const payload *pulse = data;
    self->travelling -= pulse->travels;
    self->hear(self->listener, pulse->is_legitimate);
}

static void receive_one(void *self)
{
    simgrid->daemonize();
    simgrid->receive(((inbox *)self)->mailbox, 1, take, self);
}

static void receive_many(void *self)
{
    simgrid->daemonize();
    simgrid->receive(((inbox *)self)->mailbox, SIMGRID_MOST_RECEIVES, take, self);
}

void inbox_open(inbox *self)
{
    self->receives = 1;
    simgrid->start_actor("pco-radio", self->host, receive_one, self);
}

void inbox_send(inbox *self, bool is_legitimate, bool travels)
{
    self->travelling += travels;
    if (self->travelling >= self->receives) {
        self->receives += SIMGRID_MOST_RECEIVES;
        simgrid->start_actor("pco-radio", self->host, receive_many, self);
    }
    simgrid->send(self->mailbox, &PAYLOADS[is_legitimate][travels]);
}
