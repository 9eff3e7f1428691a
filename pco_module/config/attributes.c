#include "config/attributes.h"

#include "base/quantity.h"
#include "formats/source.h"

#include <pco/registry.h>
#include <string.h>

#define ANY_UINT64 "[0,18446744073709551615]"

// clang-format off
static const pco_attribute ATTRIBUTES[SCENARIO_ATTRIBUTES] = {
    [ATTRIBUTE_PLATFORM] = {"platform", PCO_TYPE_TEXT, NULL, NULL,
        "The network: a SimGrid platform, a file of positions or links, or a generator."},
    [ATTRIBUTE_FORMAT] = {"format", PCO_TYPE_CHOICE, "auto",
        SOURCE_FORMAT_CHOICES,
        "The format of the platform's file, where its contents leave a doubt."},
    [ATTRIBUTE_POSITIONS] = {"positions", PCO_TYPE_TEXT, NULL, NULL,
        "A file of positions for the platform's hosts; unset, they keep their own."},
    [ATTRIBUTE_ARCHI] = {"archi", PCO_TYPE_TEXT, NULL, NULL,
        "The hardware whose nodes to take from an IoT-LAB file; unset, all."},
    [ATTRIBUTE_DIRECTED] = {"directed", PCO_TYPE_SWITCH, "no", NULL,
        "Whether each link goes one way only, where the file does not say."},
    [ATTRIBUTE_COLUMNS] = {"columns", PCO_TYPE_TEXT, NULL, NULL,
        "The meaning of a table's columns, in order and in place of its header, such as "
        "time,from,to; - skips one."},
    [ATTRIBUTE_COMMENTS] = {"comments", PCO_TYPE_SWITCH, "no", NULL,
        "Whether a line of a table such as #7,10,20 is a comment; if not, it is an error."},
    [ATTRIBUTE_COORDINATES] = {"coordinates", PCO_TYPE_CHOICE, "auto", SOURCE_COORDINATES_CHOICES,
        "What a file's x and y are, where it leaves a doubt; in degrees, x is the longitude."},
    [ATTRIBUTE_MOBILITY] = {"mobility", PCO_TYPE_TEXT, NULL, NULL,
        "How the hosts move: a movement file, or waypoint:SPEED:PAUSE; unset, as the platform has it."},
    [ATTRIBUTE_MIN_PDR] = {"min-pdr", PCO_TYPE_FRACTION, "0", "[0,1]",
        "Links of a K7 trace with a lower delivery ratio are left out."},
    [ATTRIBUTE_RANGE] = {"range", PCO_TYPE_REAL, NULL, "(0,inf)",
        "The radio range in metres, inclusive; unset, distance cuts no link."},
    [ATTRIBUTE_LATENCY] = {"latency", PCO_TYPE_SECONDS, "0", "[0,inf)",
        "A latency that is added to every link."},
    [ATTRIBUTE_PROPAGATION_SPEED] = {"propagation-speed", PCO_TYPE_REAL, NULL, "(0,inf)",
        "In metres a second: adds distance over speed to each link's latency; unset, nothing."},
    [ATTRIBUTE_RADIO] = {"radio", PCO_TYPE_CHOICE, "disk", "disk|log-distance",
        "Who is heard: all within the range, or all whose power arrives at the sensitivity or above."},
    [ATTRIBUTE_TX_POWER] = {"tx-power", PCO_TYPE_REAL, "0", "[-200dBm,200dBm]",
        "Under log-distance, the power sent, in dBm."},
    [ATTRIBUTE_REFERENCE_LOSS] = {"reference-loss", PCO_TYPE_REAL, "40.05", "[0dB,200dB]",
        "Under log-distance, the loss over the first metre, in dB; the default is for 2.4 GHz."},
    [ATTRIBUTE_PATH_LOSS_EXPONENT] = {"path-loss-exponent", PCO_TYPE_REAL, "3", "(0,10]",
        "Under log-distance, ten times this many dB are lost over each tenfold distance."},
    [ATTRIBUTE_SENSITIVITY] = {"sensitivity", PCO_TYPE_REAL, "-92", "[-200dBm,200dBm]",
        "Under log-distance, the least power that is heard, in dBm."},
    [ATTRIBUTE_SHADOWING] = {"shadowing", PCO_TYPE_REAL, "0", "[0dB,50dB]",
        "The deviation in dB of a normal loss, drawn once a run for each pair of nodes."},
    [ATTRIBUTE_CONNECTED] = {"connected", PCO_TYPE_SWITCH, "no", NULL,
        "Whether each node's pulses must be able to spread to all: a random network is drawn again "
        "until they can, and any other is checked."},

    [ATTRIBUTE_PERIOD] = {"period", PCO_TYPE_SECONDS, "6.283185307179586s", "[1ns,1e9s]",
        "T, the period of a free oscillator; 2 pi seconds by default."},
    [ATTRIBUTE_PERIODS] = {"periods", PCO_TYPE_REAL, "30", "(0,1000000]",
        "The length of the run, in periods."},
    [ATTRIBUTE_SEED] = {"seed", PCO_TYPE_INTEGER, "1", ANY_UINT64,
        "With the run number, it fixes every random draw."},
    [ATTRIBUTE_RUN] = {"run", PCO_TYPE_INTEGER, "0", ANY_UINT64,
        "The run number: each gives independent draws from one seed."},
    [ATTRIBUTE_ENCODING] = {"encoding", PCO_TYPE_TEXT, "UTF-8", NULL,
        "The encoding of text files that have no byte-order mark: any name that iconv knows."},
    [ATTRIBUTE_DELAY] = {"delay", PCO_TYPE_RANDOM_TIME, "0", "[0,inf)",
        "A delay on top of a link's latency; a negative draw counts as 0."},
    [ATTRIBUTE_DELAY_SCOPE] = {"delay-scope", PCO_TYPE_CHOICE, "delivery", "delivery|pulse",
        "Whether the delay is drawn for each delivery or once for each pulse."},
    [ATTRIBUTE_LOSS] = {"loss", PCO_TYPE_FRACTION, "0", "[0,1]",
        "The chance that a delivery is lost."},
    [ATTRIBUTE_WARMUP] = {"warmup", PCO_TYPE_REAL, "10", "[0,1000000]",
        "The first periods, which mean_error leaves out."},
    [ATTRIBUTE_WINDOW] = {"window", PCO_TYPE_REAL, "5", "(0,1000000]",
        "The last periods, which the verdict covers."},
    [ATTRIBUTE_JUDGE] = {"judge", PCO_TYPE_CHOICE, NULL, "arc|spread",
        "What the verdict compares with tolerance; unset, arc on perfect links and clocks, and "
        "otherwise spread."},
    [ATTRIBUTE_TOLERANCE] = {"tolerance", PCO_TYPE_PHASE_OR_TIME, NULL, "(0,1pi]",
        "The nodes are in step while their arc, or spread, stays under this; unset, 1e-6 rad on "
        "perfect links and clocks, and otherwise 0.01T."},
    [ATTRIBUTE_PERIOD_TOLERANCE] = {"period-tolerance", PCO_TYPE_PHASE_OR_TIME, NULL, "(0,inf)",
        "How far a cycle may be from the rule's period; unset, as tolerance on perfect links and "
        "clocks, and otherwise 1% of that period plus the greatest delay."},
    [ATTRIBUTE_ATTACKERS] = {"attackers", PCO_TYPE_TEXT, "none", NULL,
        "The hosts that attack, between commas, or random:K for K drawn in each run."},
    [ATTRIBUTE_LOCAL_ATTACKERS] = {"local-attackers", PCO_TYPE_INTEGER, NULL, "[0,100000000]",
        "The most attackers that a legitimate node may hear, in any placement that is given, drawn "
        "or searched; unset, any number."},
    [ATTRIBUTE_HONEST] = {"honest", PCO_TYPE_SWITCH, "no", NULL,
        "Whether every attacker runs as a legitimate oscillator instead."},
    [ATTRIBUTE_STEALTHY] = {"stealthy", PCO_TYPE_SWITCH, "no", NULL,
        "Whether an attack pulse is held back unless every listener would hear it more than T/2 "
        "after the attacker's last, whatever the drift and delay."},
    [ATTRIBUTE_PRESET] = {"preset", PCO_TYPE_CHOICE, "none", "none|802.15.4",
        "802.15.4 stands for airtime=544us, deaf=192us, turnaround=192us and clock-hz=32768, unless "
        "those are set."},
    [ATTRIBUTE_AIRTIME] = {"airtime", PCO_TYPE_TIME, "0", "[0,1T)",
        "How long a pulse is on the air; pulses that overlap at a node, or its own sending, are lost."},
    [ATTRIBUTE_CAPTURE] = {"capture", PCO_TYPE_REAL, "3", "[0dB,200dB]",
        "A pulse survives an overlap if it is this many dB above the sum of the rest."},
    [ATTRIBUTE_FADING] = {"fading", PCO_TYPE_REAL, "0", "[0dB,50dB]",
        "The deviation in dB of a normal loss, drawn for each delivery."},
    [ATTRIBUTE_STAGGER] = {"stagger", PCO_TYPE_TIME, "0", "[0,1T)",
        "A node sends at a random time up to this long after it fires, and says how late it is."},
    [ATTRIBUTE_CARRIER_SENSE] = {"carrier-sense", PCO_TYPE_SWITCH, "no", NULL,
        "Whether a node that hears the channel busy draws a later time within the stagger."},
    [ATTRIBUTE_TURNAROUND] = {"turnaround", PCO_TYPE_TIME, NULL, "[0,1T)",
        "How long a radio is blind between sensing the carrier and sending; unset, as deaf."},
    [ATTRIBUTE_CURRENT_RX] = {"current-rx", PCO_TYPE_REAL, "19.7", "[0mA,1000A]",
        "The current while a node listens, in mA."},
    [ATTRIBUTE_CURRENT_TX] = {"current-tx", PCO_TYPE_REAL, "17", "[0mA,1000A]",
        "The current while a node sends, in mA."},
    [ATTRIBUTE_CURRENT_SLEEP] = {"current-sleep", PCO_TYPE_REAL, "0.02", "[0mA,1000A]",
        "The current while a node sleeps, in mA."},

    [ATTRIBUTE_RULE] = {"rule", PCO_TYPE_TEXT, "cutoff", NULL,
        "How an oscillator answers a pulse."},
    [ATTRIBUTE_GATE] = {"gate", PCO_TYPE_TEXT, "none", NULL,
        "A rule, such as cutoff or cutoff-local, that decides which pulses reach the main rule."},
    [ATTRIBUTE_COUPLING] = {"coupling", PCO_TYPE_FRACTION, "0.1", "(0,1]",
        "The coupling strength l."},
    [ATTRIBUTE_PHASE] = {"phase", PCO_TYPE_RANDOM_PHASE, "uniform:0:1pi", "[0,2pi]",
        "The phase at a node's start; a draw outside the circle wraps around it."},
    [ATTRIBUTE_DRIFT] = {"drift", PCO_TYPE_RANDOM_PPM, "0", "[-500000,500000]",
        "The error of a node's clock, drawn once a node; a positive one runs fast."},
    [ATTRIBUTE_DEAF] = {"deaf", PCO_TYPE_TIME, "0", "[0,inf)",
        "How long a node hears nothing after it fires."},
    [ATTRIBUTE_PULSE_WIDTH] = {"pulse-width", PCO_TYPE_TIME, "0", "[0,inf)",
        "A node cannot tell apart pulses that arrive closer than this."},
    [ATTRIBUTE_CLOCK_HZ] = {"clock-hz", PCO_TYPE_REAL, NULL, "(0Hz,inf)",
        "How often a node's timer counts; it reads times and fires on whole counts. Unset, it is exact."},
    [ATTRIBUTE_WANDER] = {"wander", PCO_TYPE_REAL, "0", "[0,100000]",
        "A node's drift takes a random walk of this many ppm over the root of a second."},
    [ATTRIBUTE_RATE_GAIN] = {"rate-gain", PCO_TYPE_FRACTION, "0", "[0,1]",
        "After each cycle, a node's rate changes by this times the cycle's net jump over T."},
    [ATTRIBUTE_RATE_LIMIT] = {"rate-limit", PCO_TYPE_REAL, "200", "[0ppm,100000ppm]",
        "How far a node may steer its rate from its crystal's, in ppm."},
    [ATTRIBUTE_COMPENSATION] = {"compensation", PCO_TYPE_TIME_OR_AUTO, "0", "[0,1T)",
        "How old a node takes each pulse to be; auto is stagger, airtime and its mean latency and delay."},
    [ATTRIBUTE_SEND_PROBABILITY] = {"send-probability", PCO_TYPE_FRACTION, "1", "[0,1]",
        "The chance that a node sends when its rule asks it to."},
    [ATTRIBUTE_LISTEN] = {"listen", PCO_TYPE_TIME, NULL, "[0,1T)",
        "Once in step, a node listens only this long in each period, and sleeps; unset or 0, it never does."},
    [ATTRIBUTE_BELIEVED_DEGREE] = {"believed-degree", PCO_TYPE_INTEGER, NULL, "[0,100000000]",
        "The degree that a node's rule works with; unset, the true one."},
    [ATTRIBUTE_BELIEVED_NODES] = {"believed-nodes", PCO_TYPE_INTEGER, NULL, "[1,100000000]",
        "The N that a node's rule works with; unset, the true one."},
    [ATTRIBUTE_JOIN] = {"join", PCO_TYPE_RANDOM_TIME, "0", "[0,inf)",
        "When a node starts."},
    [ATTRIBUTE_CRASH] = {"crash", PCO_TYPE_RANDOM_TIME, NULL, "[0,inf)",
        "When a node stops; unset, never."},
    [ATTRIBUTE_RESTART] = {"restart", PCO_TYPE_RANDOM_TIME, NULL, "[0,inf)",
        "When a crashed node starts again, with its state cleared; unset, never."},
    [ATTRIBUTE_TURN] = {"turn", PCO_TYPE_RANDOM_TIME, NULL, "[0,inf)",
        "When an attacker, or a node with its own turn, begins to attack; unset, from the start."},
    [ATTRIBUTE_ATTACK] = {"attack", PCO_TYPE_TEXT, NULL, NULL,
        "What an attacker does; unset, it is random, which attacks any rule, and is held to stealth."},
    [ATTRIBUTE_CLAIMED_LATENESS] = {"claimed-lateness", PCO_TYPE_RANDOM_TIME, NULL, "[0,inf)",
        "An attacker sends at once, busy channel or not, and its frame claims to be this late; "
        "unset, it staggers like any node."},
};

