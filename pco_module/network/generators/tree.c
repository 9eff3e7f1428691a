#include "network/generator.h"

static generated_size measure(const double *numbers)
{
    return (generated_size){is_whole_between(numbers[1], 1, UINT32_MAX), numbers[0],
                            2 * (numbers[0] - 1)};
}

static void link_hosts(const double *numbers, random_key key, pair_visitor visit, void *context)
{
    (void)key;
    const uint32_t hosts = (uint32_t)numbers[0];
    for (uint32_t host = 1; host < hosts; host++) {
        visit(context, (host - 1) / (uint32_t)numbers[1], host);
    }
}

const generator generator_tree = {
    .usage = "tree:N:K",
    .needs = "whole numbers from 1, such as tree:15:2",
    .help = "N nodes with K children each, numbered level by level from the root.",
    .measure = measure,
    .link = link_hosts,
};
