#include "formats/simgrid/outline.h"

#include "base/error.h"
#include "base/words.h"
#include "formats/collector.h"

#include <math.h>
#include <string.h>

void outline_free(platform_outline *outline)
{
    g_hash_table_unref(outline->point_of_name);
    g_hash_table_unref(outline->link_of_name);
    g_ptr_array_unref(outline->points);
    g_free(outline);
}

platform_point *outline_point(const platform_outline *outline, const xml_element *element,
                              const char *attribute)
{
    return g_hash_table_lookup(outline->point_of_name, xml_attribute(element, attribute));
}

const platform_link *outline_link(const platform_outline *outline, const xml_element *element,
                                  const char *attribute)
{
    return g_hash_table_lookup(outline->link_of_name, xml_attribute(element, attribute));
}

void route_faults_add(route_faults *faults, const platform_link *link)
{
    if (!isnan(link->loss)) {
        faults->loss = isnan(faults->loss) ? link->loss : 1 - (1 - faults->loss) * (1 - link->loss);
    }
    if (link->delay != NULL && faults->delayed[1] == NULL) {
        faults->delayed[faults->delayed[0] != NULL ? 1 : 0] = link;
    }
}

pco_status route_faults_apply(const route_faults *faults, topology_link *route, pco_error *error)
{
    if (faults->delayed[1] != NULL) {
        return error_set(error, PCO_BAD_INPUT,
                         "the links of lines %u and %u both have a delay, and a route can "
                         "have only one",
                         faults->delayed[0]->line, faults->delayed[1]->line);
    }
    route->loss = faults->loss;
    route->delay = faults->delayed[0] != NULL ? faults->delayed[0]->delay : NULL;
    return PCO_OK;
}

/* Gives the <prop> for each of `names`, or NULL, and notes the element's other properties. */
static pco_status find_properties(platform_outline *outline, const xml_element *element,
                                  const char *const *names, const xml_element **found,
                                  pco_error *error)
{
    for (const xml_element *child = xml_child(element, "prop"); child != NULL;
         child = xml_next(child)) {
        nearest search = {.wanted = xml_attribute(child, "id")};
        uint32_t index = 0;
        for (; names[index] != NULL && g_ascii_strcasecmp(names[index], search.wanted) != 0;
             index++) {
            nearest_offer(&search, names[index]);
        }
        if (names[index] == NULL) {
            xml_warn(outline->topology->warnings, child,
                     "the property '%.60s' of <%s> is not used%s", search.wanted, element->name,
                     nearest_hint(&search).text);
        } else if (found[index] != NULL) {
            return xml_refuse(child, error, "duplicate property '%s': line %u sets it already",
                              names[index], found[index]->line);
        } else {
            found[index] = child;
        }
    }
    return PCO_OK;
}

static pco_status read_position(platform_outline *outline, const xml_element *element,
                                position *place, pco_error *error)
{
    static const char *const AXES[] = {"x", "y", "z", NULL};
    const xml_element *found[3] = {NULL};
    double values[3] = {(double)NAN, (double)NAN, 0};
    TRY(find_properties(outline, element, AXES, found, error));
    for (uint32_t axis = 0; axis < PCO_COUNT(found); axis++) {
        if (found[axis] == NULL) {
            continue;
        }
        if (found[0] == NULL || found[1] == NULL) {
            return xml_refuse(element, error, "'%s' has the property %s, but no %s",
                              xml_attribute(element, "id"), AXES[axis],
                              found[0] == NULL ? "x" : "y");
        }
        const char *text = xml_attribute(found[axis], "value");
        if (simgrid_parse_number(text, &values[axis], error) != PCO_OK) {
            return xml_locate(found[axis],
                              error_prefix(error, PCO_BAD_INPUT, "%s, in metres", AXES[axis]),
                              error);
        }
    }
    *place = (position){values[0], values[1], values[2]};
    return PCO_OK;
}

