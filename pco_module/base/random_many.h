/* The delays of one pulse on many links. */
#ifndef PCO_BASE_RANDOM_MANY_H
#define PCO_BASE_RANDOM_MANY_H

#include "base/random.h"

/* For each index: random_value of its pco_random_bits in the stream of `key`, or 0 if that is less.
 */
void random_uniform_delays(const pco_distribution *uniform, uint64_t key, const uint32_t *indices,
                           uint32_t count, pco_ticks *delays);

#endif
