#include "message.h"

#include "progress.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

pco_status cli_fail(pco_error *error, pco_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    error->status = status;
    g_strlcpy(error->message, message, sizeof error->message);
    return status;
}

G_GNUC_PRINTF(2, 0) static void print_line(const char *lead, const char *format, va_list arguments)
{
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    g_auto(GStrv) lines = g_strsplit(message, "\n", -1);
    cli_progress_erase();
    for (size_t i = 0; lines[i] != NULL; i++) {
        g_autofree char *line = cli_printable(lines[i]);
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

char *cli_printable(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *shown = g_string_new(NULL);
    for (const char *next = valid; *next != '\0'; next = g_utf8_next_char(next)) {
        const gunichar character = g_utf8_get_char(next);
        if (g_unichar_iscntrl(character)) {
            g_string_append_printf(shown, "\\x%02x", character);
        } else {
            g_string_append_unichar(shown, character);
        }
    }
    return g_string_free(shown, FALSE);
}

char *cli_quote(const char *word)
{
    static const char PLAIN[] = G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "%+,-./:=@_";
    const bool is_plain = word[0] != '\0' && word[strspn(word, PLAIN)] == '\0';
    return is_plain ? g_strdup(word) : g_shell_quote(word);
}
