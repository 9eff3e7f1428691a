#include "fuzz.h"

#include "support/networks.h"

#include <string.h>

enum { MAX_CHECKED_HOSTS = 64 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GBytes) input = g_bytes_new(data, size);
    fuzz_one(input);
    return 0;
}

bool fuzz_accepted(pco_status status, const pco_error *error)
{
    if (status != PCO_OK && strstr(error->message, "needs SimGrid") == NULL) {
        g_assert_cmpint(status, ==, PCO_BAD_INPUT);
        g_assert_cmpstr(error->message, !=, "");
    }
    return status == PCO_OK;
}

void fuzz_check_topology(const pco_topology *topology)
{
    pco_error error = {0};
    g_autoptr(graph) network = NULL;
    if (topology->host_count <= MAX_CHECKED_HOSTS &&
        fuzz_accepted(topology_build(topology, &EVERY_HOST, &network, &error), &error)) {
        g_autofree char *difference = round_trip_difference(network);
        g_assert_cmpstr(difference, ==, NULL);
    }
}
