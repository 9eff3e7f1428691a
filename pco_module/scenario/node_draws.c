#include "scenario/node_draws.h"

#include "base/random.h"

typedef enum { DRAW_JOIN, DRAW_CRASH, DRAW_RESTART, DRAW_TURN } schedule_draw;

static int64_t draw(const pco_distribution *distribution, random_key key, uint32_t node,
                    uint64_t number)
{
    return distribution->shape == PCO_SHAPE_FIXED
               ? distribution->a
               : random_value(distribution, random_at(key, node, number));
}

static pco_ticks draw_time(const pco_distribution *distribution, random_key key, uint32_t node,
                           schedule_draw which)
{
    const pco_ticks time = draw(distribution, key, node, which);
    return MAX(time, 0);
}

static pco_ticks draw_turn(const node_profile *profile, random_key key, uint32_t node)
{
    const pco_ticks turn = draw_time(&profile->turn, key, node, DRAW_TURN);
    return turn == PCO_NEVER ? 0 : turn;
}

/* Draws until it meets a new node, so the attackers of random:K are among those of random:K+1. */
static void place_attackers(const pco_plan *plan, uint64_t run, random_key schedule,
                            node_draws *draws)
{
    const random_key key = random_key_for(plan->info.seed, run, PURPOSE_PLACEMENT);
    uint64_t number = 0;
    for (uint32_t placed = 0; placed < plan->random_attackers; number++) {
        const uint32_t node =
            (uint32_t)random_below(random_at(key, 0, number).first, plan->info.nodes);
        if (draws[node].turn == PCO_NEVER) {
            draws[node].turn = draw_turn(&plan->profiles[plan->profile_of[node]], schedule, node);
            placed++;
        }
    }
}

void draw_nodes(const pco_plan *plan, uint64_t run, node_draws *draws)
{
    const random_key phases = random_key_for(plan->info.seed, run, PURPOSE_PHASE);
    const random_key drifts = random_key_for(plan->info.seed, run, PURPOSE_DRIFT);
    const random_key schedule = random_key_for(plan->info.seed, run, PURPOSE_SCHEDULE);
    for (uint32_t node = 0; node < plan->info.nodes; node++) {
        const node_profile *profile = &plan->profiles[plan->profile_of[node]];
        const pco_ticks phase = draw(&profile->phase, phases, node, 0);
        const int64_t drift = draw(&profile->drift, drifts, node, 0);
        const pco_ticks crash = draw_time(&profile->crash, schedule, node, DRAW_CRASH);
        const pco_ticks restart = draw_time(&profile->restart, schedule, node, DRAW_RESTART);
        draws[node] = (node_draws){
            /* A node that starts at 2 pi fires at once. */
            .phase = phase == PCO_PERIOD ? phase : pco_wrap(phase),
            .drift_ppb = CLAMP(drift, -PLAN_MAX_DRIFT_PPB, PLAN_MAX_DRIFT_PPB),
            .join = draw_time(&profile->join, schedule, node, DRAW_JOIN),
            .crash = crash,
            .restart = MAX(restart, crash),
            .turn = profile->is_attacker ? draw_turn(profile, schedule, node) : PCO_NEVER,
        };
    }
    place_attackers(plan, run, schedule, draws);
}
