#include "network/graph.h"

#include "base/error.h"

pco_status graph_check_link_count(uint64_t links, const char *advice, pco_error *error)
{
    if (links > GRAPH_MAX_LINKS) {
        return error_set(error, PCO_BAD_INPUT,
                         "the network has more than the limit of %d directed links; %s",
                         GRAPH_MAX_LINKS, advice);
    }
    return PCO_OK;
}

void graph_free(graph *network)
{
    if (network != NULL) {
        g_free(network->names);
        g_free(network->positions);
        g_free(network->first_link);
        g_free(network->listener);
        g_free(network->latency);
        g_free(network->loss);
        g_free(network->delay);
        g_free(network);
    }
}
