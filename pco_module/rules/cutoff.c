#include "node/cutoff.h"

static const pco_attribute ATTRIBUTES[] = {CUTOFF_ATTRIBUTES("cutoff")};

/* Lambda is floor((degree - floor(nodes / 2)) / 4), which may be negative. */
static void start(void *state, const pco_view *view)
{
    const int32_t margin = (int32_t)view->degree - (int32_t)(view->nodes / 2);
    cutoff_start(state, view, (margin < 0 ? margin - 3 : margin) / 4);
}

static const char *outside_design(const pco_view *view)
{
    return view->degree >= cutoff_least_degree(view->nodes, false) ? NULL : "a degree above N/2";
}

const pco_rule rule_cutoff = {
    PCO_DESCRIPTOR(pco_rule),
    .name = "cutoff",
    .summary = "Mechanism 1: uses a pulse only if neither too few nor too many came before it",
    .source = "Wang and Wang, IEEE TAC 65(9), 2020",
    .fidelity = PCO_FIDELITY_PAPER,
    .attributes = ATTRIBUTES,
    .attribute_count = PCO_COUNT(ATTRIBUTES),
    .state_size = sizeof(cutoff_gate),
    .outside_design = outside_design,
    .start = start,
    .pulse = cutoff_pulse,
    .tally = cutoff_tally,
    .ignores_until = cutoff_ignores_until,
};
