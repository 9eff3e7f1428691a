#include "network/graph.h"

#include "base/error.h"
#include "base/system.h"

/* With a bound, only the pairs near each other need a draw. One in 16,000 is cut back to it. */
static const double MOST_DEVIATIONS = 4;

static double deviations(random_bits bits)
{
    enum { STEPS = 1 << 30 };
    const pco_distribution normal = {.shape = PCO_SHAPE_NORMAL, .a = 0, .b = STEPS};
    const double drawn = (double)random_value(&normal, bits) / STEPS;
    return CLAMP(drawn, -MOST_DEVIATIONS, MOST_DEVIATIONS);
}

/* What arrives from a at b, and from b at a. */
static double path_loss_power(const path_loss *model, random_key key, uint32_t a, uint32_t b,
                              double metres)
{
    const double mean =
        model->tx_power - model->reference_loss - 10 * model->exponent * log10(fmax(metres, 1));
    return model->shadowing == 0
               ? mean
               : mean + model->shadowing * deviations(random_at(key, MIN(a, b), MAX(a, b)));
}

double path_loss_horizon(const path_loss *model)
{
    const double budget = model->tx_power - model->reference_loss - model->sensitivity +
                          MOST_DEVIATIONS * model->shadowing;
    /* The margin outweighs the rounding of pow and log10. */
    return pow(10, budget / (10 * model->exponent)) * (1 + 1e-9);
}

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

pco_status graph_check_memory(uint64_t bytes, const char *advice, pco_error *error)
{
    /* Asking the system takes longer than building a small network. */
    const uint64_t at_hand = bytes > 1 << 22 ? system_memory_at_hand() : UINT64_MAX;
    return bytes <= at_hand
               ? PCO_OK
               : error_set(error, PCO_BAD_INPUT,
                           "the network needs about %u MiB more memory, and %u MiB are at hand; %s",
                           (uint32_t)(bytes >> 20U), (uint32_t)(at_hand >> 20U), advice);
}

pco_status graph_check_size(uint32_t nodes, uint64_t links, uint32_t bytes_a_link,
                            const char *advice, pco_error *error)
{
    /* The address space that the graph, the plan and the native engine take for a node. */
    const uint64_t bytes_a_node = 640;
    if (links > GRAPH_MAX_LINKS) {
        return error_set(error, PCO_BAD_INPUT,
                         "the network has more than the limit of %d directed links; %s",
                         GRAPH_MAX_LINKS, advice);
    }
    return graph_check_memory(nodes * bytes_a_node + links * bytes_a_link, advice, error);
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
