/* When the paper's attackers look for an opening, and what counts as one. */
#ifndef PCO_ATTACKERS_COMMON_LOOKOUT_H
#define PCO_ATTACKERS_COMMON_LOOKOUT_H

#include <pco/attacker.h>

/* 1e-9 rad, rounded down: a gain counts above this. */
enum { LOOKOUT_LEAST_GAIN = 174 };

typedef struct {
    pco_ticks crossing; /* as last seen; it holds until a watched node stirs */
    pco_ticks look;
    pco_ticks breakpoint;
} lookout;

/* Sends if there is an opening now, and returns whether it did. */
typedef bool (*lookout_strike)(pco_group *group);

/* A `decide` that looks midway between breakpoints. */
pco_ticks lookout_decide(lookout *plan, pco_group *group, pco_ticks now, uint32_t causes,
                         lookout_strike strike);

/* The first member that is ready, and whose pulse has gain over the nodes it watches, sends. */
bool lookout_strike_alone(pco_group *group);

#endif
