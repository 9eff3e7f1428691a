/* Every call that pco makes to SimGrid, for its versions 3.30 to 4.1. base/simgrid.h describes
 * them. */
#include "base/simgrid.h"
#include "catch.h"

#include <float.h>
#include <math.h>
#include <simgrid/actor.h>
#include <simgrid/comm.h>
#include <simgrid/engine.h>
#include <simgrid/host.h>
#include <simgrid/link.h>
#include <simgrid/mailbox.h>
#include <simgrid/semaphore.h>
#include <simgrid/version.h>
#include <stdlib.h>
#include <xbt/log.h>
#include <xbt/sysdep.h>

#if SIMGRID_VERSION >= 33500
#include <simgrid/activity_set.h>
#endif
#if SIMGRID_VERSION < 40000
#include <xbt/dict.h>
#include <xbt/dynar.h>
#endif

#if SIMGRID_VERSION >= 33400
#define PRECISION "--cfg=precision/timing:5.6843e-14"
#else
#define PRECISION "--cfg=surf/precision:5.6843e-14"
#endif

XBT_LOG_NEW_DEFAULT_CATEGORY(pco, "Pulse-coupled oscillators");

static void init(void)
{
    /* Not const, as SimGrid may edit its arguments. */
    static char words[][48] = {"pco",
                               "--log=no_loc",
                               "--log=root.threshold:error",
                               "--cfg=network/model:CM02",     /* the default scales latency */
                               "--cfg=network/crosstraffic:0", /* which adds 5% */
                               PRECISION,
                               "--cfg=contexts/stack-size:256"};
    char *arguments[PCO_COUNT(words) + 1] = {NULL};
    int count = 0;
    for (; count < (int)PCO_COUNT(words); count++) {
        arguments[count] = words[count];
    }
    simgrid_init(&count, arguments);
}

static void log_text(bool is_error, const char *text)
{
    const e_xbt_log_priority_t level = is_error ? xbt_log_priority_error : xbt_log_priority_warning;
    XBT_LOG(level, "%s", text);
}

static uint32_t list_route(const_sg_host_t from, const_sg_host_t to,
                           void (*take)(void *user, const char *link), void *user)
{
#if SIMGRID_VERSION >= 40000
    int count = 0;
    const_sg_link_t *links = sg_host_get_route_links(from, to, &count);
    for (int step = 0; take != NULL && step < count; step++) {
        take(user, sg_link_get_name(links[step]));
    }
    free((void *)links);
#else
    xbt_dynar_t links = xbt_dynar_new(sizeof(sg_link_t), NULL);
    sg_host_get_route(from, to, links);
    const unsigned long count = xbt_dynar_length(links);
    for (unsigned long step = 0; take != NULL && step < count; step++) {
        take(user, sg_link_get_name(xbt_dynar_get_as(links, step, sg_link_t)));
    }
    xbt_dynar_free(&links);
#endif
    return (uint32_t)count;
}

static double route_latency(const_sg_host_t from, const_sg_host_t to, bool needs_no_link)
{
    const double latency = latency_or_nan(sg_host_get_route_latency, from, to);
    return latency != 0 || needs_no_link || list_route(from, to, NULL, NULL) > 0 ? latency
                                                                                 : (double)NAN;
}

typedef struct {
    void (*body)(void *data);
    void *data;
} actor_start;

static void enter_actor(int argc, char **argv)
{
    (void)argc, (void)argv;
    const actor_start start = *(actor_start *)sg_actor_self_get_data();
    free(sg_actor_self_get_data());
    start.body(start.data);
}

static void start_actor(const char *name, sg_host_t host, void (*body)(void *data), void *data)
{
    actor_start *start = xbt_malloc(sizeof *start);
    *start = (actor_start){body, data};
    sg_actor_t actor = sg_actor_init(name, host);
    sg_actor_set_data(actor, start);
    sg_actor_start(actor, enter_actor, 0, NULL);
}

