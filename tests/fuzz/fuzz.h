/* A fuzz target is targets/NAME.c, or a format of networks under targets/network.c. Its seeds and
 * kept finds are the files in corpus/NAME/, and it may have a libFuzzer dictionary,
 * targets/NAME.dict. */
#ifndef PCO_TESTS_FUZZ_H
#define PCO_TESTS_FUZZ_H

#include "network/topology.h"

/* Each target defines this. It may refuse the input, but not crash, leak, hang or fail a g_assert.
 */
void fuzz_one(GBytes *input);

/* Whether `status` is PCO_OK. If not, it must be a refusal with a message. */
bool fuzz_accepted(pco_status status, const pco_error *error);

/* Builds a small topology's graph, writes it as a platform, and asserts that it reads back equal.
 */
void fuzz_check_topology(const pco_topology *topology);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif
