#include "progress.h"

#include "message.h"

#include <signal.h>
#include <stdatomic.h>

static atomic_int deferred_signal;

static void defer(int number)
{
    atomic_store(&deferred_signal, number);
}

void cli_defer_interrupts(void)
{
    static const int SIGNALS[] = {SIGINT, SIGTERM, SIGHUP};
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
    return atomic_load(&deferred_signal) != 0;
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
        return cli_fail(error, PCO_STOPPED, "interrupted");
    }
    return *output != NULL ? pco_output_commit(g_steal_pointer(output), error) : PCO_OK;
}
