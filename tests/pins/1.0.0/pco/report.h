/* Reports: one HTML file that works offline, whose figures can also be written as SVG and CSV. */
#ifndef PCO_REPORT_H
#define PCO_REPORT_H

#include "simulation.h"
#include "store.h"

#include <stdio.h>

PCO_BEGIN_DECLS

typedef struct pco_report pco_report;

/* A report on the one run that `simulation`, made from `plan`, is about to make. It adds observers,
 * whose memory is bounded however long the run is. Run the simulation once, with the plan's own run
 * number, and write the report while the plan and the simulation still exist. */
PCO_API pco_report *pco_report_watch_run(const pco_plan *plan, pco_simulation *simulation);

/* A report on a study, finished or not, with the store's baseline. It keeps no hold on the store.
 */
PCO_API pco_status pco_report_of_store(pco_store *store, pco_report **report, pco_error *error);

/* Start it with PCO_DESCRIPTOR(pco_paper_options). */
typedef struct pco_paper_options {
    uint32_t abi_version;
    uint32_t size;
    const char *deployments; /* the folder deployments/paper, as it comes with pco */
    uint64_t runs;           /* in each cell; 0 for the full counts */
    uint32_t jobs;           /* 0 for one for each core */
    pco_engine engine;
    pco_progress_callback on_progress; /* may be NULL */
    void *user;
} pco_paper_options;

/* Runs the experiments of Wang and Wang (IEEE TAC 2020), and judges the paper's claims. */
PCO_API pco_status pco_report_of_paper(const pco_paper_options *options, pco_report **report,
                                       pco_error *error);

typedef enum pco_paper_outcome {
    PCO_PAPER_INCONCLUSIVE,
    PCO_PAPER_REPRODUCED,
    PCO_PAPER_NOT_REPRODUCED
} pco_paper_outcome;

/* "inconclusive", "reproduced" or "not reproduced"; NULL for any other value. */
PCO_API const char *pco_paper_outcome_name(pco_paper_outcome outcome);

/* The report owns this struct, and it may grow at its end. The last three texts are for people. */
typedef struct pco_paper_claim {
    const char *name;
    pco_paper_outcome outcome;
    const char *statement;
    const char *criterion;
    const char *measured;
} pco_paper_claim;

/* Counts from 0. Returns NULL past the last, and for a report that is not on the paper. */
PCO_API const pco_paper_claim *pco_report_claim(const pco_report *report, uint32_t index);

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
