#include "attackers/common/salvo.h"

enum { WAIT, PULSES, GAP };

static const pco_attribute ATTRIBUTES[] = {
    {"volley.wait", PCO_TYPE_TIME, "0.8T", SCHEDULE_GAP_RANGE,
     "The silence after which all members send; the first member's values hold for the group."},
    {"volley.pulses", PCO_TYPE_INTEGER, "2", "[2,64]", "How many pulses each member then sends."},
    {"volley.gap", PCO_TYPE_TIME, "0", "[0,0.5T]",
     "The time between a member's pulses, and at least a tick. A radio needs its airtime."},
};

static const pco_tunable TUNABLES[] = {{"volley.wait", "0.000001T..1T"}, {"volley.pulses", "2..8"}};

typedef struct {
    pco_ticks due;  /* of the next volley */
    pco_ticks next; /* of the next pulse in this one */
    int64_t left;
} volley_state;

static pco_ticks decide(void *state, pco_group *group, pco_ticks now, uint32_t causes)
{
    volley_state *self = state;
    const pco_value *values = pco_group_values(group, 0);
    if (salvo_is_due(&self->due, now, causes, values[WAIT].ticks)) {
        self->next = now + 1;
        self->left = values[PULSES].integer;
    }
    if (self->left > 0 && self->next <= now + 1) {
        salvo_send(group);
        self->next += at_least(1, values[GAP].ticks);
        self->left--;
    }
    self->next = self->left > 0 ? self->next : PCO_NEVER;
    return salvo_timer(self->next < self->due ? self->next : self->due);
}

static pco_threat threat(const pco_value *values)
{
    (void)values;
    return PCO_THREAT_NOT_STEALTHY;
}

const pco_attacker attacker_volley = {
    PCO_DESCRIPTOR(pco_attacker),
    .name = "volley",
    .summary = "as burst, but each member sends several pulses together, which only loss can hide",
    .attributes = ATTRIBUTES,
    .attribute_count = PCO_COUNT(ATTRIBUTES),
    .state_size = sizeof(volley_state),
    .causes = PCO_CAUSE_HEARD,
    .colludes = true,
    .uses_only_intervals = true,
    .decide = decide,
    .threat = threat,
    .tunables = TUNABLES,
    .tunable_count = PCO_COUNT(TUNABLES),
};
