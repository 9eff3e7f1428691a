#include "network/generator.h"
#include "fuzz.h"

void fuzz_one(GBytes *input)
{
    size_t size = 0;
    const char *data = g_bytes_get_data(input, &size);
    g_autofree char *text = g_strndup(size > 0 ? data : "", size);
    pco_error error = {0};
    g_autoptr(pco_topology) topology = NULL;
    if (!generator_is_named(text)) {
        g_free(generator_hint(text));
    } else if (fuzz_accepted(topology_generate(text, &topology, &error), &error)) {
        fuzz_check_topology(topology);
    }
}
