#include "terminal.h"

#include "base/error.h"
#include "base/table.h"

#include <pco/guard.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { FIRST_WAIT_US = 500000, REDRAW_WAIT_US = 200000 };

static struct progress_line {
    const char *label;
    char detail[120];
    bool has_terminal;
    bool is_shown;
    int64_t first_time; /* of the first update, in microseconds; 0 before it */
    double first_share;
    int64_t next_drawing;
} progress;

void cli_progress_start(const char *label)
{
    cli_defer_interrupts();
    cli_progress_erase();
    progress = (struct progress_line){.label = label,
                                      .has_terminal = isatty(STDERR_FILENO) &&
                                                      g_strcmp0(g_getenv("TERM"), "dumb") != 0,
                                      .next_drawing = g_get_monotonic_time() + FIRST_WAIT_US};
}

void cli_progress_detail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(progress.detail, sizeof progress.detail, format, arguments);
    va_end(arguments);
}

static void append_time_left(GString *line, double seconds)
{
    if (seconds < 100) {
        g_string_append_printf(line, ", %.0f s left", MAX(seconds, 1));
    } else if (seconds < 100 * 60) {
        g_string_append_printf(line, ", %.0f min left", seconds / 60);
    } else {
        g_string_append_printf(line, ", %.1f h left", seconds / 3600);
    }
}

static void draw(double share, int64_t now)
{
    g_autoptr(GString) line = g_string_new(progress.label);
    g_string_append_printf(line, ": %d%%", (int)(100 * share));
    if (share > progress.first_share) {
        const double spent = (double)(now - progress.first_time) / G_USEC_PER_SEC;
        append_time_left(line, spent * (1 - share) / (share - progress.first_share));
    }
    if (progress.detail[0] != '\0') {
        g_string_append_printf(line, " (%s)", progress.detail);
    }
    /* A line that wraps could not be erased. */
    g_autofree char *printable = escape_controls(line->str);
    const glong room = MIN(escape_page_width(stderr) - 1, g_utf8_strlen(printable, -1));
    *g_utf8_offset_to_pointer(printable, room) = '\0';
    fprintf(stderr, "\r%s\033[K", printable);
    progress.is_shown = true;
}

bool cli_progress_update(double share_done, G_GNUC_UNUSED void *unused)
{
    if (progress.has_terminal) {
        const int64_t now = g_get_monotonic_time();
        const double share = CLAMP(share_done, 0, 1);
        if (progress.first_time == 0 || share < progress.first_share) {
            progress.first_time = now;
            progress.first_share = share;
        }
        if (now >= progress.next_drawing) {
            progress.next_drawing = now + REDRAW_WAIT_US;
            draw(share, now);
        }
    }
    return !cli_interrupted();
}

void cli_progress_erase(void)
{
    if (progress.is_shown) {
        fputs("\r\033[K", stderr);
        progress.is_shown = false;
    }
}

G_GNUC_PRINTF(2, 0) static void print_line(const char *lead, const char *format, va_list arguments)
{
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    g_auto(GStrv) lines = g_strsplit(message, "\n", -1);
    cli_progress_erase();
    for (size_t i = 0; lines[i] != NULL; i++) {
        g_autofree char *line = escape_controls(lines[i]);
        fprintf(stderr, "%s%s\n", i == 0 ? lead : "", line);
    }
}

void cli_warn(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line("pco: warning: ", format, arguments);
    va_end(arguments);
}

void cli_note(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line("pco: ", format, arguments);
    va_end(arguments);
}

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

pco_status cli_commit(output_set *outputs, output_folder folder, const file_set *files,
                      pco_error *error)
{
    cli_defer_interrupts();
    if (cli_interrupted()) {
        return error_set(error, PCO_STOPPED, "interrupted");
    }
    return folder.path != NULL ? folder_save(folder, files, outputs, error)
                               : output_set_commit(outputs, error);
}
