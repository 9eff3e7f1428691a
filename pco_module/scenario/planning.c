#include "base/error.h"
#include "base/quantity.h"
#include "formats/source.h"
#include "network/cells.h"
#include "scenario/basis.h"
#include "scenario/mechanism.h"

#include <pco/planning.h>

/* Takes `reason`. */
static pco_range *decline(pco_range_outcome outcome, uint32_t degree, const char *reason)
{
    const pco_range range = {outcome, reason, .metres = (double)NAN, .degree = degree};
    return g_memdup2(&range, sizeof range);
}

static pco_range *find_range(const pco_plan *plan, uint32_t degree)
{
    const graph *network = plan->start;
    const position *points = network->positions;
    const uint32_t nodes = network->nodes;
    for (uint32_t node = 0; node < nodes; node++) {
        if (points == NULL || isnan(points[node].x)) {
            return decline(PCO_RANGE_UNPLACED, degree,
                           g_strdup_printf("host '%s' has no position", network->names[node]));
        }
    }
    if (plan->basis->topology->doubt != NULL) {
        return decline(PCO_RANGE_UNPLACED, degree, g_strdup(plan->basis->topology->doubt));
    }
    if (nodes > LEAST_RANGE_MAX_POINTS) {
        return decline(PCO_RANGE_TOO_LARGE, degree,
                       g_strdup_printf("not worked out for more than the limit of %d nodes",
                                       LEAST_RANGE_MAX_POINTS));
    }
    g_autofree bool *is_limiting = g_new0(bool, nodes);
    const double squared = degree == 0 ? least_range_to_connect(points, nodes, is_limiting)
                                       : least_range_for_degree(points, nodes, degree, is_limiting);
    if (isnan(squared)) {
        return decline(
            PCO_RANGE_TOO_LARGE, degree,
            g_strdup_printf("not worked out: too slow for %u nodes in this layout", nodes));
    }
    const double chord = least_range_rounded(points, nodes, squared);
    const double metres =
        network->is_on_earth ? ceil(graph_arc_length(network, chord) * 1e3) / 1e3 : chord;
    uint32_t *limiting = g_new(uint32_t, nodes);
    pco_range range = {.outcome = PCO_RANGE_FOUND,
                       .metres = metres,
                       .text = g_strdup(number_exact(metres).text),
                       .degree = degree,
                       .limiting = limiting};
    for (uint32_t node = 0; node < nodes; node++) {
        if (is_limiting[node]) {
            limiting[range.limiting_count++] = node;
        }
    }
    return g_memdup2(&range, sizeof range);
}

pco_range *pco_range_to_connect(const pco_plan *plan)
{
    return plan != NULL ? find_range(plan, 0) : NULL;
}

pco_range *pco_range_to_tolerate(const pco_plan *plan, pco_mechanism mechanism, uint32_t attackers,
                                 bool colluding)
{
    if (plan == NULL) {
        return NULL;
    }
    const uint32_t nodes = plan->network->nodes;
    uint32_t most = 0;
    for (uint32_t degree = 1; degree < nodes; degree++) {
        const paper_promise promise = mechanism_promise(mechanism, nodes, degree);
        most = colluding ? promise.colluding : promise.non_colluding;
        if (promise.degree_holds && most >= attackers) {
            return find_range(plan, degree);
        }
    }
    const char *const all_linked = "even if every node hears every other";
    return decline(PCO_RANGE_IMPOSSIBLE, 0,
                   attackers == 0 ? g_strdup_printf("N = %u is too small, %s", nodes, all_linked)
                                  : g_strdup_printf("N = %u tolerates at most %u, %s", nodes, most,
                                                    all_linked));
}

void pco_range_free(pco_range *range)
{
    if (range != NULL) {
        g_free((char *)range->reason);
        g_free((char *)range->text);
        g_free((uint32_t *)range->limiting);
        g_free(range);
    }
}

pco_status pco_plan_write_network(const pco_plan *plan, const char *format, FILE *file,
                                  const char *comment, pco_error *error)
{
    REQUIRE(plan != NULL && format != NULL && file != NULL, error);
    return source_write(format, file, plan->start, comment, error);
}
