/* Writes the copy of a platform that SimGrid gets, and steers SimGrid around the zones on which it
 * would crash. */
#include "base/files.h"
#include "base/words.h"
#include "formats/platform.h"
#include "formats/simgrid/outline.h"

#include <string.h>

#define MEMBERS "host router peer cluster cabinet " SIMGRID_ZONES

/* SimGrid keeps a table of all pairs for a Full zone, and takes cubic time for a Floyd zone. */
enum { FULL_ZONE_MAX_MEMBERS = 8192, FLOYD_ZONE_MAX_MEMBERS = 2048 };

typedef struct {
    platform_outline *outline;
    GHashTable *radicals;
    FILE *file;
} copier;

static void add_step(GHashTable *steps, const platform_point *from, const platform_point *to)
{
    GPtrArray *next = g_hash_table_lookup(steps, from);
    if (next == NULL) {
        next = g_ptr_array_new();
        g_hash_table_insert(steps, (void *)from, next);
    }
    g_ptr_array_add(next, (void *)to);
}

/* Maps each member of the zone to those that one route takes it to. */
static GHashTable *find_steps(const platform_outline *outline, const xml_element *zone,
                              bool backwards)
{
    GHashTable *steps = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref);
    for (const xml_element *child = zone->children; child != NULL; child = child->next) {
        if (xml_is_any(child, "route zoneRoute ASroute")) {
            const platform_point *from = outline_point(outline, child, backwards ? "dst" : "src");
            const platform_point *to = outline_point(outline, child, backwards ? "src" : "dst");
            add_step(steps, from, to);
            if (route_is_symmetrical(child)) {
                add_step(steps, to, from);
            }
        }
    }
    return steps;
}

static void spread(GHashTable *steps, const platform_point *start, GHashTable *reached)
{
    g_autoptr(GPtrArray) queue = g_ptr_array_new();
    g_ptr_array_add(queue, (void *)start);
    g_hash_table_add(reached, (void *)start);
    for (uint32_t head = 0; head < queue->len; head++) {
        const GPtrArray *next = g_hash_table_lookup(steps, g_ptr_array_index(queue, head));
        for (uint32_t index = 0; next != NULL && index < next->len; index++) {
            if (g_hash_table_add(reached, g_ptr_array_index(next, index))) {
                g_ptr_array_add(queue, g_ptr_array_index(next, index));
            }
        }
    }
}

/* Whether the zone's first member reaches every other, leaving idle routers aside. */
static bool reaches_all(const platform_outline *outline, const xml_element *zone, bool backwards)
{
    g_autoptr(GHashTable) steps = find_steps(outline, zone, backwards);
    g_autoptr(GHashTable) reached = g_hash_table_new(NULL, NULL);
    for (const xml_element *child = zone->children; child != NULL; child = child->next) {
        const platform_point *member =
            xml_is_any(child, MEMBERS) ? outline_point(outline, child, "id") : NULL;
        if (member == NULL || (member->kind == POINT_ROUTER && !member->referred_to)) {
            continue;
        }
        if (g_hash_table_size(reached) == 0) {
            spread(steps, member, reached);
        } else if (!g_hash_table_contains(reached, member)) {
            return false;
        }
    }
    return true;
}

static bool has_one_gateway_each(const platform_outline *outline, const xml_element *zone)
{
    static const char *const ENDS[][2] = {{"src", "gw_src"}, {"dst", "gw_dst"}};
    g_autoptr(GHashTable) gateways = g_hash_table_new(NULL, NULL);
    for (const xml_element *child = zone->children; child != NULL; child = child->next) {
        for (uint32_t end = 0; end < 2 && xml_is_any(child, "zoneRoute ASroute"); end++) {
            platform_point *member = outline_point(outline, child, ENDS[end][0]);
            platform_point *gateway = outline_point(outline, child, ENDS[end][1]);
            const platform_point *earlier = g_hash_table_lookup(gateways, member);
            if (earlier != NULL && earlier != gateway) {
                return false;
            }
            g_hash_table_insert(gateways, member, gateway);
        }
    }
    return true;
}

/* NULL to keep the zone's own. SimGrid aborts when asked for a route in a None zone. Its Dijkstra
 * crashes, loops or goes astray once any member is out of reach or has two gateways. */
