/* Markdown for standard output. */
#ifndef PCO_CLI_MARKDOWN_H
#define PCO_CLI_MARKDOWN_H

#include "command.h"

/* `cells` ends with NULL, and an empty cell stays empty. A heading also prints the line under it.
 * `styles` has a letter for each cell: c for code, or t for text. */
void cli_markdown_heading_row(const char *const *cells);
void cli_markdown_row(const char *styles, const char *const *cells);

void cli_markdown_paragraphs(const char *text);

/* A command's help, under a heading of the third level. */
void cli_markdown_command(const cli_command *command);

#endif
