#include "network/generator.h"

enum { COLUMNS, ROWS };

/* With a side under 3, the neighbours on both sides would be one node. */
static generated_size measure(const double *numbers)
{
    const double hosts = numbers[COLUMNS] * numbers[ROWS];
    return (generated_size){numbers[COLUMNS] >= 3 &&
                                is_whole_between(numbers[ROWS], 3, (double)INFINITY),
                            hosts, 4 * hosts};
}

static void link_hosts(const double *numbers, random_key key, pair_visitor visit, void *context)
{
    (void)key;
    const uint32_t columns = (uint32_t)numbers[COLUMNS];
    const uint32_t hosts = columns * (uint32_t)numbers[ROWS];
    for (uint32_t host = 0; host < hosts; host++) {
        visit(context, host, host - host % columns + (host + 1) % columns);
        visit(context, host, (host + columns) % hosts);
    }
}

const generator generator_torus = {
    .usage = "torus:COLSxROWS",
    .needs = "whole numbers from 3, such as torus:6x5",
    .help = "Each node is linked to its four neighbours, round the edges too; numbered row by row.",
    .measure = measure,
    .link = link_hosts,
};
