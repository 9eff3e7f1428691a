/* Prints pco(1) from the tables that the program itself runs on. */
#include "command.h"
#include "config/attributes.h"

#include <pco/registry.h>

#include <stdio.h>
#include <stdlib.h>

/* Prints text that roff must neither interpret nor prettify. */
static void print_escaped(const char *text)
{
    printf("\\&");
    for (const char *at = text; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar letter = g_utf8_get_char(at);
        if (letter == '\n') {
            printf("\n\\&");
        } else if (letter == '-') {
            printf("\\-");
        } else if (letter == '\'') {
            printf("\\(aq");
        } else if (letter == '\\') {
            printf("\\e");
        } else if (letter == '|') {
            printf("|\\:"); /* a long list of choices may break here */
        } else if (letter > 127) {
            printf("\\[u%04X]", letter);
        } else {
            putchar((int)letter);
        }
    }
}

G_GNUC_PRINTF(1, 2) static void print_line(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    print_escaped(text);
    putchar('\n');
}

/* Starts an entry of a list: a bold name, and perhaps a detail in italics. */
static void print_entry(const char *name, const char *detail)
{
    printf(".TP\n\\fB");
    print_escaped(name);
    if (detail != NULL) {
        printf("\\fR \\fI");
        print_escaped(detail);
    }
    puts("\\fR");
}

static void print_option(const cli_option *option)
{
    g_autofree char *form = cli_option_form(option);
    g_autofree char *help = cli_option_help(option);
    print_entry(g_strchug(form), NULL);
    print_line("%s", help);
}

static void print_command(const cli_command *command)
{
    g_autofree char *usage = cli_usage(command);
    printf(".SS ");
    print_line("%s", usage);
    g_auto(GStrv) paragraphs = g_strsplit(command->description, "\n\n", -1);
    for (char **paragraph = paragraphs; *paragraph != NULL; paragraph++) {
        printf("%s", paragraph == paragraphs ? "" : ".PP\n");
        print_line("%s", *paragraph);
    }
    for (uint32_t index = 0; index < command->option_count; index++) {
        print_option(&command->options[index]);
    }
    for (uint32_t index = 0; index < command->example_count; index++) {
        puts(".PP");
        print_line("%s", command->examples[index].purpose);
        puts(".RS");
        print_line("$ %s", command->examples[index].line);
        puts(".RE");
    }
}

static void print_attribute(const pco_attribute *attribute)
{
    print_entry(attribute->name, attribute_type_name(attribute->type));
    print_line("%s", attribute->help);
    if (attribute->range != NULL) {
        print_line("Range: %s.", attribute->range);
    }
    if (attribute->default_value != NULL) {
        print_line("Default: %s.", attribute->default_value);
    }
}

static void print_own_attributes(const pco_attribute *attributes, uint32_t count)
{
    if (count > 0) {
        puts(".RS");
        for (uint32_t index = 0; index < count; index++) {
            print_attribute(&attributes[index]);
        }
        puts(".RE");
    }
}

static void print_built_ins(void)
{
    pco_registry *registry = pco_registry_new();
    puts(".SH RULES");
    const pco_rule *rule = NULL;
    for (uint32_t index = 0; (rule = pco_registry_rule(registry, index)) != NULL; index++) {
        print_entry(rule->name, fidelity_name(rule->fidelity));
        print_line("%s. Source: %s.", rule->summary, rule->source);
        print_own_attributes(rule->attributes, rule->attribute_count);
    }
    puts(".SH ATTACKS");
    const pco_attacker *attack = NULL;
    for (uint32_t index = 0; (attack = pco_registry_attacker(registry, index)) != NULL; index++) {
        print_entry(attack->name, NULL);
        print_line("%s.", attack->summary);
        print_own_attributes(attack->attributes, attack->attribute_count);
    }
    pco_registry_free(registry);
}

static const char OPENING[] = ".nh\n.ad l\n"
                              ".SH NAME\npco \\- simulate pulse-coupled oscillators under attack\n"
                              ".SH SYNOPSIS\n.B pco\n.I COMMAND\n.RI [ OPTION ]...\n"
                              ".SH DESCRIPTION";

static const char FILES[] =
    ".SH FILES\nUnder the prefix of the installation, such as /usr:\n"
    ".TP\n.IR share/pco/deployments \", \" share/pco/platforms\nScenarios to start from.\n"
    ".TP\n.I share/doc/pco\nThe manual, and example plug-ins.";

int main(void)
{
    printf(".TH PCO 1 \"\" \"pco %s\" \"User Commands\"\n%s\n", pco_version(), OPENING);
    print_line("%s", CLI_PURPOSE);
    puts(".SH COMMANDS");
    for (uint32_t index = 0; cli_command_at(index) != NULL; index++) {
        print_command(cli_command_at(index));
    }
    puts(".SH ATTRIBUTES");
    for (uint32_t index = 0; pco_scenario_attribute(index) != NULL; index++) {
        print_attribute(pco_scenario_attribute(index));
    }
    print_built_ins();
    puts(".SH EXIT STATUS");
    print_line("%s", CLI_EXIT_STATUSES);
    puts(FILES);
    return fflush(stdout) == 0 && !ferror(stdout) ? EXIT_SUCCESS : EXIT_FAILURE;
}