static const char *safe_routing(platform_outline *outline, const xml_element *zone)
{
    if (simgrid_chooses(zone, "routing", "FULL NONE")) {
        return "Full";
    }
    if (!simgrid_chooses(zone, "routing", "DIJKSTRA DIJKSTRACACHE")) {
        return simgrid_chooses(zone, "routing", "FLOYD") ? "Floyd" : NULL;
    }
    if (reaches_all(outline, zone, false) && reaches_all(outline, zone, true) &&
        has_one_gateway_each(outline, zone)) {
        return "DijkstraCache";
    }
    xml_warn(outline->topology->warnings, zone,
             "SimGrid's Dijkstra routing needs every member of a zone to reach every other, "
             "each by one gateway; its Floyd routing is used, which also takes the fewest links");
    return "Floyd";
}

static pco_status check_zone_size(const xml_element *zone, const char *routing, pco_error *error)
{
    const bool floyd = g_strcmp0(routing, "Floyd") == 0;
    const uint32_t limit = floyd ? FLOYD_ZONE_MAX_MEMBERS : FULL_ZONE_MAX_MEMBERS;
    uint32_t members = 0;
    for (const xml_element *child = zone->children; child != NULL; child = child->next) {
        members += xml_is_any(child, MEMBERS) ? 1 : 0;
    }
    if (members > limit && (floyd || g_strcmp0(routing, "Full") == 0)) {
        return xml_refuse(zone, error,
                          "the zone has %u members, and the limit for SimGrid's %s routing is %u",
                          members, routing, limit);
    }
    return PCO_OK;
}

/* `replacement`, unless it is NULL, is the value of a zone's routing or a cluster's radical. */
static void write_attributes(FILE *file, const xml_element *element, const char *replacement)
{
    const simgrid_element *schema = simgrid_find_element(element->name);
    for (const char *const *pair = element->attributes; *pair != NULL; pair += 2) {
        const simgrid_attribute *known = simgrid_find_attribute(schema, pair[0]);
        g_autofree char *clean = NULL;
        if (known->kind == SIMGRID_UNMODELLED || known->kind == SIMGRID_NUMBER ||
            (!known->required && pair[1][0] == '\0') ||
            simgrid_clean_value(known->kind, known->detail, pair[1], &clean, NULL) != PCO_OK) {
            continue;
        }
        g_autofree char *name = g_strndup(known->names, strcspn(known->names, " "));
        const bool replaced = replacement != NULL && words_contain("routing radical", name);
        simgrid_write_attribute(file, name, replaced ? replacement : clean);
    }
}

static bool is_needed(const xml_element *element)
{
    if (xml_is(element, "prop")) {
        return xml_is_any(element->parent, SIMGRID_ZONES) &&
               g_str_equal(xml_attribute(element, "id"), "access_point");
    }
    return !xml_is_any(element, SIMGRID_ROUTES) ||
           !g_str_equal(xml_attribute(element, "src"), xml_attribute(element, "dst"));
}

static pco_status copy_element(const copier *copy, const xml_element *element, pco_error *error)
{
    static const char *const ORDER[] = {"prop", "link_ctn link backbone host_link " MEMBERS,
                                        SIMGRID_ROUTES};
    const bool is_zone = xml_is_any(element, SIMGRID_ZONES);
    const char *name = is_zone ? "zone" : element->name;
    const char *replacement = g_hash_table_lookup(copy->radicals, element);
    if (is_zone) {
        replacement = safe_routing(copy->outline, element);
        TRY(check_zone_size(element, replacement, error));
    }
    fprintf(copy->file, "<%s", name);
    write_attributes(copy->file, element, replacement);
    /* SimGrid fails on a link without one. */
    if (xml_is(element, "link") && simgrid_setting(element, "latency") == NULL) {
        simgrid_write_attribute(copy->file, "latency", "0s");
    }
    if (element->children == NULL) {
        fputs("/>\n", copy->file);
        return PCO_OK;
    }
    fputs(">\n", copy->file);
    for (uint32_t turn = 0; turn < PCO_COUNT(ORDER); turn++) {
        for (const xml_element *child = element->children; child != NULL; child = child->next) {
            if (xml_is_any(child, ORDER[turn]) && is_needed(child)) {
                TRY(copy_element(copy, child, error));
            }
        }
    }
    fprintf(copy->file, "</%s>\n", name);
    return PCO_OK;
}

pco_status platform_copy(platform_outline *outline, GHashTable *radicals, char **text,
                         pco_error *error)
{
    memory_stream written;
    const copier copy = {outline, radicals, memory_stream_open(&written)};
    simgrid_write_start(copy.file, NULL);
    const pco_status status = copy_element(&copy, outline->root_zone, error);
    simgrid_write_end(copy.file);
    fclose(copy.file);
    *text = written.text;
    return status;
}
