#include "formats/graphml.h"
#include "fuzz.h"

void fuzz_one(GBytes *input)
{
    pco_error error = {0};
    g_autoptr(pco_topology) topology = NULL;
    if (fuzz_accepted(graphml_read("input", input, &topology, &error), &error)) {
        fuzz_check_topology(topology);
    }
}
