/* The part of a plan that depends on its links, which a random network draws for each run. */
#include "base/callback.h"
#include "base/error.h"
#include "scenario/builder.h"
#include "scenario/node_draws.h"
#include "scenario/placement.h"

#include <math.h>

_Static_assert((int)PLAN_MAX_PERIODS == (int)QUANTITY_MAX_PERIODS, "values keep to a plan's limit");

static pco_status blame_link(const graph *network, uint32_t link, pco_error *error)
{
    uint32_t sender = 0;
    while (network->first_link[sender + 1] <= link) {
        sender++;
    }
    return error_prefix(error, PCO_BAD_INPUT, "the link from '%s' to '%s'", network->names[sender],
                        network->names[network->listener[link]]);
}

static pco_status convert_latencies(pco_plan *plan, pco_error *error)
{
    const double *seconds = plan->network->latency;
    for (uint32_t link = 0; seconds != NULL && link < plan_link_count(plan); link++) {
        pco_ticks ticks = 0;
        if (!quantity_seconds_to_ticks(seconds[link], plan->info.period_seconds, &ticks)) {
            error_set(error, PCO_BAD_INPUT, "its latency of %s s is past the limit of %d periods",
                      number_rounded(seconds[link], 6).text, PLAN_MAX_PERIODS);
            return blame_link(plan->network, link, error);
        }
        if (ticks != 0 && plan->link_latency == NULL) {
            plan->link_latency = g_new0(pco_ticks, plan_link_count(plan));
        }
        if (ticks != 0) {
            plan->link_latency[link] = ticks;
        }
    }
    return PCO_OK;
}

/* Returns whether any link loses pulses. */
static bool convert_losses(pco_plan *plan)
{
    const double *own = plan->network->loss;
    if (own == NULL) {
        return plan->loss != 0;
    }
    bool loses = false;
    bool differs = false;
    plan->link_loss = g_new(pco_fraction, plan_link_count(plan));
    for (uint32_t link = 0; link < plan_link_count(plan); link++) {
        plan->link_loss[link] = isnan(own[link]) ? plan->loss : quantity_to_fraction(own[link]);
        loses |= plan->link_loss[link] != 0;
        differs |= plan->link_loss[link] != plan->loss;
    }
    if (!differs) {
        g_clear_pointer(&plan->link_loss, g_free);
    }
    return loses;
}

static pco_status read_delay(const pco_plan *plan, const char *text, pco_distribution *delay,
                             pco_error *error)
{
    g_autoptr(typed_value) typed = NULL;
    pco_value value;
    TRY(value_parse(pco_scenario_attribute(ATTRIBUTE_DELAY), text, &typed, error));
    TRY(value_at_period(typed, plan->info.period_seconds, &value, error));
    *delay = value.distribution;
    return PCO_OK;
}

static pco_status convert_delays(pco_plan *plan, pco_error *error)
{
    const char *const *own = plan->network->delay;
    if (own == NULL) {
        return PCO_OK;
    }
    const char *last = NULL;
    pco_distribution delay = {0};
    plan->link_delay = g_new(pco_distribution, plan_link_count(plan));
    for (uint32_t link = 0; link < plan_link_count(plan); link++) {
        if (own[link] != NULL && g_strcmp0(own[link], last) != 0) {
            last = own[link];
            if (read_delay(plan, last, &delay, error) != PCO_OK) {
                error_prefix(error, PCO_BAD_INPUT, "delay=%.60s", last);
                return blame_link(plan->network, link, error);
            }
        }
        plan->link_delay[link] = own[link] != NULL ? delay : plan->delay;
    }
    return PCO_OK;
}

/* Normal and exponential delays have no bound, but nearly every draw is under this one. */
static void widen_bounds(pco_plan *plan, pco_ticks latency, const pco_distribution *delay)
{
    const bool is_bounded = delay->shape == PCO_SHAPE_FIXED || delay->shape == PCO_SHAPE_UNIFORM;
    const pco_ticks fixed = latency + plan->radio.stagger + plan->radio.airtime;
    const pco_ticks least = is_bounded ? fixed + delay->a : fixed;
    const pco_ticks most = is_bounded ? fixed + MAX(delay->a, delay->b) : PCO_NEVER;
    plan->delay_min = MIN(plan->delay_min, least);
    plan->delay_max = MAX(plan->delay_max, most);
    plan->delay_horizon = MAX(plan->delay_horizon, fixed + MAX(value_likely_bound(delay), 0));
}

static void find_delay_bounds(pco_plan *plan)
{
    plan->delay_min = PCO_NEVER;
    plan->delay_max = plan->delay_horizon = 0;
    if (plan_link_count(plan) == 0 || (plan->link_latency == NULL && plan->link_delay == NULL)) {
        widen_bounds(plan, 0, &plan->delay);
        return;
    }
    for (uint32_t link = 0; link < plan_link_count(plan); link++) {
        widen_bounds(plan, plan->link_latency != NULL ? plan->link_latency[link] : 0,
                     plan->link_delay != NULL ? &plan->link_delay[link] : &plan->delay);
    }
}

