/* What the kinds of report share. */
#ifndef PCO_PRESENT_REPORT_H
#define PCO_PRESENT_REPORT_H

#include "present/page.h"
#include "present/run/recording.h"

#include <pco/report.h>

struct pco_report {
    char *title;
    const char *command;   /* borrowed: the shell command that makes the page again, or NULL */
    GString *introduction; /* markup */
    page content;
    const char *warning;

    /* With 1 or 2, the figures' files are that many columns of a journal wide, and leave their
     * setting to the caption. With 0, each has its own width, and its setting under it. */
    uint32_t columns;

    /* A report on a run owns these. The second is the same run without attackers, or NULL. */
    recording *run;
    recording *unharmed;
};

pco_report *report_new(const char *title);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(pco_report, pco_report_free)

/* The paragraphs stand under the title, in the order of the calls. */
void report_add_paragraph(pco_report *report, const char *text);

/* Fills in the page of a report on a run, before it is first written. Others are left alone. */
pco_status report_compose_run(pco_report *report, pco_error *error);

#endif
