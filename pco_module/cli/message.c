#include "message.h"

#include "base/table_escape.h"

#include <stdarg.h>
#include <stdio.h>

static bool shows_progress;

void cli_progress_show(const char *line)
{
    /* A line that wraps could not be erased. */
    g_autofree char *printable = escape_controls(line);
    const glong room = MIN(escape_page_width(stderr) - 1, g_utf8_strlen(printable, -1));
    fprintf(stderr, "\r%.*s\033[K", (int)(g_utf8_offset_to_pointer(printable, room) - printable),
            printable);
    shows_progress = true;
}

void cli_progress_erase(void)
{
    if (shows_progress) {
        fputs("\r\033[K", stderr);
        shows_progress = false;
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
