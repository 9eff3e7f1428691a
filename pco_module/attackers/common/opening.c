#include "attackers/common/opening.h"

static const pco_ticks GRID = PCO_PERIOD / 32;

/* Returns when to wake: at the look, or at the breakpoint if the look would fall on `from`. */
static pco_ticks plan_from(opening_search *plan, pco_ticks from)
{
    const pco_ticks on_grid = from - from % GRID + GRID;
    plan->breakpoint = plan->crossing < on_grid ? plan->crossing : on_grid;
    plan->look = from + (plan->breakpoint - from) / 2;
    return plan->look > from ? plan->look : plan->breakpoint;
}

pco_ticks opening_decide(opening_search *plan, pco_group *group, pco_ticks now, uint32_t causes,
                         opening_sender send_if_open)
{
    if ((causes & PCO_CAUSE_START) != 0) {
        plan->look = PCO_NEVER;
        return 0;
    }
    if (now == plan->look) {
        plan->look = PCO_NEVER;
        if (send_if_open(group)) {
            return now + 1;
        }
        if (causes == PCO_CAUSE_TIMER) {
            /* Nothing has moved, so plan on from a multiple of T/32 without waking for it. */
            return plan->crossing > plan->breakpoint ? plan_from(plan, plan->breakpoint)
                                                     : plan->breakpoint;
        }
    }
    plan->crossing = pco_group_next_crossing(group);
    return plan_from(plan, now);
}

bool opening_send_alone(pco_group *group)
{
    for (uint32_t member = 0; member < pco_group_size(group); member++) {
        if (!pco_group_is_ready(group, member)) {
            continue;
        }
        pco_group_forget(group);
        pco_group_imagine(group, member);
        if (pco_group_gain(group, member) > OPENING_LEAST_GAIN) {
            pco_group_send(group, member);
            return true;
        }
    }
    return false;
}
