/* An attack: an attacker, its values, and the nodes on which it stands. */
#ifndef PCO_SEARCH_ATTACK_H
#define PCO_SEARCH_ATTACK_H

#include "search/search.h"
#include "search/tunables.h"

/* An attacker of the registry, with those of its attributes that a search may choose. */
typedef struct {
    const pco_attacker *attacker;
    tunable_set tunables;
    pco_error failure; /* if its own code has failed; it is then left out */
} attacker_kind;

/* Makes it the scenario's `attack`, with those values. */
void attacker_kind_apply(const attacker_kind *kind, const tunable_point *point,
                         pco_scenario *scenario);

/* What the attacker says of itself at the values of `scenario`, of which `network` is a plan. */
pco_status attacker_threat(const pco_attacker *attacker, const pco_scenario *scenario,
                           const pco_plan *network, pco_threat *threat, pco_error *error);

/* The attacks that a search may try on one network, and what it looks for. */
typedef struct {
    const pco_scenario *scenario; /* what the user has set there is never chosen */
    const pco_plan *network;
    uint32_t count;      /* of attacking nodes */
    bool keeps_places;   /* those of the scenario's own attackers */
    bool keeps_attacker; /* the scenario's `attack` */
    GPtrArray *kinds;    /* of attacker_kind */

    const pco_field *goal;   /* what to make largest */
    bool aims_at_period;     /* in place of that: the distance from the rule's own period */
    bool seeks_moved_period; /* an attack that moves the period is wanted too, whatever its harm */
} attack_space;

/* Fills in `kinds` from the registry. The ranges of `wishes`, which may be NULL, replace those that
 * an attacker declares. */
pco_status attack_space_add_kinds(attack_space *space, const search_options *wishes,
                                  pco_error *error);

/* Refuses a number of attackers that does not leave two legitimate nodes. */
pco_status attack_admit_count(const pco_plan *network, uint32_t count, pco_error *error);

enum { TRUTHFUL = -1 };

/* With a `kind`, it is called a strategy: the attacker decides when to send as the run unfolds.
 * With none it is a script: the attacker is `script`, and its values are `times` and `lateness`. */
typedef struct {
    const attack_space *space;
    attacker_kind *kind;
    tunable_point point;
    GArray **times;     /* of pco_ticks, for each member */
    pco_ticks lateness; /* that the members' frames claim, or TRUTHFUL */
    uint32_t count;
    uint32_t nodes[];
} attack;

/* All its members are on node 0, and those of a script send nothing. */
attack *attack_new(const attack_space *space, attacker_kind *kind, uint32_t count);
void attack_free(attack *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(attack, attack_free)
attack *attack_copy(const attack *self);

/* A copy of `scenario` under the attack, which may be NULL. The attack is held to stealth, unless
 * the user has set `stealthy`. */
pco_scenario *attack_apply(const attack *self, const pco_scenario *scenario);

typedef enum {
    PLACE_ON_WEAKEST,    /* the nodes of the least degree */
    PLACE_ON_LOUDEST,    /* those with the most listeners */
    PLACE_AROUND_VICTIM, /* those that one node hears */
    PLACE_ANYWHERE,
    PLACEMENTS
} placement;

void attack_place(attack *self, placement how, rng *random);

/* Moves one member to a random node, unless another stands there. */
void attack_move_member(attack *self, rng *random);

/* Holds back each pulse until it is more than T/2 after the last, and drops those past the end. */
void script_make_stealthy(attack *self);

/* Both leave the script stealthy. */
void script_draw_times(attack *self, rng *random);
void script_vary(attack *self, rng *random);

#endif
