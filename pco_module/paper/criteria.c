#include "paper/criteria.h"

#include "base/error.h"

/* In radians: ten thousand times the tolerance of a verdict. */
#define SUBSTANTIAL_ERROR 0.01

static pco_paper_outcome outcome_of(bool holds)
{
    return holds ? PCO_PAPER_REPRODUCED : PCO_PAPER_NOT_REPRODUCED;
}

/* For a claim that needs both parts. */
static pco_paper_outcome both(pco_paper_outcome a, pco_paper_outcome b)
{
    if (a == PCO_PAPER_NOT_REPRODUCED || b == PCO_PAPER_NOT_REPRODUCED) {
        return PCO_PAPER_NOT_REPRODUCED;
    }
    return a == b ? a : PCO_PAPER_INCONCLUSIVE;
}

/* For a claim that needs one part. */
static pco_paper_outcome either(pco_paper_outcome a, pco_paper_outcome b)
{
    if (a == PCO_PAPER_REPRODUCED || b == PCO_PAPER_REPRODUCED) {
        return PCO_PAPER_REPRODUCED;
    }
    return a == b ? a : PCO_PAPER_INCONCLUSIVE;
}

/* Whether a value is below `bound`. An interval that holds the bound decides nothing. */
static pco_paper_outcome is_below(pco_estimate estimate, double bound)
{
    return estimate.high < bound || estimate.low >= bound ? outcome_of(estimate.high < bound)
                                                          : PCO_PAPER_INCONCLUSIVE;
}

static pco_status mean_of(pco_store *store, uint32_t cell, const char *measure, pco_estimate *mean,
                          pco_error *error)
{
    const pco_statistics *statistics = NULL;
    TRY(pco_store_field_statistics(store, cell, pco_field_named(NULL, measure), &statistics,
                                   error));
    *mean = statistics->mean;
    return PCO_OK;
}

/* Reads the cell that `wanted` names, and keeps the reading. With `ours`, also the difference. */
static pco_status take_reading(judgement *self, reading *wanted, const reading *ours,
                               pco_error *error)
{
    pco_store *store = self->found->store;
    uint32_t cells[2] = {0, 0};
    for (size_t i = 0; i < (ours != NULL ? 2 : 1) && wanted->rule != NULL; i++) {
        const char *choices[] = {i == 0 ? wanted->rule : ours->rule, wanted->scope,
                                 wanted->coupling, NULL};
        TRY(pco_store_find_cell(store, choices, &cells[i], error));
    }
    wanted->cell = pco_store_cell(store, cells[0]);
    TRY(mean_of(store, cells[0], "sync_time", &wanted->sync_time, error));
    TRY(mean_of(store, cells[0], "peak_arc", &wanted->peak_arc, error));
    TRY(mean_of(store, cells[0], "mean_error", &wanted->mean_error, error));
    TRY(mean_of(store, cells[0], "period_ratio", &wanted->period, error));
    if (ours != NULL) {
        const pco_difference *difference = NULL;
        TRY(pco_store_field_difference(store, cells[1], cells[0],
                                       pco_field_named(NULL, "mean_error"), &difference, error));
        wanted->difference = difference->mean;
    }
    g_array_append_val(self->readings, *wanted);
    return PCO_OK;
}

static pco_status always_synchronizes(judgement *self, pco_error *error)
{
    reading own = {.rule = self->rule};
    TRY(take_reading(self, &own, NULL, error));
    self->by_criterion = outcome_of(own.cell->synchronized == own.cell->runs);
    return PCO_OK;
}

static pco_status synchronizes_under_attack(judgement *self, pco_error *error)
{
    TRY(always_synchronizes(self, error));
    const pco_cell *cell = g_array_index(self->readings, reading, 0).cell;
    if (cell->no_opening == cell->runs) {
        self->by_criterion = both(self->by_criterion, PCO_PAPER_INCONCLUSIVE);
    }
    return PCO_OK;
}

static pco_status is_kept_apart(judgement *self, pco_error *error)
{
    reading own = {.rule = self->rule};
    TRY(take_reading(self, &own, NULL, error));
    self->by_criterion = outcome_of(2 * own.cell->not_synchronized > own.cell->runs);
    return PCO_OK;
}

static pco_status neighbours_spread(judgement *self, pco_error *error)
{
    (void)error;
    const bool has_grown = self->found->enlarged > 0;
    self->by_criterion = has_grown || self->found->replayed == MOST_REPLAYS
                             ? outcome_of(has_grown)
                             : PCO_PAPER_INCONCLUSIVE;
    return PCO_OK;
}

