/* From the user's options and settings to a claim: what is fixed, what the search may choose and
 * within which limits, and how much of that the paper's Table 1 supplies. */
#include "search/falsify/claim.h"

#include "base/error.h"
#include "base/words.h"
#include "config/attributes.h"
#include "scenario/mechanism.h"
#include "scenario/survey.h"

#include <string.h>

enum { LEAST_NODES = 2, USUAL_MAX_NODES = 128, RANGE_DIGITS = 9 };

/* Without a network of the user's, the settings are tried out on this one. */
static const char SAMPLE_NETWORK[] = "complete:64";

/* With a finer step, an attacker could drift through the round so slowly that it would hold the
 * network back for a whole run, and yet not for ever. */
static const char GAPS[] = "0.51T..1.49T:0.01T";

pco_status claim_set_within(pco_scenario *scenario, const char *host, const value_range *range,
                            int32_t share, pco_error *error)
{
    g_autoptr(typed_value) value = NULL;
    TRY(value_range_at(range, (double)share / MILLION, false, RANGE_DIGITS, &value, error));
    return scenario_put(scenario, host, value, error);
}

/* Whether the user has given the attribute a value or a range. */
static bool is_given(const claim *self, const char *name)
{
    return scenario_is_set(self->settings, name) || search_has_range(self->stated, name);
}

static bool states_degree(const search_options *stated)
{
    return stated->share_denominator > 0 || stated->least_degree > 0;
}

static pco_status sort_ranges(claim *self, pco_error *error)
{
    for (uint32_t index = 0; index < self->stated->range_count; index++) {
        const value_range *range = self->stated->ranges[index];
        const char *name = range->attribute->name;
        if (range->attribute->type == PCO_TYPE_TEXT ||
            words_contain("phase seed honest local-attackers", name)) {
            return error_set(error, PCO_BAD_INPUT, "within %s: the search cannot choose that%s",
                             name, strcmp(name, "phase") == 0 ? "; --arc bounds the phases" : "");
        }
        if (scenario_is_set_by_call(self->settings, name)) {
            return error_set(error, PCO_BAD_INPUT, "%s has both a value and a range", name);
        }
        const bool is_interval = range->values == NULL && *range->prefix == '\0';
        if (is_interval && strcmp(name, "delay") == 0) {
            self->delays = range;
        } else if (is_interval && strcmp(name, "drift") == 0) {
            self->drifts = range;
        } else {
            self->ranges[self->range_count++] = range;
        }
    }
    self->freedoms |= (self->delays != NULL ? FREE_DELAYS : 0U) |
                      (self->drifts != NULL ? FREE_DRIFTS : 0U) |
                      (self->range_count > 0 ? FREE_RANGES : 0U);
    return PCO_OK;
}

/* The settings on some network, with every range at `share`. */
static pco_status sample_at(const claim *self, int32_t share, pco_scenario **sample,
                            pco_error *error)
{
    *sample = pco_scenario_copy(self->settings);
    if (claim_frees(self, FREE_NETWORK)) {
        TRY(pco_scenario_set(*sample, "platform", SAMPLE_NETWORK, error));
    }
    for (uint32_t index = 0; index < self->stated->range_count; index++) {
        TRY(claim_set_within(*sample, NULL, self->stated->ranges[index], share, error));
    }
    return PCO_OK;
}

static pco_status plan_sample(const claim *self, int32_t share, pco_plan **plan, pco_error *error)
{
    g_autoptr(pco_scenario) sample = NULL;
    TRY(sample_at(self, share, &sample, error));
    return pco_plan_new(sample, plan, error);
}

static pco_status choose_networks(claim *self, pco_error *error)
{
    for (uint32_t index = 0; index < SCENARIO_ATTRIBUTES; index++) {
        const char *name = pco_scenario_attribute(index)->name;
        const bool is_searched =
            index < ATTRIBUTE_LATENCY ||
            words_contain("propagation-speed connected phase attackers honest", name);
        if (is_searched && is_given(self, name)) {
            return error_set(error, PCO_BAD_INPUT,
                             "%s cannot be set without a network of your own: the search chooses "
                             "the network, the phases and the attackers, within the options "
                             "--degree, --arc and --attackers",
                             name);
        }
    }
    self->freedoms |=
        FREE_NETWORK | FREE_PHASES | (is_given(self, "coupling") ? 0U : FREE_COUPLING);
    self->min_nodes = MAX(self->stated->min_nodes, LEAST_NODES);
    self->max_nodes = self->stated->max_nodes > 0 ? self->stated->max_nodes
                                                  : MAX(self->min_nodes, USUAL_MAX_NODES);
    return plan_sample(self, MILLION, &self->sample, error);
}

