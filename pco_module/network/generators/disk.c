#include "network/generator.h"

#include <glib.h>

enum { HOSTS, SIDE };

static generated_size measure(const double *numbers)
{
    return (generated_size){numbers[SIDE] > 0 && numbers[SIDE] <= MAX_COORDINATE, numbers[HOSTS],
                            0};
}

static position place(const double *numbers, random_key key, uint32_t host)
{
    const random_bits bits = random_at(key, host, 0);
    const double side = numbers[SIDE];
    return (position){side * random_unit(bits.first), side * random_unit(bits.second), 0};
}

/* The mean, less a twentieth: many deviations, for a network that is near the limit. */
static double least_links(const double *numbers, double range)
{
    const double r = fmin(range / numbers[SIDE], 1);
    const double chance = r * r * (G_PI - 8 * r / 3 + r * r / 2);
    return 0.95 * chance * numbers[HOSTS] * (numbers[HOSTS] - 1);
}

const generator generator_disk = {
    .usage = "disk:N:SIDE",
    .needs = "a whole N from 1 and a side above 0 and up to 1e9 m, such as disk:30:50",
    .help = "N random positions in a square of SIDE metres.",
    .is_random = true,
    .measure = measure,
    .place = place,
    .least_links = least_links,
};
