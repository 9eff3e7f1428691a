/* A simulator, run by SimGrid actors. The engine and a user's own SimGrid program share this.
 *
 * Each node has an actor on its host, which sleeps until the node's next deadline. When the node
 * sends, that actor holds each listener's pulse for its random delay, and then sends it as a
 * message of zero bytes, to which SimGrid adds the latency of the route.
 *
 * "Radio" actors on the listener's host receive the messages. SimGrid starts a transfer only once
 * its receive is posted, so they keep one receive posted for each pulse on its way, and one more. A
 * wait costs time in proportion to its receives, which is why a busy node gets several radios.
 *
 * SimGrid runs the actors of one instant in no useful order, and none of them knows that it is the
 * last. So the first to enter an instant closes the one before. If closing can set a deadline, that
 * is too late, and the "closer" actor closes it after half a tick. It also ends the run. */
#ifndef PCO_ENGINES_SIMGRID_ACTORS_H
#define PCO_ENGINES_SIMGRID_ACTORS_H

#include "base/simgrid.h"
#include "sim/simulator.h"

typedef struct actor_set actor_set;

typedef struct {
    actor_set *set;
    uint32_t node;
    sg_host_t host;
    sg_mailbox_t mailbox;
    uint32_t receives;   /* how many its radio actors keep posted */
    uint32_t travelling; /* pulses on their way to it over links with latency */
    sg_sem_t wakeup;
    pco_ticks sleeps_until; /* PCO_LONG_AGO while it is awake, or is about to be */
    uint64_t launched;      /* how many of the node's pulses have been put into `held` */
    pulse_heap held;        /* the pulses that wait out their random delay, labelled by link */
} node_actor;

struct actor_set {
    simulator *run;
    double tick_seconds; /* on SimGrid's clock */
    double origin;       /* SimGrid's clock at tick 0 */
    uint64_t most_in_flight;

    /* Optional: runs in a node's actor when it has sent a pulse. */
    void (*on_send)(actor_set *set, uint32_t node);

    /* Runs in an actor, after the last instant or once the simulator is stopped. */
    void (*on_end)(actor_set *set);

    node_actor *nodes;
    pco_ticks *delays; /* scratch space for the delays of one pulse */
    sg_sem_t closer_wakeup;
    sg_sem_t never_released;
    uint64_t in_flight;
    bool is_open; /* an instant has been opened, and not yet closed */
    bool is_over;
};

/* The caller has reset the simulator, and set the fields up to `on_end`. Call it from an actor, or
 * before the simulation runs. `hosts` has the name of each node's host. */
void actors_begin(actor_set *set, const char **hosts);

/* The body of a node_actor. It returns when the run is over. */
void node_actor_run(void *actor);

/* Starts an actor with that body for each node. */
void actors_start_nodes(actor_set *set);

/* Opens the instant of SimGrid's clock, or `at_least` if that is later, and wakes the node if it is
 * due. Returns false if the run is over. */
bool node_actor_enter(node_actor *self, pco_ticks at_least);

/* Ends the node's sleep if it now has something to do earlier. */
void node_actor_reschedule(node_actor *self);

#endif
