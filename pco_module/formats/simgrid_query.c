#include "formats/simgrid_query.h"

#include "base/child.h"
#include "base/error.h"
#include "base/simgrid.h"
#include "base/system.h"

#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { MAX_CPU_SECONDS = 300, MAX_EXTRA_GIB = 4 };

typedef struct {
    const char *platform_text;
    const queried_host *hosts;
    uint32_t count;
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
        }
    }
}

static pco_status receive(FILE *from_child, void *context, G_GNUC_UNUSED pco_error *error)
{
    query *asked = context;
    char mark = 0;
    asked->started = child_read(from_child, &mark, sizeof mark);
    /* If fewer come, child_run says why. */
    child_read(from_child, asked->latencies, sizeof(double) * asked->count * asked->count);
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
                                   uint32_t count, double **latencies, pco_error *error)
{
    TRY(simgrid_load("a platform whose routes go through zones, clusters or routers", error));
    g_autofree double *table = g_new(double, (size_t)count *count);
    query asked = {platform_text, hosts, count, table, false};
    const pco_status status = child_run("SimGrid", answer, receive, &asked, error);
    if (status != PCO_OK) {
        return asked.started ? blame_platform(error) : status;
    }
    *latencies = g_steal_pointer(&table);
    return PCO_OK;
}
