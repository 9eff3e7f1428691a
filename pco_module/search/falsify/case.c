#include "search/falsify/case.h"

#include "base/error.h"
#include "network/topology.h"
#include "scenario/scenario.h"

#include <string.h>

int32_t case_widest(const claim *about)
{
    /* Each end of the arc is rounded to a tick. */
    return (int32_t)((about->stated.arc - 2) * MILLION / PCO_PERIOD);
}

static uint32_t needed_degree(const search_case *self, const claim *about)
{
    return claim_degree_for(about, self->net.nodes, set_size(self->attackers), self->style);
}

bool case_meets(const search_case *self, const claim *about)
{
    const uint32_t nodes = self->net.nodes;
    if (nodes < about->stated.min_nodes || nodes > about->stated.max_nodes ||
        small_graph_degree(&self->net) < needed_degree(self, about)) {
        return false;
    }
    for (uint32_t node = 0; node < nodes; node++) {
        if (self->offset[node] < 0 || self->offset[node] > case_widest(about)) {
            return false;
        }
    }
    return self->coupling >= LEAST_COUPLING && self->coupling <= MILLION &&
           self->interval >= LEAST_INTERVAL && self->interval <= MOST_INTERVAL &&
           self->start >= 0 && small_graph_connects(&self->net, case_legitimate(self));
}

bool case_mend(search_case *self, const claim *about, rng *random)
{
    if (self->net.nodes < about->stated.min_nodes ||
        needed_degree(self, about) >= self->net.nodes) {
        return false;
    }
    small_graph_fill(&self->net, needed_degree(self, about), random);
    small_graph_connect(&self->net, case_legitimate(self), random);
    return case_meets(self, about);
}

void case_remove_node(search_case *self, uint32_t node)
{
    small_graph_remove_node(&self->net, node);
    const size_t later = self->net.nodes - node;
    memmove(&self->group[node], &self->group[node] + 1, later * sizeof *self->group);
    memmove(&self->offset[node], &self->offset[node] + 1, later * sizeof *self->offset);
    self->attackers = set_close_gap(self->attackers, node);
}

/* Links between groups go first: they are the ones that pull the network together. */
void case_trim(search_case *self, const claim *about, rng *random)
{
    const uint32_t nodes = self->net.nodes;
    const uint32_t degree = needed_degree(self, about);
    uint32_t order[SMALL_GRAPH_MAX_NODES] = {0};
    rng_shuffle(random, order, nodes);
    for (uint32_t pass = 0; pass < 2; pass++) {
        for (uint32_t pair = 0; pair < nodes * nodes; pair++) {
            const uint32_t from = order[pair % nodes];
            const uint32_t to = order[(pair % nodes + pair / nodes) % nodes];
            if ((pass > 0 || self->group[from] != self->group[to]) &&
                small_graph_is_spare(&self->net, from, to, degree)) {
                small_graph_cut(&self->net, from, to);
            }
        }
    }
}

/* Exact, and far quicker than printing a double. */
static number_text millionths_text(int32_t millionths, const char *unit)
{
    number_text out;
    size_t length = (size_t)g_snprintf(out.text, sizeof out.text, "%d.%06d", millionths / MILLION,
                                       millionths % MILLION);
    while (out.text[length - 1] == '0') {
        length--;
    }
    length -= out.text[length - 1] == '.' ? 1 : 0;
    g_strlcpy(out.text + length, millionths != 0 ? unit : "", sizeof out.text - length);
    return out;
}

static pco_status add_nodes(const search_case *self, pco_topology *network, pco_scenario *scenario,
                            pco_error *error)
{
    for (uint32_t node = 0; node < self->net.nodes; node++) {
        char host[12];
        g_snprintf(host, sizeof host, "%u", node + 1);
        const bool attacks = set_has(self->attackers, node);
        TRY(pco_topology_add_host(network, host, error));
        TRY(pco_scenario_add_node(scenario, host, attacks ? PCO_ROLE_ATTACKER : PCO_ROLE_OSCILLATOR,
                                  error));
        if (!attacks) {
            const int32_t phase = (self->origin + self->offset[node]) % MILLION;
            TRY(pco_scenario_set_node(scenario, host, "phase", millionths_text(phase, "T").text,
                                      error));
        }
    }
    return PCO_OK;
}

static pco_status add_links(const small_graph *net, pco_topology *network, pco_error *error)
{
    for (uint32_t from = 0; from < net->nodes; from++) {
        for (node_set left = net->listeners[from]; left != 0; left &= left - 1) {
            TRY(pco_topology_add_link(network, from, set_member(left, 0), 0, error));
        }
    }
    return PCO_OK;
}

static pco_status add_attack(const search_case *self, const attack_style *style,
                             pco_scenario *scenario, pco_error *error)
{
    TRY(pco_scenario_set(scenario, "attack", style->name, error));
    if (style->interval != NULL) {
        TRY(pco_scenario_set(scenario, style->interval, millionths_text(self->interval, "T").text,
                             error));
    }
    return style->start == NULL ? PCO_OK
                                : pco_scenario_set(scenario, style->start,
                                                   millionths_text(self->start, "T").text, error);
}

pco_status case_scenario(const search_case *self, const claim *about, pco_scenario **scenario,
                         pco_error *error)
{
    g_autoptr(pco_topology) network = pco_topology_new();
    TRY(claim_new_scenario(about, scenario, error));
    TRY(add_nodes(self, network, *scenario, error));
    TRY(add_links(&self->net, network, error));
    pco_scenario_set_topology(*scenario, network);
    if (!about->fixes_coupling) {
        TRY(pco_scenario_set(*scenario, "coupling", millionths_text(self->coupling, "").text,
                             error));
    }
    return self->attackers != 0 ? add_attack(self, &about->styles[self->style], *scenario, error)
                                : PCO_OK;
}
