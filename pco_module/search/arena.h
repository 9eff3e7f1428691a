/* One run of a user's scenario, with every draw pinned and no attacker, for raids to be tried on.
 */
#ifndef PCO_SEARCH_ARENA_H
#define PCO_SEARCH_ARENA_H

#include "search/crew.h"
#include "search/exhibit.h"
#include "search/raid.h"

typedef struct {
    pco_result result;
    double openness; /* rises with how wide the arc was, and for how long, on a scale of ratios */
} damage;

/* Threads may share it. */
typedef struct {
    crew *team;
    const pco_registry *registry;
    pco_plan *given; /* with the scenario's own attackers */
    raid *own;       /* where those stand */
    pco_plan *honest;
    deployment *actors;
    pco_topology *network;
    pco_result unharmed;
} arena;

/* Makes the run without attackers, outside the budget. Clear the arena even after a failure. */
pco_status arena_init(arena *self, const pco_scenario *scenario, crew *team, pco_error *error);
void arena_clear(arena *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(arena, arena_clear)

/* Refuses a number of attackers that leaves no two legitimate nodes. */
pco_status arena_admit(const arena *self, uint32_t attackers, pco_error *error);

/* These two are for a crew's tasks. Recording replaces the times of a raid by those of the
 * attacker of that name, or with NULL from the scenario's own. */
pco_status arena_record(const arena *self, const char *attack, raid *plot, pco_error *error);
pco_status arena_play(const arena *self, const raid *plot, damage *done, pco_error *error);

/* Spells the raid out. Unless the crew was stopped, it checks that the files give `expected`. */
pco_status arena_exhibit(const arena *self, const raid *plot, const pco_result *expected,
                         const char *comment, pco_scenario **exhibit, pco_error *error);

#endif
