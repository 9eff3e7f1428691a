#include "base/callback.h"

#include <glib.h>
#include <pco/guard.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

enum { TICKS_A_SECOND = 10, STUCK_SECONDS = 5, HANDLER_STACK_BYTES = 1 << 16 };

_Thread_local volatile callback_site callback_running;
_Thread_local volatile callback_site callback_step;

/* A signal handler cannot search a table, so it finds the descriptor just before the words. */
typedef struct {
    const void *descriptor;
    statics variables;
    char words[PCO_MESSAGE_SIZE];
} owner_record;

static const owner_record *record_of(const char *owner)
{
    return (const void *)(owner - offsetof(owner_record, words));
}

static GHashTable *owners;
G_LOCK_DEFINE_STATIC(owners);

void callback_declare(const void *descriptor, const char *kind, const char *name,
                      const char *plugin, statics variables)
{
    g_autofree char *shown = g_filename_display_name(plugin);
    owner_record *record = g_new(owner_record, 1);
    record->descriptor = descriptor;
    record->variables = variables;
    g_snprintf(record->words, sizeof record->words, "the %s '%s' of the plug-in %s", kind, name,
               shown);
    G_LOCK(owners);
    if (owners == NULL) {
        owners = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    }
    g_hash_table_insert(owners, (void *)descriptor, record);
    G_UNLOCK(owners);
}

void callback_forget(const void *descriptor)
{
    G_LOCK(owners);
    if (owners != NULL) {
        g_hash_table_remove(owners, descriptor);
    }
    G_UNLOCK(owners);
}

const char *callback_owner_of(const void *descriptor)
{
    G_LOCK(owners);
    const owner_record *record = owners == NULL ? NULL : g_hash_table_lookup(owners, descriptor);
    G_UNLOCK(owners);
    return record != NULL ? record->words : NULL;
}

bool callback_changed_statics(const char *owner)
{
    return statics_have_changed(&record_of(owner)->variables);
}

static const struct {
    int number;
    const char *cause;
} CRASHES[] = {
    {SIGSEGV, " (segmentation fault)"},
    {SIGBUS, " (bus error)"},
    {SIGFPE, " (arithmetic error, such as a division by zero)"},
    {SIGILL, " (illegal instruction)"},
    {SIGTRAP, " (trap)"},
    {SIGABRT, " (abort, or a failed assertion)"},
};

static struct {
    pco_error *note;
    pco_fault_callback on_fault;
    struct sigaction earlier[PCO_COUNT(CRASHES)];
    pid_t timed;           /* the process that has the timer of real time; a child has none */
    struct rusage usage;   /* a second ago */
    uint32_t seconds_idle; /* in a row */
} guard;

static volatile callback_site *innermost(void)
{
    return callback_step.owner != NULL ? &callback_step : &callback_running;
}

/* Without printf, which a signal handler must not call. */
static bool describe(const volatile callback_site *site, pco_error *note, const char *what,
                     const char *cause)
{
    if (site->owner == NULL) {
        return false;
    }
    const char *const parts[] = {site->owner, " ", what, " in its callback '",
                                 site->name,  "'", cause};
    if (note != NULL) {
        size_t length = 0;
        for (uint32_t i = 0; i < PCO_COUNT(parts); i++) {
            for (const char *at = parts[i]; *at != '\0' && length + 1 < PCO_MESSAGE_SIZE; at++) {
                note->message[length++] = *at;
            }
        }
        note->message[length] = '\0';
        note->status = PCO_FAILED;
        note->owner = record_of(parts[0])->descriptor;
    }
    return true;
}

bool pco_guard_describe(pco_error *note)
{
    return describe(innermost(), note, "was stopped", "");
}

static void report_fault(const volatile callback_site *site, const char *what, const char *cause)
{
    if (describe(site, guard.note, what, cause)) {
        /* One report is enough, whatever on_fault sets off. */
        callback_running.owner = NULL;
        callback_leave_step();
        if (guard.on_fault != NULL) {
            guard.on_fault(guard.note);
        }
    }
}

