#include <pco/attacker.h>

static pco_ticks decide(void *state, pco_group *group, pco_ticks now, uint32_t causes)
{
    (void)state, (void)group, (void)now, (void)causes;
    return PCO_NEVER;
}

static pco_threat threat(const pco_value *values)
{
    (void)values;
    return PCO_THREAT_NON_COLLUDING;
}

const pco_attacker attacker_silent = {
    PCO_DESCRIPTOR(pco_attacker), .name = "silent", .summary = "never sends, like a crashed node",
    .uses_only_intervals = true,  .decide = decide, .threat = threat,
};
