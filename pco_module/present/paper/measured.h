/* What a claim's criterion measured, in words. */
#ifndef PCO_PRESENT_PAPER_MEASURED_H
#define PCO_PRESENT_PAPER_MEASURED_H

#include "paper/criteria.h"

/* One or more lines. Free it with g_free. */
char *text_measured(criterion by, const judgement *judged);

#endif
