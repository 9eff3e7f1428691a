/* The search by structure. A few numbers describe a network of cliques that start apart and are
 * joined by as few links as the claim allows, with attackers whom all hear. A sweep goes through
 * one kind of these in order of size. Nothing here knows a rule: the degree and the number of
 * attackers come from the claim's conditions. */
#ifndef PCO_SEARCH_FALSIFY_STRUCTURE_H
#define PCO_SEARCH_FALSIFY_STRUCTURE_H

#include "search/falsify/case.h"

typedef struct {
    uint32_t groups;
    uint8_t weights[MOST_GROUPS]; /* as in a layout */
    uint32_t spare_degree;        /* above the least that the claim allows */
    uint32_t steps;               /* of the grid of phases and times, to a period */
    bool has_other_attackers;     /* in place of none, and of those that keep a schedule */
} sweep;

enum { SWEEPS = 9 };
extern const sweep SWEEP_TABLE[SWEEPS];

/* A place in a sweep. */
typedef struct {
    uint32_t sweep;
    uint32_t nodes;
    uint32_t attack; /* none; then for each style, the most at the least degree, and one more */
    uint32_t point;  /* of the grid */
} structure;

/* Each sweep's next place. It has been through all smaller sizes. */
typedef struct {
    structure next[SWEEPS];
    uint64_t turns;
} structure_cursor;

structure_cursor structure_begin(const claim *about);

/* Returns false once every sweep is through. */
bool structure_take(structure_cursor *cursor, const claim *about, structure *place);

/* What the place leaves open, such as the coupling, is drawn. */
search_case *structure_case(const structure *place, const claim *about, rng *random);

#endif