static pco_status keep_network(claim *self, pco_error *error)
{
    const search_options *stated = self->stated;
    if (states_degree(stated) || stated->min_nodes > 0 || stated->max_nodes > 0) {
        return error_set(error, PCO_BAD_INPUT,
                         "--degree, --min-nodes and --max-nodes choose among networks, and the "
                         "scenario has its own");
    }
    if (stated->arc > 0 && is_given(self, "phase")) {
        return error_set(error, PCO_BAD_INPUT,
                         "--arc bounds the phases that the search chooses, and the scenario sets "
                         "its own");
    }
    TRY(plan_sample(self, MILLION, &self->sample, error));
    self->given = self->sample;
    self->min_nodes = self->max_nodes = self->given->info.nodes;
    self->freedoms |= is_given(self, "phase") ? 0U : FREE_PHASES;
    if (self->given->info.attackers > 0 && stated->attackers != OPTION_UNSET) {
        return error_set(error, PCO_BAD_INPUT,
                         "--attackers lets the search place attackers, and the scenario has its "
                         "own; --set honest=yes takes those away");
    }
    /* Under movement or path loss there is no fixed list of links that could each hold a delay. */
    const graph *network = self->given->network;
    if (self->delays != NULL && (network->movement != NULL || network->has_path_loss)) {
        self->ranges[self->range_count++] = g_steal_pointer(&self->delays);
        self->freedoms = (self->freedoms & ~(uint32_t)FREE_DELAYS) | FREE_RANGES;
    }
    /* Another run of a random network would be another network. */
    if (scenario_network_is_random(self->settings)) {
        self->freedoms &= ~(uint32_t)FREE_RUN;
    }
    return PCO_OK;
}

/* Lists the paper's assumptions that the settings break, at either end of the ranges. */
static pco_status list_faults(const claim *self, GPtrArray *faults, pco_error *error)
{
    for (int32_t end = MILLION; end >= 0; end -= MILLION) {
        g_autoptr(pco_plan) plan = NULL;
        TRY(plan_sample(self, end, &plan, error));
        assumptions_check(plan, plan_draws(plan), faults);
    }
    /* The sample has none of the attackers that the search will place. */
    if (is_given(self, "turn")) {
        g_ptr_array_add(faults, g_strdup("the paper assumes that no node changes sides"));
    }
    return PCO_OK;
}

const tuned_rule *table_row_of(const pco_plan *plan, pco_mechanism *mechanism)
{
    const tuned_rule *first = mechanism_cutoff_in(&plan->profiles[0]);
    for (uint32_t profile = 0; profile < plan->profile_count; profile++) {
        if (!mechanism_is_whole(&plan->profiles[profile]) ||
            mechanism_cutoff_in(&plan->profiles[profile])->rule != first->rule) {
            return NULL;
        }
    }
    return mechanism_of(first->rule, mechanism) ? first : NULL;
}

static bool find_row(claim *self)
{
    const tuned_rule *cutoff = table_row_of(self->sample, &self->mechanism);
    if (cutoff != NULL && self->mechanism == PCO_MECHANISM_CUTOFF_LOCAL) {
        self->divisor = (uint32_t)cutoff->settings.values[CUTOFF_SHARED_ATTRIBUTES].integer;
    }
    return cutoff != NULL;
}

/* Whether phases that lie within pi in one run do so in every run that the search may make. */
static bool keeps_its_arc(const claim *self)
{
    return claim_frees(self, FREE_PHASES) || !claim_frees(self, FREE_RUN) ||
           plan_keeps_its_arc(self->sample);
}

/* Table 1 supplies the degree and the number of attackers where the user states none. A bound of
 * the user's may borrow those under any fault. The table's own promises are tested only under its
 * assumptions, or the search would refute something that the paper never claimed. */
