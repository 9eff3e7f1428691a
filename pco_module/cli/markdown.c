#include "markdown.h"

#include "help.h"
#include "message.h"

#include <stdio.h>
#include <string.h>

static void print_escaped(const char *text, const char *special)
{
    for (; *text != '\0'; text++) {
        if (strchr(special, *text) != NULL) {
            putchar('\\');
        }
        putchar(*text);
    }
}

static const char SPECIAL_IN_TEXT[] = "\\|*<[";

void cli_markdown_heading_row(const char *const *cells)
{
    putchar('\n');
    for (size_t i = 0; cells[i] != NULL; i++) {
        printf("| %s ", cells[i]);
    }
    puts("|");
    for (size_t i = 0; cells[i] != NULL; i++) {
        fputs("|---", stdout);
    }
    puts("|");
}

void cli_markdown_row(const char *styles, const char *const *cells)
{
    for (size_t i = 0; cells[i] != NULL; i++) {
        g_autofree char *cell = cli_printable(cells[i]);
        const bool is_code = styles[i] == 'c' && cell[0] != '\0';
        fputs(is_code ? "| `" : "| ", stdout);
        print_escaped(cell, is_code ? "|" : SPECIAL_IN_TEXT);
        fputs(is_code ? "` " : " ", stdout);
    }
    puts("|");
}

void cli_markdown_paragraphs(const char *text)
{
    putchar('\n');
    print_escaped(text, SPECIAL_IN_TEXT);
    putchar('\n');
}

void cli_markdown_command(const cli_command *command)
{
    g_autofree char *usage = cli_usage(command);
    printf("\n### pco %s\n\n`%s`\n", command->name, usage);
    cli_markdown_paragraphs(command->description);
    if (command->option_count > 0) {
        cli_markdown_heading_row((const char *[]){"Option", "Meaning", NULL});
    }
    for (uint32_t i = 0; i < command->option_count; i++) {
        g_autofree char *form = cli_option_form(&command->options[i]);
        g_autofree char *help = cli_option_help(&command->options[i]);
        cli_markdown_row("ct", (const char *[]){form, help, NULL});
    }
    puts("\n```sh");
    for (uint32_t i = 0; i < command->example_count; i++) {
        printf("# %s\n%s\n", command->examples[i].purpose, command->examples[i].line);
    }
    puts("```");
}
