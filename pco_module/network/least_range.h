/* How far radios must reach, if every pair within reach is linked. */
#ifndef PCO_NETWORK_LEAST_RANGE_H
#define PCO_NETWORK_LEAST_RANGE_H

#include "network/graph.h"

/* Both searches can take time quadratic in the points: a few tenths of a second at these limits. */
enum { LEAST_RANGE_MAX_POINTS = 20000, LEAST_RANGE_MAX_DISTANCES = 5000 * 5000 };

/* Each gives a squared distance, and sets `limiting` for the points that need all of it.
 * `limiting` has a place for each point, and starts out false. */
double least_range_to_connect(const position *points, uint32_t count, bool *limiting);

/* For every point to have `degree` others within reach; 0 < degree < count. NaN if that takes
 * more than LEAST_RANGE_MAX_DISTANCES, as it does for a large circle. */
double least_range_for_degree(const position *points, uint32_t count, uint32_t degree,
                              bool *limiting);

/* The least range above 0 that takes in a squared distance, in whole millimetres or with four
 * digits, whichever is finer. */
double least_range_rounded(const position *points, uint32_t count, double squared);

#endif
