#include "scenario/node_draws.h"

#include "base/random.h"
#include "config/value.h"
#include "scenario/placement.h"

#include <string.h>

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

static void place_attackers(const pco_plan *plan, uint64_t run, random_key schedule,
                            node_draws *draws)
{
    g_autofree uint32_t *nodes = g_new(uint32_t, plan->random_attackers);
    placement_draw(plan, run, nodes);
    for (uint32_t index = 0; index < plan->random_attackers; index++) {
        const uint32_t node = nodes[index];
        draws[node].turn = draw_turn(&plan->profiles[plan->profile_of[node]], schedule, node);
    }
}

pco_ticks draw_phase(const pco_plan *plan, uint64_t run, uint32_t node)
{
    const pco_ticks phase = draw(&plan->profiles[plan->profile_of[node]].phase,
                                 random_key_for(plan->info.seed, run, PURPOSE_PHASE), node, 0);
    /* A node that starts at 2 pi fires at once. */
    return phase == PCO_PERIOD ? phase : pco_wrap(phase);
}

bool draws_are_steady(const pco_plan *plan)
{
    bool is_steady = plan->random_attackers == 0;
    for (uint32_t index = 0; index < plan->profile_count; index++) {
        const node_profile *profile = &plan->profiles[index];
        is_steady &= !profile->is_attacker && value_is_always(&profile->drift, 0) &&
                     value_is_always(&profile->join, 0) &&
                     value_is_always(&profile->crash, PCO_NEVER);
    }
    return is_steady;
}

node_draws *draws_new(const pco_plan *plan)
{
    return plan->is_steady ? NULL : g_new(node_draws, plan->info.nodes);
}

void draw_nodes(const pco_plan *plan, uint64_t run, node_draws *draws)
{
    if (draws == NULL) {
        return;
    }
    const random_key drifts = random_key_for(plan->info.seed, run, PURPOSE_DRIFT);
    const random_key schedule = random_key_for(plan->info.seed, run, PURPOSE_SCHEDULE);
    for (uint32_t node = 0; node < plan->info.nodes; node++) {
        const node_profile *profile = &plan->profiles[plan->profile_of[node]];
        const int64_t drift = draw(&profile->drift, drifts, node, 0);
        const pco_ticks crash = draw_time(&profile->crash, schedule, node, DRAW_CRASH);
        const pco_ticks restart = draw_time(&profile->restart, schedule, node, DRAW_RESTART);
        draws[node] = (node_draws){
            .drift_ppb = CLAMP(drift, -PLAN_MAX_DRIFT_PPB, PLAN_MAX_DRIFT_PPB),
            .join = draw_time(&profile->join, schedule, node, DRAW_JOIN),
            .crash = crash,
            .restart = MAX(restart, crash),
            .turn = profile->is_attacker ? draw_turn(profile, schedule, node) : PCO_NEVER,
        };
    }
    if (plan->random_attackers > 0) {
        place_attackers(plan, run, schedule, draws);
    }
}

/* Drawn on demand, as most plans only run. Of threads that race here, one keeps its draws. */
const node_draws *plan_draws(const pco_plan *plan)
{
    if (g_atomic_pointer_get(&((pco_plan *)plan)->draws) == NULL) {
        node_draws *draws = draws_new(plan);
        draw_nodes(plan, plan->info.run, draws);
        if (!g_atomic_pointer_compare_and_exchange(&((pco_plan *)plan)->draws, NULL, draws)) {
            g_free(draws);
        }
    }
    return g_atomic_pointer_get(&((pco_plan *)plan)->draws);
}

bool pco_plan_node(const pco_plan *plan, uint32_t node, pco_node_info *info, size_t size)
{
    if (plan == NULL || info == NULL || node >= plan->info.nodes) {
        return false;
    }
    const graph *network = plan->start;
    const node_profile *profile = &plan->profiles[plan->profile_of[node]];
    const node_draws *draws = draws_at(plan_draws(plan), node);
    const position nowhere = {(double)NAN, (double)NAN, (double)NAN};
    const position at = network->positions != NULL ? network->positions[node] : nowhere;
    const pco_node_info known = {
        .name = network->names[node],
        .rule = draws->turn > 0 ? profile->response.rule : NULL,
        .gate = draws->turn > 0 ? profile->gate.rule : NULL,
        .attack = draws->turn != PCO_NEVER ? profile->attack : NULL,
        .in_degree = plan->start_in_degree[node],
        .out_degree = network->first_link[node + 1] - network->first_link[node],
        .listeners =
            network->listener != NULL ? &network->listener[network->first_link[node]] : NULL,
        .phase = draw_phase(plan, plan->info.run, node),
        .drift_ppb = draws->drift_ppb,
        .position = {at.x, at.y, at.z},
    };
    memset(info, 0, size);
    memcpy(info, &known, MIN(size, sizeof known));
    return true;
}
