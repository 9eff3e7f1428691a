#include "network/generator.h"

#include <glib.h>

enum { COLUMNS, ROWS };
enum { PITCH_METRES = 10 };

static generated_size measure(const double *numbers)
{
    return (generated_size){is_whole_between(numbers[ROWS], 1, (double)INFINITY),
                            numbers[COLUMNS] * numbers[ROWS], 0};
}

static position place(const double *numbers, random_key key, uint32_t host)
{
    (void)key;
    const uint32_t columns = (uint32_t)numbers[COLUMNS];
    const uint32_t row = host / columns;
    return (position){PITCH_METRES * (host % columns), PITCH_METRES * row, 0};
}

static double least_links(const double *numbers, double range)
{
    const double columns = MAX(numbers[COLUMNS], numbers[ROWS]);
    const uint32_t rows = (uint32_t)MIN(numbers[COLUMNS], numbers[ROWS]);
    const double reach = range / PITCH_METRES;
    double pairs = 0;
    for (uint32_t down = 0; down < rows && down <= reach; down++) {
        const double across = fmin(floor(sqrt(reach * reach - (double)down * down)), columns - 1);
        const double for_two_rows = columns + across * (2 * columns - across - 1);
        pairs += for_two_rows * (rows - down) * (down == 0 ? 1 : 2);
    }
    return pairs - columns * rows;
}

const generator generator_grid = {
    .usage = "grid:COLSxROWS",
    .needs = "whole numbers from 1, such as grid:6x5",
    .help = "Positions 10 m apart, numbered row by row.",
    .measure = measure,
    .place = place,
    .least_links = least_links,
};
