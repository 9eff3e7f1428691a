#include "help.h"

#include "table.h"

const char CLI_PURPOSE[] =
    "pco simulates networks of pulse-coupled oscillators under attack, and checks them against "
    "the guarantees of Wang and Wang (IEEE Transactions on Automatic Control, 2020).";

const char CLI_EXIT_STATUSES[] =
    "The exit status is 0 when the job was done, whatever the verdict; 2 for bad input or usage; "
    "and 1 for any other failure. Results go to standard output; progress, warnings and errors "
    "go to standard error.";

char *cli_usage(const cli_command *command)
{
    GString *usage = g_string_new("pco ");
    g_string_append(usage, command->name);
    if (command->operands != NULL) {
        g_string_append_printf(usage, " %s", command->operands);
    }
    for (uint32_t i = 0; i < command->option_count; i++) {
        const cli_option *option = &command->options[i];
        if (option->is_required && option->letter != 0) {
            g_string_append_printf(usage, " -%c %s", option->letter, option->value);
        } else if (option->is_required) {
            g_string_append_printf(usage, " --%s %s", option->name, option->value);
        }
    }
    g_string_append(usage, " [OPTION]...");
    return g_string_free(usage, FALSE);
}

char *cli_option_form(const cli_option *option)
{
    GString *form = g_string_new(NULL);
    if (option->letter != 0) {
        g_string_append_printf(form, "-%c, ", option->letter);
    }
    g_string_append_printf(form, "--%s", option->name);
    if (option->value != NULL) {
        g_string_append_printf(form, " %s", option->value);
    }
    return g_string_free(form, FALSE);
}

char *cli_option_help(const cli_option *option)
{
    return g_strconcat(option->help, option->repeats ? " May be repeated." : "", NULL);
}

void cli_print_overview(void)
{
    g_autoptr(cli_table) table = cli_table_new("lw");
    const cli_command *command = NULL;
    for (uint32_t i = 0; (command = cli_command_at(i)) != NULL; i++) {
        cli_table_add(table, "%s", command->name);
        cli_table_add(table, "%s", command->summary);
    }
    puts("Usage: pco COMMAND [ARGUMENT]...\n");
    cli_print_wrapped(CLI_PURPOSE, 0, stdout);
    puts("\nCommands:");
    cli_table_print(table, 2, stdout);
    printf("\nStart with:\n  %s\n\n", cli_command_at(0)->examples[0].line);
    puts("'pco COMMAND --help' explains a command, and 'pco --version' prints the version.");
    cli_print_wrapped(CLI_EXIT_STATUSES, 0, stdout);
}

static void print_options(const cli_command *command)
{
    g_autoptr(cli_table) table = cli_table_new("lw");
    for (uint32_t i = 0; i < command->option_count; i++) {
        const cli_option *option = &command->options[i];
        g_autofree char *form = cli_option_form(option);
        g_autofree char *help = cli_option_help(option);
        cli_table_add(table, "%s%s", option->letter != 0 ? "" : "    ", form);
        cli_table_add(table, "%s", help);
    }
    cli_table_add(table, "-h, --help");
    cli_table_add(table, "Prints this help.");
    cli_table_print(table, 2, stdout);
}

void cli_print_help(const cli_command *command)
{
    g_autofree char *usage = cli_usage(command);
    printf("Usage: %s\n\n", usage);
    cli_print_wrapped(command->description, 0, stdout);
    puts("\nOptions:");
    print_options(command);
    puts("\nExamples:");
    for (uint32_t i = 0; i < command->example_count; i++) {
        printf("  %s\n", command->examples[i].line);
        cli_print_wrapped(command->examples[i].purpose, 6, stdout);
    }
}
