/* The attackers of a run: forms their groups, tells them what they may know, and sends for them. */
#ifndef PCO_SIM_ADVERSARY_H
#define PCO_SIM_ADVERSARY_H

#include "sim/world.h"

/* NULL if the run's cast has no attacker. */
adversary *adversary_new(world *run);
void adversary_free(adversary *enemies);

/* Whether any group wants adversary_notice. */
bool adversary_watches(const adversary *enemies);

/* When a node must be woken for its part in an attack, or PCO_NEVER. */
pco_ticks adversary_deadline(const adversary *enemies, uint32_t node);

/* The node's deadline has come. Returns whether it sends an attack pulse now. */
bool adversary_wake(adversary *enemies, uint32_t node);

/* An attacking node heard a legitimate pulse. */
void adversary_hear(adversary *enemies, uint32_t node);

/* Any node changes its role. */
void adversary_note_role(adversary *enemies, uint32_t node);

/* A node fired, heard a pulse, started or stopped in the instant that is now settled. */
void adversary_notice(adversary *enemies, uint32_t node);

/* Lets each group that has a cause decide. */
void adversary_decide(adversary *enemies);

bool adversary_found_no_opening(const adversary *enemies);

#endif
