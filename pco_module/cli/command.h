/* A command is one file, commands/NAME.c, that defines `const cli_command command_NAME`.
 * Parsing, --help, the reference page and the man page all come from that descriptor. */
#ifndef PCO_CLI_COMMAND_H
#define PCO_CLI_COMMAND_H

#include "base/error.h"

#include <pco/registry.h>

typedef struct {
    const char *name;  /* without its dashes */
    const char *value; /* a placeholder, such as "FILE" or "a|b"; NULL for a switch */
    const char *help;  /* one sentence */
    char letter;       /* a short form, or 0 */
    bool repeats;      /* otherwise a second use is an error */
    bool is_required;
} cli_option;

typedef struct {
    const char *line; /* starts with "pco " */
    const char *purpose;
} cli_example;

/* One use of a command, with its options parsed. */
typedef struct cli_call cli_call;

#define CLI_ANY_NUMBER UINT32_MAX

typedef struct {
    const char *name;
    uint32_t place;          /* overviews list commands in rising order of this */
    const char *summary;     /* a few words, without a full stop */
    const char *description; /* paragraphs, parted by "\n\n" */
    const char *operands;    /* as the usage line shows them, or NULL */
    uint32_t least_operands;
    uint32_t most_operands;
    const cli_option *options; /* --help is implied */
    uint32_t option_count;
    const cli_example *examples;
    uint32_t example_count;

    /* Results go to stdout, whose errors the caller checks. A failure's message is printed for
     * it: bad or unsuitable input exits 2, and any other failure 1. */
    pco_status (*run)(cli_call *call, pco_error *error);
} cli_command;

/* The four fields of a descriptor that name its two arrays. */
#define CLI_TABLES(option_array, example_array)                                                    \
    .options = (option_array), .option_count = PCO_COUNT(option_array),                            \
    .examples = (example_array), .example_count = PCO_COUNT(example_array)

/* In order of `place`; NULL past the last. */
const cli_command *cli_command_at(uint32_t index);

/* "pco run [DEPLOYMENT.xml] [OPTION]...". Free it with g_free. */
char *cli_usage(const cli_command *command);

struct cli_call {
    const cli_command *command;
    GArray *given; /* the options, in the order of the command line */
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

/* Options are asked for by name. One that the command does not have counts as absent. */
bool cli_has(const cli_call *call, const char *option);
const char *cli_value(const cli_call *call, const char *option); /* NULL when absent */
const char *cli_value_at(const cli_call *call, const char *option, uint32_t index);

/* Both leave the result as it is when the option is absent. A choice is the place of the value
 * among the words of the option's placeholder, "a|b|c". */
pco_status cli_number(const cli_call *call, const char *option, uint64_t least, uint64_t most,
                      uint64_t *number, pco_error *error);
pco_status cli_choice(const cli_call *call, const char *option, uint32_t *choice, pco_error *error);

/* The same for any word. A refusal starts with `what`. */
pco_status cli_one_of(const char *what, const char *wanted, const char *choices, uint32_t *choice,
                      pco_error *error);

/* NULL past the last. */
const char *cli_operand(const cli_call *call, uint32_t index);

/* "pco run ...", quoted for a shell. */
const char *cli_command_line(const cli_call *call);

#endif
