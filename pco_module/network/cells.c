/* Finds the points within a range of each point, without looking at all pairs.
 *
 * Space is cut into cubes whose side is the range, so a point's neighbours lie in its own cell or
 * in one that touches it. The cells are numbered along x, then y, then z, and the points are sorted
 * by that number. Three cells in a row along x are then one stretch of the sorted points. So the 27
 * cells around a point are 9 stretches, and the 9 cells of a flat layout are 3. As the cell's
 * number rises, each of its stretches only moves forward, so one sweep finds them for all cells. */
#include "network/cells.h"

#include <float.h>
#include <string.h>

enum { FLAT_STRETCHES = 3, SOLID_STRETCHES = 9, RADIX_BITS = 11 };

typedef struct {
    uint32_t begin;
    uint32_t end;
} stretch;

typedef struct {
    uint64_t cell;
    uint32_t point;
} entry;

/* The cells over a bounding box. A spare cell at each end keeps neighbours from wrapping round. */
typedef struct {
    position corner;
    double side;
    uint64_t row;   /* cells in one row */
    uint64_t layer; /* cells in one layer */
    bool is_flat;
} lattice;

struct cell_index {
    const position *points;
    double reach; /* squared */
    uint32_t stretch_count;
    uint64_t work;
    uint32_t *cell_of; /* for each point, among the cells that hold any */
    stretch *around;   /* stretch_count for each of those cells */
    uint32_t *point;   /* this and the coordinates are in the order of the cells */
    double *x, *y, *z;
};

double squared_reach(const position *points, uint32_t count, double range)
{
    double largest = 0;
    for (uint32_t i = 0; i < count; i++) {
        largest = MAX(largest, fabs(points[i].x));
        largest = MAX(largest, fabs(points[i].y));
        largest = MAX(largest, fabs(points[i].z));
    }
    const double reach = range + 4 * DBL_EPSILON * (largest + range);
    return reach * reach;
}

/* The side is larger than `least_side` only where the cells' numbers would overflow. */
static lattice lattice_over(const position *points, uint32_t count, double least_side)
{
    position low;
    position high;
    box_around(points, count, &low, &high);
    lattice cells = {.corner = low, .is_flat = low.z == high.z};
    const double extent = fmax(high.x - low.x, fmax(high.y - low.y, high.z - low.z));
    const double most_cells = cells.is_flat ? 0x1p30 : 0x1p21;
    cells.side = fmax(fmax(least_side, extent / most_cells), DBL_MIN);
    cells.row = (uint64_t)((high.x - low.x) / cells.side) + 3;
    cells.layer = cells.row * ((uint64_t)((high.y - low.y) / cells.side) + 3);
    return cells;
}

static uint64_t cell_at(const lattice *cells, const position *point)
{
    const uint64_t x = (uint64_t)((point->x - cells->corner.x) / cells->side) + 1;
    const uint64_t y = (uint64_t)((point->y - cells->corner.y) / cells->side) + 1;
    const uint64_t z = (uint64_t)((point->z - cells->corner.z) / cells->side) + 1;
    return (cells->is_flat ? 0 : z * cells->layer) + y * cells->row + x;
}

/* A radix sort, to stay linear. */
static entry *sort_by_cell(const lattice *cells, const position *points, uint32_t count)
{
    entry *sorted = g_new(entry, count);
    entry *spare = g_new0(entry, count);
    uint64_t used_bits = 0;
    for (uint32_t i = 0; i < count; i++) {
        sorted[i] = (entry){cell_at(cells, &points[i]), i};
        used_bits |= sorted[i].cell;
    }
    const uint32_t mask = (1U << RADIX_BITS) - 1;
    for (uint32_t shift = 0; shift < 64 && used_bits >> shift != 0; shift += RADIX_BITS) {
        uint32_t next[(1U << RADIX_BITS) + 1] = {0};
        for (uint32_t i = 0; i < count; i++) {
            next[((sorted[i].cell >> shift) & mask) + 1]++;
        }
        for (uint32_t digit = 0; digit < mask; digit++) {
            next[digit + 1] += next[digit];
        }
        for (uint32_t i = 0; i < count; i++) {
            spare[next[(sorted[i].cell >> shift) & mask]++] = sorted[i];
        }
        entry *previous = sorted;
        sorted = spare;
        spare = previous;
    }
    g_free(spare);
    return sorted;
}

static bool opens_cell(const entry *sorted, uint32_t i)
{
    return i == 0 || sorted[i].cell != sorted[i - 1].cell;
}

