/* Points sorted into cubic cells, to find those near a point in time proportional to their number.
 * Only cells that hold a point take memory. */
#ifndef PCO_NETWORK_CELLS_H
#define PCO_NETWORK_CELLS_H

#include "network/graph.h"

typedef struct cell_index cell_index;

/* The greatest squared distance that is within `range`. It allows for the rounding of decimal
 * coordinates, so that a pair written exactly `range` apart is within it. */
double squared_reach(const position *points, uint32_t count, double range);

/* Needs at least one point, and keeps using `points`. */
cell_index *cell_index_new(const position *points, uint32_t count, double range);
void cell_index_free(cell_index *index);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(cell_index, cell_index_free)

/* The ordered pairs that a search from every point would look at. */
uint64_t cell_index_work(const cell_index *index);

/* The other points within range of `point`, in no set order. `near` has room for every point. */
uint32_t cell_index_near(const cell_index *index, uint32_t point, uint32_t *near);
uint32_t cell_index_count_near(const cell_index *index, uint32_t point);

/* A lower bound on the ordered pairs within `range`, in time linear in the points alone. */
uint64_t pairs_surely_within(const position *points, uint32_t count, double range);

/* How far radios must reach, if every pair within reach is linked. */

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
