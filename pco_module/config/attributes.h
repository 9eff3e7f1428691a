/* The scenario's own attributes. A registry numbers those of rules and attackers after them. */
#ifndef PCO_CONFIG_ATTRIBUTES_H
#define PCO_CONFIG_ATTRIBUTES_H

#include <pco/plugin.h>

typedef enum {
    /* These build the network. */
    ATTRIBUTE_PLATFORM,
    ATTRIBUTE_FORMAT,
    ATTRIBUTE_POSITIONS,
    ATTRIBUTE_ARCHI,
    ATTRIBUTE_DIRECTED,
    ATTRIBUTE_COLUMNS,
    ATTRIBUTE_COMMENTS,
    ATTRIBUTE_COORDINATES,
    ATTRIBUTE_MOBILITY,
    ATTRIBUTE_MIN_PDR,
    ATTRIBUTE_RANGE,
    ATTRIBUTE_LATENCY,
    ATTRIBUTE_PROPAGATION_SPEED,
    ATTRIBUTE_RADIO,
    ATTRIBUTE_TX_POWER,
    ATTRIBUTE_REFERENCE_LOSS,
    ATTRIBUTE_PATH_LOSS_EXPONENT,
    ATTRIBUTE_SENSITIVITY,
    ATTRIBUTE_SHADOWING,
    ATTRIBUTE_CONNECTED,

    /* These hold for the whole run. */
    ATTRIBUTE_PERIOD,
    ATTRIBUTE_PERIODS,
    ATTRIBUTE_SEED,
    ATTRIBUTE_RUN,
    ATTRIBUTE_ENCODING,
    ATTRIBUTE_DELAY,
    ATTRIBUTE_DELAY_SCOPE,
    ATTRIBUTE_LOSS,
    ATTRIBUTE_WARMUP,
    ATTRIBUTE_WINDOW,
    ATTRIBUTE_JUDGE,
    ATTRIBUTE_TOLERANCE,
    ATTRIBUTE_PERIOD_TOLERANCE,
    ATTRIBUTE_ATTACKERS,
    ATTRIBUTE_LOCAL_ATTACKERS,
    ATTRIBUTE_HONEST,
    ATTRIBUTE_STEALTHY,
    ATTRIBUTE_PRESET,
    ATTRIBUTE_AIRTIME,
    ATTRIBUTE_CAPTURE,
    ATTRIBUTE_FADING,
    ATTRIBUTE_STAGGER,
    ATTRIBUTE_CARRIER_SENSE,
    ATTRIBUTE_TURNAROUND,
    ATTRIBUTE_CURRENT_RX,
    ATTRIBUTE_CURRENT_TX,
    ATTRIBUTE_CURRENT_SLEEP,

    /* From here on, a node may have its own value. */
    ATTRIBUTE_RULE,
    ATTRIBUTE_GATE,
    ATTRIBUTE_COUPLING,
    ATTRIBUTE_PHASE,
    ATTRIBUTE_DRIFT,
    ATTRIBUTE_DEAF,
    ATTRIBUTE_PULSE_WIDTH,
    ATTRIBUTE_CLOCK_HZ,
    ATTRIBUTE_WANDER,
    ATTRIBUTE_RATE_GAIN,
    ATTRIBUTE_RATE_LIMIT,
    ATTRIBUTE_COMPENSATION,
    ATTRIBUTE_SEND_PROBABILITY,
    ATTRIBUTE_LISTEN,
    ATTRIBUTE_BELIEVED_DEGREE,
    ATTRIBUTE_BELIEVED_NODES,
    ATTRIBUTE_JOIN,
    ATTRIBUTE_CRASH,
    ATTRIBUTE_RESTART,
    ATTRIBUTE_TURN,
    ATTRIBUTE_ATTACK,
    ATTRIBUTE_CLAIMED_LATENESS,

    SCENARIO_ATTRIBUTES,
    LAST_SOURCE_ATTRIBUTE = ATTRIBUTE_MIN_PDR, /* of those that say how to read the platform */
    FIRST_RUN_ATTRIBUTE = ATTRIBUTE_PERIOD,
    FIRST_NODE_ATTRIBUTE = ATTRIBUTE_RULE
} attribute_id;

/* The value that preset=802.15.4 gives the attribute in place of its default, or NULL. */
const char *attribute_preset(uint32_t attribute);

/* Whether it is of the model of real clocks and radios, which is off by default. */
static inline bool attribute_models_hardware(uint32_t attribute)
{
    return (attribute >= ATTRIBUTE_PRESET && attribute <= ATTRIBUTE_CURRENT_SLEEP) ||
           (attribute >= ATTRIBUTE_CLOCK_HZ && attribute <= ATTRIBUTE_LISTEN);
}

/* A set of the attributes that a node may have for itself: this one, or none. */
static inline uint32_t node_attribute_if(attribute_id attribute, bool is_member)
{
    _Static_assert(SCENARIO_ATTRIBUTES - FIRST_NODE_ATTRIBUTE <= 32, "each has a bit");
    return (uint32_t)is_member << (attribute - FIRST_NODE_ATTRIBUTE);
}

/* Whether one node may have its own value of the attribute. */
bool attribute_is_per_node(const pco_attribute *attribute);

/* The set of quantity_units that a type takes; 0 for one whose values are words. */
uint32_t attribute_type_units(pco_type type);

/* Words for people: "time", "seconds; or s, ms, us, ns, T", "reconstruction". Each is NULL for a
 * number that is not of its enumeration. */
const char *attribute_type_name(pco_type type);
const char *attribute_type_unit(pco_type type);
const char *fidelity_name(pco_fidelity fidelity);

#endif
