/* One case for a claim: all that the search has chosen. */
#ifndef PCO_SEARCH_FALSIFY_CASE_H
#define PCO_SEARCH_FALSIFY_CASE_H

#include "search/falsify/claim.h"
#include "search/falsify/families.h"

/* Every choice is in whole millionths (of T, of 1, or of a range), so that it can be made round,
 * and can meet the edge of a window exactly. */
enum {
    MILLION = 1000000,
    LEAST_COUPLING = MILLION / 100,
    /* With a finer step, an attacker could drift through a round so slowly that it would hold the
     * network back for a whole run, and yet not for ever. */
    INTERVAL_STEP = MILLION / 100,
    LEAST_INTERVAL = MILLION / 2 + INTERVAL_STEP,
    MOST_INTERVAL = 3 * MILLION / 2,
    MOST_GROUPS = 4,
    MOST_OWN_DELAYS = 32
};

typedef struct {
    int32_t offset; /* its phase is the case's origin plus this */
    int32_t drift;
    int32_t rank;  /* a pulse takes the most delay to a higher rank, and the least to a lower */
    uint8_t group; /* of the nodes that were drawn to start together */
    bool attacks;
} case_node;

typedef struct {
    uint32_t from;
    uint32_t to;
    int32_t delay;
} link_delay;

/* It holds no pointers, so its case_size bytes are a whole copy. Free it with g_free. */
typedef struct {
    family kind;
    small_graph net; /* on the user's network, only its number of nodes counts */
    int32_t origin;
    int32_t coupling;
    uint32_t run;

    uint32_t style;   /* of attack */
    int32_t interval; /* for a style that has them */
    int32_t start;

    int32_t in_range[MOST_RANGES];
    bool draws_delays; /* each delivery draws its delay, and the rest does not count */
    int32_t delay;     /* between nodes of equal rank */
    uint32_t own_delay_count;
    link_delay own_delays[MOST_OWN_DELAYS];

    case_node node[];
} search_case;

size_t case_size(const claim *about);
search_case *case_copy(const search_case *self, const claim *about);

uint32_t case_attackers(const search_case *self);

/* The largest offset that keeps the initial arc within the claim. */
int32_t case_widest(const claim *about);

/* Adds the links that the claim asks for. Returns whether the case then meets it. */
bool case_mend(search_case *self, const claim *about, rng *random);

void case_remove_node(search_case *self, uint32_t node);

/* Cuts the links that the claim does not need, in random order. */
void case_trim(search_case *self, const claim *about, rng *random);

/* How to lay out a case. */
typedef struct {
    family kind;
    uint32_t nodes;
    uint32_t degree;
    uint32_t groups;
    uint8_t weights[MOST_GROUPS]; /* of the groups' sizes; all 0 for equal ones */
    uint32_t attackers;
    bool has_hubs; /* the attackers neighbour everyone, which spares the others the most links */
} case_layout;

/* Sets the graph, the groups and the placement of the attackers. */
void case_lay_out(search_case *self, const case_layout *layout, rng *random);

/* A case with that layout and every other choice drawn. It may need mending. */
search_case *case_draw_on(const case_layout *layout, const claim *about, rng *random);

/* The most nodes of a random case. Larger ones cost much, and chance seldom breaks them. */
uint32_t case_most_drawn_nodes(const claim *about);

/* Both give a case that meets the claim. */
search_case *case_draw(const claim *about, rng *random);
search_case *case_vary(const search_case *parent, const claim *about, rng *random);

/* Whether the links differ, so that the platform must hold each one's delay. */
bool case_has_link_delays(const search_case *self, const claim *about);

/* In a network of the search's own, the hosts are 1 to N. */
pco_status case_scenario(const search_case *self, const claim *about, pco_scenario **scenario,
                         pco_error *error);

#endif