/* The least frame that can carry a lateness has 17 bytes at 250 kbit/s: 6 of preamble and length, 9
 * of an empty data frame, and 2 for the lateness. The standard's turnaround is 12 symbols in either
 * direction, and motes keep time with a watch crystal. */
static const char *const PRESET[SCENARIO_ATTRIBUTES] = {
    [ATTRIBUTE_AIRTIME] = "544us",
    [ATTRIBUTE_TURNAROUND] = "192us",
    [ATTRIBUTE_DEAF] = "192us",
    [ATTRIBUTE_CLOCK_HZ] = "32768",
};

#define TIME_UNITS "seconds; or s, ms, us, ns, T", UNITS_SECONDS | UNITS_PERIODS
#define PHASE_UNITS "radians; or pi, T", UNITS_RADIANS | UNITS_PERIODS

static const struct {
    const char *name;
    const char *unit; /* in words */
    uint32_t units;   /* as a set of quantity_units */
} TYPES[] = {
    [PCO_TYPE_INTEGER] = {"integer", "", UNITS_PLAIN},
    [PCO_TYPE_REAL] = {"number", "", UNITS_PLAIN},
    [PCO_TYPE_FRACTION] = {"fraction", "", UNITS_PLAIN | UNITS_PERCENT},
    [PCO_TYPE_TIME] = {"time", TIME_UNITS},
    [PCO_TYPE_PHASE] = {"phase", PHASE_UNITS},
    [PCO_TYPE_SWITCH] = {"yes or no", "", 0},
    [PCO_TYPE_CHOICE] = {"choice", "", 0},
    [PCO_TYPE_TEXT] = {"text", "", 0},
    [PCO_TYPE_TIME_LIST] = {"list of times", TIME_UNITS},
    [PCO_TYPE_CURVE] = {"curve", PHASE_UNITS},
    [PCO_TYPE_RANDOM_TIME] = {"random time", TIME_UNITS},
    [PCO_TYPE_RANDOM_PHASE] = {"random phase", PHASE_UNITS},
    [PCO_TYPE_RANDOM_PPM] = {"random rate", "parts per million", UNITS_PPM},
    [PCO_TYPE_SECONDS] = {"real time", "seconds; or s, ms, us, ns", UNITS_SECONDS},
    [PCO_TYPE_PHASE_OR_TIME] = {"phase or time", "radians; or pi, T, s, ms, us, ns",
        UNITS_RADIANS | UNITS_PERIODS | UNITS_SECONDS},
    [PCO_TYPE_TIME_OR_AUTO] = {"time or auto", TIME_UNITS},
};
// clang-format on

