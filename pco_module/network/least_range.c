/* The least range that connects a set of points is the longest link of their minimum spanning tree.
 *
 * The least range that gives every point d neighbours is the greatest, over all points, of the
 * distance to the d-th nearest other. Sorting the distances from every point would be slow, so the
 * search keeps the greatest need so far, and sorts only for a point that has too few neighbours
 * within it. A point that has enough within seven eighths of that range also clears all points
 * within one eighth of itself, by the triangle inequality, and those are never looked at. */
#include "base/random.h"
#include "network/cells.h"

#include <stdlib.h>
#include <string.h>

/* Distances that differ by less than this differ only by the rounding of their coordinates. */
static double tie_margin(const position *points, uint32_t count)
{
    return 8 * sqrt(squared_reach(points, count, 0));
}

static double square(double length)
{
    return length * length;
}

typedef struct {
    position at;
    double gap; /* squared, to the nearest point of the tree */
    uint32_t point;
    uint32_t nearest;
} outsider;

/* Prim's algorithm. Each point that joins the tree goes to the end, and keeps its link. */
static void span(outsider *nodes, uint32_t count)
{
    for (uint32_t left = count - 1; left > 0; left--) {
        const outsider newest = nodes[left];
        uint32_t closest = 0;
        double least = (double)INFINITY;
        for (uint32_t i = 0; i < left; i++) {
            const double gap = squared_distance(&nodes[i].at, &newest.at);
            if (gap < nodes[i].gap) {
                nodes[i].gap = gap;
                nodes[i].nearest = newest.point;
            }
            if (nodes[i].gap < least) {
                least = nodes[i].gap;
                closest = i;
            }
        }
        const outsider joining = nodes[closest];
        nodes[closest] = nodes[left - 1];
        nodes[left - 1] = joining;
    }
}

double least_range_to_connect(const position *points, uint32_t count, bool *limiting)
{
    g_autofree outsider *nodes = g_new0(outsider, count);
    for (uint32_t i = 0; i < count; i++) {
        nodes[i] = (outsider){points[i], (double)INFINITY, i, i};
    }
    span(nodes, count);
    double longest = 0;
    for (uint32_t i = 0; i + 1 < count; i++) {
        longest = MAX(longest, nodes[i].gap);
    }
    const double tied = sqrt(longest) - tie_margin(points, count);
    for (uint32_t i = 0; i + 1 < count; i++) {
        if (sqrt(nodes[i].gap) >= tied) {
            limiting[nodes[i].point] = true;
            limiting[nodes[i].nearest] = true;
        }
    }
    return longest;
}

typedef struct {
    uint32_t count;
    uint32_t degree;
    double margin;
    double longest;   /* squared: the most that any point so far needs */
    double *distance; /* squared, from the point in hand */
    bool *is_cleared;
    bool *limiting;
} degree_search;

static bool suffices(const degree_search *search, double squared)
{
    uint32_t within = 0;
    for (uint32_t i = 0; i < search->count; i++) {
        within += search->distance[i] <= squared ? 1 : 0;
    }
    return within > search->degree; /* the point itself is one of them */
}

static int by_size(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void examine(degree_search *search, uint32_t point)
{
    const double tied = sqrt(search->longest) - search->margin;
    if (tied > 0 && suffices(search, square(0.874 * tied))) {
        for (uint32_t i = 0; i < search->count; i++) {
            if (search->distance[i] < square(0.125 * tied)) {
                search->is_cleared[i] = true;
            }
        }
        return;
    }
    if (tied > 0 && suffices(search, square(tied))) {
        return;
    }
    if (!suffices(search, search->longest)) {
        qsort(search->distance, search->count, sizeof(double), by_size);
        const double needed = search->distance[search->degree];
        if (sqrt(needed) - sqrt(search->longest) > search->margin) {
            memset(search->limiting, 0, search->count * sizeof(bool));
        }
        search->longest = needed;
    }
    search->limiting[point] = true;
}

double least_range_for_degree(const position *points, uint32_t count, uint32_t degree,
                              bool *limiting)
{
    g_autofree double *distance = g_new0(double, count);
    g_autofree bool *is_cleared = g_new0(bool, count);
    g_autofree uint32_t *order = g_new0(uint32_t, count);
    degree_search search = {count,      degree, tie_margin(points, count), 0, distance,
                            is_cleared, NULL};
    search.limiting = limiting;
    /* In a shuffled order, only about log(count) points need more than all before them. */
    for (uint32_t i = 0; i < count; i++) {
        const uint64_t other = random_below(random_at((random_key){0}, i, 0).first, i + 1);
        order[i] = order[other];
        order[other] = i;
    }
    uint64_t distances = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (!is_cleared[order[i]]) {
            distances += count;
            if (distances > LEAST_RANGE_MAX_DISTANCES) {
                return (double)NAN;
            }
            for (uint32_t other = 0; other < count; other++) {
                distance[other] = squared_distance(&points[order[i]], &points[other]);
            }
            examine(&search, order[i]);
        }
    }
    return search.longest;
}

double least_range_rounded(const position *points, uint32_t count, double squared)
{
    const double length = sqrt(squared);
    double per_metre = 1000;
    while (length > 0 && length * per_metre < 1000 && per_metre < 1e15) {
        per_metre *= 10;
    }
    double steps = fmax(1, floor(length * per_metre));
    while (squared_reach(points, count, steps / per_metre) < squared) {
        steps++;
    }
    return steps / per_metre;
}
