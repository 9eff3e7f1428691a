/* What the kinds of report share. */
#ifndef PCO_PRESENT_REPORT_H
#define PCO_PRESENT_REPORT_H

#include "present/page.h"

#include <pco/report.h>

struct pco_report {
    char *title;
    char *command;
    GString *introduction; /* markup */
    page content;
    uint32_t columns;
    const char *warning;

    GPtrArray *claims; /* pco_paper_claim; NULL unless the report is on the paper */

    /* If set, `compose` fills in `content` from `source` before the first write. */
    pco_status (*compose)(void *source, page *content, pco_error *error);
    void *source;
    GDestroyNotify free_source;
};

pco_report *report_new(const char *title);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(pco_report, pco_report_free)

#endif
