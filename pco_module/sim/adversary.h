/* The attackers of a run: forms their groups, tells them what they may know, and sends for them. */
#ifndef PCO_SIM_ADVERSARY_H
#define PCO_SIM_ADVERSARY_H

#include "sim/state.h"

/* NULL if the run has no attacker. */
adversary *adversary_new(simulator *run);
void adversary_free(adversary *attackers);

/* Whether any group wants adversary_notice. */
bool adversary_watches(const adversary *attackers);

/* When a node must be woken for its part in an attack, or PCO_NEVER. */
pco_ticks adversary_deadline(const adversary *attackers, uint32_t node);

/* The node's deadline has come. Returns whether it sends an attack pulse now. */
bool adversary_wake(adversary *attackers, uint32_t node);

/* An attacking node heard a legitimate pulse. */
void adversary_hear(adversary *attackers, uint32_t node);

/* Any node changes its role. */
void adversary_note_role(adversary *attackers, uint32_t node);

/* These nodes fired, heard a pulse, started or stopped in the instant that is now settled. */
void adversary_notice(adversary *attackers, node_list nodes);

/* Lets each group that has a cause decide. */
void adversary_decide(adversary *attackers);

/* Appends what decides the attackers' future: to `words`, of int64_t, with times counted from `at`;
 * and to `states` each group's own bytes, padded to whole words. */
void adversary_save(const adversary *attackers, pco_ticks at, GArray *words, GByteArray *states);

bool adversary_found_no_opening(const adversary *attackers);

#endif
