#include "network/graph.h"

#include "base/error.h"

double graph_arc_length(const graph *network, double chord)
{
    return network->is_on_earth ? 2 * EARTH_RADIUS * asin(fmin(chord / (2 * EARTH_RADIUS), 1))
                                : chord;
}

bool graph_reaches(const graph *network, uint32_t from, uint32_t to, double squared, double *power)
{
    const bool in_range = squared <= network->reach;
    if (!network->has_path_loss) {
        return in_range;
    }
    const double received = path_loss_power(&network->path_loss, network->shadowing_key, from, to,
                                            graph_arc_length(network, sqrt(squared)));
    if (power != NULL) {
        *power = received;
    }
    return in_range && received >= network->path_loss.sensitivity;
}

uint32_t graph_find_link(const graph *network, uint32_t from, uint32_t to)
{
    uint32_t low = network->first_link[from];
    uint32_t high = network->first_link[from + 1];
    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;
        if (network->listener[middle] == to) {
            return middle;
        }
        if (network->listener[middle] < to) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return GRAPH_NO_LINK;
}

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
        g_free(network->power);
        movement_free(network->movement);
        g_free(network);
    }
}
