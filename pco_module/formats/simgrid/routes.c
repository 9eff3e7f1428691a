/* The routes that SimGrid works out: through routers, zones, clusters and coordinates.
 *
 * Asking SimGrid about every pair of a large cluster would take too long. But all hosts of a
 * star-shaped cluster have the same routes, unless a route names one of them. So the copy of the
 * platform that SimGrid gets has only two such hosts of each cluster. The first is the "stand-in"
 * for all of them, and its latency to the second, its "twin", is the latency within the cluster.
 * Every other host is its own stand-in. SimGrid is asked about the stand-ins of the hosts that take
 * part, and its last answer is kept, because each run of a study asks the same question. */
#include "base/child.h"
#include "base/simgrid.h"
#include "base/system.h"
#include "formats/simgrid/outline.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { MAX_CPU_SECONDS = 300, MAX_EXTRA_GIB = 4 };

/* Such platforms join nearly every pair, so the links grow as the square of this. */
enum { ROUTED_MAX_HOSTS = 4096 };

typedef struct {
    const char *platform_text;
    const queried_host *hosts;
    uint32_t count;
    GHashTable *links;
    route_faults *faults;
    double *latencies;
    bool started; /* from then on, a failure is the platform's doing */
} query;

static void on_time_limit(G_GNUC_UNUSED int number)
{
    static const char MESSAGE[] = "\nits routes take more than the limit of five minutes\n";
    _exit(write(STDERR_FILENO, MESSAGE, strlen(MESSAGE)) < 0 ? 2 : EXIT_FAILURE);
}

/* The last guard against a platform on which SimGrid would never finish. */
static void limit_resources(void)
{
    const rlim_t used = system_address_space();
    struct rlimit limit;
    if (used > 0 && getrlimit(RLIMIT_AS, &limit) == 0) {
        limit.rlim_cur = MIN(limit.rlim_cur, used + ((rlim_t)MAX_EXTRA_GIB << 30U));
        setrlimit(RLIMIT_AS, &limit);
    }
    if (getrlimit(RLIMIT_CPU, &limit) == 0) {
        limit.rlim_cur = MIN(limit.rlim_cur, MAX_CPU_SECONDS);
        signal(SIGXCPU, on_time_limit);
        setrlimit(RLIMIT_CPU, &limit);
    }
}

static pco_status load_platform(const char *text, FILE *to_parent, pco_error *error)
{
    TRY(simgrid_start(error));
    putc('!', to_parent);
    fflush(to_parent);
    limit_resources();
    TRY(simgrid_use_platform(text, error));
    /* Some zones work out their routes only when the simulation starts. */
    simgrid->run();
    return PCO_OK;
}

typedef struct {
    GHashTable *links;
    route_faults faults;
} route_walk;

/* The links that SimGrid makes for a cluster or a peer have no faults. */
static void take_link(void *user, const char *name)
{
    route_walk *walk = user;
    const platform_link *link = g_hash_table_lookup(walk->links, name);
    if (link != NULL) {
        route_faults_add(&walk->faults, link);
    }
}

/* The child is a fork, so the links that its faults point to are the parent's too. */
static void answer(FILE *to_parent, void *context)
{
    const query *asked = context;
    pco_error error;
    if (load_platform(asked->platform_text, to_parent, &error) != PCO_OK) {
        fprintf(stderr, "%s\n", error.message);
        _exit(EXIT_FAILURE);
    }
    g_autofree sg_host_t *hosts = g_new(sg_host_t, asked->count);
    for (uint32_t index = 0; index < asked->count; index++) {
        hosts[index] = simgrid->find_host(asked->hosts[index].name);
    }
    for (uint32_t from = 0; from < asked->count; from++) {
        const queried_host *sender = &asked->hosts[from];
        sg_host_t twin = sender->twin == NULL ? NULL : simgrid->find_host(sender->twin);
        for (uint32_t to = 0; to < asked->count; to++) {
            sg_host_t listener = from == to ? twin : hosts[to];
            const bool needs_no_link =
                sender->vivaldi_zone != 0 && sender->vivaldi_zone == asked->hosts[to].vivaldi_zone;
            const double latency =
                listener == NULL ? (double)NAN
                                 : simgrid->route_latency(hosts[from], listener, needs_no_link);
            fwrite(&latency, sizeof latency, 1, to_parent);
            if (asked->links != NULL) {
                route_walk walk = {asked->links, {.loss = (double)NAN}};
                if (!isnan(latency)) {
                    simgrid->list_route(hosts[from], listener, take_link, &walk);
                }
                fwrite(&walk.faults, sizeof walk.faults, 1, to_parent);
            }
        }
    }
}

