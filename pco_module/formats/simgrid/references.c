/* The checks that need every name of a platform to be known. A mistake is left to SimGrid if
 * SimGrid names it well. Those here it would pass over, or report at a line of our copy. */
#include "base/error.h"
#include "base/words.h"
#include "formats/simgrid/outline.h"
#include "network/topology.h"

#include <string.h>

bool route_is_symmetrical(const xml_element *route)
{
    return !simgrid_chooses(route, "symmetrical", "NO");
}

static pco_status find_point(platform_outline *outline, const xml_element *element,
                             const char *attribute, point_kind kinds, platform_point **point,
                             pco_error *error)
{
    const char *wanted = kinds == POINT_ZONE ? "zone" : "host";
    nearest search = {.wanted = xml_attribute(element, attribute)};
    *point = outline_point(outline, element, attribute);
    if (*point != NULL && ((*point)->kind & kinds) != 0) {
        (*point)->referred_to = true;
        return PCO_OK;
    }
    if (*point != NULL) {
        xml_refuse(element, error,
                   "%s '%s' is not a %s: <route> joins hosts and routers, and <zoneRoute> joins "
                   "zones through them",
                   attribute, search.wanted, wanted);
        return PCO_BAD_INPUT;
    }
    for (uint32_t index = 0; index < outline->points->len; index++) {
        const platform_point *other = g_ptr_array_index(outline->points, index);
        if ((other->kind & kinds) != 0) {
            nearest_offer(&search, other->name);
        }
    }
    xml_refuse(element, error, "unknown %s '%s'%s", wanted, search.wanted,
               nearest_hint(&search).text);
    return PCO_BAD_INPUT;
}

/* SimGrid names links after each cluster, and after each host of a cabinet and each peer. */
static bool may_be_implied(const platform_outline *outline, const char *name)
{
    g_autofree char *owner = g_strdup(name);
    for (char *cut = strrchr(owner, '_'); cut != NULL; cut = strrchr(owner, '_')) {
        *cut = '\0';
        const platform_point *zone = g_hash_table_lookup(outline->point_of_name, owner);
        const platform_point *host =
            g_str_has_prefix(owner, "link_")
                ? g_hash_table_lookup(outline->point_of_name, owner + strlen("link_"))
                : NULL;
        if ((zone != NULL && xml_is(zone->element, "cluster")) ||
            (host != NULL && xml_is_any(host->element, "cabinet peer"))) {
            return true;
        }
    }
    return false;
}

static pco_status check_link(platform_outline *outline, const xml_element *element,
                             const char *attribute, pco_error *error)
{
    nearest search = {.wanted = xml_attribute(element, attribute)};
    const platform_link *link = outline_link(outline, element, attribute);
    if (link != NULL) {
        if (link->split == simgrid_chooses(element, "direction", "UP DOWN")) {
            return PCO_OK;
        }
        return xml_refuse(element, error, "the link '%s' is %s", search.wanted,
                          link->split ? "SPLITDUPLEX, so it needs a direction, UP or DOWN"
                                      : "not SPLITDUPLEX, so it has no direction");
    }
    if (strlen(search.wanted) <= TOPOLOGY_MAX_NAME_BYTES &&
        may_be_implied(outline, search.wanted)) {
        outline->uses_implied_links = true;
        return PCO_OK;
    }
    for (uint32_t index = 0; index < outline->document->elements->len; index++) {
        const xml_element *other = g_ptr_array_index(outline->document->elements, index);
        if (xml_is(other, "link")) {
            nearest_offer(&search, xml_attribute(other, "id"));
        }
    }
    return xml_refuse(element, error, "unknown link '%s'%s", search.wanted,
                      nearest_hint(&search).text);
}

static pco_status claim_pair(GHashTable *routes, const xml_element *route,
                             const platform_point *from, const platform_point *to, pco_error *error)
{
    void *key = pair_key(from->index, to->index);
    const xml_element *earlier = g_hash_table_lookup(routes, key);
    if (earlier != NULL) {
        return xml_refuse(route, error,
                          "duplicate route from '%s' to '%s': line %u has one already (a route "
                          "goes both ways unless it says symmetrical=\"NO\")",
                          from->name, to->name, earlier->line);
    }
    g_hash_table_insert(routes, key, (void *)route);
    return PCO_OK;
}

