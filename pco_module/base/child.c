#include "base/child.h"

#include "base/error.h"

#include <errno.h>
#include <fcntl.h>
#include <locale.h>
#include <pco/guard.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LOG_TAIL_SIZE = 1 << 15, GIST_LENGTH = 400, SEND_BUFFER_SIZE = 1 << 16 };

/* The last words in the log of a child that finished. An exit status would not do: a host program
 * that ignores SIGCHLD, or reaps every child, takes it away. */
static const char FINISHED[] = "\n\004finished\004";

/* Keeps another thread's child from inheriting the far end of a socket, and holding it open. */
static pthread_mutex_t fork_lock = PTHREAD_MUTEX_INITIALIZER;

static pco_fork_function fork_process = fork;

_Noreturn void child_finish(FILE *to_parent)
{
    const bool sent = fflush(to_parent) == 0 && !ferror(to_parent);
    fflush(stdout);
    fflush(stderr);
    _exit(sent && write(STDERR_FILENO, FINISHED, strlen(FINISHED)) > 0 ? EXIT_SUCCESS
                                                                       : EXIT_FAILURE);
}

static void reset_signals(void)
{
    for (int number = 1; number < NSIG; number++) {
        struct sigaction action;
        if (sigaction(number, NULL, &action) == 0 && action.sa_handler != SIG_IGN &&
            action.sa_handler != SIG_DFL) {
            signal(number, SIG_DFL);
        }
    }
    /* Blocked and not merely ignored, because SimGrid installs a handler that exits. */
    sigset_t blocked;
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGINT);
    pthread_sigmask(SIG_SETMASK, &blocked, NULL);
}

static void exit_at_once(int status, G_GNUC_UNUSED void *unused)
{
    _exit(status);
}

static void detach_from(pid_t parent)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) { /* it died before the request above */
        _exit(EXIT_FAILURE);
    }
    /* The latest exit handler runs first, so those of the parent never do. */
    on_exit(exit_at_once, NULL);
    setrlimit(RLIMIT_CORE, &(const struct rlimit){0, 0});
    uselocale(LC_GLOBAL_LOCALE);
    setlocale(LC_NUMERIC, "C");
    reset_signals();
}

void pco_set_fork(pco_fork_function function)
{
    pthread_mutex_lock(&fork_lock);
    fork_process = function == NULL ? fork : function;
    pthread_mutex_unlock(&fork_lock);
}

/* Signals are blocked during the fork, so that no handler of the parent runs in the child. */
static pid_t fork_under_lock(int *socket)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        return -1;
    }
    const pid_t parent = getpid();
    sigset_t all;
    sigset_t before;
    /* Otherwise the child would write what is buffered a second time. */
    fflush(stdout);
    fflush(stderr);
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    const pid_t pid = fork_process();
    const int cause = errno;
    if (pid == 0) {
        detach_from(parent);
    } else {
        pthread_sigmask(SIG_SETMASK, &before, NULL);
    }
    /* The child's copy is clear of the standard streams, which the host may have closed. */
    *socket = pid == 0 ? fcntl(ends[1], F_DUPFD_CLOEXEC, STDERR_FILENO + 1) : ends[0];
    close(ends[1]);
    if (pid <= 0) {
        close(ends[0]);
    }
    errno = cause;
    return pid;
}

pid_t child_fork(int *socket)
{
    pthread_mutex_lock(&fork_lock);
    const pid_t pid = fork_under_lock(socket);
    pthread_mutex_unlock(&fork_lock);
    return pid;
}

static _Noreturn void do_work(int socket, int log, child_work work, void *context)
{
    FILE *to_parent = fdopen(socket, "w");
    if (to_parent == NULL || dup2(log, STDERR_FILENO) < 0) {
        _exit(EXIT_FAILURE);
    }
    char buffer[SEND_BUFFER_SIZE];
    setvbuf(to_parent, buffer, _IOFBF, sizeof buffer);
    work(to_parent, context);
    child_finish(to_parent);
}

bool child_read(FILE *from_child, void *data, size_t size)
{
    for (size_t done = 0; done < size; clearerr(from_child)) {
        done += fread((char *)data + done, 1, size - done, from_child);
        if (done < size && (feof(from_child) || errno != EINTR)) {
            return false;
        }
    }
    return true;
}

