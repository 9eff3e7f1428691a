/* A claim about a rule: the conditions that a case must meet, and what must then hold. */
#ifndef PCO_SEARCH_FALSIFY_CLAIM_H
#define PCO_SEARCH_FALSIFY_CLAIM_H

#include "search/options.h"

#include <glib.h>

/* A way to attack that the claim admits. */
typedef struct {
    const char *name;
    bool colludes;        /* as Table 1 counts it */
    const char *interval; /* the attributes that time it, where the search may choose them */
    const char *start;
} attack_style;

enum { CLAIM_MAX_STYLES = 6 };

typedef struct {
    const pco_scenario *settings; /* threads only read it */
    search_options stated;
    uint64_t seed;
    double periods;
    bool fixes_coupling;

    bool has_row; /* of Table 1 */
    pco_mechanism mechanism;
    uint32_t divisor;

    attack_style styles[CLAIM_MAX_STYLES]; /* the plainest first */
    uint32_t style_count;
} claim;

/* The settings must outlive the claim. */
pco_status claim_init(claim *self, const pco_scenario *settings, const search_options *stated,
                      pco_error *error);

/* It is `nodes` or more where no graph of that size meets the claim. */
uint32_t claim_least_degree(const claim *self, uint32_t nodes);
uint32_t claim_most_attackers(const claim *self, uint32_t nodes, uint32_t degree, uint32_t style);

/* The least degree that admits those attackers; `nodes` or more if none does. */
uint32_t claim_degree_for(const claim *self, uint32_t nodes, uint32_t attackers, uint32_t style);

/* One sentence. Free it with g_free. */
char *claim_statement(const claim *self);

/* A scenario with the claim's settings, which shares nothing with another thread's. */
pco_status claim_new_scenario(const claim *self, pco_scenario **scenario, pco_error *error);

#endif
