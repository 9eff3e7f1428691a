/* A command is one file, commands/NAME.c, that defines `const cli_command command_NAME`.
 * Parsing, --help, the reference page and the man page all come from that descriptor. */
#ifndef PCO_CLI_COMMAND_H
#define PCO_CLI_COMMAND_H

#include "base/error.h"

#include <pco/answer.h>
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

typedef struct {
    const char *name;
    uint32_t place;            /* overviews list commands in rising order of this */
    const char *summary;       /* a few words, without a full stop */
    const char *description;   /* paragraphs, parted by "\n\n" */
    const char *operands;      /* or NULL; as in "rule NAME", "[OPTIONAL]" or "ONE_OR_MORE..." */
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
    GHashTable *values;       /* for cli_values */
    const char **operands;    /* they end with NULL */
    const char *command_line; /* "pco run ...", quoted for a shell */
    pco_registry *registry;   /* NULL until cli_registry */
};

/* Parses `words`, which start with the command's name and end with NULL, and runs the command. A
 * process does this only once, as getopt_long keeps its place in global variables. */
pco_status cli_run(const cli_command *command, char *const *words, pco_error *error);

/* Options are asked for by name. One that the command does not have counts as absent. */
bool cli_has(const cli_call *call, const char *option);
const char *cli_value(const cli_call *call, const char *option);   /* NULL when absent */
const char **cli_values(const cli_call *call, const char *option); /* in order, and then NULL */

/* Leaves `number` as it is when the option is absent. */
pco_status cli_number(const cli_call *call, const char *option, uint64_t least, uint64_t most,
                      uint64_t *number, pco_error *error);

/* Finds the place of `wanted` among `choices`, such as "a|b|c". A refusal starts with `what`. */
pco_status cli_one_of(const char *what, const char *wanted, const char *choices, uint32_t *choice,
                      pco_error *error);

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
