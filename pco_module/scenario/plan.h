/* A plan, as the engines read it. */
#ifndef PCO_SCENARIO_PLAN_H
#define PCO_SCENARIO_PLAN_H

#include "base/handles.h"
#include "network/graph.h"
#include "node/oscillator.h"

#include <pco/plan.h>

/* No time in a plan, PCO_NEVER apart, is larger in size: sums of a few cannot overflow. */
enum { PLAN_MAX_PERIODS = 1000000, PLAN_MAX_DRIFT_PPB = 500000000 };

/* For a belief that is left to the true value. */
#define PLAN_TRUE_VALUE UINT32_MAX

/* For `local-attackers` where it is unset. */
#define PLAN_NO_LIMIT UINT32_MAX

/* A rule with its settings. */
typedef struct {
    const pco_rule *rule;
    pco_settings settings;
} tuned_rule;

/* The values of a node. Nodes that have no value of their own share one profile. */
typedef struct {
    tuned_rule response;
    tuned_rule gate;  /* its rule is NULL when there is none */
    pco_ticks period; /* of a synchronized network under its rule; set only if it oscillates */
    pco_distribution phase;
    pco_distribution drift; /* a draw is clamped to PLAN_MAX_DRIFT_PPB either way */
    double wander;          /* in ppm over the root of a second */
    oscillator_options options;
    bool compensates_itself; /* compensation=auto */
    uint32_t believed_degree;
    uint32_t believed_nodes;

    /* Each is drawn once a node. `join` is fixed at 0 by default, and the others at PCO_NEVER. */
    pco_distribution join;
    pco_distribution crash;
    pco_distribution restart;
    pco_distribution turn; /* for an attacker: it is an oscillator until then, if that is set */

    bool is_attacker;           /* by its function, `attackers`, or a `turn` of its own */
    const pco_attacker *attack; /* never NULL: what the node does if it attacks */
    const pco_value *attack_values;
    pco_threat threat; /* as the attacker says, at those values */
    bool lies;         /* as an attacker it sends at once, and its frames claim a lateness */
    pco_distribution claimed_lateness;
    bool is_held_to_stealth; /* a pulse that would come too soon is not sent */
} node_profile;

typedef enum { DELAY_EACH_DELIVERY, DELAY_EACH_PULSE } delay_scope;

typedef struct {
    pco_ticks airtime;
    pco_ticks stagger;
    bool senses_carrier;
    pco_ticks turnaround; /* from sensing the carrier to sending; 0 without carrier sense */
    double capture_db;
    double fading_db;
    double current_rx; /* in mA, as are the next two */
    double current_tx;
    double current_sleep;
} radio_settings;

struct pco_plan {
    pco_plan_info info;
    graph *network; /* under movement, with every link that could ever carry a pulse */
    uint32_t *in_degree;
    const graph *start; /* the links at time 0, which `info` and the degrees go by */
    const uint32_t *start_in_degree;

    node_profile *profiles;
    uint32_t profile_count;
    uint32_t *profile_of;      /* for each node */
    uint32_t random_attackers; /* drawn in each run among the nodes that are no attackers yet */
    uint32_t local_attackers;  /* the most that a legitimate node hears, or PLAN_NO_LIMIT */

    pco_distribution delay;
    delay_scope delay_scope;
    pco_fraction loss;
    bool has_spread; /* the window is long enough to measure it */
    radio_settings radio;

    /* From a firing to its hearing, before any compensation; PCO_NEVER where there is no bound. */
    pco_ticks delay_min;
    pco_ticks delay_max;
    pco_ticks delay_mean;
    pco_ticks delay_horizon; /* delay_max, or where there is none a bound that nearly all keep */
    pco_ticks *compensation; /* for each node, or NULL where the profiles' options hold */

    /* For each link, or NULL where no link differs from no latency and the two values above. */
    pco_ticks *link_latency;
    pco_fraction *link_loss;
    pco_distribution *link_delay;

    /* For scenario/ alone. */
    bool is_steady; /* as draws_are_steady says */
    struct plan_basis *basis;
    struct built_network *built; /* owns the graphs and in-degrees */
    struct node_draws *draws;    /* as plan_draws has them */
};

/* Of `network`, and so the length of the arrays for each link. */
static inline uint32_t plan_link_count(const pco_plan *plan)
{
    return plan->network->first_link[plan->network->nodes];
}

/* Whether nodes of this profile ever run their rule. */
bool profile_oscillates(const node_profile *profile);

/* The set of attributes by which the profile's clock or radio is less than perfect. */
uint32_t profile_imperfections(const node_profile *profile);

/* min(in-degree, out-degree). */
uint32_t plan_degree_of(const pco_plan *plan, uint32_t node);

/* What a node's rule or gate sees before it starts. */
pco_view plan_view_of(const pco_plan *plan, uint32_t node, const tuned_rule *tuned);

/* Of the nodes that are up and legitimate as the run ends, how many are outside the largest part in
 * which each node's pulses can spread to all. The links are the plan's, whatever the run. */
uint32_t plan_cut_off(const pco_plan *plan, uint64_t run);

/* Whether runs differ in which nodes those are. */
bool plan_draws_roles(const pco_plan *plan);

/* The networks that a rule's authors made it for. */
typedef struct {
    uint32_t least_degree; /* at the plan's size and values; N if no degree would do */
    const char *networks;  /* in the rule's words; NULL if every degree will do */
} rule_design;

/* `rule` is one of the plan's rules or gates. */
rule_design plan_design_of(const pco_plan *plan, const pco_rule *rule);

/* If this warning of the plan says that a setting has no effect: the setting. Otherwise NULL. */
const struct scenario_call *plan_unused_setting(const pco_plan *plan, const char *warning);

/* The run-wide values as they were given, without folders: "platform=grid:6x5, loss=0.1". */
const char *plan_setting(const pco_plan *plan);

/* The rules and attackers in use, once each; gates count as rules. NULL past the last. */
const pco_rule *plan_rule(const pco_plan *plan, uint32_t index);
const pco_attacker *plan_attacker(const pco_plan *plan, uint32_t index);

/* Makes the plan of another run. Threads may call it on one plan at the same time. */
pco_status plan_of_run(const pco_plan *plan, uint64_t run, pco_plan **redrawn, pco_error *error);

/* The same where the network is random; otherwise sets `redrawn` to NULL, as `plan` serves every
 * run. */
pco_status plan_redraw(const pco_plan *plan, uint64_t run, pco_plan **redrawn, pco_error *error);

#endif
