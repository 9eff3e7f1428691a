#include "progress.h"

#include <stdarg.h>
#include <unistd.h>

enum { FIRST_WAIT_US = 500000, REDRAW_WAIT_US = 200000 };

struct cli_progress {
    char *label;
    char detail[120];
    bool has_terminal;
    int64_t first_time; /* of the first update, in microseconds; 0 before it */
    double first_share;
    int64_t next_drawing;
};

cli_progress *cli_progress_new(const char *label)
{
    cli_defer_interrupts();
    cli_progress *progress = g_new0(cli_progress, 1);
    progress->label = g_strdup(label);
    progress->has_terminal = isatty(STDERR_FILENO) && g_strcmp0(g_getenv("TERM"), "dumb") != 0;
    progress->next_drawing = g_get_monotonic_time() + FIRST_WAIT_US;
    return progress;
}

void cli_progress_free(cli_progress *progress)
{
    if (progress != NULL) {
        cli_progress_erase();
        g_free(progress->label);
        g_free(progress);
    }
}

void cli_progress_detail(cli_progress *progress, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(progress->detail, sizeof progress->detail, format, arguments);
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

static void draw(const cli_progress *progress, double share, int64_t now)
{
    g_autoptr(GString) line = g_string_new(progress->label);
    g_string_append_printf(line, ": %d%%", (int)(100 * share));
    if (share > progress->first_share) {
        const double spent = (double)(now - progress->first_time) / G_USEC_PER_SEC;
        append_time_left(line, spent * (1 - share) / (share - progress->first_share));
    }
    if (progress->detail[0] != '\0') {
        g_string_append_printf(line, " (%s)", progress->detail);
    }
    cli_progress_show(line->str);
}

bool cli_progress_update(double share_done, void *progress)
{
    cli_progress *self = progress;
    if (self->has_terminal) {
        const int64_t now = g_get_monotonic_time();
        const double share = CLAMP(share_done, 0, 1);
        if (self->first_time == 0 || share < self->first_share) {
            self->first_time = now;
            self->first_share = share;
        }
        if (now >= self->next_drawing) {
            self->next_drawing = now + REDRAW_WAIT_US;
            draw(self, share, now);
        }
    }
    return !cli_interrupted();
}
