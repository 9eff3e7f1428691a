#include "jobs/workers.h"

#include "base/child.h"
#include "base/error.h"
#include "jobs/socket.h"

#include <pco/guard.h>
#include <poll.h>
#include <signal.h>
#include <sys/mman.h>

/* In memory that a worker shares with its parent, who reads it once the worker is dead. */
typedef struct {
    volatile uint64_t task; /* the last task that the worker began */
    pco_error fault;        /* set if a plug-in crashed or was stuck */
} last_state;

typedef struct {
    pid_t pid;    /* 0 while there is no process */
    GArray *jobs; /* that it has not reported on, oldest first */
} worker;

struct worker_set {
    job_task task;
    void *work;
    uint32_t count;
    worker *members;
    struct pollfd *sockets; /* one for each member, as are the states */
    last_state *states;
};

static double seconds_since(int64_t start)
{
    return (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC;
}

/* A signal to the whole process group is the parent's to handle. */
static void leave_interrupts_to_parent(void)
{
    sigset_t interrupts;
    sigemptyset(&interrupts);
    sigaddset(&interrupts, SIGINT);
    sigaddset(&interrupts, SIGTERM);
    sigaddset(&interrupts, SIGHUP);
    pthread_sigmask(SIG_BLOCK, &interrupts, NULL);
}

/* A job that takes much longer than planned ends early, so that other workers can share it. */
static void do_job(const worker_set *set, last_state *state, job_report *report, GByteArray *output)
{
    const int64_t start = g_get_monotonic_time();
    while (report->done < report->asked.count && report->seconds < 2 * JOB_SECONDS) {
        pco_error error = {0};
        state->task = report->asked.first + report->done;
        const pco_status status = set->task(set->work, state->task, output, &error);
        if (status != PCO_OK) {
            report->failed = state->task;
            error.status = status;
            error_copy(&report->failure, &error);
            break;
        }
        report->done++;
        report->seconds = seconds_since(start);
    }
    report->size = output->len;
    fflush(stdout); /* for a plug-in that prints */
}

static _Noreturn void serve(const worker_set *set, last_state *state, int socket)
{
    leave_interrupts_to_parent();
    pco_guard_plugins(&state->fault, NULL);
    GByteArray *output = g_byte_array_new();
    job asked;
    while (socket_receive(socket, &asked, sizeof asked)) {
        job_report report = {.asked = asked};
        do_job(set, state, &report, g_byte_array_set_size(output, 0));
        g_byte_array_prepend(output, (const uint8_t *)&report, sizeof report);
        socket_send(socket, output->data, output->len);
    }
    _exit(EXIT_SUCCESS);
}

worker_set *workers_new(uint32_t count, job_task task, void *work)
{
    worker_set *set = g_new(worker_set, 1);
    last_state *states = mmap(NULL, count * sizeof *states, PROT_READ | PROT_WRITE,
                              MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    g_assert(states != MAP_FAILED); /* like GLib, this treats a lack of memory as fatal */
    *set =
        (worker_set){task, work, count, g_new0(worker, count), g_new(struct pollfd, count), states};
    for (uint32_t index = 0; index < count; index++) {
        set->members[index].jobs = g_array_new(FALSE, FALSE, sizeof(job));
        set->sockets[index] = (struct pollfd){.fd = -1, .events = POLLIN};
    }
    return set;
}

/* Returns what child_reap does. */
static int end_process(worker_set *set, uint32_t index)
{
    worker *member = &set->members[index];
    const int status = child_reap(member->pid, true);
    close(set->sockets[index].fd);
    set->sockets[index].fd = -1;
    member->pid = 0;
    return status;
}

void workers_free(worker_set *set)
{
    for (uint32_t index = 0; index < set->count; index++) {
        worker *member = &set->members[index];
        if (member->pid != 0) {
            end_process(set, index);
        }
        g_array_unref(member->jobs);
    }
    munmap(set->states, set->count * sizeof *set->states);
    g_free(set->members);
    g_free(set->sockets);
    g_free(set);
}

static pco_status cannot_start(pco_error *error)
{
    return error_set(error, PCO_FAILED, "cannot start a worker: %s; try fewer jobs",
                     g_strerror(errno));
}

static pco_status start_process(worker_set *set, uint32_t index, pco_error *error)
{
    worker *member = &set->members[index];
    set->states[index] = (last_state){0};
    int socket = -1;
    const pid_t pid = child_fork(&socket);
    if (pid < 0) {
        return cannot_start(error);
    }
    if (pid == 0) {
        serve(set, &set->states[index], socket);
    }
    member->pid = pid;
    set->sockets[index].fd = socket;
    socket_send(socket, member->jobs->data, member->jobs->len * sizeof(job));
    return PCO_OK;
}

pco_status workers_give(worker_set *set, job given, pco_error *error)
{
    uint32_t chosen = 0;
    for (uint32_t index = 1; index < set->count; index++) {
        if (set->members[index].jobs->len < set->members[chosen].jobs->len) {
            chosen = index;
        }
    }
    g_array_append_val(set->members[chosen].jobs, given);
    if (set->members[chosen].pid == 0) {
        return start_process(set, chosen, error);
    }
    /* A send that fails shows as the worker's death, in workers_wait. */
    socket_send(set->sockets[chosen].fd, &given, sizeof given);
    return PCO_OK;
}

/* NULL if the worker has died, or has overwritten its own memory. */
static job_report *receive_report(int socket, job asked)
{
    job_report head;
    if (!socket_receive(socket, &head, sizeof head) ||
        memcmp(&head.asked, &asked, sizeof asked) != 0 || head.done > asked.count ||
        head.size > G_MAXUINT) {
        return NULL;
    }
    g_autofree job_report *report = g_malloc(sizeof head + head.size);
    *report = head;
    return socket_receive(socket, report->output, head.size) ? g_steal_pointer(&report) : NULL;
}

/* Blames the task that the worker had begun. Those that it had finished but not reported are handed
 * out again. */
static job_report *report_death(const last_state *state, int status, job asked)
{
    job_report *report = g_new0(job_report, 1);
    report->asked = asked;
    report->failed = state->task - asked.first < asked.count ? state->task : asked.first;
    if (state->fault.status != PCO_OK) {
        error_copy(&report->failure, &state->fault);
    } else {
        child_describe_end("it", status, &report->failure);
    }
    return report;
}

static pco_status hear_from(worker_set *set, uint32_t index, GPtrArray *reports, pco_error *error)
{
    worker *member = &set->members[index];
    if (member->jobs->len == 0) {
        end_process(set, index);
        return PCO_OK;
    }
    const job asked = g_array_index(member->jobs, job, 0);
    g_array_remove_index(member->jobs, 0);
    job_report *report = receive_report(set->sockets[index].fd, asked);
    g_ptr_array_add(reports, report != NULL ? report
                                            : report_death(&set->states[index],
                                                           end_process(set, index), asked));
    return member->pid == 0 && member->jobs->len > 0 ? start_process(set, index, error) : PCO_OK;
}

pco_status workers_wait(worker_set *set, int milliseconds, GPtrArray *reports, pco_error *error)
{
    if (poll(set->sockets, set->count, milliseconds) < 0) {
        return errno == EINTR ? PCO_OK : cannot_start(error);
    }
    for (uint32_t index = 0; index < set->count; index++) {
        if (set->sockets[index].revents != 0) {
            TRY(hear_from(set, index, reports, error));
        }
    }
    return PCO_OK;
}