static void list_own_properties(void (*take)(void *user, const char *name, const char *value),
                                void *user)
{
#if SIMGRID_VERSION >= 40000
    int count = 0;
    const char **names = sg_actor_get_property_names(sg_actor_self(), &count);
    for (int i = 0; i < count; i++) {
        take(user, names[i], sg_actor_get_property_value(sg_actor_self(), names[i]));
    }
    free((void *)names);
#else
    xbt_dict_t properties = sg_actor_get_properties(sg_actor_self());
    xbt_dict_cursor_t cursor = NULL;
    char *name = NULL;
    void *value = NULL;
    xbt_dict_foreach(properties, cursor, name, value)
    {
        take(user, name, value);
    }
    xbt_dict_free(&properties);
#endif
}

static double time_message(sg_host_t from, sg_host_t to)
{
    const double sent = simgrid_get_clock();
    sg_actor_daemonize(sg_actor_self());
    sg_host_sendto(from, to, 0);
    return simgrid_get_clock() - sent;
}

/* SimGrid takes a timeout of 0 as "for ever", and lengthens any other to its precision. */
static bool acquire_within(sg_sem_t semaphore, double seconds)
{
    return sg_sem_acquire_timeout(semaphore, fmax(seconds, DBL_MIN)) == 0;
}

/* Detached, because a sender that sleeps would stall the transfers that it holds. */
static void send(sg_mailbox_t mailbox, const void *payload)
{
    sg_comm_detach(sg_mailbox_put_init(mailbox, (void *)payload, 0), NULL);
}

/* Waits until one of the receives ends, frees it, and returns its index. */
static uint32_t wait_for_any(sg_comm_t *posted, uint32_t count)
{
#if SIMGRID_VERSION >= 33500
    sg_activity_set_t all = sg_activity_set_init();
    for (uint32_t i = 0; i < count; i++) {
        sg_activity_set_push(all, (sg_activity_t)posted[i]);
    }
    sg_activity_t ended = sg_activity_set_wait_any(all);
    sg_activity_set_delete(all);
    uint32_t place = 0;
    while ((sg_activity_t)posted[place] != ended) {
        place++;
    }
    sg_activity_unref(ended);
    return place;
#else
    return (uint32_t)sg_comm_wait_any(posted, count);
#endif
}

static void receive(sg_mailbox_t mailbox, uint32_t receives,
                    void (*take)(void *user, const void *payload), void *user)
{
    sg_actor_daemonize(sg_actor_self());
    if (receives == 1) {
        for (;;) {
            take(user, sg_mailbox_get(mailbox));
        }
    }
    sg_comm_t posted[SIMGRID_MOST_RECEIVES];
    void *payloads[SIMGRID_MOST_RECEIVES];
    for (uint32_t i = 0; i < receives; i++) {
        posted[i] = sg_mailbox_get_async(mailbox, &payloads[i]);
    }
    for (;;) {
        const uint32_t ended = wait_for_any(posted, receives);
        take(user, payloads[ended]);
        posted[ended] = sg_mailbox_get_async(mailbox, &payloads[ended]);
    }
}

PCO_API const simgrid_calls pco_simgrid_calls = {
    .init = init,
    .load_platform = simgrid_load_platform,
    .register_function = simgrid_register_function,
    .run = simgrid_run,
    .clock = simgrid_get_clock,
    .log = log_text,
    .host_count = sg_host_count,
    .list_hosts = sg_host_list,
    .find_host = sg_host_by_name,
    .host_name = sg_host_get_name,
    .host_property = sg_host_get_property_value,
    .route_latency = route_latency,
    .list_route = list_route,
    .start_actor = start_actor,
    .find_mailbox = sg_mailbox_by_name,
    .new_semaphore = sg_sem_init,
    .own_host_name = sg_host_self_get_name,
    .list_own_properties = list_own_properties,
    .yield = sg_actor_yield,
    .acquire = sg_sem_acquire,
    .release = sg_sem_release,
    .acquire_within = acquire_within,
    .time_message = time_message,
    .send = send,
    .receive = receive,
};
