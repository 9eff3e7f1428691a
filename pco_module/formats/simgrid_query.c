#include "formats/simgrid_query.h"

#include "base/child.h"
#include "base/error.h"

#include <dlfcn.h>
#include <math.h>
#include <setjmp.h>
#include <signal.h>
#include <simgrid/engine.h>
#include <simgrid/host.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>
#include <xbt/dynar.h>

enum { MAX_CPU_SECONDS = 300, MAX_EXTRA_GIB = 4 };

typedef struct {
    const char *platform_text;
    const queried_host *hosts;
    uint32_t count;
    double *latencies;
    bool started; /* from then on, a failure is the platform's doing */
} query;

/* SimGrid throws when a pair has no route, and C has no catch. But C++ calls a handler for an
 * exception that nothing catches, and the handler can jump back. This is state of the child only.
 */
static struct {
    jmp_buf no_route;
    const char *const *(*current_type)(void);
    void (*end_catch)(void);
} exceptions;

static _Noreturn void on_exception(void)
{
    /* A std::type_info is a table of methods, then a name. */
    const char *const *type = exceptions.current_type();
    if (type == NULL || strstr(type[1], "bad_alloc") != NULL) {
        fprintf(stderr, "its routes need more than the limit of %d GiB\n", MAX_EXTRA_GIB);
        _exit(EXIT_FAILURE);
    }
    exceptions.end_catch();
    longjmp(exceptions.no_route, 1);
}

static bool find_function(const char *name, void *function)
{
    void *address = dlsym(RTLD_DEFAULT, name);
    memcpy(function, &address, sizeof address);
    return address != NULL;
}

static void catch_exceptions(void)
{
    void *(*set_terminate)(void (*)(void)) = NULL;
    if (find_function("__cxa_current_exception_type", &exceptions.current_type) &&
        find_function("__cxa_end_catch", &exceptions.end_catch) &&
        find_function("_ZSt13set_terminatePFvvE", &set_terminate)) {
        set_terminate(on_exception);
    }
}

static double latency_between(const_sg_host_t from, const_sg_host_t to, bool needs_no_link,
                              xbt_dynar_t links)
{
    if (setjmp(exceptions.no_route) != 0) {
        return (double)NAN;
    }
    const double latency = sg_host_get_route_latency(from, to);
    if (latency != 0 || needs_no_link) {
        return latency;
    }
    /* A Full zone reports 0 for a pair with no route. */
    xbt_dynar_reset(links);
    sg_host_get_route(from, to, links);
    return xbt_dynar_is_empty(links) ? (double)NAN : 0;
}

static void on_time_limit(G_GNUC_UNUSED int number)
{
    static const char MESSAGE[] = "\nits routes take more than the limit of five minutes\n";
    _exit(write(STDERR_FILENO, MESSAGE, strlen(MESSAGE)) < 0 ? 2 : EXIT_FAILURE);
}

static void lower_limit(int resource, rlim_t value)
{
    struct rlimit limit;
    if (getrlimit((__rlimit_resource_t)resource, &limit) == 0 && value < limit.rlim_cur) {
        limit.rlim_cur = value;
        setrlimit((__rlimit_resource_t)resource, &limit);
    }
}

/* The last guard against a platform on which SimGrid would never finish. */
static void limit_resources(void)
{
    g_autofree char *pages = NULL;
    if (g_file_get_contents("/proc/self/statm", &pages, NULL, NULL)) {
        const rlim_t used = g_ascii_strtoull(pages, NULL, 10) * (rlim_t)sysconf(_SC_PAGESIZE);
        lower_limit(RLIMIT_AS, used + ((rlim_t)MAX_EXTRA_GIB << 30U));
    }
    signal(SIGXCPU, on_time_limit);
    lower_limit(RLIMIT_CPU, MAX_CPU_SECONDS);
}

static void load_platform(const char *text, FILE *to_parent)
{
    FILE *file = fdopen(memfd_create("platform", 0), "w");
    if (file == NULL || fputs(text, file) == EOF || fflush(file) != 0) {
        perror("cannot pass on the platform");
        _exit(EXIT_FAILURE);
    }
    g_auto(GStrv) arguments = g_strsplit("pco --log=no_loc --log=root.threshold:error", " ", -1);
    g_autofree char **scratch = g_memdup2(arguments, 4 * sizeof *arguments);
    simgrid_init(&(int){3}, scratch);
    if (sg_host_count() > 0) {
        fputs("this program has loaded a platform already, and SimGrid holds only one\n", stderr);
        _exit(EXIT_FAILURE);
    }
    putc('!', to_parent);
    fflush(to_parent);
    limit_resources();
    g_autofree char *path = g_strdup_printf("/proc/self/fd/%d", fileno(file));
    simgrid_load_platform(path);
    /* Some zones work out their routes only when the simulation starts. */
    simgrid_run();
}

static void answer(FILE *to_parent, void *context)
{
    const query *asked = context;
    load_platform(asked->platform_text, to_parent);
    catch_exceptions();
    g_autofree sg_host_t *hosts = g_new(sg_host_t, asked->count);
    for (uint32_t index = 0; index < asked->count; index++) {
        hosts[index] = sg_host_by_name(asked->hosts[index].name);
    }
    xbt_dynar_t links = xbt_dynar_new(sizeof(sg_link_t), NULL);
    for (uint32_t from = 0; from < asked->count; from++) {
        const queried_host *sender = &asked->hosts[from];
        sg_host_t twin = sender->twin == NULL ? NULL : sg_host_by_name(sender->twin);
        for (uint32_t to = 0; to < asked->count; to++) {
            sg_host_t listener = from == to ? twin : hosts[to];
            const bool needs_no_link =
                sender->vivaldi_zone != 0 && sender->vivaldi_zone == asked->hosts[to].vivaldi_zone;
            const double latency =
                listener == NULL ? (double)NAN
                                 : latency_between(hosts[from], listener, needs_no_link, links);
            fwrite(&latency, sizeof latency, 1, to_parent);
        }
    }
}

static pco_status receive(FILE *from_child, void *context, G_GNUC_UNUSED pco_error *error)
{
    query *asked = context;
    asked->started = getc(from_child) != EOF;
    /* If fewer come, child_run says why. */
    G_GNUC_UNUSED const size_t received =
        fread(asked->latencies, sizeof(double), (size_t)asked->count * asked->count, from_child);
    return PCO_OK;
}

/* A place in the copy, or an address, means nothing to the user. */
static pco_status blame_platform(pco_error *error)
{
    if (error == NULL) {
        return PCO_BAD_INPUT;
    }
    g_auto(GStrv) parts = g_regex_split_simple(
        "(?:Parse error at )?(?:/proc/self/fd/)?\\d+:\\d+: | \\(0x\\w+\\)", error->message, 0, 0);
    g_autofree char *cause = g_strjoinv("", parts);
    return error_set(error, PCO_BAD_INPUT, "cannot find the platform's routes: %s", cause);
}

pco_status simgrid_query_latencies(const char *platform_text, const queried_host *hosts,
                                   uint32_t count, double **latencies, pco_error *error)
{
    g_autofree double *table = g_new(double, (size_t)count *count);
    query asked = {platform_text, hosts, count, table, false};
    const pco_status status = child_run("SimGrid", answer, receive, &asked, error);
    if (status != PCO_OK) {
        return asked.started ? blame_platform(error) : status;
    }
    *latencies = g_steal_pointer(&table);
    return PCO_OK;
}
