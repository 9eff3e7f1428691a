/* The error over time, summed in whole ticks, so that the order of the runs cannot matter. */
#ifndef PCO_STUDY_SERIES_H
#define PCO_STUDY_SERIES_H

#include "study/database.h"

#include <pco/ticks.h>

enum { SERIES_MAX_POINTS = 1025 };

/* A squared error has at most 78 bits, which leaves room for 2^50 runs. */
__extension__ typedef unsigned __int128 series_sum;

typedef struct {
    pco_ticks time;
    uint64_t runs;
    series_sum errors;
    series_sum squares;
} series_point;

/* The time between the points of a run that lasts `duration`, and how many there are. */
pco_ticks series_interval(pco_ticks duration);
uint32_t series_length(pco_ticks duration);

static inline void series_add_sample(series_point *total, pco_ticks time, pco_ticks error)
{
    const series_sum wide = (uint64_t)error;
    *total =
        (series_point){time, total->runs + 1, total->errors + wide, total->squares + wide * wide};
}

void series_add(series_point *totals, const series_point *points, uint32_t count);

/* In radians. */
double series_mean(const series_point *point);
double series_deviation(const series_point *point);

/* Adds to what the cell has. */
void series_store(database *db, int64_t cell, const series_point *points, uint32_t count);

/* An array of series_point. */
GArray *series_load(database *db, int64_t cell);

#endif
