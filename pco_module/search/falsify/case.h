/* One case for a claim: a graph, its phases, a coupling and attackers. */
#ifndef PCO_SEARCH_FALSIFY_CASE_H
#define PCO_SEARCH_FALSIFY_CASE_H

#include "search/falsify/claim.h"
#include "search/falsify/families.h"

/* Phases, times and the coupling are whole millionths (of T, or of 1), so that they can be made
 * round, and can meet the edge of a window exactly. */
enum {
    MILLION = 1000000,
    LEAST_COUPLING = MILLION / 100,
    /* With a finer step, an attacker could drift through a round so slowly that it would hold the
     * network back for a whole run, and yet not for ever. */
    INTERVAL_STEP = MILLION / 100,
    LEAST_INTERVAL = MILLION / 2 + INTERVAL_STEP,
    MOST_INTERVAL = 3 * MILLION / 2,
    MOST_GROUPS = 4
};

typedef struct {
    small_graph net;
    family kind;
    uint8_t group[SMALL_GRAPH_MAX_NODES];  /* nodes that were drawn to start together */
    int32_t offset[SMALL_GRAPH_MAX_NODES]; /* a node's phase is the origin plus its offset */
    int32_t origin;
    int32_t coupling;
    node_set attackers;
    uint32_t style;
    int32_t interval; /* for a style that has them */
    int32_t start;
} search_case;

/* How to lay out a case. Groups are as equal as they can be, unless they are `uneven`. */
typedef struct {
    family kind;
    uint32_t nodes;
    uint32_t degree;
    uint32_t groups;
    bool is_uneven;
    uint32_t attackers;
    bool has_hubs; /* the attackers neighbour everyone, which spares the others the most links */
} case_layout;

static inline node_set case_legitimate(const search_case *self)
{
    return set_below(self->net.nodes) & ~self->attackers;
}

/* The largest offset that keeps the initial arc within the claim. */
int32_t case_widest(const claim *about);

bool case_meets(const search_case *self, const claim *about);

/* Adds the links that the claim asks for. Returns whether the case then meets it. */
bool case_mend(search_case *self, const claim *about, rng *random);

void case_remove_node(search_case *self, uint32_t node);

/* The links that the claim does not need, cut in random order. */
void case_trim(search_case *self, const claim *about, rng *random);

/* Sets the graph, the groups and the placement of the attackers. */
void case_lay_out(search_case *self, const case_layout *layout, rng *random);

/* Both give a case that meets the claim. */
search_case case_draw(const claim *about, rng *random);
search_case case_vary(const search_case *parent, const claim *about, rng *random);

/* Its hosts are 1 to N. */
pco_status case_scenario(const search_case *self, const claim *about, pco_scenario **scenario,
                         pco_error *error);

#endif
