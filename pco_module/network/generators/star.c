#include "network/generator.h"

static generated_size measure(const double *numbers)
{
    return (generated_size){true, numbers[0], 2 * (numbers[0] - 1)};
}

static void link_hosts(const double *numbers, random_key key, pair_visitor visit, void *context)
{
    (void)key;
    const uint32_t hosts = (uint32_t)numbers[0];
    for (uint32_t host = 1; host < hosts; host++) {
        visit(context, 0, host);
    }
}

const generator generator_star = {
    .usage = "star:N",
    .needs = "a whole N from 1, such as star:10",
    .help = "Node 1 is linked to each of the other N - 1.",
    .measure = measure,
    .link = link_hosts,
};
