/* The search by structure: sweeps through networks of cliques, in order of size. */
#ifndef PCO_SEARCH_FALSIFY_STRUCTURE_H
#define PCO_SEARCH_FALSIFY_STRUCTURE_H

#include "search/falsify/case.h"

typedef struct {
    uint32_t groups;
    uint8_t weights[MOST_GROUPS]; /* as in a layout */
    uint32_t spare_degree;        /* above the least that the claim allows */
    uint32_t steps;               /* of the grid of phases and times, in one period */
    bool has_other_attackers;     /* those that keep no schedule; else the others, and none */
} sweep;

enum { SWEEPS = 9 };
extern const sweep SWEEP_TABLE[SWEEPS];

/* A place in a sweep. */
typedef struct {
    uint32_t sweep;
    uint32_t nodes;
    uint32_t attack; /* 0 for none, and then two for each style */
    uint32_t point;  /* of the grid */
} structure;

/* Each sweep's next place. The sweep has been through all smaller networks. */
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
