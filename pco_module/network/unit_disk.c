#include "base/error.h"
#include "network/cells.h"
#include "network/links.h"

void link_all_pairs(graph *network)
{
    const uint32_t nodes = network->nodes;
    network->listener = g_new(uint32_t, (size_t)nodes * (nodes - 1));
    uint32_t link = 0;
    for (uint32_t from = 0; from < nodes; from++) {
        for (uint32_t to = 0; to < nodes; to++) {
            if (to != from) {
                network->listener[link++] = to;
            }
        }
        network->first_link[from + 1] = link;
    }
}

pco_status link_within_range(graph *network, double range, pco_error *error)
{
    const uint32_t nodes = network->nodes;
    g_autoptr(cell_index) index = cell_index_new(network->positions, nodes, range);
    if (cell_index_work(index) > GRAPH_MAX_LINKS) {
        TRY(graph_check_link_count(pairs_surely_within(network->positions, nodes, range),
                                   ADVICE_SHORTER_RANGE, error));
    }
    for (uint32_t node = 0; node < nodes; node++) {
        const uint32_t links = network->first_link[node] + cell_index_count_near(index, node);
        TRY(graph_check_link_count(links, ADVICE_SHORTER_RANGE, error));
        network->first_link[node + 1] = links;
    }

    /* Links go both ways, so entering each node in the lists of those near it sorts every list. */
    uint32_t *listener = g_new(uint32_t, network->first_link[nodes]);
    g_autofree uint32_t *next = g_memdup2(network->first_link, nodes * sizeof(uint32_t));
    g_autofree uint32_t *near = g_new(uint32_t, nodes);
    for (uint32_t node = 0; node < nodes; node++) {
        const uint32_t count = cell_index_near(index, node, near);
        for (uint32_t i = 0; i < count; i++) {
            listener[next[near[i]]++] = node;
        }
    }
    network->listener = listener;
    return PCO_OK;
}