/* The earlier handler, or the default, gets the signal once this one returns. */
static void on_crash(int number)
{
    for (uint32_t i = 0; i < PCO_COUNT(CRASHES); i++) {
        if (CRASHES[i].number == number) {
            report_fault(innermost(), "crashed", CRASHES[i].cause);
            sigaction(number, &guard.earlier[i], NULL);
        }
    }
    (void)raise(number);
}

static bool grows_stuck(volatile callback_site *site)
{
    return site->owner != NULL && ++site->age >= STUCK_SECONDS * TICKS_A_SECOND;
}

static void end_process(const volatile callback_site *site, const char *what, const char *cause)
{
    report_fault(site, what, cause);
    (void)signal(SIGVTALRM, SIG_DFL);
    (void)raise(SIGVTALRM);
}

static int64_t microseconds_used(const struct rusage *usage)
{
    return (usage->ru_utime.tv_sec + usage->ru_stime.tv_sec) * G_USEC_PER_SEC +
           usage->ru_utime.tv_usec + usage->ru_stime.tv_usec;
}

/* A callback that sleeps takes no processor time, and this signal ends its sleep, so no single call
 * need be long. A process on a busy machine gets little time too, but never gives it up itself. */
static void on_real_second(void)
{
    const struct rusage before = guard.usage;
    getrusage(RUSAGE_SELF, &guard.usage);
    const bool is_idle =
        innermost()->owner != NULL && guard.usage.ru_nvcsw > before.ru_nvcsw &&
        microseconds_used(&guard.usage) - microseconds_used(&before) < G_USEC_PER_SEC / 4;
    guard.seconds_idle = is_idle ? guard.seconds_idle + 1 : 0;
    if (guard.seconds_idle == STUCK_SECONDS) {
        end_process(innermost(), "sleeps or waits",
                    ": it did little else for 5 s, and simulated time stands still meanwhile");
    }
}

/* An attacker that waits for a stuck rule is not at fault, but one that keeps asking it is. */
static void on_tick(G_GNUC_UNUSED int number, siginfo_t *about, G_GNUC_UNUSED void *context)
{
    const bool is_step = callback_step.owner != NULL && callback_step.age > 0;
    if (about->si_code == SI_TIMER) {
        on_real_second();
    } else if (grows_stuck(&callback_step) || (!is_step && grows_stuck(&callback_running))) {
        end_process(is_step ? &callback_step : &callback_running, "is stuck",
                    ": one call took 5 s of processor time");
    }
}

static void on_exit_call(void)
{
    report_fault(innermost(), "called exit", "");
}

void pco_guard_plugins(pco_error *note, pco_fault_callback on_fault)
{
    guard.note = note;
    guard.on_fault = on_fault;

    /* Endless recursion leaves no room on the stack for a handler. */
    static char handler_stack[HANDLER_STACK_BYTES];
    stack_t present;
    if (sigaltstack(NULL, &present) == 0 && (present.ss_flags & SS_DISABLE) != 0) {
        sigaltstack(&(stack_t){.ss_sp = handler_stack, .ss_size = sizeof handler_stack}, NULL);
    }
    struct sigaction action = {.sa_handler = on_crash, .sa_flags = SA_ONSTACK | SA_RESTART};
    for (uint32_t i = 0; i < PCO_COUNT(CRASHES); i++) {
        struct sigaction earlier;
        if (sigaction(CRASHES[i].number, &action, &earlier) == 0 &&
            earlier.sa_handler != on_crash) {
            guard.earlier[i] = earlier;
        }
    }
    action.sa_sigaction = on_tick;
    action.sa_flags |= SA_SIGINFO;
    sigaction(SIGVTALRM, &action, NULL);
    const struct timeval tick = {.tv_usec = G_USEC_PER_SEC / TICKS_A_SECOND};
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){tick, tick}, NULL);
    struct sigevent event = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGVTALRM};
    timer_t timer = NULL;
    if (guard.timed != getpid() && timer_create(CLOCK_MONOTONIC, &event, &timer) == 0) {
        guard.timed = getpid();
        timer_settime(timer, 0, &(struct itimerspec){{.tv_sec = 1}, {.tv_sec = 1}}, NULL);
    }
    (void)atexit(on_exit_call);
}
