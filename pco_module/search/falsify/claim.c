#include "search/falsify/claim.h"

#include "base/error.h"
#include "base/words.h"
#include "config/attributes.h"
#include "scenario/mechanism.h"
#include "scenario/scenario.h"

#include <string.h>

/* The settings are tried out on this network, with its first node as an attacker. */
static const char SAMPLE_NETWORK[] = "complete:64";

static const attack_style STYLES[CLAIM_MAX_STYLES] = {
    {"silent", false, NULL, NULL},
    {"solo", false, NULL, NULL},
    {"colluding", true, NULL, NULL},
    {"burst", true, "burst.wait", NULL},
    {"periodic", true, "periodic.interval", "periodic.start"},
    {"random", true, NULL, NULL},
};

static bool is_set(const pco_scenario *settings, const char *name)
{
    const scenario_call *call = NULL;
    for (uint32_t index = 0; (call = scenario_call_at(settings, index)) != NULL; index++) {
        if (g_strcmp0(call->name, name) == 0) {
            return true;
        }
    }
    return false;
}

static pco_status refuse_what_is_searched(const pco_scenario *settings, pco_error *error)
{
    bool has_network =
        scenario_deployment_path(settings) != NULL || scenario_topology(settings) != NULL;
    const scenario_call *call = NULL;
    for (uint32_t index = 0; (call = scenario_call_at(settings, index)) != NULL; index++) {
        has_network |= call->host != NULL;
    }
    if (has_network) {
        return error_set(error, PCO_BAD_INPUT,
                         "the search makes its own networks, so it takes no deployment or nodes");
    }
    for (uint32_t index = 0; index < SCENARIO_ATTRIBUTES; index++) {
        const char *name = pco_scenario_attribute(index)->name;
        const bool is_searched = index < ATTRIBUTE_LATENCY ||
                                 words_contain("propagation-speed phase attackers honest", name);
        if (is_searched && is_set(settings, name)) {
            return error_set(error, PCO_BAD_INPUT,
                             "%s cannot be set: the search chooses the network, the phases and the "
                             "attackers, within the options --degree, --arc and --attackers",
                             name);
        }
    }
    return PCO_OK;
}

/* This also reads the files that the settings name, for claim_new_scenario. */
static pco_status try_settings(const pco_scenario *settings, const char *attack, pco_plan **plan,
                               pco_error *error)
{
    g_autoptr(pco_scenario) sample = pco_scenario_copy(settings);
    TRY(pco_scenario_set(sample, "platform", SAMPLE_NETWORK, error));
    if (attack != NULL) {
        TRY(pco_scenario_set(sample, "attackers", "1", error));
        TRY(pco_scenario_set(sample, "attack", attack, error));
    }
    return pco_plan_new(sample, plan, error);
}

/* A style that is not shown to be stealthy counts only where the user asks for it by name. */
static pco_status add_style(claim *self, attack_style style, bool is_asked_for, pco_error *error)
{
    g_autoptr(pco_plan) plan = NULL;
    TRY(try_settings(self->settings, style.name, &plan, error));
    const node_profile *profile = &plan->profiles[plan->profile_of[0]];
    const pco_threat threat = profile->attack->threat != NULL
                                  ? profile->attack->threat(profile->attack_values)
                                  : PCO_THREAT_UNKNOWN;
    const bool is_stealthy = threat == PCO_THREAT_COLLUDING || threat == PCO_THREAT_NON_COLLUDING;
    if (is_asked_for && !is_stealthy && self->stated.attackers == OPTION_UNSET) {
        return error_set(error, PCO_BAD_INPUT,
                         "the attack %s is not known to be stealthy, so Table 1 does not cover it; "
                         "say with --attackers how many the rule should bear",
                         style.name);
    }
    if (is_asked_for || (is_stealthy && (self->stated.kinds & OPTION_BIT(threat)) != 0)) {
        style.colludes = threat != PCO_THREAT_NON_COLLUDING;
        style.interval = is_set(self->settings, style.interval) ? NULL : style.interval;
        style.start = is_set(self->settings, style.start) ? NULL : style.start;
        self->styles[self->style_count++] = style;
    }
    return PCO_OK;
}

static pco_status add_styles(claim *self, pco_error *error)
{
    const char *asked = pco_scenario_get(self->settings, "attack");
    if (!is_set(self->settings, "attack")) {
        for (uint32_t index = 0; index < PCO_COUNT(STYLES); index++) {
            TRY(add_style(self, STYLES[index], false, error));
        }
        return PCO_OK;
    }
    attack_style style = {.name = asked};
    for (uint32_t index = 0; index < PCO_COUNT(STYLES); index++) {
        style = strcmp(STYLES[index].name, asked) == 0 ? STYLES[index] : style;
    }
    return add_style(self, style, true, error);
}

