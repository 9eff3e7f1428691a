/* A claim about a rule: the conditions that a case must meet, and what must then hold. */
#ifndef PCO_SEARCH_FALSIFY_CLAIM_H
#define PCO_SEARCH_FALSIFY_CLAIM_H

#include "search/attack.h"

#include <pco/guarantee.h>

/* An attacker that the claim admits. Its tunables are its times, of two sorts. A gap is a time on
 * which its stealth depends, and takes a list of values around T. Any other time is a start. */
typedef struct {
    attacker_kind kind;
    bool colludes;       /* as Table 1 counts it */
    bool keeps_schedule; /* it has a gap and a start, so it can send at one phase of every round */
} attack_style;

/* The share at which a gap is T. Each hundredth of a share is about T/100. */
enum { GAP_OF_PERIOD = MILLION / 2 };

/* What the claim leaves to the search. */
typedef enum {
    FREE_NETWORK = 1,
    FREE_PHASES = 2,
    FREE_COUPLING = 4,
    FREE_ATTACKERS = 8,
    FREE_DELAYS = 16, /* link by link */
    FREE_DRIFTS = 32, /* node by node */
    FREE_RANGES = 64,
    FREE_RUN = 128
} freedom;

typedef struct {
    const pco_scenario *settings;
    const search_options *stated;
    pco_plan *given;  /* of the user's own network, or NULL */
    pco_plan *sample; /* the settings, at the upper ends of the ranges, on some network */
    uint32_t freedoms;

    /* As stated, or by default. */
    pco_ticks arc;
    uint32_t checks;
    uint32_t min_nodes;
    uint32_t max_nodes;
    uint32_t attackers; /* OPTION_UNSET for Table 1's bound */

    const value_range *delays; /* or NULL, as is the next */
    const value_range *drifts;
    const value_range *ranges[MOST_RANGES]; /* the others */
    uint32_t range_count;

    bool is_table_1; /* it claims no more than the paper's Table 1 does */
    pco_mechanism mechanism;
    uint32_t divisor; /* of Mechanism 2, or 0 */

    attack_style *styles; /* the plainest first; there is room for one even if none is admitted */
    uint32_t style_count;
} claim;

/* The search must outlive the claim. Clear it even after a failure. */
pco_status claim_init(claim *self, const pco_search *search, pco_error *error);
void claim_clear(claim *self);

static inline bool claim_frees(const claim *self, freedom choice)
{
    return (self->freedoms & (uint32_t)choice) != 0;
}

/* If every node runs the same one of the paper's two mechanisms, gives that and its settings;
 * otherwise NULL. */
const tuned_rule *table_row_of(const pco_plan *plan, pco_mechanism *mechanism);

/* The least degree is `nodes` or more where no graph of that size meets the claim. */
uint32_t claim_least_degree(const claim *self, uint32_t nodes);
uint32_t claim_most_attackers(const claim *self, uint32_t nodes, uint32_t degree, uint32_t style);

/* The least degree that admits those attackers; `nodes` or more if none does. */
uint32_t claim_degree_for(const claim *self, uint32_t nodes, uint32_t attackers, uint32_t style);

/* Sets the value at a share of a range, for the node on `host` or with NULL for all. */
pco_status claim_set_within(pco_scenario *scenario, const char *host, const value_range *range,
                            int32_t share, pco_error *error);

#endif