/* Hosts, routers and zones share one set of names. */
static pco_status add_point(platform_outline *outline, const char *name,
                            const platform_point *point, pco_error *error)
{
    const platform_point *earlier = g_hash_table_lookup(outline->point_of_name, name);
    if (earlier != NULL) {
        return xml_refuse(point->element, error, "duplicate id '%s': the <%s> of line %u has it",
                          name, earlier->element->name, earlier->element->line);
    }
    platform_point *added = g_malloc(sizeof *point + strlen(name) + 1);
    *added = *point;
    added->index = outline->points->len;
    memcpy(added->name, name, strlen(name) + 1);
    g_ptr_array_add(outline->points, added);
    g_hash_table_insert(outline->point_of_name, added->name, added);
    return PCO_OK;
}

static pco_status add_host(platform_outline *outline, const xml_element *element, const char *name,
                           uint32_t number, const position *place, pco_error *error)
{
    const platform_point point = {.kind = POINT_HOST,
                                  .element = element,
                                  .zone = xml_is(element, "cluster") ? element : element->parent,
                                  .host = outline->topology->host_count,
                                  .number = number};
    TRY(add_point(outline, name, &point, error));
    pco_status status = pco_topology_add_host(outline->topology, name, error);
    if (status == PCO_OK && !isnan(place->x)) {
        status = pco_topology_place_host(outline->topology, point.host, place->x, place->y,
                                         place->z, error);
    }
    return xml_locate(element, status, error);
}

static pco_status add_hosts(platform_outline *outline, const xml_element *element, pco_error *error)
{
    position place = {0};
    TRY(read_position(outline, element, &place, error));
    if (xml_is_any(element, "host peer")) {
        return add_host(outline, element, xml_attribute(element, "id"), 0, &place, error);
    }
    const char *prefix = xml_attribute(element, "prefix");
    const char *suffix = xml_attribute(element, "suffix");
    g_autoptr(GArray) numbers = NULL;
    TRY(cluster_numbers(element, &numbers, error));
    for (uint32_t index = 0; index < numbers->len; index++) {
        const uint32_t number = g_array_index(numbers, uint32_t, index);
        g_autofree char *name = g_strdup_printf("%s%u%s", prefix, number, suffix);
        TRY(add_host(outline, element, name, number, &place, error));
    }
    if (!cluster_is_star(element)) {
        return PCO_OK;
    }
    const char *router = simgrid_setting(element, "router_id");
    g_autofree char *usual =
        g_strconcat(prefix, xml_attribute(element, "id"), "_router", suffix, NULL);
    return add_point(outline, router != NULL ? router : usual,
                     &(platform_point){.kind = POINT_ROUTER, .element = element, .zone = element},
                     error);
}

static pco_status name_link(platform_outline *outline, const xml_element *element,
                            const char *suffix, const platform_link *link, pco_error *error)
{
    g_autofree char *name = g_strconcat(xml_attribute(element, "id"), suffix, NULL);
    const platform_link *earlier = g_hash_table_lookup(outline->link_of_name, name);
    if (earlier != NULL) {
        return xml_refuse(element, error, "duplicate link '%s': line %u declares it already", name,
                          earlier->line);
    }
    g_hash_table_insert(outline->link_of_name, g_steal_pointer(&name),
                        g_memdup2(link, sizeof *link));
    return PCO_OK;
}

static pco_status add_link(platform_outline *outline, const xml_element *element, pco_error *error)
{
    static const char *const NAMES[] = {"loss", "delay", NULL};
    const xml_element *found[2] = {NULL};
    TRY(find_properties(outline, element, NAMES, found, error));
    platform_link link = {
        .line = element->line,
        .loss = (double)NAN,
        .delay = found[1] == NULL ? NULL
                                  : g_string_chunk_insert_const(outline->topology->strings,
                                                                xml_attribute(found[1], "value")),
        .split = simgrid_chooses(element, "sharing_policy", "SPLITDUPLEX FULLDUPLEX")};
    if (simgrid_setting(element, "latency") != NULL) {
        TRY(simgrid_parse_time(xml_attribute(element, "latency"), &link.latency, error));
    }
    if (found[0] != NULL) {
        g_autofree char *loss = g_strstrip(g_strdup(xml_attribute(found[0], "value")));
        const column_meaning meaning = {.role = COLUMN_LOSS};
        TRY(xml_locate(found[0], field_as_share(&meaning, loss, &link.loss, error), error));
    }
    if (simgrid_chooses(element, "sharing_policy", "WIFI")) {
        xml_warn(outline->topology->warnings, element,
                 "the sharing of a WIFI link is not modelled: pulses do not compete for the "
                 "air; see the attributes deaf and pulse-width");
    }
    TRY(name_link(outline, element, "", &link, error));
    if (link.split) {
        link.split = false;
        TRY(name_link(outline, element, "_UP", &link, error));
        TRY(name_link(outline, element, "_DOWN", &link, error));
    }
    return PCO_OK;
}

