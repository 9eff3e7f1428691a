/* Writing a report, for the commands that make one. */
#ifndef PCO_CLI_PAGES_H
#define PCO_CLI_PAGES_H

#include "command.h"

#include "interrupt.h"
#include "present/page.h"

/* clang-format off */
#define CLI_REPORT_OPTION {.name = "report", .value = "FILE.html", \
    .help = "Writes a page with the figures of the run, and a player."}
#define CLI_FIGURES_OPTION {.name = "figures", .value = "DIR", \
    .help = "Writes each figure of the page as SVG and PDF, with its data as CSV and its caption as LaTeX."}
#define CLI_COLUMNS_OPTION {.name = "columns", .value = "1|2", \
    .help = "Makes the figures' files that many columns of a journal wide: 3.5 or 7.16 inches."}
/* clang-format on */

/* Checks --columns and makes the folder, so that a mistake shows before any work. `figures` may be
 * NULL. */
pco_status cli_prepare_figures(const cli_call *call, const char *figures, pco_error *error);

/* Writes the page, with the call's command line, and commits it; and writes the figures into a
 * folder. Either `*html` or `figures` may be NULL. */
pco_status cli_write_report(const cli_call *call, pco_report *report, pco_output **html,
                            const char *figures, pco_error *error);

#endif
