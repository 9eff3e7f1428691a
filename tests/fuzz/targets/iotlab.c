#include "source.h"

void fuzz_one(GBytes *input)
{
    fuzz_source(input, (source_options){.format = SOURCE_IOTLAB});
    fuzz_source(input, (source_options){.format = SOURCE_IOTLAB, .archi = "m3"});
}