/* Closes the socket. Like GLib, this treats a lack of memory as fatal. */
static pco_status listen_to(int socket, child_reader reader, void *context, pco_error *error)
{
    FILE *stream = fdopen(socket, "r");
    g_assert(stream != NULL);
    const pco_status status = reader(stream, context, error);
    for (char rest[BUFSIZ]; status == PCO_OK && child_read(stream, rest, sizeof rest);) {
        /* A child must not wait for ever to write what nobody reads. */
    }
    fclose(stream);
    return status;
}

int child_reap(pid_t pid, bool kill_first)
{
    int status = -1;
    if (kill_first) {
        /* If the host program has reaped it, its number may now belong to another process. */
        if (waitpid(pid, &status, WNOHANG) != 0) {
            return status;
        }
        kill(pid, SIGKILL);
    }
    return TEMP_FAILURE_RETRY(waitpid(pid, &status, 0)) == pid ? status : -1;
}

pco_status child_describe_end(const char *name, int ending, pco_error *error)
{
    if (ending == -1) {
        return error_set(error, PCO_FAILED, "%s ended its process", name);
    }
    if (WIFSIGNALED(ending)) {
        return error_set(error, PCO_FAILED, "%s %s: %s (signal %d)", name,
                         WTERMSIG(ending) == SIGKILL ? "was ended from outside" : "crashed",
                         g_strsignal(WTERMSIG(ending)), WTERMSIG(ending));
    }
    return error_set(error, PCO_FAILED, "%s ended its process, with status %d", name,
                     WEXITSTATUS(ending));
}

static char *read_log_tail(int log)
{
    const off_t size = MAX(lseek(log, 0, SEEK_END), 0);
    const off_t length = MIN(size, LOG_TAIL_SIZE);
    char *text = g_malloc0((size_t)length + 1);
    const ssize_t count = TEMP_FAILURE_RETRY(pread(log, text, (size_t)length, size - length));
    for (ssize_t index = 0; index < count; index++) {
        if (text[index] == '\0') {
            text[index] = ' ';
        }
    }
    return text;
}

/* The cause that SimGrid or C++ gave for an abort, or else the last line. It changes `log`. */
static const char *find_gist(char *log)
{
    static const char *const LEADS[] = {"what():", "/CRITICAL]", "/ERROR]", "SUMMARY:"};
    const char *last_break = strrchr(g_strchomp(log), '\n');
    char *gist = last_break == NULL ? log : log + (last_break - log) + 1;
    for (uint32_t index = 0; index < PCO_COUNT(LEADS); index++) {
        char *lead = strstr(log, LEADS[index]);
        if (lead != NULL) {
            gist = lead + strlen(LEADS[index]);
            break;
        }
    }
    gist += strspn(gist, " \n");
    gist[MIN(strcspn(gist, "\n"), GIST_LENGTH)] = '\0';
    char *after_type = g_str_has_prefix(gist, "Uncaught exception") ? strstr(gist, ": ") : NULL;
    return g_strchomp(after_type == NULL ? gist : after_type + 2);
}

static pco_status judge_end(const char *name, int log, int ending, pco_error *error)
{
    g_autofree char *text = read_log_tail(log);
    if (g_str_has_suffix(text, FINISHED)) {
        return PCO_OK;
    }
    const char *gist = find_gist(text);
    return gist[0] != '\0' ? error_set(error, PCO_FAILED, "%s stopped: %s", name, gist)
                           : child_describe_end(name, ending, error);
}

pco_status child_run(const char *name, child_work work, child_reader reader, void *context,
                     pco_error *error)
{
    const int log = memfd_create("log", MFD_CLOEXEC); /* takes the child's standard error */
    int socket = -1;
    const pid_t pid = log >= 0 ? child_fork(&socket) : -1;
    if (pid == 0) {
        do_work(socket, log, work, context);
    }
    pco_status status = PCO_OK;
    if (pid < 0) {
        status = error_set(error, PCO_FAILED, "cannot start %s: %s", name, g_strerror(errno));
    } else {
        status = listen_to(socket, reader, context, error);
        const int ending = child_reap(pid, status != PCO_OK);
        status = status == PCO_OK ? judge_end(name, log, ending, error) : status;
    }
    close(log);
    return status;
}
