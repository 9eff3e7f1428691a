/* A platform of one flat Full zone lists its routes, and they are read here. SimGrid finds the
 * routes of any other. */
#include "base/error.h"
#include "formats/format.h"
#include "formats/platform.h"
#include "formats/simgrid/outline.h"

#include <math.h>

static bool is_flat(const xml_element *zone)
{
    for (const xml_element *child = zone->children; child != NULL; child = child->next) {
        if (xml_is_any(child, "cluster bypassRoute " SIMGRID_ZONES " " SIMGRID_ZONE_ROUTES)) {
            return false;
        }
    }
    return simgrid_chooses(zone, "routing", "FULL NONE");
}

/* The way back adds the latencies in the other order, as SimGrid does. */
static pco_status add_direction(pco_topology *topology, uint32_t from, uint32_t to,
                                const GPtrArray *links, bool backwards, pco_error *error)
{
    topology_link route = {.from = from, .to = to};
    route_faults faults = {.loss = (double)NAN};
    for (uint32_t step = 0; step < links->len; step++) {
        const platform_link *link =
            g_ptr_array_index(links, backwards ? links->len - 1 - step : step);
        route.latency += link->latency;
        route_faults_add(&faults, link);
    }
    TRY(route_faults_apply(&faults, &route, error));
    return topology_add_link(topology, &route, error);
}

static pco_status add_route(const platform_outline *outline, const xml_element *route,
                            pco_error *error)
{
    const platform_point *from = outline_point(outline, route, "src");
    const platform_point *to = outline_point(outline, route, "dst");
    if (from == to || from->kind != POINT_HOST || to->kind != POINT_HOST) {
        return PCO_OK;
    }
    g_autoptr(GPtrArray) links = g_ptr_array_new();
    for (const xml_element *step = route->children; step != NULL; step = step->next) {
        g_ptr_array_add(links, (void *)outline_link(outline, step, "id"));
    }
    TRY(add_direction(outline->topology, from->host, to->host, links, false, error));
    return route_is_symmetrical(route)
               ? add_direction(outline->topology, to->host, from->host, links, true, error)
               : PCO_OK;
}

/* The checks are those of deployments too, whose errors name their places. */
static pco_status read_file(const network_file *file, collector *into, pco_error *error)
{
    g_autoptr(platform_outline) outline = NULL;
    into->is_complete = true;
    TRY(outline_read(file->xml, into->topology, &outline, error));
    if (!is_flat(outline->root_zone)) {
        return platform_use_simgrid_routes(outline, error);
    }
    into->topology->origin = LINKS_LISTED;
    for (const xml_element *route = xml_child(outline->root_zone, "route"); route != NULL;
         route = xml_next(route)) {
        TRY(xml_locate(route, add_route(outline, route, error), error));
    }
    return PCO_OK;
}

const network_format format_simgrid = {
    .description = "a SimGrid platform",
    .help = "A SimGrid platform: its hosts, linked by its routes.",
    .syntax = SYNTAX_XML,
    .mark = "platform",
    .read = read_file,
    .write = platform_write,
};
