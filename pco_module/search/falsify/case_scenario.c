/* A case as a scenario. */
#include "search/falsify/case.h"

#include "base/error.h"
#include "network/topology.h"

static quantity of_period(int32_t millionths)
{
    return millionths == 0
               ? quantity_number(0)
               : quantity_in(quantity_find_unit("T", UNITS_PERIODS), (double)millionths / MILLION);
}

bool case_has_link_delays(const search_case *self, const claim *about)
{
    bool differs = self->own_delay_count > 0;
    for (uint32_t node = 1; node < self->net.nodes; node++) {
        differs |= self->node[node].rank != self->node[0].rank;
    }
    return differs && !self->draws_delays && claim_frees(about, FREE_DELAYS);
}

/* A scenario has one `delay` for all links, so links that differ hold theirs as latencies. */
typedef struct {
    const search_case *self;
    double least; /* seconds */
    double most;
} link_timing;

static link_timing timing_of(const search_case *self, const claim *about,
                             const pco_scenario *scenario)
{
    if (!case_has_link_delays(self, about)) {
        return (link_timing){.self = self};
    }
    const value_range *range = about->delays;
    const double period = quantity_size(scenario_value(scenario, "period")->amounts[0]);
    const double scale = range->unit->family == UNITS_PERIODS ? period : 1;
    return (link_timing){self, scale * quantity_size(range->from->amounts[0]),
                         scale * quantity_size(range->to->amounts[0])};
}

static double delay_of(const link_timing *timing, uint32_t from, uint32_t to)
{
    const search_case *self = timing->self;
    int32_t share = self->delay;
    if (self->node[from].rank != self->node[to].rank) {
        share = self->node[from].rank < self->node[to].rank ? MILLION : 0;
    }
    for (const link_delay *own = self->own_delays; own < self->own_delays + self->own_delay_count;
         own++) {
        share = own->from == from && own->to == to ? own->delay : share;
    }
    return share == MILLION ? timing->most
                            : timing->least + (timing->most - timing->least) * share / MILLION;
}

static pco_status set_own_network(const search_case *self, const claim *about,
                                  pco_scenario *scenario, pco_error *error)
{
    const link_timing timing = timing_of(self, about, scenario);
    g_autoptr(pco_topology) network = pco_topology_new();
    for (uint32_t node = 0; node < self->net.nodes; node++) {
        char host[12];
        g_snprintf(host, sizeof host, "%u", node + 1);
        TRY(pco_topology_add_host(network, host, error));
    }
    for (uint32_t from = 0; from < self->net.nodes; from++) {
        for (uint32_t to = 0; to < self->net.nodes; to++) {
            if (small_graph_has(&self->net, from, to)) {
                TRY(pco_topology_add_link(network, from, to, delay_of(&timing, from, to), error));
            }
        }
    }
    pco_scenario_set_topology(scenario, network);
    for (uint32_t node = 0; node < self->net.nodes; node++) {
        const pco_role role = self->node[node].attacks ? PCO_ROLE_ATTACKER : PCO_ROLE_OSCILLATOR;
        TRY(pco_scenario_add_node(scenario, topology_host_name(network, node), role, error));
    }
    return PCO_OK;
}

/* The user's network with the delays added to its latencies. A link with a delay of its own keeps
 * that, as it does under the attribute. */
static pco_status delay_given_network(const search_case *self, const claim *about,
                                      pco_scenario *scenario, pco_error *error)
{
    g_autoptr(pco_plan) plan = NULL;
    TRY(pco_plan_new(scenario, &plan, error));
    const link_timing timing = timing_of(self, about, scenario);
    const graph *given = plan->network;
    g_autoptr(pco_topology) network = pco_topology_new();
    for (uint32_t node = 0; node < given->nodes; node++) {
        const position at = given->positions != NULL ? given->positions[node] : NO_POSITION;
        TRY(pco_topology_add_host(network, given->names[node], error));
        TRY(isnan(at.x) ? PCO_OK : pco_topology_place_host(network, node, at.x, at.y, at.z, error));
    }
    for (uint32_t from = 0; from < given->nodes; from++) {
        for (uint32_t link = given->first_link[from]; link < given->first_link[from + 1]; link++) {
            topology_link copy = {.from = from,
                                  .to = given->listener[link],
                                  .latency = given->latency != NULL ? given->latency[link] : 0,
                                  .loss = given->loss != NULL ? given->loss[link] : (double)NAN,
                                  .delay = given->delay != NULL ? given->delay[link] : NULL};
            copy.latency += copy.delay == NULL ? delay_of(&timing, from, copy.to) : 0;
            TRY(topology_add_link(network, &copy, error));
        }
    }
    scenario_replace_network(scenario, network);
    return PCO_OK;
}

