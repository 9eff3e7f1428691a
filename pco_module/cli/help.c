/* Help, made from the commands' descriptors. */
#include "base/table.h"
#include "command.h"

const char CLI_PURPOSE[] =
    "pco simulates networks of pulse-coupled oscillators under attack, and checks them against "
    "the guarantees of Wang and Wang (IEEE Transactions on Automatic Control, 2020).";

const char CLI_EXIT_STATUSES[] =
    "The exit status is 0 when the job was done, whatever the verdict; 2 for bad input or usage; "
    "and 1 for any other failure. Results go to standard output; progress, warnings and errors "
    "go to standard error.";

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

static void print_options(const cli_command *command, pco_format format)
{
    const bool is_text = format == PCO_FORMAT_TEXT;
    g_autoptr(tabular) table = tabular_new(NULL);
    tabular_headings(table, is_text ? "|~" : "`Option|~Meaning");
    for (uint32_t i = 0; i < command->option_count; i++) {
        const cli_option *option = &command->options[i];
        g_autofree char *form = cli_option_form(option);
        g_autofree char *help = cli_option_help(option);
        tabular_text(table, "%s%s", is_text && option->letter == 0 ? "    " : "", form);
        tabular_text(table, "%s", help);
    }
    if (is_text) {
        tabular_text(table, "-h, --help");
        tabular_text(table, "Prints this help.");
    }
    tabular_write(table, format, 2, stdout);
}

static void print_markdown_paragraphs(const char *text)
{
    g_auto(GStrv) paragraphs = g_strsplit(text, "\n\n", -1);
    for (char **paragraph = paragraphs; *paragraph != NULL; paragraph++) {
        g_autoptr(GString) escaped = g_string_new(NULL);
        escape_append(escaped, PCO_FORMAT_MARKDOWN, *paragraph);
        printf("%s\n\n", escaped->str);
    }
}

static void print_markdown_help(const cli_command *command)
{
    g_autofree char *usage = cli_usage(command);
    printf("### pco %s\n\n`%s`\n\n", command->name, usage);
    print_markdown_paragraphs(command->description);
    if (command->option_count > 0) {
        print_options(command, PCO_FORMAT_MARKDOWN);
        putchar('\n');
    }
    puts("```sh");
    for (uint32_t i = 0; i < command->example_count; i++) {
        printf("# %s\n%s\n", command->examples[i].purpose, command->examples[i].line);
    }
    puts("```");
}

void cli_print_commands(pco_format format)
{
    const cli_command *command = NULL;
    if (format == PCO_FORMAT_MARKDOWN) {
        print_markdown_paragraphs(CLI_EXIT_STATUSES);
        for (uint32_t i = 0; (command = cli_command_at(i)) != NULL; i++) {
            fputs(i > 0 ? "\n" : "", stdout);
            print_markdown_help(command);
        }
        return;
    }
    g_autoptr(tabular) table = tabular_new(NULL);
    tabular_headings(table, "|~");
    for (uint32_t i = 0; (command = cli_command_at(i)) != NULL; i++) {
        tabular_text(table, "%s", command->name);
        tabular_text(table, "%s", command->summary);
    }
    tabular_write(table, format, 2, stdout);
}

void cli_print_overview(void)
{
    puts("Usage: pco COMMAND [ARGUMENT]...\n");
    escape_write_wrapped(CLI_PURPOSE, 0, stdout);
    puts("\nCommands:");
    cli_print_commands(PCO_FORMAT_TEXT);
    printf("\nStart with:\n  %s\n\n", cli_command_at(0)->examples[0].line);
    puts("'pco COMMAND --help' explains a command, and 'pco --version' prints the version.");
    escape_write_wrapped(CLI_EXIT_STATUSES, 0, stdout);
}

void cli_print_help(const cli_command *command)
{
    g_autofree char *usage = cli_usage(command);
    printf("Usage: %s\n\n", usage);
    escape_write_wrapped(command->description, 0, stdout);
    puts("\nOptions:");
    print_options(command, PCO_FORMAT_TEXT);
    puts("\nExamples:");
    for (uint32_t i = 0; i < command->example_count; i++) {
        printf("  %s\n", command->examples[i].line);
        escape_write_wrapped(command->examples[i].purpose, 6, stdout);
    }
}