static pco_status arc_shrinks(judgement *self, pco_error *error)
{
    (void)error;
    const example_run *example = &self->found->example;
    self->by_criterion = example->meets_conditions
                             ? outcome_of(example->last_arc < example->first_arc)
                             : PCO_PAPER_INCONCLUSIVE;
    return PCO_OK;
}

/* Ours against each rival in one setting. */
static pco_status compare_errors(judgement *self, const char *scope, const char *coupling,
                                 pco_paper_outcome *outcome, pco_error *error)
{
    reading ours = {.rule = self->rule, .scope = scope, .coupling = coupling};
    TRY(take_reading(self, &ours, NULL, error));
    for (const char *const *rival = self->rivals; *rival != NULL; rival++) {
        reading theirs = {.rule = *rival, .scope = scope, .coupling = coupling};
        TRY(take_reading(self, &theirs, &ours, error));
        *outcome = both(*outcome, is_below(theirs.difference, 0));
    }
    return PCO_OK;
}

static pco_status has_less_error(judgement *self, pco_error *error)
{
    static const char *const SCOPES[] = {"delivery", "pulse"};
    self->by_criterion = PCO_PAPER_NOT_REPRODUCED;
    for (size_t i = 0; i < G_N_ELEMENTS(SCOPES); i++) {
        pco_paper_outcome outcome = PCO_PAPER_REPRODUCED;
        TRY(compare_errors(self, SCOPES[i], "0.3", &outcome, error));
        TRY(compare_errors(self, SCOPES[i], "0.6", &outcome, error));
        self->by_criterion = either(self->by_criterion, outcome);
    }
    return PCO_OK;
}

static pco_status rivals_err(judgement *self, pco_error *error)
{
    self->by_criterion = PCO_PAPER_REPRODUCED;
    for (const char *const *rival = self->rivals; *rival != NULL; rival++) {
        reading theirs = {.rule = *rival};
        TRY(take_reading(self, &theirs, NULL, error));
        const pco_estimate mean = theirs.mean_error;
        const pco_estimate negated = {-mean.value, -mean.high, -mean.low};
        self->by_criterion = both(self->by_criterion, is_below(negated, -SUBSTANTIAL_ERROR));
    }
    return PCO_OK;
}

/* clang-format off */
static const struct {
    pco_status (*judge)(judgement *self, pco_error *error);
    const char *words;
} CRITERIA[] = {
    [ALWAYS_SYNCHRONIZES] = {always_synchronizes, "Every run synchronizes."},
    [SYNCHRONIZES_UNDER_ATTACK] = {synchronizes_under_attack,
        "Every run synchronizes. It is inconclusive if no run has an attack pulse."},
    [IS_KEPT_APART] = {is_kept_apart,
        "In more than half of the runs, the arc is still above the tolerance in the last periods."},
    [NEIGHBOURS_SPREAD] = {neighbours_spread,
        "In one of the first " G_STRINGIFY(MOST_REPLAYS) " runs with an attack pulse, that arc "
        "grows at the instant of a pulse from oscillator 1. Fewer such runs, without growth, are "
        "inconclusive."},
    [ARC_SHRINKS] = {arc_shrinks,
        "On a network that meets the conditions, the arc is smaller at the end than at the start. "
        "The paper's proof has it shrink at least every second round."},
    [HAS_LESS_ERROR] = {has_less_error,
        "At both couplings, under at least one way of drawing the delay, the 95% interval of the "
        "paired difference in mean error lies below 0. An interval that holds 0 decides nothing."},
    [RIVALS_ERR] = {rivals_err,
        "The 95% interval of the mean error lies above " G_STRINGIFY(SUBSTANTIAL_ERROR) " rad. An "
        "interval that holds that bound decides nothing."},
};
/* clang-format on */

const char *criterion_words(criterion which)
{
    return CRITERIA[which].words;
}

pco_status criterion_judge(criterion which, judgement *self, pco_error *error)
{
    TRY(CRITERIA[which].judge(self, error));
    self->rests_on_reconstructions = self->rivals[0] != NULL;
    for (const char *const *rival = self->rivals; *rival != NULL; rival++) {
        self->rests_on_reconstructions &=
            pco_registry_find_rule(NULL, *rival)->fidelity == PCO_FIDELITY_RECONSTRUCTION;
    }
    self->outcome = self->rests_on_reconstructions ? PCO_PAPER_INCONCLUSIVE : self->by_criterion;
    return PCO_OK;
}