/* Moves each stretch forward, to lie around `cell`. */
static void slide(stretch *around, uint32_t stretch_count, const lattice *cells, uint64_t cell,
                  const entry *sorted, uint32_t count)
{
    const uint64_t lowest = cell - cells->row - (cells->is_flat ? 0 : cells->layer);
    for (uint32_t k = 0; k < stretch_count; k++) {
        const uint64_t middle = lowest + k % 3 * cells->row + k / 3 * cells->layer;
        while (around[k].begin < count && sorted[around[k].begin].cell < middle - 1) {
            around[k].begin++;
        }
        while (around[k].end < count && sorted[around[k].end].cell <= middle + 1) {
            around[k].end++;
        }
    }
}

static void find_stretches(cell_index *index, const lattice *cells, const entry *sorted,
                           uint32_t count)
{
    size_t occupied = 0;
    for (uint32_t i = 0; i < count; i++) {
        occupied += opens_cell(sorted, i) ? 1 : 0;
    }
    index->around = g_new(stretch, occupied * index->stretch_count);
    stretch around[SOLID_STRETCHES] = {{0}};
    uint32_t opened = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (opens_cell(sorted, i)) {
            slide(around, index->stretch_count, cells, sorted[i].cell, sorted, count);
            memcpy(&index->around[(size_t)opened++ * index->stretch_count], around,
                   index->stretch_count * sizeof around[0]);
        }
        index->cell_of[sorted[i].point] = opened - 1;
        for (uint32_t k = 0; k < index->stretch_count; k++) {
            index->work += around[k].end - around[k].begin;
        }
    }
}

cell_index *cell_index_new(const position *points, uint32_t count, double range)
{
    cell_index *index = g_new0(cell_index, 1);
    index->points = points;
    index->reach = squared_reach(points, count, range);
    /* The margin outweighs the rounding in cell_at. */
    const lattice cells = lattice_over(points, count, sqrt(index->reach) * (1 + 1e-5));
    g_autofree entry *sorted = sort_by_cell(&cells, points, count);
    index->stretch_count = cells.is_flat ? FLAT_STRETCHES : SOLID_STRETCHES;
    index->cell_of = g_new(uint32_t, count);
    index->point = g_new(uint32_t, count);
    index->x = g_new(double, count);
    index->y = g_new(double, count);
    index->z = g_new(double, count);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t point = sorted[i].point;
        index->point[i] = point;
        index->x[i] = points[point].x;
        index->y[i] = points[point].y;
        index->z[i] = points[point].z;
    }
    find_stretches(index, &cells, sorted, count);
    return index;
}

void cell_index_free(cell_index *index)
{
    g_free(index->cell_of);
    g_free(index->around);
    g_free(index->point);
    g_free(index->x);
    g_free(index->y);
    g_free(index->z);
    g_free(index);
}

uint64_t cell_index_work(const cell_index *index)
{
    return index->work;
}

static const stretch *stretches_around(const cell_index *index, uint32_t point)
{
    return &index->around[(size_t)index->cell_of[point] * index->stretch_count];
}

static inline bool in_reach(const cell_index *index, const position *centre, size_t i)
{
    const position other = {index->x[i], index->y[i], index->z[i]};
    return squared_distance(centre, &other) <= index->reach;
}

uint32_t cell_index_near(const cell_index *index, uint32_t point, uint32_t *near)
{
    const position centre = index->points[point];
    const stretch *around = stretches_around(index, point);
    uint32_t found = 0;
    for (uint32_t k = 0; k < index->stretch_count; k++) {
        const size_t end = around[k].end;
        for (size_t i = around[k].begin; i < end; i++) {
            /* No branch: a third of these tests pass, in no pattern. */
            const uint32_t other = index->point[i];
            near[found] = other;
            found += (uint32_t)in_reach(index, &centre, i) & (uint32_t)(other != point);
        }
    }
    return found;
}

uint32_t cell_index_count_near(const cell_index *index, uint32_t point)
{
    const position centre = index->points[point];
    const stretch *around = stretches_around(index, point);
    double found = 0; /* a double, as SSE2 can then do the loop in pairs */
    for (uint32_t k = 0; k < index->stretch_count; k++) {
        for (size_t i = around[k].begin; i < around[k].end; i++) {
            found += in_reach(index, &centre, i) ? 1.0 : 0.0;
        }
    }
    return (uint32_t)found - 1;
}

uint64_t pairs_surely_within(const position *points, uint32_t count, double range)
{
    /* A cube's diagonal is under 1.75 times its side. */
    const double side = range / 1.75;
    const lattice cells = lattice_over(points, count, side);
    if (cells.side > side) {
        return 0;
    }
    g_autofree entry *sorted = sort_by_cell(&cells, points, count);
    uint64_t pairs = 0;
    uint64_t earlier = 0;
    for (uint32_t i = 0; i < count; i++) {
        earlier = opens_cell(sorted, i) ? 0 : earlier + 1;
        pairs += 2 * earlier;
    }
    return pairs;
}
