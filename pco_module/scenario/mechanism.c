/* The paper's two mechanisms: which nodes run them, what its Table 1 promises for them, and whether
 * that promise covers a plan. */
#include "scenario/mechanism.h"

#include "base/error.h"
#include "config/built_ins.h"
#include "config/value.h"

#include <string.h>

bool mechanism_of(const pco_rule *rule, pco_mechanism *mechanism)
{
    *mechanism = rule == &rule_cutoff_local ? PCO_MECHANISM_CUTOFF_LOCAL : PCO_MECHANISM_CUTOFF;
    return rule == &rule_cutoff || rule == &rule_cutoff_local;
}

const tuned_rule *mechanism_cutoff_in(const node_profile *profile)
{
    pco_mechanism mechanism = PCO_MECHANISM_CUTOFF;
    if (mechanism_of(profile->gate.rule, &mechanism)) {
        return &profile->gate;
    }
    return mechanism_of(profile->response.rule, &mechanism) ? &profile->response : NULL;
}

bool mechanism_is_whole(const node_profile *profile)
{
    const tuned_rule *cutoff = mechanism_cutoff_in(profile);
    return cutoff == &profile->gate ? profile->response.rule == &rule_conventional
                                    : cutoff != NULL && profile->gate.rule == NULL;
}

/* The thresholds that a cut-off rule would start with. */
static cutoff_gate thresholds_of(const pco_rule *rule, const pco_view *view)
{
    cutoff_gate gate = {0};
    rule->start(&gate, view);
    return gate;
}

/* Whether a cut-off's attribute is as in the paper, which is its default. */
static bool keeps_default(const tuned_rule *cutoff, uint32_t attribute)
{
    const pco_attribute *row = &cutoff->rule->attributes[attribute];
    const pco_value *value = &cutoff->settings.values[attribute];
    if (row->default_value == NULL) {
        return !value->is_set;
    }
    g_autoptr(typed_value) typed = NULL;
    pco_value paper = {0};
    value_parse(row, row->default_value, &typed, NULL);
    value_at_period(typed, 1, &paper, NULL);
    return value->ticks == paper.ticks && value->integer == paper.integer;
}

paper_promise mechanism_promise(pco_mechanism mechanism, uint32_t nodes, uint32_t degree)
{
    const bool is_local = mechanism == PCO_MECHANISM_CUTOFF_LOCAL;
    const pco_value values[CUTOFF_SHARED_ATTRIBUTES + 1] = {
        [CUTOFF_SHARED_ATTRIBUTES] = {.is_set = true, .integer = CUTOFF_LOCAL_PAPER_DIVISOR}};
    const pco_settings settings = {.values = values};
    const pco_view view = {.settings = &settings, .degree = degree, .nodes = nodes};
    const cutoff_gate gate = thresholds_of(is_local ? &rule_cutoff_local : &rule_cutoff, &view);
    const uint32_t least_degree = cutoff_least_degree(nodes, is_local);
    const uint32_t tolerated = degree >= least_degree ? (uint32_t)gate.lambda : 0;
    return (paper_promise){
        .least_degree = least_degree,
        .degree_holds = degree >= least_degree,
        .non_colluding = 2 * tolerated,
        .colluding = tolerated,
        .lambda = gate.lambda,
        .lambda_bar = gate.lambda_bar,
    };
}

static const char *const NO_WARNINGS[] = {NULL};
static const char *const LOCAL_WARNINGS[] = {
    "the guarantee of cutoff-local (Mechanism 2) has a known counter-example: two cliques of 13 "
    "nodes with degree 18 meet its conditions, have no attacker, and never synchronize",
    NULL};

typedef struct {
    const pco_plan *plan;
    const node_draws *draws;
    GPtrArray *reasons;
} inquiry;

static const node_profile *profile_at(const inquiry *at, uint32_t node)
{
    return &at->plan->profiles[at->plan->profile_of[node]];
}