static pco_status check_route(platform_outline *outline, const xml_element *route,
                              GHashTable *routes, pco_error *error)
{
    const bool joins_zones = xml_is_any(route, SIMGRID_ZONE_ROUTES);
    const point_kind kinds = joins_zones ? POINT_ZONE : POINT_HOST | POINT_ROUTER;
    platform_point *from = NULL;
    platform_point *to = NULL;
    TRY(find_point(outline, route, "src", kinds, &from, error));
    TRY(find_point(outline, route, "dst", kinds, &to, error));
    if (joins_zones) {
        platform_point *gateway = NULL;
        TRY(find_point(outline, route, "gw_src", POINT_HOST | POINT_ROUTER, &gateway, error));
        TRY(find_point(outline, route, "gw_dst", POINT_HOST | POINT_ROUTER, &gateway, error));
    }
    if (route->children == NULL) {
        return xml_refuse(route, error, "the route from '%s' to '%s' has no <link_ctn>", from->name,
                          to->name);
    }
    if (g_str_has_prefix(route->name, "bypass")) {
        return PCO_OK;
    }
    if (from->zone != route->parent || to->zone != route->parent) {
        return xml_refuse(route, error, "'%s' is not a member of the zone '%s', where the route is",
                          from->zone != route->parent ? from->name : to->name,
                          xml_attribute(route->parent, "id"));
    }
    if (simgrid_chooses(route->parent, "routing", "NONE WIFI")) {
        return xml_refuse(route, error, "a zone with routing=\"%s\" takes no route",
                          xml_attribute(route->parent, "routing"));
    }
    TRY(claim_pair(routes, route, from, to, error));
    return from != to && route_is_symmetrical(route) ? claim_pair(routes, route, to, from, error)
                                                     : PCO_OK;
}

static pco_status check_members(platform_outline *outline, const xml_element *zone,
                                pco_error *error)
{
    const bool wifi = simgrid_chooses(zone, "routing", "WIFI");
    const xml_element *leaf = NULL;
    const xml_element *inner = NULL;
    for (const xml_element *child = zone->children; child != NULL; child = child->next) {
        leaf = xml_is_any(child, "host router cabinet") ? child : leaf;
        inner = xml_is_any(child, "cluster " SIMGRID_ZONES) ? child : inner;
        if (leaf != NULL && inner != NULL) {
            return xml_refuse(child, error,
                              "a zone holds either hosts and routers, or other zones; give the "
                              "<%s> of line %u a zone of its own",
                              leaf->name, leaf->line);
        }
        if (wifi && xml_is(child, "prop") &&
            g_str_equal(xml_attribute(child, "id"), "access_point")) {
            platform_point *access = NULL;
            TRY(find_point(outline, child, "value", POINT_HOST | POINT_ROUTER, &access, error));
        }
    }
    return PCO_OK;
}

static pco_status check_routing(const xml_element *element, const char *routing, pco_error *error)
{
    return simgrid_chooses(element->parent, "routing", routing)
               ? PCO_OK
               : xml_refuse(element, error, "<%s> belongs in a zone with routing=\"%s\"",
                            element->name, routing);
}

static pco_status check_references_of(platform_outline *outline, const xml_element *element,
                                      GHashTable *routes, pco_error *error)
{
    if (xml_is(element, "link_ctn")) {
        return check_link(outline, element, "id", error);
    }
    if (xml_is_any(element, SIMGRID_ROUTES)) {
        return check_route(outline, element, routes, error);
    }
    if (xml_is_any(element, SIMGRID_ZONES)) {
        return check_members(outline, element, error);
    }
    if (xml_is(element, "peer")) {
        return check_routing(element, "Vivaldi", error);
    }
    if (xml_is(element, "host_link")) {
        platform_point *host = NULL;
        TRY(find_point(outline, element, "id", POINT_HOST, &host, error));
        TRY(check_link(outline, element, "up", error));
        TRY(check_link(outline, element, "down", error));
    }
    return xml_is_any(element, "host_link backbone cabinet")
               ? check_routing(element, "Cluster", error)
               : PCO_OK;
}

pco_status outline_check_references(platform_outline *outline, pco_error *error)
{
    g_autoptr(GHashTable) routes = pair_table_new();
    for (uint32_t index = 0; index < outline->document->elements->len; index++) {
        TRY(check_references_of(outline, g_ptr_array_index(outline->document->elements, index),
                                routes, error));
    }
    return PCO_OK;
}