static void place_attackers(const search_case *self, const claim *about, pco_scenario *scenario)
{
    g_autofree uint32_t *nodes = g_new(uint32_t, self->net.nodes);
    const uint32_t count = case_list_attackers(self, nodes);
    if (count > 0) {
        scenario_set_attackers(scenario, about->given, nodes, count);
    }
}

static pco_status set_nodes(const search_case *self, const claim *about, pco_scenario *scenario,
                            pco_error *error)
{
    for (uint32_t index = 0; index < self->net.nodes; index++) {
        const case_node *node = &self->node[index];
        const char *host = about->given != NULL ? about->given->network->names[index]
                                                : topology_host_name(scenario->topology, index);
        if (!node->attacks && claim_frees(about, FREE_PHASES)) {
            const quantity phase = of_period((self->origin + node->offset) % MILLION);
            TRY(scenario_set_quantity(scenario, host, "phase", phase, error));
        }
        if (!node->attacks && claim_frees(about, FREE_DRIFTS)) {
            TRY(claim_set_within(scenario, host, about->drifts, node->drift, error));
        }
    }
    return PCO_OK;
}

static pco_status set_delay(const search_case *self, const claim *about, pco_scenario *scenario,
                            pco_error *error)
{
    const value_range *range = about->delays;
    if (self->draws_delays && range->ends[0] < range->ends[1]) {
        const quantity ends[] = {range->from->amounts[0], range->to->amounts[0]};
        return scenario_set_amounts(scenario, NULL, "delay", PCO_SHAPE_UNIFORM, ends, 2, error);
    }
    return case_has_link_delays(self, about)
               ? scenario_set_quantity(scenario, NULL, "delay", quantity_number(0), error)
               : claim_set_within(scenario, NULL, range, self->delay, error);
}

/* The default terms of the verdict depend on the values that the search chooses. The claim states
 * those of its sample, so they must hold for every case. */
static pco_status set_terms(const claim *about, pco_scenario *scenario, pco_error *error)
{
    const pco_plan_info *info = &about->sample->info;
    const char *const names[] = {"tolerance", "period-tolerance"};
    const pco_ticks terms[] = {info->tolerance, info->period_tolerance};
    for (uint32_t index = 0; index < PCO_COUNT(names); index++) {
        if (!scenario_is_set(scenario, names[index])) {
            TRY(scenario_set_quantity(scenario, NULL, names[index], quantity_ticks(terms[index]),
                                      error));
        }
    }
    return PCO_OK;
}

static pco_status set_run_values(const search_case *self, const claim *about,
                                 pco_scenario *scenario, pco_error *error)
{
    for (uint32_t range = 0; range < about->range_count; range++) {
        TRY(claim_set_within(scenario, NULL, about->ranges[range], self->in_range[range], error));
    }
    if (claim_frees(about, FREE_COUPLING)) {
        const quantity coupling = quantity_number((double)self->coupling / MILLION);
        TRY(scenario_set_quantity(scenario, NULL, "coupling", coupling, error));
    }
    if (claim_frees(about, FREE_RUN)) {
        TRY(scenario_set_quantity(scenario, NULL, "run", quantity_integer(self->run), error));
    }
    if (claim_frees(about, FREE_DELAYS)) {
        TRY(set_delay(self, about, scenario, error));
    }
    if (case_attackers(self) > 0) {
        attacker_kind_apply(&about->styles[self->style].kind, &self->times, scenario);
    }
    const bool terms_vary = about->stated->range_count > 0 && !about->sample->info.is_ideal;
    return terms_vary && about->checks != 0 ? set_terms(about, scenario, error) : PCO_OK;
}

pco_status case_scenario(const search_case *self, const claim *about, pco_scenario **scenario,
                         pco_error *error)
{
    *scenario = pco_scenario_copy(about->settings);
    if (about->given != NULL) {
        place_attackers(self, about, *scenario);
    }
    TRY(set_run_values(self, about, *scenario, error));
    if (about->given == NULL) {
        TRY(set_own_network(self, about, *scenario, error));
    } else if (case_has_link_delays(self, about)) {
        TRY(delay_given_network(self, about, *scenario, error));
    }
    return set_nodes(self, about, *scenario, error);
}
