/* What the paper's experiments found, as `pco paper` prints it and as a page. */
#ifndef PCO_PRESENT_PAPER_H
#define PCO_PRESENT_PAPER_H

#include "paper/paper.h"

#include <pco/report.h>

pco_answer *answer_of_paper(const paper_findings *findings);

/* Free the report whatever the status. */
pco_status report_of_paper(const paper_findings *findings, pco_report **report, pco_error *error);

#endif