/* Many nodes may give the same reason. */
G_GNUC_PRINTF(2, 3) static void add_reason(const inquiry *at, const char *format, ...)
{
    TEXT_FORMAT(reason, format);
    if (!g_ptr_array_find_with_equal_func(at->reasons, reason, g_str_equal, NULL)) {
        g_ptr_array_add(at->reasons, g_steal_pointer(&reason));
    }
}

/* `named` has a bit for each attribute that already has its reason. */
static void check_settings(const inquiry *at, const tuned_rule *cutoff, uint32_t *named)
{
    for (uint32_t index = 0; index < cutoff->rule->attribute_count; index++) {
        const pco_attribute *attribute = &cutoff->rule->attributes[index];
        if ((*named & (1U << index)) == 0 && !keeps_default(cutoff, index)) {
            *named |= 1U << index;
            add_reason(at, "%s is set to %s, and the guarantee covers only the paper's %s",
                       attribute->name, cutoff->settings.values[index].text,
                       attribute->default_value != NULL ? attribute->default_value : "formula");
        }
    }
}

/* Returns the one mechanism that every legitimate node runs, or NULL. */
static const pco_rule *check_rules(const inquiry *at)
{
    const pco_rule *common = NULL;
    const node_profile *last = NULL;
    const pco_value *checked = NULL;
    bool is_one = true;
    uint32_t named = 0;
    for (uint32_t node = 0; node < at->plan->info.nodes; node++) {
        const node_profile *profile = profile_at(at, node);
        if (draws_at(at->draws, node)->turn == 0 || profile == last) {
            continue;
        }
        if (last != NULL &&
            last->response.settings.coupling != profile->response.settings.coupling) {
            add_reason(at, "the nodes' couplings differ, and the paper gives all the same one");
        }
        last = profile;
        if (!mechanism_is_whole(profile)) {
            is_one = false;
            const pco_rule *gate = profile->gate.rule;
            add_reason(at, "the paper's guarantees cover only cutoff and cutoff-local, not %s%s%s",
                       profile->response.rule->name, gate != NULL ? " behind the gate " : "",
                       gate != NULL ? gate->name : "");
            continue;
        }
        const tuned_rule *cutoff = mechanism_cutoff_in(profile);
        if (common != NULL && common != cutoff->rule) {
            is_one = false;
            add_reason(at, "some nodes run cutoff and others cutoff-local, and each guarantee "
                           "needs all to run one");
        }
        common = cutoff->rule;
        if (cutoff->settings.values != checked) {
            checked = cutoff->settings.values;
            check_settings(at, cutoff, &named);
        }
    }
    return is_one ? common : NULL;
}

/* Returns how many nodes attack. `colluding` is an attack that counts as colluding, or NULL. */
static uint32_t check_threats(const inquiry *at, const pco_attacker **colluding)
{
    uint32_t count = 0;
    for (uint32_t node = 0; node < at->plan->info.nodes; node++) {
        if (draws_at(at->draws, node)->turn == PCO_NEVER) {
            continue;
        }
        const node_profile *profile = profile_at(at, node);
        const pco_attacker *attack = profile->attack;
        pco_threat threat = profile->threat;
        count++;
        if (profile->is_held_to_stealth && threat != PCO_THREAT_NON_COLLUDING) {
            threat = PCO_THREAT_COLLUDING;
        }
        if (threat == PCO_THREAT_NOT_STEALTHY) {
            add_reason(at,
                       "the attack %s is not stealthy here: its pulses may come T/2 apart or "
                       "closer",
                       attack->name);
        } else if (threat == PCO_THREAT_COLLUDING) {
            *colluding = attack;
        } else if (threat != PCO_THREAT_NON_COLLUDING) {
            add_reason(at, "the attack %s is not known to keep its pulses more than T/2 apart",
                       attack->name);
        }
    }
    return count;
}

