#include "node/cutoff.h"

enum { DIVISOR = CUTOFF_SHARED_ATTRIBUTES };

static const pco_attribute ATTRIBUTES[] = {
    CUTOFF_ATTRIBUTES("cutoff-local"),
    {"cutoff-local.divisor", PCO_TYPE_INTEGER, "9", "[1,1000000]",
     "Lambda is the node's degree over this, rounded down."},
};

static void start(void *state, const pco_view *view)
{
    const uint32_t divisor = (uint32_t)view->settings->values[DIVISOR].integer;
    cutoff_start(state, view, (int32_t)(view->degree / divisor));
}

static const char *outside_design(const pco_view *view)
{
    return view->degree >= cutoff_least_degree(view->nodes, true) ? NULL : "a degree above 2N/3";
}

const pco_rule rule_cutoff_local = {
    PCO_DESCRIPTOR(pco_rule),
    .name = "cutoff-local",
    .summary = "Mechanism 2: the cut-off, with thresholds from the node's own degree alone",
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