static pco_status consult_table(claim *self, pco_error *error)
{
    const search_options *stated = self->stated;
    const pco_plan_info *info = &self->sample->info;
    const bool has_row = find_row(self);
    const bool has_own_promise = stated->bound_count > 0 || stated->tightest != NULL;
    g_autoptr(GPtrArray) faults = g_ptr_array_new_with_free_func(g_free);
    TRY(list_faults(self, faults, error));
    const bool is_covered =
        has_row && faults->len == 0 && !has_own_promise && !states_degree(stated) &&
        info->attackers == 0 && keeps_its_arc(self) &&
        mechanism_promise(self->mechanism, info->nodes, info->degree).degree_holds;
    self->is_table_1 = is_covered && self->arc <= PCO_HALF_PERIOD &&
                       (stated->attackers == OPTION_UNSET || stated->attackers == 0);
    if (stated->attackers == OPTION_UNSET && !(self->given != NULL ? is_covered : has_row)) {
        self->attackers = 0;
    }
    if (self->given != NULL || states_degree(stated) || is_covered ||
        (has_row && has_own_promise)) {
        return PCO_OK;
    }
    const char *fault = has_row ? faults->pdata[0] : "";
    return error_set(error, PCO_BAD_INPUT,
                     "Table 1 covers only cutoff and cutoff-local, with no latency, delay, loss or "
                     "drift and no other fault%s%s. State the claim for %s: give --degree or a "
                     "network, and as need be --claim, --arc, --attackers, --kind and --check",
                     has_row ? ": " : "", fault, self->sample->profiles[0].response.rule->name);
}

/* Raises the least size until a graph of that size can have the degree. */
static pco_status fit_sizes(claim *self, pco_error *error)
{
    const uint32_t least = self->min_nodes;
    while (self->min_nodes <= self->max_nodes &&
           claim_least_degree(self, self->min_nodes) >= self->min_nodes) {
        self->min_nodes++;
    }
    return self->min_nodes <= self->max_nodes
               ? PCO_OK
               : error_set(error, PCO_BAD_INPUT,
                           "no network of %u to %u nodes has the degree that the claim asks for",
                           least, self->max_nodes);
}

/* Lets the search choose each time of the attacker that the user has left open. A time is a gap if
 * making it T/4 changes what the attacker says of its stealth. A gap that is drawn anew for each
 * pulse stays as it is, or the attacker would no longer be random. */
static void add_times(const claim *self, const pco_scenario *sample, pco_threat usual,
                      attack_style *style)
{
    const pco_attacker *attacker = style->kind.attacker;
    tunable_set *times = &style->kind.tunables;
    bool has_gap = false;
    bool has_start = false;
    for (const pco_attribute *time = attacker->attributes;
         time < attacker->attributes + attacker->attribute_count; time++) {
        g_autoptr(pco_scenario) probe = pco_scenario_copy(sample);
        pco_threat threat = usual;
        if ((time->type != PCO_TYPE_TIME && time->type != PCO_TYPE_RANDOM_TIME) ||
            pco_scenario_set(probe, time->name, "0.25T", NULL) != PCO_OK ||
            attacker_threat(attacker, probe, self->sample, &threat, NULL) != PCO_OK) {
            continue;
        }
        const bool is_gap = threat != usual;
        has_gap |= is_gap;
        if (is_given(self, time->name) || (is_gap && time->type == PCO_TYPE_RANDOM_TIME)) {
            continue;
        }
        has_start |= !is_gap;
        const pco_tunable values = {time->name, is_gap ? GAPS : "0T..1T"};
        if (tunables_add_declared(times, self->settings, &values, NULL) != PCO_OK && !is_gap) {
            tunables_add_whole(times, self->settings, time);
        }
    }
    style->keeps_schedule = has_gap && has_start;
}

/* An attacker must be stealthy at both ends of every range, unless the user names it. */
static pco_status add_style(claim *self, const pco_attacker *attacker, bool is_named,
                            pco_error *error)
{
    const uint32_t stealthy =
        OPTION_BIT(PCO_THREAT_COLLUDING) | OPTION_BIT(PCO_THREAT_NON_COLLUDING);
    g_autoptr(pco_scenario) sample = NULL;
    pco_threat threat = PCO_THREAT_UNKNOWN;
    uint32_t threats = 0;
    for (int32_t end = 0; end <= MILLION; end += MILLION) {
        g_clear_pointer(&sample, pco_scenario_free);
        TRY(sample_at(self, end, &sample, error));
        const pco_status status = attacker_threat(attacker, sample, self->sample, &threat, error);
        TRY(status == PCO_UNSUITABLE && !is_named ? PCO_OK : status);
        threats |= OPTION_BIT(threat);
    }
    if (is_named && (threats & ~stealthy) != 0 && self->attackers == OPTION_UNSET) {
        return error_set(error, PCO_BAD_INPUT,
                         "the attack %s is not known to be stealthy, so Table 1 does not cover it; "
                         "say with --attackers how many the rule should bear",
                         attacker->name);
    }
    const uint32_t admitted = self->stated->threats != 0 ? self->stated->threats : stealthy;
    if (is_named || (threats & ~admitted) == 0) {
        attack_style *style = &self->styles[self->style_count++];
        *style = (attack_style){{attacker, .tunables.is_fine = true},
                                .colludes = threats != OPTION_BIT(PCO_THREAT_NON_COLLUDING)};
        if ((threats & ~stealthy) == 0) {
            add_times(self, sample, threat, style);
        }
        self->freedoms |= FREE_ATTACKERS;
    }
    return PCO_OK;
}