static pco_status receive(FILE *from_child, void *context, G_GNUC_UNUSED pco_error *error)
{
    query *asked = context;
    char mark = 0;
    asked->started = child_read(from_child, &mark, sizeof mark);
    /* If fewer come, child_run says why. */
    bool is_whole = asked->started;
    for (size_t pair = 0; is_whole && pair < (size_t)asked->count * asked->count; pair++) {
        is_whole = child_read(from_child, &asked->latencies[pair], sizeof(double)) &&
                   (asked->links == NULL ||
                    child_read(from_child, &asked->faults[pair], sizeof(route_faults)));
    }
    return PCO_OK;
}

/* A place in the copy, or an address, means nothing to the user. */
static pco_status blame_platform(pco_error *error)
{
    if (error == NULL) {
        return PCO_BAD_INPUT;
    }
    if (strstr(error->message, "bad_alloc") != NULL) {
        error_set(error, PCO_BAD_INPUT, "they need more than the limit of %d GiB", MAX_EXTRA_GIB);
    }
    g_auto(GStrv) parts = g_regex_split_simple(
        "(?:Parse error at )?(?:/dev/fd/)?\\d+:\\d+: | \\(0x\\w+\\)", error->message, 0, 0);
    g_autofree char *cause = g_strjoinv("", parts);
    return error_set(error, PCO_BAD_INPUT, "cannot find the platform's routes: %s", cause);
}

pco_status simgrid_query_latencies(const char *platform_text, const queried_host *hosts,
                                   uint32_t count, GHashTable *links, route_faults *faults,
                                   double **latencies, pco_error *error)
{
    TRY(simgrid_load("a platform whose routes go through zones, clusters or routers", error));
    g_autofree double *table = g_new(double, (size_t)count *count);
    query asked = {platform_text, hosts, count, links, faults, table, false};
    const pco_status status = child_run("SimGrid", answer, receive, &asked, error);
    if (status != PCO_OK) {
        return asked.started ? blame_platform(error) : status;
    }
    *latencies = g_steal_pointer(&table);
    return PCO_OK;
}

typedef struct {
    char *copy;
    GArray *stand_ins;     /* of queried_host */
    uint32_t *stand_in_of; /* for each host */
    GMutex lock;           /* guards the last question and its answer */
    GArray *asked;         /* of uint32_t: stand-ins, in rising order */
    double *answer;
    GHashTable *links;    /* by name; NULL if none has a loss or a delay */
    route_faults *faults; /* with those, for each latency of the answer */
} router;

static void free_router(void *data)
{
    router *routes = data;
    g_free(routes->copy);
    g_array_unref(routes->stand_ins);
    g_free(routes->stand_in_of);
    g_mutex_clear(&routes->lock);
    g_array_unref(routes->asked);
    g_free(routes->answer);
    g_free(routes->faults);
    g_clear_pointer(&routes->links, g_hash_table_unref);
    g_free(routes);
}

static pco_status update_answer(router *routes, const GArray *wanted, pco_error *error)
{
    if (routes->answer != NULL && routes->asked->len == wanted->len &&
        memcmp(routes->asked->data, wanted->data, wanted->len * sizeof(uint32_t)) == 0) {
        return PCO_OK;
    }
    g_autofree queried_host *hosts = g_new(queried_host, wanted->len);
    for (uint32_t index = 0; index < wanted->len; index++) {
        hosts[index] =
            g_array_index(routes->stand_ins, queried_host, g_array_index(wanted, uint32_t, index));
    }
    g_clear_pointer(&routes->answer, g_free);
    g_array_append_vals(g_array_set_size(routes->asked, 0), wanted->data, wanted->len);
    routes->faults = g_renew(route_faults, routes->faults,
                             routes->links != NULL ? (size_t)wanted->len * wanted->len : 0);
    return simgrid_query_latencies(routes->copy, hosts, wanted->len, routes->links, routes->faults,
                                   &routes->answer, error);
}

/* The stand-ins of the hosts. `place_of` then says where each stand-in is among them. */
static GArray *list_stand_ins(const router *routes, const uint32_t *hosts, uint32_t host_count,
                              uint32_t *place_of)
{
    GArray *wanted = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (uint32_t node = 0; node < host_count; node++) {
        place_of[routes->stand_in_of[hosts[node]]] = 1;
    }
    for (uint32_t stand_in = 0; stand_in < routes->stand_ins->len; stand_in++) {
        if (place_of[stand_in] != 0) {
            place_of[stand_in] = wanted->len;
            g_array_append_val(wanted, stand_in);
        }
    }
    return wanted;
}

