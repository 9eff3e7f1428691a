/* An attack as scripts: which nodes attack, and when each sends. */
#ifndef PCO_SEARCH_RAID_H
#define PCO_SEARCH_RAID_H

#include "search/dice.h"

#include <glib.h>
#include <pco/plan.h>

typedef struct {
    uint32_t node;
    GArray *times; /* of pco_ticks */
} raider;

typedef struct {
    uint32_t count;
    raider members[];
} raid;

/* Its members are at node 0, and send nothing. */
raid *raid_new(uint32_t count);
void raid_free(raid *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(raid, raid_free)

/* A copy with `count` members, which must not be more than it has. */
raid *raid_part(const raid *self, uint32_t count, dice *luck);

/* NULL if the node does not attack. */
const raider *raid_member_at(const raid *self, uint32_t node);

typedef enum {
    PLACE_ON_WEAKEST, /* the nodes of the least degree */
    PLACE_ON_LOUDEST, /* those with the most listeners */
    PLACE_AROUND_VICTIM,
    PLACE_ANYWHERE,
    PLACEMENTS
} placement;

/* Moves the members to distinct nodes. The first `kept` stay where they are. */
void raid_place(raid *self, uint32_t kept, placement how, const pco_plan *network, dice *luck);

/* One member goes to another node, if the one that it draws is free. */
void raid_move_member(raid *self, const pco_plan *network, dice *luck);

/* Drops every pulse. */
void raid_silence(raid *self);

/* Both leave the raid stealthy. */
void raid_draw_times(raid *self, pco_ticks duration, dice *luck);
void raid_vary(raid *self, const pco_plan *network, dice *luck);

/* Holds back each pulse until it is more than T/2 after the last, and drops those past the end. */
void raid_make_stealthy(raid *self, pco_ticks duration);

#endif
