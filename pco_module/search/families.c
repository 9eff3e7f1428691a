#include "search/families.h"

#include <glib.h>
#include <stdlib.h>

enum { FIELD_LENGTH = 10000, MOST_ELONGATION = 6 };

const char *family_name(family kind)
{
    static const char *const NAMES[FAMILY_COUNT] = {"clusters", "ring", "unit-disk", "random",
                                                    "directed"};
    return NAMES[kind];
}

static void link_clusters(wiring *net, const uint8_t *group)
{
    for (uint32_t from = 0; from < net->nodes; from++) {
        for (uint32_t to = 0; to < net->nodes; to++) {
            if (group[from] == group[to]) {
                wiring_link(net, from, to);
            }
        }
    }
}

static void link_ring(wiring *net, uint32_t steps)
{
    for (uint32_t from = 0; from < net->nodes; from++) {
        for (uint32_t step = 1; step <= steps; step++) {
            wiring_link(net, from, (from + step) % net->nodes);
        }
    }
}

static void link_at_random(wiring *net, uint32_t degree, dice *luck)
{
    for (uint32_t left = dice_below(luck, net->nodes * degree); left > 0; left--) {
        const uint32_t from = dice_below(luck, net->nodes);
        wiring_link(net, from, dice_below(luck, net->nodes));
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

static void link_in_range(wiring *net, const point *points, int64_t range)
{
    for (uint32_t from = 0; from < net->nodes; from++) {
        for (uint32_t to = 0; to < from; to++) {
            const int64_t dx = points[from].x - points[to].x;
            const int64_t dy = points[from].y - points[to].y;
            if (dx * dx + dy * dy <= range * range) {
                wiring_link(net, from, to);
            }
        }
    }
}

/* Points in a rectangle, with a range that only just gives the degree. */
static void link_disks(wiring *net, uint32_t degree, dice *luck)
{
    const int64_t width = FIELD_LENGTH / dice_between(luck, 1, MOST_ELONGATION);
    point points[WIRING_MAX_NODES];
    for (uint32_t node = 0; node < net->nodes; node++) {
        points[node].x = dice_between(luck, 0, FIELD_LENGTH);
        points[node].y = dice_between(luck, 0, width);
    }
    qsort(points, net->nodes, sizeof *points, by_x);
    for (int64_t range = FIELD_LENGTH / 16; wiring_degree(net) < degree; range += range / 12) {
        link_in_range(net, points, range);
    }
}

wiring family_draw(family kind, uint32_t nodes, uint32_t degree, const uint8_t *group, dice *luck)
{
    wiring net = {.nodes = nodes, .is_directed = kind == FAMILY_DIRECTED};
    if (net.is_directed) {
        static const family ONE_WAY[] = {FAMILY_CLUSTERS, FAMILY_RING, FAMILY_RANDOM};
        kind = ONE_WAY[dice_below(luck, PCO_COUNT(ONE_WAY))];
    }
    if (kind == FAMILY_CLUSTERS) {
        link_clusters(&net, group);
    } else if (kind == FAMILY_RING) {
        link_ring(&net, net.is_directed ? degree : degree / 2);
    } else if (kind == FAMILY_DISK) {
        link_disks(&net, degree, luck);
    } else {
        link_at_random(&net, degree, luck);
    }
    wiring_fill(&net, degree, luck);
    return net;
}