static pco_status find_routes(void *data, const uint32_t *hosts, uint32_t host_count,
                              route_sink add, void *sink, pco_error *error)
{
    router *routes = data;
    if (host_count > ROUTED_MAX_HOSTS) {
        return error_set(error, PCO_BAD_INPUT,
                         "%u hosts take part, and the limit is %d where routes go through "
                         "zones, clusters or routers; choose fewer hosts with a deployment",
                         host_count, ROUTED_MAX_HOSTS);
    }
    if (host_count < 2) {
        return PCO_OK;
    }
    g_autofree uint32_t *place_of = g_new0(uint32_t, routes->stand_ins->len);
    g_autoptr(GArray) wanted = list_stand_ins(routes, hosts, host_count, place_of);
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&routes->lock);
    TRY(update_answer(routes, wanted, error));
    g_assert(routes->answer != NULL);
    for (uint32_t from = 0; from < host_count; from++) {
        const size_t row = (size_t)place_of[routes->stand_in_of[hosts[from]]] * wanted->len;
        for (uint32_t to = 0; to < host_count; to++) {
            const size_t pair = row + place_of[routes->stand_in_of[hosts[to]]];
            topology_link route = {from, to, routes->answer[pair], (double)NAN, NULL};
            if (from == to || isnan(route.latency)) {
                continue;
            }
            if (routes->links != NULL) {
                TRY(route_faults_apply(&routes->faults[pair], &route, error));
            }
            TRY(add(sink, route, error));
        }
    }
    return PCO_OK;
}

static uint32_t add_stand_in(router *routes, const platform_outline *outline,
                             const platform_point *host)
{
    const bool vivaldi = simgrid_chooses(host->zone, "routing", "VIVALDI");
    const queried_host stand_in = {
        .name = topology_host_name(outline->topology, host->host),
        .vivaldi_zone = vivaldi ? outline_point(outline, host->zone, "id")->index + 1 : 0};
    g_array_append_val(routes->stand_ins, stand_in);
    return routes->stand_ins->len - 1;
}

/* Returns the index of the point after the cluster's hosts. */
static uint32_t thin_out_cluster(router *routes, const platform_outline *outline, uint32_t index,
                                 GHashTable *radicals)
{
    const platform_point *host = g_ptr_array_index(outline->points, index);
    const xml_element *cluster = host->element;
    GString *radical = g_string_new(NULL);
    uint32_t shared = 0;
    uint32_t alike = 0;
    /* The cluster's router follows its last host. */
    for (; host->kind == POINT_HOST; host = g_ptr_array_index(outline->points, ++index)) {
        if (host->referred_to || alike < 2) {
            g_string_append_printf(radical, "%s%u", radical->len == 0 ? "" : ",", host->number);
        }
        if (host->referred_to) {
            routes->stand_in_of[host->host] = add_stand_in(routes, outline, host);
            continue;
        }
        if (alike == 0) {
            shared = add_stand_in(routes, outline, host);
        } else if (alike == 1) {
            g_array_index(routes->stand_ins, queried_host, shared).twin =
                topology_host_name(outline->topology, host->host);
        }
        alike++;
        routes->stand_in_of[host->host] = shared;
    }
    g_hash_table_insert(radicals, (void *)cluster, g_string_free(radical, FALSE));
    return index;
}

static gboolean has_faults(G_GNUC_UNUSED void *name, void *value, G_GNUC_UNUSED void *user)
{
    const platform_link *link = value;
    return link->delay != NULL || !isnan(link->loss);
}

pco_status platform_use_simgrid_routes(platform_outline *outline, pco_error *error)
{
    router *routes = g_new0(router, 1);
    routes->stand_ins = g_array_new(FALSE, FALSE, sizeof(queried_host));
    routes->stand_in_of = g_new(uint32_t, outline->topology->host_count);
    routes->asked = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    g_mutex_init(&routes->lock);
    topology_use_routes(outline->topology, find_routes, routes, free_router);
    g_autoptr(GHashTable) radicals = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    for (uint32_t index = 0; index < outline->points->len; index++) {
        const platform_point *point = g_ptr_array_index(outline->points, index);
        if (point->kind == POINT_HOST && cluster_is_star(point->element) &&
            !outline->uses_implied_links) {
            index = thin_out_cluster(routes, outline, index, radicals);
        } else if (point->kind == POINT_HOST) {
            routes->stand_in_of[point->host] = add_stand_in(routes, outline, point);
        }
    }
    if (g_hash_table_find(outline->link_of_name, has_faults, NULL) != NULL) {
        routes->links = g_hash_table_ref(outline->link_of_name);
    }
    return platform_copy(outline, radicals, &routes->copy, error);
}
