#include "interrupt.h"

#include "base/error.h"

#include <pco/guard.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static atomic_int deferred_signal;
static atomic_bool is_noticed;
static pco_error fault;

/* Safe in a signal handler. */
static void write_note(const char *lead, const pco_error *note)
{
    const char *const parts[] = {isatty(STDERR_FILENO) ? "\r\033[K" : "", lead, note->message,
                                 "\n"};
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        if (write(STDERR_FILENO, parts[i], strlen(parts[i])) < 0) {
            return;
        }
    }
}

static void end_after_fault(const pco_error *note)
{
    write_note("pco: error: ", note);
    _exit(EXIT_FAILURE);
}

void cli_guard_plugins(void)
{
    pco_guard_plugins(&fault, end_after_fault);
}

/* A callback that never returns would keep the command from noticing the signal. */
static void check_for_stuck_plugin(int number)
{
    (void)number;
    if (atomic_load(&is_noticed)) {
        return;
    }
    if (pco_guard_describe(&fault)) {
        write_note("pco: interrupted: ", &fault);
        cli_honour_interrupt();
    }
    alarm(1);
}

static void defer(int number)
{
    atomic_store(&deferred_signal, number);
    alarm(1);
}

void cli_defer_interrupts(void)
{
    static const int SIGNALS[] = {SIGINT, SIGTERM, SIGHUP};
    sigaction(SIGALRM,
              &(struct sigaction){.sa_handler = check_for_stuck_plugin, .sa_flags = SA_RESTART},
              NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(SIGNALS) && !cli_interrupted(); i++) {
        struct sigaction action;
        sigaction(SIGNALS[i], NULL, &action);
        if (action.sa_handler == SIG_IGN) { /* as under nohup */
            continue;
        }
        /* Without SA_RESTART, a write that waits for a full pipe ends too. */
        action = (struct sigaction){.sa_handler = defer,
                                    .sa_flags = SIGNALS[i] == SIGINT ? (int)SA_RESETHAND : 0};
        sigaction(SIGNALS[i], &action, NULL);
    }
}

bool cli_interrupted(void)
{
    const bool is_interrupted = atomic_load(&deferred_signal) != 0;
    atomic_store(&is_noticed, is_interrupted);
    return is_interrupted;
}

/* A shell stops its loop or script only if the program died of the signal. */
void cli_honour_interrupt(void)
{
    const int number = atomic_load(&deferred_signal);
    if (number != 0) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

pco_status cli_output_open(const char *path, pco_output **output, pco_error *error)
{
    cli_defer_interrupts();
    return pco_output_open(path, output, error);
}

pco_status cli_output_commit(pco_output **output, pco_error *error)
{
    if (cli_interrupted()) {
        g_clear_pointer(output, pco_output_discard);
        return error_set(error, PCO_STOPPED, "interrupted");
    }
    return *output != NULL ? pco_output_commit(g_steal_pointer(output), error) : PCO_OK;
}
