#include "study/crew.h"

#include "base/child.h"
#include "base/error.h"
#include "study/runner.h"

#include <errno.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct {
    pid_t pid;                  /* 0 while there is no process */
    GQueue jobs;                /* less the runs that it has reported on */
    uint64_t reported;          /* runs, since the process started */
    volatile uint64_t *started; /* likewise; shared with the process */
} member;

struct crew {
    const pco_study *study;
    report_handler handler;
    void *user;
    uint32_t size;
    member *members;
    struct pollfd *sockets; /* one for each member */
};

uint32_t crew_size(const pco_study *study)
{
    cpu_set_t cores;
    if (study->jobs != 0 || study->cluster != NULL) {
        return MAX(study->jobs, 1);
    }
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (uint32_t)CPU_COUNT(&cores)
                                                           : g_get_num_processors();
}

crew *crew_new(const pco_study *study, report_handler handler, void *user)
{
    const uint32_t size = crew_size(study);
    crew *team = g_new(crew, 1);
    *team = (crew){study, handler, user, size, g_new0(member, size), g_new(struct pollfd, size)};
    for (uint32_t index = 0; index < size; index++) {
        team->sockets[index] = (struct pollfd){.fd = -1, .events = POLLIN};
    }
    return team;
}

/* Gives the status from waitpid, or -1 if the host program took it. */
static int end_process(crew *team, uint32_t index)
{
    member *worker = &team->members[index];
    int status = -1;
    /* Once it is reaped, its number may belong to a stranger. */
    if (waitpid(worker->pid, &status, WNOHANG) == 0) {
        kill(worker->pid, SIGKILL);
        TEMP_FAILURE_RETRY(waitpid(worker->pid, &status, 0));
    }
    close(team->sockets[index].fd);
    team->sockets[index].fd = -1;
    worker->pid = 0;
    return status;
}

void crew_free(crew *team)
{
    for (uint32_t index = 0; index < team->size; index++) {
        member *worker = &team->members[index];
        if (worker->pid != 0) {
            end_process(team, index);
        }
        if (worker->started != NULL) {
            munmap((void *)worker->started, sizeof *worker->started);
        }
        g_queue_clear_full(&worker->jobs, g_free);
    }
    g_free(team->members);
    g_free(team->sockets);
    g_free(team);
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

static pco_status cannot_start(int cause, pco_error *error)
{
    return error_set(error, PCO_FAILED, "cannot start a worker: %s; try fewer jobs",
                     g_strerror(cause));
}

/* A send that fails shows as the worker's death, in crew_wait. */
static void send_job(void *work, void *socket)
{
    socket_send(*(int *)socket, work, sizeof(job));
}

static pco_status start_process(crew *team, uint32_t index, pco_error *error)
{
    member *worker = &team->members[index];
    if (worker->started == NULL) {
        void *shared = mmap(NULL, sizeof *worker->started, PROT_READ | PROT_WRITE,
                            MAP_SHARED | MAP_ANONYMOUS, -1, 0);
        if (shared == MAP_FAILED) {
            return cannot_start(errno, error);
        }
        worker->started = shared;
    }
    *worker->started = 0;
    worker->reported = 0;
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        return cannot_start(errno, error);
    }
    const pid_t pid = child_fork();
    const int cause = errno;
    close(ends[pid == 0 ? 0 : 1]);
    if (pid == 0) {
        leave_interrupts_to_parent();
        worker_serve(team->study, ends[1], worker->started);
    }
    if (pid < 0) {
        close(ends[0]);
        return cannot_start(cause, error);
    }
    worker->pid = pid;
    team->sockets[index].fd = ends[0];
    g_queue_foreach(&worker->jobs, send_job, &ends[0]);
    return PCO_OK;
}

pco_status crew_give(crew *team, const job *work, pco_error *error)
{
    uint32_t chosen = 0;
    for (uint32_t index = 1; index < team->size; index++) {
        if (team->members[index].jobs.length < team->members[chosen].jobs.length) {
            chosen = index;
        }
    }
    job *copy = g_memdup2(work, sizeof *work);
    g_queue_push_tail(&team->members[chosen].jobs, copy);
    if (team->members[chosen].pid == 0) {
        return start_process(team, chosen, error);
    }
    send_job(copy, &team->sockets[chosen].fd);
    return PCO_OK;
}

/* Takes runs off the oldest job, and hands over the report on them. */
static void settle(crew *team, member *worker, uint32_t first, uint32_t count, run_report *report)
{
    job *work = g_queue_peek_head(&worker->jobs);
    work->count -= count;
    memmove(&work->runs[first], &work->runs[first + count],
            (work->count - first) * sizeof *work->runs);
    worker->reported += count;
    report->ends_job = work->count == 0;
    if (report->ends_job) {
        g_free(g_queue_pop_head(&worker->jobs));
    }
    team->handler(report, team->user);
}

/* False if the worker has died, or has overwritten its own memory. */
static bool take_report(crew *team, uint32_t index)
{
    member *worker = &team->members[index];
    const int socket = team->sockets[index].fd;
    const job *work = g_queue_peek_head(&worker->jobs);
    run_report head;
    if (!socket_receive(socket, &head, sizeof head) || work == NULL) {
        return false;
    }
    const uint64_t count = (uint64_t)head.row_count + (head.failure.status != PCO_OK);
    const pco_ticks duration = g_array_index(team->study->cells, study_cell, work->cell).duration;
    if (head.cell != work->cell || count > work->count ||
        head.point_count != series_length(duration)) {
        return false;
    }
    g_autofree run_report *report = g_malloc(report_size(&head));
    *report = head;
    if (!socket_receive(socket, report->points, report_size(&head) - sizeof head)) {
        return false;
    }
    settle(team, worker, 0, (uint32_t)count, report);
    return true;
}

static void explain_death(int status, pco_error *failure)
{
    if (status != -1 && WIFSIGNALED(status)) {
        error_set(failure, PCO_FAILED, "it %s: %s (signal %d)",
                  WTERMSIG(status) == SIGKILL ? "was ended from outside" : "crashed",
                  g_strsignal(WTERMSIG(status)), WTERMSIG(status));
    } else if (status != -1) {
        error_set(failure, PCO_FAILED, "it ended its process, with status %d", WEXITSTATUS(status));
    } else {
        error_set(failure, PCO_FAILED, "it ended its process");
    }
}

/* The runs that it had finished but not reported are done again. */
static pco_status replace(crew *team, uint32_t index, pco_error *error)
{
    member *worker = &team->members[index];
    const int status = end_process(team, index);
    const job *work = g_queue_peek_head(&worker->jobs);
    if (work != NULL) {
        const uint64_t begun = *worker->started - worker->reported;
        const uint32_t culprit = (uint32_t)CLAMP(begun, 1, work->count) - 1;
        run_report report = {
            .kind = MESSAGE_REPORT, .cell = work->cell, .failed_run = work->runs[culprit]};
        explain_death(status, &report.failure);
        settle(team, worker, culprit, 1, &report);
    }
    return worker->jobs.length == 0 ? PCO_OK : start_process(team, index, error);
}

pco_status crew_wait(crew *team, int milliseconds, pco_error *error)
{
    if (poll(team->sockets, team->size, milliseconds) < 0) {
        return errno == EINTR ? PCO_OK : cannot_start(errno, error);
    }
    for (uint32_t index = 0; index < team->size; index++) {
        if (team->sockets[index].revents != 0 && !take_report(team, index)) {
            TRY(replace(team, index, error));
        }
    }
    return PCO_OK;
}
