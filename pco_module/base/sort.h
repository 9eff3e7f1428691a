/* Sorts whole numbers in linear time, where qsort would take longer than the run. */
#ifndef PCO_BASE_SORT_H
#define PCO_BASE_SORT_H

#include <stdint.h>

/* Fills `to` in rising order, and spoils `from`. The keys are in [least, least + 2^span_bits). */
void sort_keys(uint64_t *from, uint64_t *to, uint32_t count, uint64_t least, uint32_t span_bits);

#endif
