/* From the words of a command line to a call. Commands need only command.h. */
#ifndef PCO_CLI_CALL_H
#define PCO_CLI_CALL_H

#include "command.h"

#include <pco/registry.h>

typedef struct {
    const cli_option *option;
    const char *value; /* "" for a switch */
} cli_given;

struct cli_call {
    const cli_command *command;
    GArray *given; /* of cli_given, in the order of the command line */
    GPtrArray *operands;
    char *command_line;
    pco_registry *registry; /* made on first use */
};

/* `words` start with the command's name, end with NULL, and must outlive the call. A process makes
 * only one call, as getopt_long keeps its place in global variables. */
pco_status cli_call_new(const cli_command *command, char *const *words, cli_call **call,
                        pco_error *error);
void cli_call_free(cli_call *call);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(cli_call, cli_call_free)

#endif
