#include "source.h"

void fuzz_one(GBytes *input)
{
    const source_options ways[] = {
        {.format = SOURCE_AUTO},
        {.format = SOURCE_POSITIONS},
        {.format = SOURCE_EDGES, .directed = true},
        {.format = SOURCE_AUTO, .positions = "input"},
    };
    for (uint32_t i = 0; i < PCO_COUNT(ways); i++) {
        fuzz_source(input, ways[i]);
    }
}
