/* The figure of a ranking: a row for each entry, with its mean and interval. */
#ifndef PCO_PRESENT_RANKING_H
#define PCO_PRESENT_RANKING_H

#include "present/page.h"

typedef struct {
    const char *label;
    pco_estimate values[2]; /* one for each series; NaN where there is none */
} ranking_row;

typedef struct {
    const char *name; /* of its files */
    const char *title;
    const char *caption;
    const char *axis;      /* its label, with the unit unless that is seconds */
    bool in_seconds;       /* the axis is logarithmic where the values span a wide range */
    const char *series[2]; /* their names; the second, or both, may be NULL */
    const ranking_row *rows;
    uint32_t count;
} ranking_figure;

void page_ranking(page *on, const ranking_figure *shown);

#endif
