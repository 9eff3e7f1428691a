/* One case for a claim: a graph, its phases, a coupling and attackers. */
#ifndef PCO_SEARCH_SPECIMEN_H
#define PCO_SEARCH_SPECIMEN_H

#include "search/claim.h"
#include "search/families.h"

/* Phases, times and the coupling are whole millionths (of T, or of 1), so that they can be made
 * round, and can meet the edge of a window exactly. */
enum {
    GRAINS = 1000000,
    LEAST_COUPLING = GRAINS / 100,
    /* With a finer step, an attacker could drift through a round so slowly that it would hold the
     * network back for a whole trial, and yet not for ever. */
    INTERVAL_STEP = GRAINS / 100,
    LEAST_INTERVAL = GRAINS / 2 + INTERVAL_STEP,
    MOST_INTERVAL = 3 * GRAINS / 2,
    MOST_GROUPS = 4
};

typedef struct {
    wiring net;
    family kind;
    uint8_t group[WIRING_MAX_NODES];  /* nodes that were drawn to start together */
    int32_t offset[WIRING_MAX_NODES]; /* a node's phase is the origin plus its offset */
    int32_t origin;
    int32_t coupling;
    node_set attackers;
    uint32_t style;
    int32_t interval; /* for a style that has them */
    int32_t start;
} specimen;

/* How to lay out a specimen. Groups are as equal as they can be, unless they are `uneven`. */
typedef struct {
    family kind;
    uint32_t nodes;
    uint32_t degree;
    uint32_t groups;
    bool is_uneven;
    uint32_t attackers;
    bool has_hubs; /* the attackers neighbour everyone, which spares the others the most links */
} specimen_layout;

static inline node_set specimen_legitimate(const specimen *self)
{
    return set_below(self->net.nodes) & ~self->attackers;
}

/* The largest offset that keeps the initial arc within the claim. */
int32_t specimen_widest(const claim *about);

bool specimen_meets(const specimen *self, const claim *about);

/* Adds the links that the claim asks for. Returns whether the specimen then meets it. */
bool specimen_mend(specimen *self, const claim *about, dice *luck);

void specimen_remove_node(specimen *self, uint32_t node);

/* The links that the claim does not need, cut in random order. */
void specimen_trim(specimen *self, const claim *about, dice *luck);

/* Sets the graph, the groups and the placement of the attackers. */
void specimen_lay_out(specimen *self, const specimen_layout *layout, dice *luck);

/* Both give a specimen that meets the claim. */
specimen specimen_draw(const claim *about, dice *luck);
specimen specimen_vary(const specimen *parent, const claim *about, dice *luck);

/* Its hosts are 1 to N. */
pco_status specimen_scenario(const specimen *self, const claim *about, pco_scenario **scenario,
                             pco_error *error);

#endif
