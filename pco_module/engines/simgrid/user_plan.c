#include "engines/simgrid/user_plan.h"

#include "base/error.h"
#include "base/number.h"
#include "base/simgrid.h"
#include "network/topology.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The program has loaded its own platform. */
static void add_property(void *actors, const char *name, const char *value)
{
    if (strcmp(name, "platform") != 0) {
        deployment_add_property(actors, name, value, 0);
    }
}

void user_plan_add_actor(deployment *actors, const char *function)
{
    deployment_add_actor(actors, simgrid->own_host_name(), function, 0);
    simgrid->list_own_properties(add_property, actors);
}

static pco_status find_routes(void *all_hosts, const uint32_t *chosen, uint32_t count,
                              route_sink add, void *sink, pco_error *error)
{
    const sg_host_t *hosts = all_hosts;
    for (uint32_t from = 0; from < count; from++) {
        for (uint32_t to = 0; to < count; to++) {
            if (from == to) {
                continue;
            }
            const double latency =
                simgrid->route_latency(hosts[chosen[from]], hosts[chosen[to]], false);
            if (!isnan(latency)) {
                TRY(add(sink, from, to, latency, error));
            }
        }
    }
    return PCO_OK;
}

static pco_status add_host(pco_topology *topology, const_sg_host_t host, pco_error *error)
{
    static const char *const AXES[] = {"x", "y", "z"};
    const char *name = simgrid->host_name(host);
    double place[PCO_COUNT(AXES)] = {0};
    TRY(pco_topology_add_host(topology, name, error));
    if (simgrid->host_property(host, "x") == NULL) {
        return PCO_OK;
    }
    for (uint32_t axis = 0; axis < PCO_COUNT(AXES); axis++) {
        const char *text = simgrid->host_property(host, AXES[axis]);
        if (text != NULL && !number_parse(text, &place[axis], NULL)) {
            return error_set(error, PCO_BAD_INPUT, "host '%s': %s is '%s', which is no number",
                             name, AXES[axis], text);
        }
    }
    return pco_topology_place_host(topology, topology_host_count(topology) - 1, place[0], place[1],
                                   place[2], error);
}

pco_status user_plan_new(const deployment *actors, const pco_registry *registry, pco_plan **plan,
                         pco_error *error)
{
    g_autoptr(pco_topology) topology = pco_topology_new();
    g_autoptr(pco_scenario) scenario = pco_scenario_new(registry);
    sg_host_t *hosts = simgrid->list_hosts();
    topology_use_routes(topology, find_routes, hosts, free);
    for (size_t host = 0; host < simgrid->host_count(); host++) {
        TRY(add_host(topology, hosts[host], error));
    }
    pco_scenario_set_topology(scenario, topology);
    TRY(scenario_use_deployment(scenario, "the deployment", actors, error));
    for (const char *const *name = (const char *const[]){"latency", "propagation-speed", NULL};
         *name != NULL; name++) {
        const pco_attribute *attribute =
            pco_registry_find_attribute(pco_scenario_registry(scenario), *name);
        if (g_strcmp0(pco_scenario_get(scenario, *name), attribute->default_value) != 0) {
            return error_set(
                error, PCO_BAD_INPUT,
                "the deployment: '%s' would change the program's own links; use 'delay'", *name);
        }
    }
    return pco_plan_new(scenario, plan, error);
}
