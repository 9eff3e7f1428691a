#include "network/generator.h"

#include "network/topology.h"

enum { HOSTS, NEAREST, CHANCE };

/* A link of a node that is linked to nearly all others stays, rather than be drawn for ever. */
enum { MOST_DRAWS = 64 };

static generated_size measure(const double *numbers)
{
    const bool is_valid = is_whole_between(numbers[NEAREST] / 2, 1, (numbers[HOSTS] - 1) / 2) &&
                          numbers[CHANCE] >= 0 && numbers[CHANCE] <= 1;
    return (generated_size){is_valid, numbers[HOSTS], numbers[HOSTS] * numbers[NEAREST]};
}

static gpointer unordered(uint32_t a, uint32_t b)
{
    return pair_key(MIN(a, b), MAX(a, b));
}

/* `changed` holds the pairs that are not as on the ring. */
static bool are_linked(const double *numbers, GHashTable *changed, uint32_t a, uint32_t b)
{
    const uint32_t apart = MAX(a, b) - MIN(a, b);
    const bool on_ring = 2 * fmin(apart, numbers[HOSTS] - apart) <= numbers[NEAREST];
    return on_ring != g_hash_table_contains(changed, unordered(a, b));
}

static void change(GHashTable *changed, uint32_t a, uint32_t b)
{
    if (!g_hash_table_remove(changed, unordered(a, b))) {
        g_hash_table_add(changed, unordered(a, b));
    }
}

static void link_hosts(const double *numbers, random_key key, pair_visitor visit, void *context)
{
    const uint32_t hosts = (uint32_t)numbers[HOSTS];
    g_autoptr(GHashTable) changed = pair_table_new();
    for (uint64_t step = 1; step <= (uint64_t)numbers[NEAREST] / 2; step++) {
        for (uint32_t host = 0; host < hosts; host++) {
            const uint64_t link = step * hosts + host;
            uint32_t end = (uint32_t)((host + step) % hosts);
            const bool moves = random_unit(random_at(key, link, 0).second) < numbers[CHANCE];
            for (uint32_t draw = 0; moves && draw < MOST_DRAWS; draw++) {
                const uint32_t other =
                    (uint32_t)random_below(random_at(key, link, draw).first, hosts);
                if (other != host && !are_linked(numbers, changed, host, other)) {
                    change(changed, host, end);
                    change(changed, host, other);
                    end = other;
                    break;
                }
            }
            visit(context, host, end);
        }
    }
}

const generator generator_small_world = {
    .usage = "small-world:N:K:P",
    .needs = "an even K from 2 to N - 1 and P from 0 to 1, such as small-world:30:4:0.1",
    .help = "Watts and Strogatz: ring:N:K, with one end of each link moved to a random node with "
            "chance P.",
    .is_random = true,
    .bytes_a_link = 48,
    .measure = measure,
    .link = link_hosts,
};
