#include "attackers/common/lookout.h"

static const pco_ticks GRID = PCO_PERIOD / 32;

pco_ticks lookout_decide(lookout *plan, pco_group *group, pco_ticks now, uint32_t causes,
                         lookout_strike strike)
{
    if ((causes & PCO_CAUSE_START) != 0) {
        plan->look = PCO_NEVER;
        return 0;
    }
    if (now == plan->look) {
        plan->look = PCO_NEVER;
        if (strike(group)) {
            return now + 1;
        }
        if (causes == PCO_CAUSE_TIMER) {
            return plan->breakpoint;
        }
    }
    const pco_ticks crossing = pco_group_next_crossing(group);
    const pco_ticks on_grid = now - now % GRID + GRID;
    plan->breakpoint = crossing < on_grid ? crossing : on_grid;
    plan->look = now + (plan->breakpoint - now) / 2;
    return plan->look > now ? plan->look : plan->breakpoint;
}

bool lookout_strike_alone(pco_group *group)
{
    for (uint32_t member = 0; member < pco_group_size(group); member++) {
        if (!pco_group_is_ready(group, member)) {
            continue;
        }
        pco_group_forget(group);
        pco_group_imagine(group, member);
        if (pco_group_gain(group, member) > LOOKOUT_LEAST_GAIN) {
            pco_group_send(group, member);
            return true;
        }
    }
    return false;
}