/* Either way from 0. A walk counts with three deviations after an hour. */
static int64_t greatest_drift(const pco_plan *plan)
{
    int64_t most = 0;
    for (uint32_t index = 0; index < plan->profile_count; index++) {
        const node_profile *profile = &plan->profiles[index];
        const pco_distribution *drift = &profile->drift;
        const int64_t high = value_likely_bound(drift);
        const int64_t low = drift->shape == PCO_SHAPE_NORMAL ? 2 * drift->a - high : drift->a;
        most = MAX(most, MAX(high, -low) + llround(profile->wander * 1000 * 3 * 60));
    }
    return MIN(most, PLAN_MAX_DRIFT_PPB);
}

/* A rule sees the delays less what its node compensates. */
static void share_bounds(pco_plan *plan)
{
    const int64_t drift = greatest_drift(plan);
    for (uint32_t index = 0; index < plan->profile_count; index++) {
        node_profile *profile = &plan->profiles[index];
        const pco_ticks known = profile->options.compensation;
        pco_settings *both[] = {&profile->response.settings, &profile->gate.settings};
        for (uint32_t which = 0; which < PCO_COUNT(both); which++) {
            pco_settings *own = both[which];
            own->delay_min = MAX(plan->delay_min - known, 0);
            own->delay_max =
                plan->delay_max == PCO_NEVER ? PCO_NEVER : MAX(plan->delay_max - known, 0);
            own->delay_mean = plan->delay_mean - known;
            own->delay_scatter =
                plan->delay_horizon - plan->delay_min + profile->options.count_length;
            own->drift_ppb = drift;
            own->local_attackers = plan->local_attackers;
        }
    }
}

static pco_status ask_objection(const pco_plan *plan, uint32_t node, const tuned_rule *tuned,
                                pco_error *error)
{
    if (tuned->rule == NULL || tuned->rule->objection == NULL) {
        return PCO_OK;
    }
    const pco_view view = plan_view_of(plan, node, tuned);
    const callback_site outer = callback_enter(callback_owner_of(tuned->rule), "objection");
    const char *objection = tuned->rule->objection(&view);
    callback_leave(outer);
    return objection == NULL
               ? PCO_OK
               : error_set(error, PCO_UNSUITABLE,
                           "the rule '%s' cannot work on node '%s' (degree %u): %s",
                           tuned->rule->name, plan->network->names[node], view.degree, objection);
}

/* Nodes of one profile and one degree get one answer. */
static pco_status ask_objections(const pco_plan *plan, pco_error *error)
{
    g_autofree const node_profile **asked =
        g_new0(const node_profile *, plan->info.greatest_degree + 1);
    for (uint32_t node = 0; node < plan->info.nodes; node++) {
        const node_profile *profile = &plan->profiles[plan->profile_of[node]];
        const uint32_t degree = plan_degree_of(plan, node);
        if (asked[degree] != profile && profile_oscillates(profile)) {
            asked[degree] = profile;
            TRY(ask_objection(plan, node, &profile->gate, error));
            TRY(ask_objection(plan, node, &profile->response, error));
        }
    }
    return PCO_OK;
}

static pco_status build_links(pco_plan *plan, network_cache *cache, pco_error *error)
{
    const plan_basis *basis = plan->basis;
    graph_request request = basis->request;
    request.seed = plan->info.seed;
    request.run = plan->info.run;
    TRY(network_cache_build(cache, basis->topology, &request, &plan->built, error));
    const built_network *built = plan->built;
    const counted_graph *all = built->ever.network != NULL ? &built->ever : &built->start;
    plan->network = all->network;
    plan->in_degree = all->in_degree;
    plan->start = built->start.network;
    plan->start_in_degree = built->start.in_degree;
    plan->info.links = plan->start->first_link[plan->start->nodes];
    plan->info.platform = basis->source;
    plan->info.read_as = basis->topology->description;
    plan->info.one_way_links = plan->start->one_way_links;
    plan->info.has_movement = plan->start->movement != NULL;
    plan->info.degree = UINT32_MAX;
    plan->info.greatest_degree = 0;
    for (uint32_t node = 0; node < plan->info.nodes; node++) {
        const uint32_t degree = plan_degree_of(plan, node);
        plan->info.degree = MIN(plan->info.degree, degree);
        plan->info.greatest_degree = MAX(plan->info.greatest_degree, degree);
    }
    TRY(convert_latencies(plan, error));
    return convert_delays(plan, error);
}

pco_status plan_connect(pco_plan *plan, network_cache *cache, pco_error *error)
{
    const char *source = plan->basis->source;
    const pco_status status = build_links(plan, cache, error);
    if (status != PCO_OK) {
        return source != NULL ? error_prefix(error, status, "%s", source) : status;
    }
    plan->is_steady = draws_are_steady(plan);
    TRY(placement_check(plan, error));
    TRY(radio_fit_to_links(plan, error));
    const bool loses = convert_losses(plan);
    find_delay_bounds(plan);
    share_bounds(plan);
    plan->info.uses_seconds |= plan->link_latency != NULL || plan->link_delay != NULL;
    plan->info.has_positions = plan->network->positions != NULL;
    verdict_choose_terms(plan, loses);
    return ask_objections(plan, error);
}
