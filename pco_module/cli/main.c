#include "command.h"
#include "terminal.h"

#include "base/words.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

enum { EXIT_BAD_INPUT = 2 };

static bool is_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static bool asks_for_help(char *const *words)
{
    for (; *words != NULL && strcmp(*words, "--") != 0; words++) {
        if (is_help(*words)) {
            return true;
        }
    }
    return false;
}

static const cli_command *find_command(const char *name, pco_error *error)
{
    nearest search = {.wanted = name};
    const cli_command *command = NULL;
    for (uint32_t i = 0; (command = cli_command_at(i)) != NULL; i++) {
        if (strcmp(command->name, name) == 0) {
            return command;
        }
        nearest_offer(&search, command->name);
    }
    nearest_offer(&search, "--help");
    nearest_offer(&search, "--version");
    g_autofree char *hint = g_str_has_suffix(name, ".xml")
                                ? g_strdup_printf("; did you mean 'pco run %s'?", name)
                                : g_strdup(nearest_hint(&search).text);
    error_set(error, PCO_BAD_INPUT, "unknown command '%s'%s", name,
              hint[0] != '\0' ? hint : "; 'pco --help' lists the commands");
    return NULL;
}

static pco_status dispatch(char *const *words, pco_error *error)
{
    if (words[0] == NULL) {
        return error_set(error, PCO_BAD_INPUT,
                         "no command was given; 'pco --help' lists them, or start with\n  %s",
                         cli_command_at(0)->examples[0].line);
    }
    if (strcmp(words[0], "--version") == 0) {
        printf("pco %s\n", pco_version());
        return PCO_OK;
    }
    const bool help_leads = is_help(words[0]) || strcmp(words[0], "help") == 0;
    if (help_leads && (words[1] == NULL || is_help(words[1]))) {
        cli_print_overview();
        return PCO_OK;
    }
    const cli_command *command = find_command(words[help_leads ? 1 : 0], error);
    if (command == NULL) {
        return PCO_BAD_INPUT;
    }
    if (help_leads || asks_for_help(words + 1)) {
        cli_print_help(command);
        return PCO_OK;
    }
    return cli_run(command, words, error);
}

static pco_status finish_results(pco_error *error)
{
    /* stdio forgets why an earlier write failed; one more write brings the cause back. */
    if (ferror(stdout)) {
        putchar('\n');
    }
    errno = 0;
    if (fflush(stdout) == 0 && !ferror(stdout)) {
        return PCO_OK;
    }
    return error_set(error, PCO_FAILED, "cannot write to standard output: %s",
                     g_strerror(errno != 0 ? errno : EIO));
}

int main(int count, char **words)
{
    pco_output_guard(true);
    /* A closed pipe or a limit on file size then fails a write, which is reported. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    pco_error error = {0};
    pco_status status = dispatch(words + MIN(count, 1), &error);
    cli_progress_erase();
    if (status == PCO_OK) {
        status = finish_results(&error);
    }
    if (status != PCO_OK && cli_interrupted()) {
        fflush(stdout);
        cli_note("interrupted");
    } else if (status != PCO_OK && error.message[0] != '\0') {
        cli_note("error: %s", error.message);
    }
    cli_honour_interrupt();
    if (status == PCO_BAD_INPUT || status == PCO_UNSUITABLE) {
        return EXIT_BAD_INPUT;
    }
    return status == PCO_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
