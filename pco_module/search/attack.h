/* An attack is an attacker, its values, and the nodes on which it stands. */
#ifndef PCO_SEARCH_ATTACK_H
#define PCO_SEARCH_ATTACK_H

#include "scenario/mechanism.h"
#include "search/search.h"

enum { MOST_TUNABLES = 12, MILLION = 1000000, SHARE_UNSET = -1 };

typedef struct {
    const value_range *range;
    value_range *own_range; /* the same, unless it is borrowed */
} tunable;

/* Start with {0}. */
typedef struct {
    tunable items[MOST_TUNABLES];
    uint32_t count;

    /* True for an attack, whose times need four digits and an even scale. A rule gets two digits,
     * on a logarithmic scale where a range spans more than a decade. */
    bool is_fine;
} tunable_set;

/* For each tunable, how far through its range the value lies, in millionths. SHARE_UNSET leaves the
 * attribute at its default, unless the range is the user's. */
typedef struct {
    int32_t shares[MOST_TUNABLES];
} tunable_point;

/* All three skip an attribute that the set has already, or that the user set in `scenario`. The
 * first borrows its range. The last searches all values that the attribute allows, and skips texts
 * and lists too. */
pco_status tunables_add(tunable_set *set, const pco_scenario *scenario, const value_range *range,
                        pco_error *error);
pco_status tunables_add_declared(tunable_set *set, const pco_scenario *scenario,
                                 const pco_tunable *declared, pco_error *error);
void tunables_add_whole(tunable_set *set, const pco_scenario *scenario,
                        const pco_attribute *attribute);
void tunables_clear(tunable_set *set);

/* Whether it takes one of a list of values, and not any between two ends. */
static inline bool tunable_is_listed(const tunable *item)
{
    return item->range->values != NULL;
}

/* Whether one of the attributes is a list or a curve that has no value for the whole run. */
bool attributes_need_input(const pco_attribute *attributes, uint32_t count,
                           const pco_scenario *scenario);

tunable_point tunables_at_defaults(void);

/* The points at which the first interval is at an end, just beside a quarter of its range, or a
 * `hair` of millionths from its middle, and the first list at an end. False past the last. */
bool tunables_at_edge(const tunable_set *set, uint32_t number, int32_t hair, tunable_point *point);

/* The points of successive numbers cover the ranges evenly. */
tunable_point tunables_draw(const tunable_set *set, uint32_t number, rng *random);
tunable_point tunables_vary(const tunable_set *set, tunable_point point, rng *random);

void tunables_apply(const tunable_set *set, const tunable_point *point, pco_scenario *scenario);

/* A text that is the same for all points that round to the same values in `scenario`. */
GString *tunables_key(const tunable_set *set, const tunable_point *point,
                      const pco_scenario *scenario);

/* An attacker of the registry, with those of its attributes that a search may choose. */
typedef struct {
    const pco_attacker *attacker;
    tunable_set tunables;
    bool has_interval; /* among its own values */
    bool is_slow;      /* it has none and works out its own times, by forecasts */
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

    const pco_field *goal;   /* what to make worst, or largest if it has no better way */
    bool aims_at_period;     /* in place of that: the distance from the rule's own period */
    bool seeks_moved_period; /* an attack that moves the period is wanted too, whatever its harm */

    /* A run that is not in step is then worse than any harm, and the first ends its round. */
    bool seeks_failure;
    uint32_t judging_runs; /* if not 0, strategies meet only the runs below this */
} attack_space;

/* Fills in `kinds` from the registry. The ranges of `wishes`, which may be NULL, replace those that
 * an attacker declares. It refuses a count for which local-attackers leaves no room. */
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

static inline bool attack_is_slow(const attack *self)
{
    return self != NULL && self->kind != NULL && self->kind->is_slow;
}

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

/* All three keep to local-attackers. */
void attack_place(attack *self, placement how, rng *random);

/* Nodes are numbered here by the least degree among their listeners. The first member takes the
 * node of that number, and the others stand around that listener. */
void attack_place_on_weak_spot(attack *self, uint32_t number, rng *random);

/* Moves one member to a random node, unless another stands there. */
void attack_move_member(attack *self, rng *random);

/* Holds back each pulse until it is more than T/2 after the last, and drops those past the end. */
void script_make_stealthy(attack *self);

/* Both leave the script stealthy. */
void script_draw_times(attack *self, rng *random);
void script_vary(attack *self, rng *random);

#endif
