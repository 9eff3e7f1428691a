/* Reports: one HTML file that works offline, whose figures can also be written as SVG and CSV. */
#ifndef PCO_REPORT_H
#define PCO_REPORT_H

#include "simulation.h"

#include <stdio.h>

PCO_BEGIN_DECLS

typedef struct pco_report pco_report;

/* A report on the one run that `simulation`, made from `plan`, is about to make. It adds observers,
 * whose memory is bounded however long the run is. Run the simulation once, with the plan's own run
 * number, and write the report while the plan and the simulation still exist. */
PCO_API pco_report *pco_report_watch_run(const pco_plan *plan, pco_simulation *simulation);

PCO_API void pco_report_free(pco_report *report);

/* These copy plain UTF-8 text. The paragraphs stand under the title, in the order of the calls.
 * `command` is the shell command that makes the page again. */
PCO_API void pco_report_set_title(pco_report *report, const char *title);
PCO_API void pco_report_add_paragraph(pco_report *report, const char *text);
PCO_API void pco_report_set_command(pco_report *report, const char *command);

/* Both refuse a report whose run has not finished. */
PCO_API pco_status pco_report_write_html(pco_report *report, FILE *file, pco_error *error);

/* Writes NAME.svg and NAME.csv for each figure into `folder`, which it makes if need be. */
PCO_API pco_status pco_report_write_figures(pco_report *report, const char *folder,
                                            pco_error *error);

PCO_END_DECLS

#endif
