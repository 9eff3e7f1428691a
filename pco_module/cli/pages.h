/* Writing a report, for the commands that make one. */
#ifndef PCO_CLI_PAGES_H
#define PCO_CLI_PAGES_H

#include "command.h"

#include <pco/output.h>
#include <pco/report.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(pco_report, pco_report_free)

/* clang-format off */
#define CLI_REPORT_OPTION {.name = "report", .value = "FILE.html", \
    .help = "Writes a page with the figures of the run, and a player."}
#define CLI_FIGURES_OPTION {.name = "figures", .value = "DIR", \
    .help = "Writes each figure of the page as an SVG file, with its data as CSV."}
/* clang-format on */

/* Makes the folder and its parents, so that a bad path shows before any work. Accepts NULL. */
pco_status cli_make_folder(const char *path, pco_error *error);

/* Writes the page, with the call's command line, and commits it; and writes the figures into a
 * folder. Either `*page` or `figures` may be NULL. */
pco_status cli_write_report(const cli_call *call, pco_report *report, pco_output **page,
                            const char *figures, pco_error *error);

#endif
