#include "formats/platform.h"
#include "fuzz.h"

/* A platform that is not flat goes through SimGrid too, which may refuse it but not hang. */
void fuzz_one(GBytes *input)
{
    g_autoptr(pco_topology) topology = NULL;
    pco_error error = {0};
    const pco_status status = platform_read("input", input, &topology, &error);
    if (fuzz_accepted(status, &error)) {
        fuzz_check_topology(topology);
    }
}
