/* Proves that a run repeats for ever, by finding a cycle in its state. */
#ifndef PCO_SEARCH_FALSIFY_PROOF_H
#define PCO_SEARCH_FALSIFY_PROOF_H

#include <pco/scenario.h>

enum { PROOF_MOST_PERIODS = 1024 };

typedef enum {
    PROOF_NOT_TRIED,
    PROOF_CYCLE,
    PROOF_PASSING,        /* there is a cycle, but the breach is over by then */
    PROOF_NO_CYCLE,       /* within PROOF_MOST_PERIODS */
    PROOF_SETTING,        /* the attribute `culprit` makes draws or depends on the time */
    PROOF_ATTACKER,       /* the attacker `culprit` may act otherwise later in a run */
    PROOF_RULE_STATE,     /* all else repeats, but a rule's state does not */
    PROOF_RULE_READS_TIME /* the state repeats, but not once the clocks have jumped ahead */
} proof_outcome;

typedef struct {
    proof_outcome outcome;
    pco_ticks since; /* the state of this tick returns after `length` */
    pco_ticks length;
    char culprit[64];
} proof;

pco_status proof_find_cycle(const pco_scenario *scenario, proof *found, pco_error *error);

#endif
