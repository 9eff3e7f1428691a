/* A case for a claim: all that the search has chosen for one run. */
#ifndef PCO_SEARCH_FALSIFY_CASE_H
#define PCO_SEARCH_FALSIFY_CASE_H

#include "search/falsify/claim.h"

enum { SMALL_GRAPH_MAX_NODES = 256 };

/* A small directed graph that holds no pointers, and so is cheap to copy and to change. */
typedef struct {
    uint32_t nodes;
    bool is_directed; /* otherwise links are made and cut in both directions */
    uint16_t in_degree[SMALL_GRAPH_MAX_NODES];
    uint16_t out_degree[SMALL_GRAPH_MAX_NODES];
    uint64_t listeners[SMALL_GRAPH_MAX_NODES][SMALL_GRAPH_MAX_NODES / 64]; /* a bit for each */
} small_graph;

static inline bool small_graph_has(const small_graph *net, uint32_t from, uint32_t to)
{
    return ((net->listeners[from][to / 64] >> (to % 64)) & 1U) != 0;
}

/* A node never links to itself. */
void small_graph_set(small_graph *net, uint32_t from, uint32_t to, bool is_linked);

/* The nodes after it move down. */
void small_graph_remove_node(small_graph *net, uint32_t node);

uint32_t small_graph_links(const small_graph *net);

/* Adds few links, until the degree is reached. */
void small_graph_fill(small_graph *net, uint32_t degree, rng *random);

/* Adds few links, until a pulse can pass from each member to each other through members only.
 * It reorders `members`. */
void small_graph_connect(small_graph *net, uint32_t *members, uint32_t count, rng *random);

/* Families of graphs on which agreement is hard to reach, whatever the rule. */
typedef enum {
    FAMILY_CLUSTERS,
    FAMILY_RING,
    FAMILY_RANDOM,
    FAMILY_DIRECTED, /* any of those, with one-way links */
    FAMILY_COUNT,
    FAMILY_GIVEN = FAMILY_COUNT /* the user's own network */
} family;

const char *family_name(family kind);

/* Every choice is in whole millionths (of T, of 1, or of a range), so that it can be rounded, and
 * can meet the edge of a rule's window exactly. */
enum { LEAST_COUPLING = MILLION / 100, MOST_GROUPS = 4, MOST_OWN_DELAYS = 32 };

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

/* It holds no pointers, so a worker can send back its case_size bytes. Free it with g_free. */
typedef struct {
    family kind;
    small_graph net; /* on the user's network, only its number of nodes counts */
    int32_t origin;
    int32_t coupling;
    uint32_t run;
    bool is_cold; /* a plain random start, which may need long to show where it ends */

    /* The attack, whose places are the nodes with `attacks`. */
    uint32_t style;
    tunable_point times;

    int32_t in_range[MOST_RANGES];
    bool draws_delays; /* each delivery draws its delay; the ranks and the rest are then unused */
    int32_t delay;     /* between nodes of equal rank */
    uint32_t own_delay_count;
    link_delay own_delays[MOST_OWN_DELAYS];

    case_node node[];
} search_case;

size_t case_size(const claim *about);
search_case *case_copy(const search_case *self, const claim *about);

uint32_t case_attackers(const search_case *self);

/* The same count, with the attackers put in `nodes`. */
uint32_t case_list_attackers(const search_case *self, uint32_t *nodes);

/* The largest offset that keeps the initial arc within the claim. */
int32_t case_widest(const claim *about);

/* Adds the links that the claim asks for, and keeps the attackers to `local-attackers`. Returns
 * whether the case then meets the claim. */
bool case_mend(search_case *self, const claim *about, rng *random);

/* How to lay out a case. */
typedef struct {
    family kind;
    uint32_t nodes;
    uint32_t degree;
    uint32_t groups;
    uint8_t weights[MOST_GROUPS]; /* of the groups' sizes; all 0 for equal ones */
    uint32_t attackers;
    bool has_hubs; /* each attacker is linked to every node, so the others need the fewest links */
} case_layout;

/* Sets the graph, the groups and the placement of the attackers. */
void case_lay_out(search_case *self, const case_layout *layout, rng *random);

/* A case with that layout and every other choice drawn. It may need mending. */
search_case *case_draw_on(const case_layout *layout, const claim *about, rng *random);

/* The most nodes of a random case. Larger ones are slow, and seldom break a claim by chance. */
uint32_t case_most_drawn_nodes(const claim *about);

/* These give a case that meets the claim. The first has no attackers of the search's, and each
 * phase is uniform over the claim's arc. */
search_case *case_draw_plain(const claim *about, rng *random);
search_case *case_draw(const claim *about, rng *random);
search_case *case_vary(const search_case *parent, const claim *about, rng *random);

/* Whether the links differ, so that the platform must hold each one's delay. */
bool case_has_link_delays(const search_case *self, const claim *about);

/* In a network of the search's own, the hosts are 1 to N. */
pco_status case_scenario(const search_case *self, const claim *about, pco_scenario **scenario,
                         pco_error *error);

#endif
