#include "network/generator.h"

#include "base/error.h"
#include "base/nearest.h"
#include "base/number.h"
#include "network/parts.h"

#include <string.h>

enum { GRID_PITCH_METRES = 10, SKIP_BITS = 24 };

static position place_on_grid(const recipe *self, random_key key, uint32_t host)
{
    (void)key;
    const uint32_t columns = (uint32_t)self->first;
    const uint32_t row = host / columns;
    return (position){GRID_PITCH_METRES * (host % columns), GRID_PITCH_METRES * row, 0};
}

static double links_on_grid(const recipe *self, double range)
{
    const double columns = MAX(self->first, self->second);
    const uint32_t rows = (uint32_t)MIN(self->first, self->second);
    const double reach = range / GRID_PITCH_METRES;
    double pairs = 0;
    for (uint32_t down = 0; down < rows && down <= reach; down++) {
        const double across = fmin(floor(sqrt(reach * reach - (double)down * down)), columns - 1);
        const double for_two_rows = columns + across * (2 * columns - across - 1);
        pairs += for_two_rows * (rows - down) * (down == 0 ? 1 : 2);
    }
    return pairs - columns * rows;
}

/* The mean, less a twentieth: many deviations, for a network that is near the limit. */
static double links_in_square(const recipe *self, double range)
{
    const double r = fmin(range / self->second, 1);
    const double chance = r * r * (G_PI - 8 * r / 3 + r * r / 2);
    return 0.95 * chance * self->first * (self->first - 1);
}

static position place_at_random(const recipe *self, random_key key, uint32_t host)
{
    const random_bits bits = random_at(key, host, 0);
    const double side = self->second;
    return (position){side * random_unit(bits.first), side * random_unit(bits.second), 0};
}

static void link_both_ways(uint32_t a, uint32_t b, link_visitor visit, void *context)
{
    visit(context, &(topology_link){a, b, 0, (double)NAN, NULL});
    visit(context, &(topology_link){b, a, 0, (double)NAN, NULL});
}

static void link_ring(const recipe *self, random_key key, link_visitor visit, void *context)
{
    (void)key;
    const uint32_t hosts = (uint32_t)self->first;
    for (uint32_t host = 0; host < hosts; host++) {
        for (uint32_t step = 1; step <= (uint32_t)self->second / 2; step++) {
            link_both_ways(host, (host + step) % hosts, visit, context);
        }
    }
}

static void link_cliques(const recipe *self, random_key key, link_visitor visit, void *context)
{
    (void)key;
    const uint32_t size = (uint32_t)self->first;
    for (uint32_t i = 0; i < size; i++) {
        for (uint32_t j = i + 1; j < size; j++) {
            link_both_ways(i, j, visit, context);
            link_both_ways(size + i, size + j, visit, context);
        }
        for (uint32_t k = 0; k < (uint32_t)self->second; k++) {
            link_both_ways(i, size + (i + k) % size, visit, context);
        }
    }
}

/* How many pairs in a row stay unlinked, where miss[k] is the chance that 2^k do. It multiplies,
 * as a logarithm's last bit can differ between machines. */
static uint32_t pairs_skipped(const double miss[SKIP_BITS], double unit)
{
    uint32_t skipped = 0;
    double chance = 1;
    for (uint32_t k = SKIP_BITS; k-- > 0;) {
        if (chance * miss[k] > unit) {
            chance *= miss[k];
            skipped += 1U << k;
        }
    }
    return skipped;
}

static void link_at_random(const recipe *self, random_key key, link_visitor visit, void *context)
{
    const uint32_t hosts = (uint32_t)self->first;
    double miss[SKIP_BITS] = {1 - self->second};
    for (uint32_t k = 1; k < SKIP_BITS; k++) {
        miss[k] = miss[k - 1] > 0x1p-60 ? miss[k - 1] * miss[k - 1] : 0;
    }
    for (uint32_t host = 0; host < hosts; host++) {
        for (uint32_t other = host, draw = 0;; draw++) {
            other += 1 + pairs_skipped(miss, random_unit(random_at(key, host, draw).first));
            if (other >= hosts) {
                break;
            }
            link_both_ways(host, other, visit, context);
        }
    }
}

typedef struct {
    bool is_valid;
    double hosts;
    double links; /* those that the recipe makes by itself; for a random one, the mean */
} outline;

static bool is_whole(double value, double least, double most)
{
    return value >= least && value <= most && value == floor(value);
}

static outline outline_grid(double columns, double rows)
{
    return (outline){is_whole(rows, 1, (double)INFINITY), columns * rows, 0};
}

static outline outline_disk(double hosts, double side)
{
    return (outline){side > 0 && side <= TOPOLOGY_MAX_COORDINATE, hosts, 0};
}

