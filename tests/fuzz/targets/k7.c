#include "source.h"

void fuzz_one(GBytes *input)
{
    fuzz_source(input, (source_options){.format = SOURCE_K7, .min_pdr = 0.5});
}
