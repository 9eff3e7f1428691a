#include "network/generator.h"

enum { HOSTS, NEAREST };

static generated_size measure(const double *numbers)
{
    return (generated_size){is_whole_between(numbers[NEAREST] / 2, 1, (numbers[HOSTS] - 1) / 2),
                            numbers[HOSTS], numbers[HOSTS] * numbers[NEAREST]};
}

static void link_hosts(const double *numbers, random_key key, pair_visitor visit, void *context)
{
    (void)key;
    const uint32_t hosts = (uint32_t)numbers[HOSTS];
    for (uint32_t host = 0; host < hosts; host++) {
        for (uint32_t step = 1; step <= (uint32_t)numbers[NEAREST] / 2; step++) {
            visit(context, host, (host + step) % hosts);
        }
    }
}

const generator generator_ring = {
    .usage = "ring:N:K",
    .needs = "an even K from 2 to N - 1, such as ring:30:4",
    .help = "Each node is linked to its K nearest on a ring; K is even.",
    .measure = measure,
    .link = link_hosts,
};
