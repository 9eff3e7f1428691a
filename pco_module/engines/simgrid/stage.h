/* A simulator, played by SimGrid actors. The engine and a user's own SimGrid program share this.
 *
 * Each node is an actor on its host, which sleeps until its next deadline and sends its pulses as
 * zero-byte messages. Radio actors on the same host receive for it. One more actor closes each
 * instant half a tick later, when no pulse of it is left, and ends the run. */
#ifndef PCO_ENGINES_SIMGRID_STAGE_H
#define PCO_ENGINES_SIMGRID_STAGE_H

#include "sim/simulator.h"

#include <simgrid/forward.h>

typedef struct stage stage;

/* A pulse that waits at its sender for its random delay. */
typedef struct {
    pco_ticks leaves_at;
    uint32_t link;
    bool is_legitimate;
} held_pulse;

typedef struct {
    stage *play;
    uint32_t node;
    sg_host_t host;
    sg_mailbox_t mailbox;
    sg_sem_t bell;
    pco_ticks sleeps_until; /* PCO_LONG_AGO while it is awake, or its bell has rung */
    uint64_t launched;      /* pulses that went into `held` */
    GArray *held;           /* latest first */
    uint32_t receives;      /* that its radios keep posted */
    uint32_t travelling;    /* pulses on their way to it over links with latency */
} player;

struct stage {
    simulator *run;
    double tick_seconds; /* on SimGrid's clock */
    double origin;       /* SimGrid's clock at tick 0 */
    uint64_t most_in_flight;

    /* Optional: runs in a node's actor when it has sent a pulse. */
    void (*on_send)(stage *play, uint32_t node);

    /* Runs in an actor, after the last instant or once the simulator is stopped. */
    void (*on_end)(stage *play);
    void *user;

    player *players;
    pco_ticks *delays; /* room for one sender's */
    sg_sem_t closer_bell;
    uint64_t in_flight;
    bool is_open; /* an instant is */
    bool is_over;
};

/* The caller has reset the simulator, and set the fields up to `user`. Call it from an actor, or
 * before the simulation runs. `hosts` has one for each node. */
void stage_begin(stage *play, const sg_host_t *hosts);

/* The body of a node's actor. It returns when the run is over. */
void stage_play(player *self);

/* Starts an actor with that body for each node. */
void stage_start_players(stage *play);

/* Starts an actor that gets `data` from sg_actor_self_get_data. */
sg_actor_t stage_start_actor(const char *name, sg_host_t host, void (*body)(int, char **),
                             void *data);

/* Opens the instant of SimGrid's clock, or `at_least` if that is later, and wakes the node if it is
 * due. Returns false if the run is over. */
bool stage_enter(player *self, pco_ticks at_least);

/* Ends the node's sleep if it now has something to do earlier. */
void stage_rouse(player *self);

#endif
