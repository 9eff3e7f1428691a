#include "network/generator.h"

static generated_size measure(const double *numbers)
{
    return (generated_size){numbers[0] >= 2, numbers[0], numbers[0]};
}

static void link_hosts(const double *numbers, random_key key, pair_visitor visit, void *context)
{
    (void)key;
    const uint32_t hosts = (uint32_t)numbers[0];
    for (uint32_t host = 0; host < hosts; host++) {
        visit(context, host, (host + 1) % hosts);
    }
}

const generator generator_one_way_ring = {
    .usage = "one-way-ring:N",
    .needs = "a whole N from 2, such as one-way-ring:10",
    .help = "Each node is heard only by the next, and the last by the first.",
    .is_one_way = true,
    .measure = measure,
    .link = link_hosts,
};