static outline outline_complete(double hosts, double unused)
{
    (void)unused;
    return (outline){true, hosts, 0};
}

static outline outline_ring(double hosts, double nearest_hosts)
{
    return (outline){is_whole(nearest_hosts / 2, 1, (hosts - 1) / 2), hosts, hosts * nearest_hosts};
}

static outline outline_cliques(double size, double bridges)
{
    return (outline){is_whole(bridges, 0, size), 2 * size, 2 * size * (size - 1 + bridges)};
}

static outline outline_erdos_renyi(double hosts, double chance)
{
    return (outline){chance >= 0 && chance <= 1, hosts, hosts * (hosts - 1) * chance};
}

typedef struct {
    const char *name;
    const char *between; /* what may part its two numbers; NULL if it has only one */
    const char *usage;
    outline (*measure)(double first, double second);
    recipe blank;
} generator;

static const generator GENERATORS[] = {
    {"grid",
     "xX",
     "grid:COLSxROWS with whole numbers from 1, such as grid:6x5",
     outline_grid,
     {.place = place_on_grid, .least_links = links_on_grid}},
    {"disk",
     ":",
     "disk:N:SIDE with a whole N from 1 and a side above 0 and up to 1e9 m, such as disk:30:50",
     outline_disk,
     {.place = place_at_random, .least_links = links_in_square, .is_random = true}},
    {"complete",
     NULL,
     "complete:N with a whole N from 1, such as complete:30",
     outline_complete,
     {.is_random = false}},
    {"ring",
     ":",
     "ring:N:K with an even K from 2 to N - 1, such as ring:30:4",
     outline_ring,
     {.link = link_ring}},
    {"cliques",
     ":",
     "cliques:SIZE:BRIDGES with 0 to SIZE bridges at each node, such as cliques:13:6",
     outline_cliques,
     {.link = link_cliques}},
    {"erdos-renyi",
     ":",
     "erdos-renyi:N:P with a whole N from 1 and P from 0 to 1, such as erdos-renyi:30:0.8",
     outline_erdos_renyi,
     {.link = link_at_random, .is_random = true}},
};

static const generator *find_generator(const char *text)
{
    for (uint32_t i = 0; i < PCO_COUNT(GENERATORS); i++) {
        if (g_str_has_prefix(text, GENERATORS[i].name) && text[strlen(GENERATORS[i].name)] == ':') {
            return &GENERATORS[i];
        }
    }
    return NULL;
}

bool generator_is_named(const char *text)
{
    return find_generator(text) != NULL;
}

char *generator_hint(const char *text)
{
    g_autofree char *name = g_strndup(text, strcspn(text, ":"));
    nearest search = {.wanted = name};
    for (uint32_t i = 0; i < PCO_COUNT(GENERATORS); i++) {
        if (strcmp(text, GENERATORS[i].name) == 0) {
            return g_strconcat("for the generator, write ", GENERATORS[i].usage, NULL);
        }
        nearest_offer(&search, GENERATORS[i].name);
    }
    if (strchr(text, ':') == NULL || strchr(text, '/') != NULL) {
        return NULL;
    }
    return g_strdup_printf("and '%s' is no generator%s", name, nearest_hint(&search).text);
}

static bool parse_numbers(const generator *kind, const char *text, recipe *made)
{
    /* Cut first: strtod would read 0x5 as one number. */
    const size_t length = strcspn(text, kind->between != NULL ? kind->between : "");
    g_autofree char *first = g_strndup(text, length);
    if (!number_parse(first, &made->first, NULL) || !is_whole(made->first, 1, (double)INFINITY)) {
        return false;
    }
    return kind->between == NULL ||
           (text[length] != '\0' && number_parse(text + length + 1, &made->second, NULL));
}

pco_status generator_open(const char *text, pco_topology **topology, pco_error *error)
{
    const generator *kind = find_generator(text);
    recipe made = kind->blank;
    outline size = {.is_valid = false};
    if (parse_numbers(kind, text + strlen(kind->name) + 1, &made)) {
        size = kind->measure(made.first, made.second);
    }
    if (!size.is_valid) {
        return error_set(error, PCO_BAD_INPUT, "%s: write %s", text, kind->usage);
    }
    if (size.hosts > GRAPH_MAX_NODES) {
        return error_set(error, PCO_BAD_INPUT, "%s: %s hosts are more than the limit of %d", text,
                         number_exact(size.hosts).text, GRAPH_MAX_NODES);
    }
    if (graph_check_link_count((uint64_t)size.links, "make it smaller", error) != PCO_OK) {
        return error_prefix(error, PCO_BAD_INPUT, "%s", text);
    }
    *topology = topology_new_generated((uint32_t)size.hosts, &made);
    return PCO_OK;
}
