/* Help, made from the commands' descriptors. */
#ifndef PCO_CLI_HELP_H
#define PCO_CLI_HELP_H

#include "command.h"

#include <pco/answer.h>

/* What pco is for, and what its exit statuses mean: a paragraph each. */
extern const char CLI_PURPOSE[];
extern const char CLI_EXIT_STATUSES[];

/* Free both with g_free. */
char *cli_option_form(const cli_option *option); /* "-o, --output FILE" */
char *cli_option_help(const cli_option *option);

void cli_print_overview(void);
void cli_print_help(const cli_command *command);

/* Each command's name and summary; in Markdown, its whole help. */
void cli_print_commands(pco_format format);

#endif
