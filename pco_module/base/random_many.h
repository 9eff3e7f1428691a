/* The delays of one pulse on many links. */
#ifndef PCO_BASE_RANDOM_MANY_H
#define PCO_BASE_RANDOM_MANY_H

#include "base/random.h"

/* Sets delays[i] to the draw number indices[i] in the stream of `key`. A negative one becomes 0. */
void random_uniform_delays(const pco_distribution *uniform, uint64_t key, const uint32_t *indices,
                           uint32_t count, pco_ticks *delays);

#endif
