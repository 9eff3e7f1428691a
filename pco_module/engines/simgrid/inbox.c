/* A transfer starts only once its receive is posted. So that no pulse waits behind another, a node
 * keeps one receive posted for each pulse that travels to it, and one more. Each wait costs time in
 * proportion to its receives, so they are spread over small radios. */
#include "engines/simgrid/inbox.h"

#include "sim/sim_node.h"

#include <simgrid/actor.h>
#include <simgrid/comm.h>
#include <simgrid/mailbox.h>

enum { RECEIVES_A_RADIO = 16 };

/* SimGrid wants a payload, though its size is 0. A legitimate node never learns what it says. */
typedef struct {
    bool is_legitimate;
    bool travels;
} envelope;

static const envelope ENVELOPES[2][2] = {{{false, false}, {false, true}},
                                         {{true, false}, {true, true}}};

static void receive(node_actor *self, const envelope *pulse)
{
    self->travelling -= pulse->travels;
    self->set->in_flight--;
    if (node_actor_enter(self, 0)) {
        simulator_hear(self->set->run, self->node, 1, pulse->is_legitimate);
        node_actor_reschedule(self);
    }
}

static void first_radio(G_GNUC_UNUSED int argc, G_GNUC_UNUSED char **argv)
{
    node_actor *self = sg_actor_self_get_data();
    sg_actor_daemonize(sg_actor_self());
    for (;;) {
        receive(self, sg_mailbox_get(self->mailbox));
    }
}

static void further_radio(G_GNUC_UNUSED int argc, G_GNUC_UNUSED char **argv)
{
    node_actor *self = sg_actor_self_get_data();
    sg_comm_t receives[RECEIVES_A_RADIO];
    void *payloads[RECEIVES_A_RADIO];
    sg_actor_daemonize(sg_actor_self());
    for (uint32_t i = 0; i < RECEIVES_A_RADIO; i++) {
        receives[i] = sg_mailbox_get_async(self->mailbox, &payloads[i]);
    }
    for (;;) {
        /* With a timeout, this wait would free every handle when it expires. */
        const ssize_t done = sg_comm_wait_any(receives, RECEIVES_A_RADIO);
        receive(self, payloads[done]);
        receives[done] = sg_mailbox_get_async(self->mailbox, &payloads[done]);
    }
}

void radio_start(node_actor *listener)
{
    listener->receives = 1;
    actors_start("pco-radio", listener->host, first_radio, listener);
}

void radio_send(actor_set *set, uint32_t link, bool is_legitimate)
{
    const pco_plan *plan = set->run->plan;
    node_actor *listener = &set->nodes[plan->network->listener[link]];
    const bool travels = channel_latency(plan, link) > 0;
    listener->travelling += travels;
    if (listener->travelling >= listener->receives) {
        listener->receives += RECEIVES_A_RADIO;
        actors_start("pco-radio", listener->host, further_radio, listener);
    }
    /* Detached, because a sender that sleeps would stall the transfers that it holds. */
    void *payload = (void *)&ENVELOPES[is_legitimate][travels];
    sg_comm_detach(sg_mailbox_put_init(listener->mailbox, payload, 0), NULL);
}
