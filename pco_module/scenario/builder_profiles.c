/* The values of each node: its own, else the run's. Taking a value also notes whether it matters
 * to the node, so that the plan can warn of a setting that matters to none. */
#include "base/callback.h"
#include "base/error.h"
#include "scenario/builder.h"

#include <math.h>
#include <string.h>

typedef struct {
    pco_plan *plan;
    plan_basis *basis;
    own_value *own;
    uint32_t own_count;
} node_values;

static own_value *find_own(const node_values *node, uint32_t attribute)
{
    for (uint32_t index = 0; index < node->own_count; index++) {
        if (node->own[index].attribute == attribute) {
            return &node->own[index];
        }
    }
    return NULL;
}

/* The entry to blame for a value. One that the user did not give comes from the preset, if any. */
static const scenario_call *entry_of(const node_values *node, uint32_t attribute)
{
    const own_value *own = find_own(node, attribute);
    const scenario_call *given = own != NULL ? own->given : node->basis->given[attribute];
    return given == NULL && attribute_preset(attribute) != NULL
               ? node->basis->given[ATTRIBUTE_PRESET]
               : given;
}

/* The value in force. It counts as used if it `matters` to this node. */
static const pco_value *take(const node_values *node, uint32_t attribute, bool matters)
{
    own_value *own = find_own(node, attribute);
    if (own != NULL) {
        own->is_used |= matters;
        return &own->value;
    }
    node->basis->is_used[attribute] |= matters;
    return &node->basis->values[attribute];
}

/* Points into the run-wide values, unless the node has one of its own among them. */
static pco_status take_parameters(const node_values *node, const registry_item *item, bool matters,
                                  const pco_value **values, pco_error *error)
{
    plan_basis *basis = node->basis;
    bool has_own = false;
    for (uint32_t index = 0; index < item->attribute_count; index++) {
        const uint32_t attribute = item->first_attribute + index;
        TRY(basis_read(basis, attribute, error));
        has_own |= take(node, attribute, matters) != &basis->values[attribute];
    }
    *values = &basis->values[item->first_attribute];
    if (has_own) {
        pco_value *copies = basis_allocate(basis, item->attribute_count, sizeof *copies);
        for (uint32_t index = 0; index < item->attribute_count; index++) {
            copies[index] = *take(node, item->first_attribute + index, matters);
        }
        *values = copies;
    }
    return PCO_OK;
}

static void add_once(GPtrArray *in_use, const void *descriptor)
{
    if (!g_ptr_array_find(in_use, descriptor, NULL)) {
        g_ptr_array_add(in_use, (void *)descriptor);
    }
}

static pco_status take_rule(const node_values *node, attribute_id attribute, bool matters,
                            tuned_rule *tuned, pco_error *error)
{
    const registry_item *item = NULL;
    TRY(registry_item_for(node->basis->scenario->registry, attribute,
                          take(node, attribute, matters)->text, &item, error));
    if (item == NULL) {
        return PCO_OK;
    }
    tuned->rule = item->rule;
    tuned->settings.coupling = take(node, ATTRIBUTE_COUPLING, matters)->fraction;
    if (matters) {
        add_once(node->basis->rules, item->rule);
    }
    return take_parameters(node, item, matters, &tuned->settings.values, error);
}

/* Sets the threat, unless the attacker cannot work. */
static pco_status check_attack(node_profile *profile, pco_error *error)
{
    const pco_attacker *attack = profile->attack;
    for (uint32_t index = 0; index < attack->attribute_count; index++) {
        if (strcmp(attack->attributes[index].name, "times") == 0 &&
            !profile->attack_values[index].is_set) {
            return error_set(error, PCO_BAD_INPUT, "it needs 'times', as in times=1.5T,2.25T");
        }
    }
    const callback_site outer = callback_enter(callback_owner_of(attack), "objection");
    const char *objection =
        attack->objection != NULL ? attack->objection(profile->attack_values) : NULL;
    if (objection == NULL && attack->threat != NULL) {
        callback_enter(callback_owner_of(attack), "threat");
        profile->threat = attack->threat(profile->attack_values);
    }
    callback_leave(outer);
    return objection == NULL ? PCO_OK
                             : error_set(error, PCO_UNSUITABLE, "cannot work here: %s", objection);
}

