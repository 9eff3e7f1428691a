#include "search/falsify/families.h"

#include <glib.h>
#include <stdlib.h>

enum { FIELD_LENGTH = 10000, MOST_ELONGATION = 6 };

const char *family_name(family kind)
{
    static const char *const NAMES[] = {"clusters", "ring",     "unit-disk",
                                        "random",   "directed", "given"};
    return NAMES[kind];
}

static void link_clusters(small_graph *net, const uint8_t *group)
{
    for (uint32_t from = 0; from < net->nodes; from++) {
        for (uint32_t to = 0; to < net->nodes; to++) {
            if (group[from] == group[to]) {
                small_graph_set(net, from, to, true);
            }
        }
    }
}

static void link_ring(small_graph *net, uint32_t steps)
{
    for (uint32_t from = 0; from < net->nodes; from++) {
        for (uint32_t step = 1; step <= steps; step++) {
            small_graph_set(net, from, (from + step) % net->nodes, true);
        }
    }
}

static void link_at_random(small_graph *net, uint32_t degree, rng *random)
{
    for (uint32_t left = rng_below(random, net->nodes * degree); left > 0; left--) {
        const uint32_t from = rng_below(random, net->nodes);
        small_graph_set(net, from, rng_below(random, net->nodes), true);
    }
}

typedef struct {
    int64_t x, y;
} point;

static int by_x(const void *first, const void *second)
{
    const point *a = first;
    const point *b = second;
    return (int)(a->x != b->x ? a->x - b->x : a->y - b->y);
}

static void link_in_range(small_graph *net, const point *points, int64_t range)
{
    for (uint32_t from = 0; from < net->nodes; from++) {
        for (uint32_t to = 0; to < from; to++) {
            const int64_t dx = points[from].x - points[to].x;
            const int64_t dy = points[from].y - points[to].y;
            if (dx * dx + dy * dy <= range * range) {
                small_graph_set(net, from, to, true);
            }
        }
    }
}

/* Points in a rectangle, with a range that only just gives the degree. */
static void link_disks(small_graph *net, uint32_t degree, rng *random)
{
    const int64_t width = FIELD_LENGTH / rng_between(random, 1, MOST_ELONGATION);
    point points[SMALL_GRAPH_MAX_NODES];
    for (uint32_t node = 0; node < net->nodes; node++) {
        points[node].x = rng_between(random, 0, FIELD_LENGTH);
        points[node].y = rng_between(random, 0, width);
    }
    qsort(points, net->nodes, sizeof *points, by_x);
    for (int64_t range = FIELD_LENGTH / 16; small_graph_degree(net) < degree; range += range / 12) {
        link_in_range(net, points, range);
    }
}

small_graph family_draw(family kind, uint32_t nodes, uint32_t degree, const uint8_t *group,
                        rng *random)
{
    small_graph net = {.nodes = nodes, .is_directed = kind == FAMILY_DIRECTED};
    if (net.is_directed) {
        static const family ONE_WAY[] = {FAMILY_CLUSTERS, FAMILY_RING, FAMILY_RANDOM};
        kind = ONE_WAY[rng_below(random, PCO_COUNT(ONE_WAY))];
    }
    if (kind == FAMILY_CLUSTERS) {
        link_clusters(&net, group);
    } else if (kind == FAMILY_RING) {
        link_ring(&net, net.is_directed ? degree : degree / 2);
    } else if (kind == FAMILY_DISK) {
        link_disks(&net, degree, random);
    } else {
        link_at_random(&net, degree, random);
    }
    small_graph_fill(&net, degree, random);
    return net;
}