static pco_status add_zone(platform_outline *outline, const xml_element *zone, pco_error *error)
{
    if (zone->parent == outline->document->root) {
        if (outline->root_zone != NULL) {
            return xml_refuse(zone, error,
                              "a platform has one outermost zone, and that is on line %u; put one "
                              "<zone> around both",
                              outline->root_zone->line);
        }
        outline->root_zone = zone;
    }
    if (!xml_is(zone, "cluster")) {
        const char *const names[] = {
            simgrid_chooses(zone, "routing", "WIFI") ? "access_point" : NULL, NULL};
        const xml_element *found[1] = {NULL};
        TRY(find_properties(outline, zone, names, found, error));
    }
    return add_point(outline, xml_attribute(zone, "id"),
                     &(platform_point){.kind = POINT_ZONE, .element = zone, .zone = zone->parent},
                     error);
}

static pco_status declare(platform_outline *outline, const xml_element *element, pco_error *error)
{
    if (xml_is_any(element, "link backbone")) {
        return add_link(outline, element, error);
    }
    if (xml_is(element, "router")) {
        const platform_point router = {
            .kind = POINT_ROUTER, .element = element, .zone = element->parent};
        return add_point(outline, xml_attribute(element, "id"), &router, error);
    }
    if (xml_is_any(element, SIMGRID_ACTORS)) {
        xml_warn(outline->topology->warnings, element,
                 "<%s> has no effect in a platform; give the file as the deployment too",
                 element->name);
    }
    if (xml_is_any(element, "cluster " SIMGRID_ZONES)) {
        TRY(add_zone(outline, element, error));
    }
    return xml_is_any(element, "host peer cluster cabinet") ? add_hosts(outline, element, error)
                                                            : PCO_OK;
}

/* Comes before any cluster is expanded, so that a refusal is quick. */
static pco_status check_expansion(const xml_document *document, pco_error *error)
{
    uint64_t hosts = 0;
    uint64_t name_bytes = 0;
    for (uint32_t index = 0; index < document->elements->len; index++) {
        const xml_element *element = g_ptr_array_index(document->elements, index);
        if (!xml_is_any(element, "cluster cabinet")) {
            continue;
        }
        g_autoptr(GArray) numbers = NULL;
        TRY(cluster_numbers(element, &numbers, error));
        hosts += numbers->len;
        name_bytes += numbers->len * (strlen(xml_attribute(element, "prefix")) +
                                      strlen(xml_attribute(element, "suffix")));
        if (hosts > CLUSTER_MAX_HOSTS || name_bytes > MAX_CLUSTER_NAMES_MIB << 20) {
            return xml_refuse(element, error,
                              "the clusters pass the limit of %d hosts, or of %d MiB of names",
                              CLUSTER_MAX_HOSTS, MAX_CLUSTER_NAMES_MIB);
        }
    }
    return PCO_OK;
}

pco_status outline_read(const xml_document *document, pco_topology *topology,
                        platform_outline **outline, pco_error *error)
{
    platform_outline *read = g_new0(platform_outline, 1);
    *outline = read;
    read->topology = topology;
    read->points = g_ptr_array_new_with_free_func(g_free);
    read->point_of_name = g_hash_table_new(g_str_hash, g_str_equal);
    read->link_of_name = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    read->document = document;
    TRY(simgrid_check(document->root, topology->warnings, error));
    TRY(check_expansion(read->document, error));
    for (uint32_t index = 0; index < read->document->elements->len; index++) {
        TRY(declare(read, g_ptr_array_index(read->document->elements, index), error));
    }
    if (read->topology->host_count == 0) {
        const xml_element *first = document->root->children;
        return xml_refuse(document->root, error, "%s",
                          first != NULL && xml_is_any(first, SIMGRID_ACTORS)
                              ? "this is a deployment, not a platform: it has no <host>"
                              : "the platform has no <host>");
    }
    return outline_check_references(read, error);
}
