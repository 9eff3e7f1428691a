#include "scenario/mechanism.h"

#include "config/built_ins.h"
#include "config/value.h"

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

cutoff_gate mechanism_thresholds(const pco_rule *rule, const pco_view *view)
{
    cutoff_gate gate = {0};
    rule->start(&gate, view);
    return gate;
}

bool mechanism_keeps_default(const tuned_rule *cutoff, uint32_t attribute)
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
    const cutoff_gate gate =
        mechanism_thresholds(is_local ? &rule_cutoff_local : &rule_cutoff, &view);
    const uint32_t least_degree = (is_local ? (uint32_t)(2 * (uint64_t)nodes / 3) : nodes / 2) + 1;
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