const pco_attribute *pco_scenario_attribute(uint32_t index)
{
    return index < SCENARIO_ATTRIBUTES ? &ATTRIBUTES[index] : NULL;
}

const char *attribute_preset(uint32_t attribute)
{
    return attribute < SCENARIO_ATTRIBUTES ? PRESET[attribute] : NULL;
}

bool attribute_is_per_node(const pco_attribute *attribute)
{
    for (uint32_t index = 0; index < FIRST_NODE_ATTRIBUTE; index++) {
        if (strcmp(attribute->name, ATTRIBUTES[index].name) == 0) {
            return false;
        }
    }
    return true;
}

const char *attribute_type_name(pco_type type)
{
    return (uint32_t)type < PCO_COUNT(TYPES) ? TYPES[type].name : NULL;
}

const char *attribute_type_unit(pco_type type)
{
    return (uint32_t)type < PCO_COUNT(TYPES) ? TYPES[type].unit : NULL;
}

uint32_t attribute_type_units(pco_type type)
{
    return TYPES[type].units;
}

const char *fidelity_name(pco_fidelity fidelity)
{
    static const char *const NAMES[] = {"original", "paper", "code", "reconstruction"};
    return (uint32_t)fidelity < PCO_COUNT(NAMES) ? NAMES[fidelity] : NULL;
}
