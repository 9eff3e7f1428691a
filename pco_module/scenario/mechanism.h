/* The paper's two mechanisms among a plan's rules, and what their proofs assume. */
#ifndef PCO_SCENARIO_MECHANISM_H
#define PCO_SCENARIO_MECHANISM_H

#include "node/cutoff.h"
#include "scenario/node_draws.h"

#include <pco/guarantee.h>

/* One row of the paper's Table 1. */
typedef struct {
    uint32_t least_degree;  /* the least d that meets the degree condition */
    bool degree_holds;      /* when false, no attacker is tolerated */
    uint32_t non_colluding; /* attackers tolerated */
    uint32_t colluding;
    int64_t lambda; /* of a node of that degree */
    int64_t lambda_bar;
} paper_promise;

paper_promise mechanism_promise(pco_mechanism mechanism, uint32_t nodes, uint32_t degree);

/* Whether the rule is one of the two, and which. */
bool mechanism_of(const pco_rule *rule, pco_mechanism *mechanism);

/* The profile's gate if that is a cut-off, else its rule if that is one, else NULL. */
const tuned_rule *mechanism_cutoff_in(const node_profile *profile);

/* Whether the profile runs one of the two as the paper has it: a cut-off before F, and no more. */
bool mechanism_is_whole(const node_profile *profile);

/* The proofs assume a close start, and no fault but the attackers. This appends a sentence for each
 * assumption that the plan breaks. `draws` is of the plan's run. */
void assumptions_check(const pco_plan *plan, const node_draws *draws, GPtrArray *reasons);

#endif