/* A lone attacker is plainer than colluders, one without settings is plainer than one with some,
 * and after that the one with less state is. */
static uint64_t intricacy(const attack_style *style)
{
    const pco_attacker *attacker = style->kind.attacker;
    return (uint64_t)(2 * style->colludes + (attacker->attribute_count > 0)) << 32U |
           attacker->state_size;
}

static int plainest_first(const void *first, const void *second, void *unused)
{
    (void)unused;
    return (intricacy(first) > intricacy(second)) - (intricacy(first) < intricacy(second));
}

static pco_status add_styles(claim *self, pco_error *error)
{
    const pco_registry *registry = self->settings->registry;
    const bool is_named = is_given(self, "attack");
    const pco_attacker *attacker = NULL;
    for (uint32_t index = 0; (attacker = pco_registry_attacker(registry, index)) != NULL; index++) {
        self->styles = g_renew(attack_style, self->styles, self->style_count + 1);
        if (is_named ? strcmp(attacker->name, scenario_text(self->settings, "attack")) == 0
                     : !attributes_need_input(attacker->attributes, attacker->attribute_count,
                                              self->settings)) {
            TRY(add_style(self, attacker, is_named, error));
        }
    }
    g_qsort_with_data(self->styles, (int)self->style_count, sizeof(attack_style), plainest_first,
                      NULL);
    return PCO_OK;
}

pco_status claim_init(claim *self, const pco_search *search, pco_error *error)
{
    const pco_scenario *settings = search->scenario;
    const search_options *stated = &search->options;
    *self = (claim){.settings = settings,
                    .stated = stated,
                    .arc = stated->arc > 0 ? stated->arc : PCO_HALF_PERIOD,
                    .checks = stated->checks,
                    .attackers = stated->attackers,
                    .styles = g_new0(attack_style, 1)};
    if (self->checks == 0 && stated->bound_count == 0 && stated->tightest == NULL) {
        self->checks =
            OPTION_BIT(BREACH_GROWTH) | OPTION_BIT(BREACH_SYNC) | OPTION_BIT(BREACH_PERIOD);
    }
    self->freedoms = is_given(self, "run") ? 0U : FREE_RUN;
    TRY(sort_ranges(self, error));
    bool has_network = scenario_is_set(settings, "platform") || settings->topology != NULL;
    const scenario_call *entry = NULL;
    for (uint32_t index = 0; (entry = scenario_entry_at(settings, index)) != NULL; index++) {
        has_network |= entry->host != NULL;
    }
    TRY(has_network ? keep_network(self, error) : choose_networks(self, error));
    TRY(consult_table(self, error));
    TRY(has_network ? PCO_OK : fit_sizes(self, error));
    return self->attackers > 0 ? add_styles(self, error) : PCO_OK;
}

void claim_clear(claim *self)
{
    for (uint32_t style = 0; style < self->style_count; style++) {
        tunables_clear(&self->styles[style].kind.tunables);
    }
    g_free(self->styles);
    pco_plan_free(self->sample);
}

uint32_t claim_least_degree(const claim *self, uint32_t nodes)
{
    const search_options *stated = self->stated;
    if (stated->share_denominator == 0) {
        return stated->least_degree > 0 ? stated->least_degree
                                        : mechanism_promise(self->mechanism, nodes, 0).least_degree;
    }
    return stated->share_numerator == stated->share_denominator
               ? nodes - 1
               : stated->share_numerator * nodes / stated->share_denominator + 1;
}

uint32_t claim_most_attackers(const claim *self, uint32_t nodes, uint32_t degree, uint32_t style)
{
    uint32_t most = self->attackers;
    if (most == OPTION_UNSET) {
        const paper_promise promise = mechanism_promise(self->mechanism, nodes, degree);
        most =
            self->divisor > 0 && promise.degree_holds ? degree / self->divisor : promise.colluding;
        most *= self->styles[style].colludes ? 1 : 2;
    }
    return MIN(most, MAX(nodes, LEAST_NODES) - LEAST_NODES);
}

uint32_t claim_degree_for(const claim *self, uint32_t nodes, uint32_t attackers, uint32_t style)
{
    uint32_t degree = claim_least_degree(self, nodes);
    while (degree < nodes && claim_most_attackers(self, nodes, degree, style) < attackers) {
        degree++;
    }
    return degree;
}
