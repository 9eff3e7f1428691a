#include "network/generator.h"

enum { SIZE, BRIDGES };

static generated_size measure(const double *numbers)
{
    const double size = numbers[SIZE];
    return (generated_size){is_whole_between(numbers[BRIDGES], 0, size), 2 * size,
                            2 * size * (size - 1 + numbers[BRIDGES])};
}

static void link_hosts(const double *numbers, random_key key, pair_visitor visit, void *context)
{
    (void)key;
    const uint32_t size = (uint32_t)numbers[SIZE];
    for (uint32_t i = 0; i < size; i++) {
        for (uint32_t j = i + 1; j < size; j++) {
            visit(context, i, j);
            visit(context, size + i, size + j);
        }
        for (uint32_t k = 0; k < (uint32_t)numbers[BRIDGES]; k++) {
            visit(context, i, size + (i + k) % size);
        }
    }
}

const generator generator_cliques = {
    .usage = "cliques:SIZE:BRIDGES",
    .needs = "0 to SIZE bridges at each node, such as cliques:13:6",
    .help = "Two cliques; node i of the first is linked to BRIDGES nodes of the second, from its "
            "i-th on.",
    .measure = measure,
    .link = link_hosts,
};
