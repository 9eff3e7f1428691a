#include "network/generator.h"

enum { HOSTS, CHANCE };
enum { SKIP_BITS = 24 };

static generated_size measure(const double *numbers)
{
    const double hosts = numbers[HOSTS];
    const double chance = numbers[CHANCE];
    return (generated_size){chance >= 0 && chance <= 1, hosts, hosts * (hosts - 1) * chance};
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

static void link_hosts(const double *numbers, random_key key, pair_visitor visit, void *context)
{
    const uint32_t hosts = (uint32_t)numbers[HOSTS];
    double miss[SKIP_BITS] = {1 - numbers[CHANCE]};
    for (uint32_t k = 1; k < SKIP_BITS; k++) {
        miss[k] = miss[k - 1] > 0x1p-60 ? miss[k - 1] * miss[k - 1] : 0;
    }
    for (uint32_t host = 0; host < hosts; host++) {
        for (uint32_t other = host, draw = 0;; draw++) {
            other += 1 + pairs_skipped(miss, random_unit(random_at(key, host, draw).first));
            if (other >= hosts) {
                break;
            }
            visit(context, host, other);
        }
    }
}

const generator generator_erdos_renyi = {
    .usage = "erdos-renyi:N:P",
    .needs = "a whole N from 1 and P from 0 to 1, such as erdos-renyi:30:0.8",
    .help = "Each pair is linked with chance P.",
    .is_random = true,
    .measure = measure,
    .link = link_hosts,
};
