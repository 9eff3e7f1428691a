/* An attack as scripts: which nodes attack, and when each sends. */
#ifndef PCO_SEARCH_ATTACK_SCRIPT_H
#define PCO_SEARCH_ATTACK_SCRIPT_H

#include "search/placement.h"

#include <glib.h>
#include <pco/plan.h>

enum { TRUTHFUL = -1 };

typedef struct {
    uint32_t count;
    uint32_t *nodes;
    GArray **times;     /* of pco_ticks */
    pco_ticks lateness; /* that their frames claim, or TRUTHFUL */
} attack_script;

/* Its members are at node 0, and send nothing. */
attack_script *script_new(uint32_t count);
void script_free(attack_script *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(attack_script, script_free)

/* A copy with `count` members, which must not be more than it has. */
attack_script *script_part(const attack_script *self, uint32_t count, rng *random);

/* As words of 64 bits, for the way back from a worker. */
void script_pack(const attack_script *self, GByteArray *output);
attack_script *script_unpack(const int64_t *words, uint32_t count);

/* Both leave the attack stealthy. */
void script_draw_times(attack_script *self, pco_ticks duration, rng *random);
void script_vary(attack_script *self, const pco_plan *network, rng *random);

/* Holds back each pulse until it is more than T/2 after the last, and drops those past the end. */
void script_make_stealthy(attack_script *self, pco_ticks duration);

#endif
