/* The attackers of a run.
 *
 * Attacking nodes act in groups (see group.h). All nodes with the same colluding attacker form one
 * group, and any other attacking node is a group by itself. During an instant the adversary only
 * collects "causes" for each group: its timer ran out, a member heard a pulse, a node that it
 * watches took a step, or a member's role changed. When the instant closes, each group with a cause
 * runs its attacker's `decide` once, and the pulses that it asks for leave on the next tick. So an
 * attacker never sees half an instant, and the order of the groups does not matter.
 *
 * An engine knows only the deadlines of nodes. A member's next pulse is therefore part of its
 * node's deadline, and a group's timer is part of the deadline of one node, its "timer keeper". */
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

/* A node, attacking or not, changes its role. */
void adversary_note_role(adversary *attackers, uint32_t node);

/* These nodes fired, heard a pulse, started or stopped in the instant that is now settled. */
void adversary_notice(adversary *attackers, node_list nodes);

/* Lets each group that has a cause decide. */
void adversary_decide(adversary *attackers);

/* Appends the state that decides what the attackers do next, so that a search can tell when a run
 * repeats. Times go to `words` as int64_t, counted from `at`. Each group's own state goes to
 * `states`, padded to whole words. */
void adversary_save(const adversary *attackers, pco_ticks at, GArray *words, GByteArray *states);

/* Sets the clock that the attackers see ahead, and with it those words of their states that are
 * times. `is_time` has an entry for each word that adversary_save gives. */
void adversary_jump(adversary *attackers, pco_ticks by, const bool *is_time);

/* NULL past the last. `attackers` may be NULL. */
const pco_group *adversary_group(const adversary *attackers, uint32_t index);

bool adversary_found_no_opening(const adversary *attackers);

#endif