static pco_status take_attack(const node_values *node, bool matters, node_profile *profile,
                              pco_error *error)
{
    const registry_item *item = NULL;
    /* An attacker that waits for a gain may never see one, so the default sends regardless. */
    const pco_value *named = take(node, ATTRIBUTE_ATTACK, matters);
    TRY(registry_item_for(node->basis->scenario->registry, ATTRIBUTE_ATTACK,
                          named->is_set ? named->text : "random", &item, error));
    profile->is_held_to_stealth =
        !named->is_set || node->basis->values[ATTRIBUTE_STEALTHY].integer != 0;
    TRY(take_parameters(node, item, matters, &profile->attack_values, error));
    profile->attack = item->attacker;
    if (!matters) {
        return PCO_OK;
    }
    add_once(node->basis->attackers, item->attacker);
    return entry_blame(entry_of(node, ATTRIBUTE_ATTACK), check_attack(profile, error), error);
}

static pco_distribution time_or_never(const pco_value *value)
{
    return value->is_set ? value->distribution : value_fixed(PCO_NEVER);
}

static pco_status take_schedule(const node_values *node, node_profile *profile, pco_error *error)
{
    const pco_value *crash = take(node, ATTRIBUTE_CRASH, true);
    const pco_value *restart = take(node, ATTRIBUTE_RESTART, crash->is_set);
    profile->join = take(node, ATTRIBUTE_JOIN, true)->distribution;
    profile->crash = time_or_never(crash);
    profile->restart = time_or_never(crash->is_set ? restart : crash);
    if (!crash->is_set && restart->is_set && find_own(node, ATTRIBUTE_RESTART) != NULL) {
        return entry_refuse(entry_of(node, ATTRIBUTE_RESTART),
                            "the node has no 'crash' to restart from", error);
    }
    if (!crash->is_set || profile->crash.shape != PCO_SHAPE_FIXED) {
        return PCO_OK;
    }
    if (profile->join.shape == PCO_SHAPE_FIXED && profile->crash.a < profile->join.a) {
        error_set(error, PCO_BAD_INPUT, "a crash cannot come before the node's join, at %s",
                  take(node, ATTRIBUTE_JOIN, true)->text);
        return entry_blame(entry_of(node, ATTRIBUTE_CRASH), PCO_BAD_INPUT, error);
    }
    if (profile->restart.shape == PCO_SHAPE_FIXED && profile->restart.a <= profile->crash.a) {
        error_set(error, PCO_BAD_INPUT, "a restart must come after the node's crash, at %s",
                  crash->text);
        return entry_blame(entry_of(node, ATTRIBUTE_RESTART), PCO_BAD_INPUT, error);
    }
    return PCO_OK;
}

static uint32_t belief(const pco_value *value)
{
    return value->is_set ? (uint32_t)value->integer : PLAN_TRUE_VALUE;
}

static pco_status take_options(const node_values *node, bool matters, node_profile *profile,
                               pco_error *error)
{
    const pco_plan *plan = node->plan;
    const pco_value *hertz = take(node, ATTRIBUTE_CLOCK_HZ, matters);
    const pco_value *compensation = take(node, ATTRIBUTE_COMPENSATION, matters);
    const double counts = hertz->real * plan->info.period_seconds;
    if (hertz->is_set && !(counts >= 4 && counts <= (double)PCO_PERIOD)) {
        return entry_refuse(entry_of(node, ATTRIBUTE_CLOCK_HZ),
                            "a period must have from 4 to 2^40 counts of the timer", error);
    }
    profile->wander = take(node, ATTRIBUTE_WANDER, matters)->real;
    profile->compensates_itself = matters && compensation->integer != 0;
    profile->options = (oscillator_options){
        .deaf = take(node, ATTRIBUTE_DEAF, matters)->ticks,
        .width = take(node, ATTRIBUTE_PULSE_WIDTH, matters)->ticks,
        .count_length = hertz->is_set ? pco_from_periods(1 / counts) : 0,
        .compensation = compensation->ticks,
        .skip_chance = PCO_FRACTION_ONE - take(node, ATTRIBUTE_SEND_PROBABILITY, matters)->fraction,
        .rate_gain = take(node, ATTRIBUTE_RATE_GAIN, matters)->fraction,
        .rate_limit_ppb = llround(1e3 * take(node, ATTRIBUTE_RATE_LIMIT, matters)->real),
        .listen = take(node, ATTRIBUTE_LISTEN, matters)->ticks,
    };
    return matters && profile->options.width > 0 && plan->radio.stagger > 0
               ? entry_refuse(
                     entry_of(node, ATTRIBUTE_PULSE_WIDTH),
                     "under a stagger, pulses are frames that collide and do not merge; set "
                     "'airtime' instead",
                     error)
               : PCO_OK;
}

