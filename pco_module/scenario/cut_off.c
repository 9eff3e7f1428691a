/* The nodes that a run leaves outside its network. An attacker, or a node that is down, passes
 * nothing on. */
#include "network/parts.h"
#include "scenario/node_draws.h"

bool plan_draws_roles(const pco_plan *plan)
{
    bool draws = plan->random_attackers > 0;
    for (uint32_t index = 0; index < plan->profile_count; index++) {
        const node_profile *own = &plan->profiles[index];
        draws |= own->join.shape != PCO_SHAPE_FIXED || own->crash.shape != PCO_SHAPE_FIXED ||
                 own->restart.shape != PCO_SHAPE_FIXED || own->turn.shape != PCO_SHAPE_FIXED;
    }
    return draws;
}

uint32_t plan_cut_off(const pco_plan *plan, uint64_t run)
{
    const uint32_t nodes = plan->info.nodes;
    const pco_ticks end = plan->info.duration - 1;
    g_autofree node_draws *draws = draws_new(plan);
    draw_nodes(plan, run, draws);
    g_autofree bool *is_absent = g_new0(bool, nodes);
    uint32_t legitimate = nodes;
    for (uint32_t node = 0; draws != NULL && node < nodes; node++) {
        is_absent[node] = !node_is_up(&draws[node], end) || draws[node].turn <= end;
        legitimate -= is_absent[node];
    }
    return legitimate - graph_largest_part(plan->start, is_absent);
}
