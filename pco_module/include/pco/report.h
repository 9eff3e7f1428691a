/* Results for people: the answers that the commands print, and reports. A report is one HTML file
 * that works offline, whose figures can also be written as files of their own. */
#ifndef PCO_REPORT_H
#define PCO_REPORT_H

#include "answer.h"
#include "simulation.h"
#include "store.h"

#include <stdio.h>

PCO_BEGIN_DECLS

/* As `pco run` prints it. `without_attackers` may be NULL. */
PCO_API pco_answer *pco_answer_of_run(const pco_plan *plan, const pco_result *result,
                                      const pco_result *without_attackers);

/* As `pco check` prints it, with the radio ranges for that many attackers. */
PCO_API pco_answer *pco_answer_of_check(const pco_plan *plan, uint32_t attackers);

typedef enum pco_detail {
    PCO_DETAIL_CAVEATS, /* alone */
    PCO_DETAIL_SUMMARY, /* which cells are best, the means and the paired differences */
    PCO_DETAIL_FULL     /* and the distribution of each measure */
} pco_detail;

/* As `pco results` prints it. Its JSON has `winners`, the labels of the best cells. */
PCO_API pco_status pco_answer_of_store(pco_store *store, pco_detail detail, pco_answer **answer,
                                       pco_error *error);

/* A record for each run; for each cell, with its statistics; or for each cell and time. */
typedef enum pco_records { PCO_RECORDS_RUNS, PCO_RECORDS_CELLS, PCO_RECORDS_TIMES } pco_records;

/* As CSV, or as a JSON array of objects. The caller checks the stream for errors. */
PCO_API pco_status pco_store_write_records(pco_store *store, pco_records records, pco_format format,
                                           FILE *file, pco_error *error);

typedef struct pco_report pco_report;

/* A report on the one run that `simulation`, made from `plan`, is about to make. It adds observers,
 * whose memory is bounded however long the run is. Run the simulation once, with the plan's own run
 * number, and write the report while the plan and the simulation still exist. */
PCO_API pco_report *pco_report_watch_run(const pco_plan *plan, pco_simulation *simulation);

/* A report on a study, finished or not, with the store's baseline. It outlives the store. */
PCO_API pco_status pco_report_of_store(pco_store *store, pco_report **report, pco_error *error);

PCO_API void pco_report_free(pco_report *report);

/* Copies plain UTF-8 text. */
PCO_API void pco_report_set_title(pco_report *report, const char *title);

/* Both refuse a report whose run has not finished. */
PCO_API pco_status pco_report_write_html(pco_report *report, FILE *file, pco_error *error);

/* Writes each figure into `folder`, which it makes if need be: NAME.svg, NAME.pdf, its data as
 * NAME.csv and its caption as NAME.tex. It replaces only the figures that a report of the same kind
 * wrote there, and nobody has changed. */
PCO_API pco_status pco_report_write_figures(pco_report *report, const char *folder,
                                            pco_error *error);

PCO_END_DECLS

#endif
