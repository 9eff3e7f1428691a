/* A simulator, run by SimGrid actors. The engine and a user's own SimGrid program share this.
 *
 * Each node is an actor on its host, which sleeps until its next deadline and sends its pulses as
 * zero-byte messages. Further actors on the same host receive for it. One more actor closes each
 * instant half a tick later, when no pulse of it is left, and ends the run. */
#ifndef PCO_ENGINES_SIMGRID_ACTORS_H
#define PCO_ENGINES_SIMGRID_ACTORS_H

#include "base/simgrid.h"
#include "sim/simulator.h"

typedef struct actor_set actor_set;

/* A pulse that waits at its sender for its random delay. */
typedef struct {
    pco_ticks leaves_at;
    uint32_t link;
    bool is_legitimate;
} held_pulse;

typedef struct {
    actor_set *set;
    uint32_t node;
    sg_host_t host;
    sg_mailbox_t mailbox;
    uint32_t receives;   /* how many its radio actors keep posted */
    uint32_t travelling; /* pulses on their way to it over links with latency */
    sg_sem_t wakeup;
    pco_ticks sleeps_until; /* PCO_LONG_AGO while it is awake, or is about to be */
    uint64_t launched;      /* pulses that went into `held` */
    GArray *held;           /* latest first */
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
    pco_ticks *delays; /* room for one sender's */
    sg_sem_t closer_wakeup;
    sg_sem_t never_released;
    uint64_t in_flight;
    bool is_open; /* an instant is */
    bool is_over;
};

/* The caller has reset the simulator, and set the fields up to `on_end`. Call it from an actor, or
 * before the simulation runs. `hosts` has one for each node. */
void actors_begin(actor_set *set, const sg_host_t *hosts);

/* The body of a node's actor. It returns when the run is over. */
void node_actor_run(node_actor *self);

/* Starts an actor with that body for each node. */
void actors_start_nodes(actor_set *set);

/* Opens the instant of SimGrid's clock, or `at_least` if that is later, and wakes the node if it is
 * due. Returns false if the run is over. */
bool node_actor_enter(node_actor *self, pco_ticks at_least);

/* Ends the node's sleep if it now has something to do earlier. */
void node_actor_reschedule(node_actor *self);

#endif
