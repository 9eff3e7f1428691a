/* When the paper's attackers look for an opening, and what counts as one. */
#ifndef PCO_ATTACKERS_COMMON_OPENING_H
#define PCO_ATTACKERS_COMMON_OPENING_H

#include <pco/attacker.h>

/* 1e-9 rad, rounded down: a gain counts above this. */
enum { OPENING_LEAST_GAIN = 174 };

typedef struct {
    pco_ticks crossing; /* as last seen; it holds until a watched node fires or hears */
    pco_ticks look;
    pco_ticks breakpoint;
} opening_search;

/* Sends if there is an opening now, and returns whether it did. */
typedef bool (*opening_sender)(pco_group *group);

/* A `decide` that looks midway between breakpoints. */
pco_ticks opening_decide(opening_search *plan, pco_group *group, pco_ticks now, uint32_t causes,
                         opening_sender send_if_open);

/* The first member that is ready, and whose pulse has gain over the nodes it watches, sends. */
bool opening_send_alone(pco_group *group);

#endif