static pco_status find_row(claim *self, const pco_plan *plan, pco_error *error)
{
    const node_profile *profile = &plan->profiles[0];
    self->has_row = mechanism_is_whole(profile);
    if (self->has_row) {
        const tuned_rule *cutoff = mechanism_cutoff_in(profile);
        mechanism_of(cutoff->rule, &self->mechanism);
        if (self->mechanism == PCO_MECHANISM_CUTOFF_LOCAL) {
            self->divisor = (uint32_t)cutoff->settings.values[CUTOFF_SHARED_ATTRIBUTES].integer;
        }
    }
    if (self->stated.share_denominator > 0 || (self->has_row && plan->info.is_ideal)) {
        return PCO_OK;
    }
    return error_set(error, PCO_BAD_INPUT,
                     "Table 1 covers only cutoff and cutoff-local, with no latency, delay, loss or "
                     "drift. State the claim for %s%s: give --degree, and as need be --arc, "
                     "--attackers, --kind and --check",
                     profile->response.rule->name, self->has_row ? " under these settings" : "");
}

/* Narrows the sizes to those at whose ends a graph can meet the claim. */
static pco_status fit_sizes(claim *self, pco_error *error)
{
    const uint32_t least = self->stated.min_nodes;
    uint32_t *nodes = &self->stated.min_nodes;
    while (*nodes <= self->stated.max_nodes && claim_least_degree(self, *nodes) >= *nodes) {
        ++*nodes;
    }
    return *nodes <= self->stated.max_nodes
               ? PCO_OK
               : error_set(error, PCO_BAD_INPUT,
                           "no network of %u to %u nodes has the degree that the claim asks for",
                           least, self->stated.max_nodes);
}

pco_status claim_init(claim *self, const pco_scenario *settings, const search_options *stated,
                      pco_error *error)
{
    *self = (claim){
        .settings = settings, .stated = *stated, .fixes_coupling = is_set(settings, "coupling")};
    g_autoptr(pco_plan) plan = NULL;
    TRY(refuse_what_is_searched(settings, error));
    TRY(try_settings(settings, NULL, &plan, error));
    self->seed = plan->info.seed;
    self->periods = pco_to_periods(plan->info.duration);
    TRY(find_row(self, plan, error));
    if (!self->has_row && stated->attackers == OPTION_UNSET) {
        self->stated.attackers = 0;
    }
    TRY(fit_sizes(self, error));
    return self->stated.attackers > 0 ? add_styles(self, error) : PCO_OK;
}

uint32_t claim_least_degree(const claim *self, uint32_t nodes)
{
    const search_options *stated = &self->stated;
    if (stated->share_denominator == 0) {
        return pco_mechanism_promise(self->mechanism, nodes, 0).least_degree;
    }
    return stated->share_numerator == stated->share_denominator
               ? nodes - 1
               : stated->share_numerator * nodes / stated->share_denominator + 1;
}

uint32_t claim_most_attackers(const claim *self, uint32_t nodes, uint32_t degree, uint32_t style)
{
    uint32_t most = self->stated.attackers;
    if (most == OPTION_UNSET) {
        const pco_promise promise = pco_mechanism_promise(self->mechanism, nodes, degree);
        most =
            self->divisor > 0 && promise.degree_holds ? degree / self->divisor : promise.colluding;
        most *= self->styles[style].colludes ? 1 : 2;
    }
    return MIN(most, nodes - 2);
}

uint32_t claim_degree_for(const claim *self, uint32_t nodes, uint32_t attackers, uint32_t style)
{
    uint32_t degree = claim_least_degree(self, nodes);
    while (degree < nodes && claim_most_attackers(self, nodes, degree, style) < attackers) {
        degree++;
    }
    return degree;
}

pco_status claim_new_scenario(const claim *self, pco_scenario **scenario, pco_error *error)
{
    *scenario = pco_scenario_new(pco_scenario_registry(self->settings));
    const char *path = NULL;
    GBytes *bytes = NULL;
    for (uint32_t index = 0; file_set_entry(scenario_files(self->settings), index, &path, &bytes);
         index++) {
        file_set_provide(scenario_files(*scenario), path, bytes);
    }
    const scenario_call *call = NULL;
    for (uint32_t index = 0; (call = scenario_call_at(self->settings, index)) != NULL; index++) {
        TRY(pco_scenario_set(*scenario, call->name, call->value, error));
    }
    return PCO_OK;
}