static void check_table(const inquiry *at, const pco_rule *rule)
{
    const pco_plan_info *info = &at->plan->info;
    const pco_attacker *colluding = NULL;
    const uint32_t attackers = check_threats(at, &colluding);
    pco_mechanism mechanism = PCO_MECHANISM_CUTOFF;
    if (!mechanism_of(rule, &mechanism)) {
        return;
    }
    const paper_promise promise = mechanism_promise(mechanism, info->nodes, info->degree);
    if (!promise.degree_holds) {
        add_reason(at,
                   "the network is too sparse: its degree is %u, and %s needs more than "
                   "floor(%s) = %u with N = %u",
                   info->degree, rule->name, mechanism == PCO_MECHANISM_CUTOFF ? "N/2" : "2N/3",
                   promise.least_degree - 1, info->nodes);
    }
    const uint32_t tolerated = colluding != NULL ? promise.colluding : promise.non_colluding;
    if (attackers <= tolerated) {
        return;
    }
    g_autofree char *why = colluding != NULL && strcmp(colluding->name, "colluding") != 0
                               ? g_strdup_printf(" (%s counts as colluding)", colluding->name)
                               : g_strdup("");
    add_reason(at, "there %s %u %s attacker%s%s, and %s tolerates at most %u at degree %u",
               attackers == 1 ? "is" : "are", attackers,
               colluding != NULL ? "colluding" : "non-colluding", attackers == 1 ? "" : "s", why,
               rule->name, tolerated, info->degree);
}

/* Returns whether some node runs Mechanism 2's cut-off. */
static bool span_thresholds(const inquiry *at, pco_guarantee *guarantee)
{
    bool has_local = false;
    for (uint32_t node = 0; node < at->plan->info.nodes; node++) {
        const tuned_rule *cutoff = mechanism_cutoff_in(profile_at(at, node));
        if (draws_at(at->draws, node)->turn == 0 || cutoff == NULL) {
            continue;
        }
        const pco_view view = plan_view_of(at->plan, node, cutoff);
        const cutoff_gate gate = thresholds_of(cutoff->rule, &view);
        if (!guarantee->has_thresholds) {
            guarantee->has_thresholds = true;
            guarantee->least_lambda = guarantee->greatest_lambda = gate.lambda;
            guarantee->least_lambda_bar = guarantee->greatest_lambda_bar = gate.lambda_bar;
        }
        guarantee->least_lambda = MIN(guarantee->least_lambda, gate.lambda);
        guarantee->greatest_lambda = MAX(guarantee->greatest_lambda, gate.lambda);
        guarantee->least_lambda_bar = MIN(guarantee->least_lambda_bar, gate.lambda_bar);
        guarantee->greatest_lambda_bar = MAX(guarantee->greatest_lambda_bar, gate.lambda_bar);
        has_local |= cutoff->rule == &rule_cutoff_local;
    }
    return has_local;
}

pco_guarantee *pco_guarantee_new(const pco_plan *plan)
{
    if (plan == NULL) {
        return NULL;
    }
    const node_draws *draws = plan_draws(plan);
    const inquiry at = {plan, draws, g_ptr_array_new()};
    check_table(&at, check_rules(&at));
    assumptions_check(plan, draws, at.reasons);

    pco_guarantee *guarantee = g_new0(pco_guarantee, 1);
    guarantee->warnings = span_thresholds(&at, guarantee) ? LOCAL_WARNINGS : NO_WARNINGS;
    guarantee->applies = at.reasons->len == 0;
    g_ptr_array_add(at.reasons, NULL);
    guarantee->reasons = (const char *const *)g_ptr_array_free(at.reasons, false);
    return guarantee;
}

void pco_guarantee_free(pco_guarantee *guarantee)
{
    if (guarantee != NULL) {
        g_strfreev((char **)guarantee->reasons);
        g_free(guarantee);
    }
}
