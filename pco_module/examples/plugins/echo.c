/* An attacker as a plug-in: it repeats a pulse that it hears, a little later. */
#include <pco/plugin.h>

enum { LAG };

static const pco_attribute ATTRIBUTES[] = {
    [LAG] = {"echo.lag", PCO_TYPE_TIME, "0.2T", "(0,1T]", "From a heard pulse to its echo."},
};

typedef struct {
    bool is_waiting;
    pco_ticks due;
} echo;

static pco_ticks decide(void *state, pco_group *group, pco_ticks now, uint32_t causes)
{
    echo *next = state;
    if (!next->is_waiting && (causes & PCO_CAUSE_HEARD) != 0) {
        /* A pulse leaves one tick after the decision to send it. */
        *next = (echo){true, now + pco_group_values(group, 0)[LAG].ticks - 1};
    }
    if (next->is_waiting && now >= next->due) {
        next->is_waiting = false;
        if (pco_group_is_ready(group, 0)) {
            pco_group_send(group, 0);
        }
    }
    return next->is_waiting ? next->due : PCO_NEVER;
}

/* It keeps its pulses more than T/2 apart, but sends whether or not that enlarges the arc. */
static pco_threat threat(const pco_value *values)
{
    (void)values;
    return PCO_THREAT_COLLUDING;
}

static const pco_attacker ATTACKER = {
    PCO_DESCRIPTOR(pco_attacker),
    .name = "echo",
    .summary = "repeats a pulse that it hears after a lag, and stays stealthy",
    .source = "an example that comes with pco",
    .attributes = ATTRIBUTES,
    .attribute_count = PCO_COUNT(ATTRIBUTES),
    .state_size = sizeof(echo),
    .causes = PCO_CAUSE_HEARD,
    .decide = decide,
    .threat = threat,
};

const pco_plugin pco_plugin_entry = {PCO_DESCRIPTOR(pco_plugin), .attackers = &ATTACKER,
                                     .attacker_count = 1};