static pco_status take_lie(const node_values *node, bool matters, node_profile *profile,
                           pco_error *error)
{
    const pco_value *claimed = take(node, ATTRIBUTE_CLAIMED_LATENESS, matters);
    profile->lies = matters && claimed->is_set;
    profile->claimed_lateness = claimed->distribution;
    return profile->lies && node->plan->radio.stagger == 0
               ? entry_refuse(entry_of(node, ATTRIBUTE_CLAIMED_LATENESS),
                              "a pulse is empty, and claims nothing, unless 'stagger' is set",
                              error)
               : PCO_OK;
}

static pco_status add_profile(const node_values *node, bool is_attacker, pco_error *error)
{
    pco_plan *plan = node->plan;
    node_profile *profile = &plan->profiles[plan->profile_count++];
    profile->is_attacker = is_attacker;
    const bool may_attack = profile->is_attacker || plan->random_attackers > 0;
    profile->turn = time_or_never(take(node, ATTRIBUTE_TURN, may_attack));
    const bool oscillates = profile_oscillates(profile);
    profile->phase = take(node, ATTRIBUTE_PHASE, oscillates)->distribution;
    profile->drift = take(node, ATTRIBUTE_DRIFT, oscillates)->distribution;
    TRY(take_options(node, oscillates, profile, error));
    TRY(take_lie(node, may_attack, profile, error));
    profile->believed_degree = belief(take(node, ATTRIBUTE_BELIEVED_DEGREE, oscillates));
    profile->believed_nodes = belief(take(node, ATTRIBUTE_BELIEVED_NODES, oscillates));
    TRY(take_rule(node, ATTRIBUTE_RULE, oscillates, &profile->response, error));
    TRY(take_rule(node, ATTRIBUTE_GATE, oscillates, &profile->gate, error));
    TRY(take_schedule(node, profile, error));
    return take_attack(node, may_attack, profile, error);
}

pco_status builder_make_profiles(pco_plan *plan, const bool *is_attacker, pco_error *error)
{
    GArray *own_values = plan->basis->own_values;
    uint32_t shared[2] = {NO_NODE, NO_NODE}; /* of oscillators, and of attackers */
    uint32_t next_own = 0;
    plan->profiles = g_new0(node_profile, MIN(own_values->len + 2, plan->info.nodes));
    plan->profile_of = basis_allocate(plan->basis, plan->info.nodes, sizeof(uint32_t));
    for (uint32_t node = 0; node < plan->info.nodes; node++) {
        node_values values = {.plan = plan, .basis = plan->basis};
        for (; next_own < own_values->len &&
               g_array_index(own_values, own_value, next_own).node == node;
             next_own++) {
            values.own = &g_array_index(own_values, own_value, next_own - values.own_count++);
        }
        uint32_t private = NO_NODE;
        uint32_t *profile = values.own != NULL ? &private : &shared[is_attacker[node]];
        if (*profile == NO_NODE) {
            *profile = plan->profile_count;
            TRY(add_profile(&values, is_attacker[node], error));
        }
        plan->profile_of[node] = *profile;
    }
    return PCO_OK;
}
