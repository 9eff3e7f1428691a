#include "present/paper/criteria.h"

#include "base/error.h"
#include "present/study/parts.h"

#include <math.h>
#include <pco/guarantee.h>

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

static pco_status find_cell(const trial *self, const char *rule, uint32_t *cell, pco_error *error)
{
    *cell = 0;
    return rule == NULL
               ? PCO_OK
               : pco_store_find_cell(self->found->store, (const char *[]){rule, NULL}, cell, error);
}

static pco_status mean_of(const trial *self, uint32_t cell, pco_measure measure, pco_estimate *mean,
                          pco_error *error)
{
    const pco_statistics *statistics = NULL;
    TRY(pco_store_statistics(self->found->store, cell, measure, &statistics, error));
    *mean = statistics->mean;
    return PCO_OK;
}

static void append_estimate(GString *out, pco_estimate estimate, const char *unit)
{
    const estimate_text text = text_interval(estimate);
    g_string_append_printf(out, "%s %s", text.value.text, unit);
    if (*text.interval != '\0') {
        g_string_append_printf(out, " (%s)", text.interval);
    }
}

static pco_status always_synchronizes(trial *self, pco_error *error)
{
    uint32_t index = 0;
    pco_estimate time;
    TRY(find_cell(self, self->rule, &index, error));
    TRY(mean_of(self, index, PCO_MEASURE_SYNC_TIME, &time, error));
    const pco_cell *cell = pco_store_cell(self->found->store, index);
    g_string_append_printf(self->measured, "%s of %s runs synchronized",
                           text_count(cell->synchronized).text, text_count(cell->runs).text);
    if (cell->synchronized > 0) {
        g_string_append(self->measured, ", after a mean of ");
        append_estimate(self->measured, time, "periods");
    }
    g_string_append_c(self->measured, '.');
    self->outcome = outcome_of(cell->synchronized == cell->runs);
    return PCO_OK;
}

const criterion ALWAYS_SYNCHRONIZES = {"Every run synchronizes.", always_synchronizes};

static pco_status synchronizes_under_attack(trial *self, pco_error *error)
{
    uint32_t index = 0;
    TRY(always_synchronizes(self, error));
    TRY(find_cell(self, self->rule, &index, error));
    const pco_cell *cell = pco_store_cell(self->found->store, index);
    g_string_append_printf(self->measured, " The attackers sent a pulse in %s of the runs.",
                           text_count(cell->runs - cell->no_opening).text);
    if (cell->no_opening == cell->runs) {
        self->outcome = both(self->outcome, PCO_PAPER_INCONCLUSIVE);
    }
    return PCO_OK;
}

const criterion SYNCHRONIZES_UNDER_ATTACK = {
    "Every run synchronizes. It is inconclusive if no run has an attack pulse.",
    synchronizes_under_attack};

static pco_status is_kept_apart(trial *self, pco_error *error)
{
    pco_estimate peak;
    pco_estimate period;
    TRY(mean_of(self, 0, PCO_MEASURE_PEAK_ARC, &peak, error));
    TRY(mean_of(self, 0, PCO_MEASURE_PERIOD_RATIO, &period, error));
    const pco_cell *cell = pco_store_cell(self->found->store, 0);
    g_string_append_printf(
        self->measured,
        "The phases stayed apart in %s of %s runs, with a mean peak arc of %s rad "
        "and a mean firing interval of %s periods.",
        text_count(cell->not_synchronized).text, text_count(cell->runs).text,
        text_number(peak.value).text, text_number(period.value).text);
    self->outcome = outcome_of(2 * cell->not_synchronized > cell->runs);
    return PCO_OK;
}

const criterion IS_KEPT_APART = {
    "In more than half of the runs, the arc is still above the tolerance in the last periods.",
    is_kept_apart};

static pco_status neighbours_spread(trial *self, pco_error *error)
{
    (void)error;
    const recording *example = self->found->example;
    const double growth = pco_to_radians(example->greatest_growth);
    if (self->found->enlarged > 0) {
        g_string_append_printf(self->measured,
                               "It grew in %s of %s runs with an attack pulse, by at most %s rad.",
                               text_count(self->found->enlarged).text,
                               text_count(self->found->replayed).text, text_number(growth).text);
        self->outcome = PCO_PAPER_REPRODUCED;
    } else {
        g_string_append_printf(self->measured, "It grew in none of %s runs with an attack pulse.",
                               text_count(self->found->replayed).text);
        self->outcome = self->found->replayed == MOST_REPLAYS ? PCO_PAPER_NOT_REPRODUCED
                                                              : PCO_PAPER_INCONCLUSIVE;
    }
    return PCO_OK;
}

const criterion NEIGHBOURS_SPREAD = {
    "In one of the first " G_STRINGIFY(
        MOST_REPLAYS) " runs with an attack pulse, that arc grows "
                      "at the instant of a pulse from oscillator 1. Fewer such runs, without "
                      "growth, are inconclusive.",
    neighbours_spread};

static pco_status arc_shrinks(trial *self, pco_error *error)
{
    (void)error;
    const recording *example = self->found->example;
    const double first = example->slices[0].arc.greatest;
    const double last = pco_simulation_result(example->simulation)->arc;
    pco_guarantee *guarantee = pco_guarantee_new(example->plan);
    g_string_append_printf(self->measured,
                           "The network %s the conditions. Its arc was %s rad at the start, and %s "
                           "rad after %s periods.",
                           guarantee->applies ? "meets" : "does not meet",
                           text_digits(first, 9).text, text_digits(last, 9).text,
                           text_number(pco_to_periods(example->info->duration)).text);
    self->outcome = guarantee->applies ? outcome_of(last < first) : PCO_PAPER_INCONCLUSIVE;
    pco_guarantee_free(guarantee);
    return PCO_OK;
}

const criterion ARC_SHRINKS = {
    "On a network that meets the conditions, the arc is smaller at the end than at the start. The "
    "paper's proof has it shrink at least every second round.",
    arc_shrinks};

/* Appends ours against each rival in one setting. */
static pco_status compare_errors(trial *self, const char *scope, const char *coupling,
                                 pco_paper_outcome *outcome, pco_error *error)
{
    pco_store *store = self->found->store;
    uint32_t ours = 0;
    pco_estimate mean;
    TRY(pco_store_find_cell(store, (const char *[]){self->rule, scope, coupling, NULL}, &ours,
                            error));
    TRY(mean_of(self, ours, PCO_MEASURE_MEAN_ERROR, &mean, error));
    g_string_append_printf(self->measured, "%sPer %s, coupling %s: %s rad",
                           self->measured->len > 0 ? "\n" : "", scope, coupling,
                           text_number(mean.value).text);
    for (const char *const *rival = self->rivals; *rival != NULL; rival++) {
        uint32_t theirs = 0;
        const pco_difference *difference = NULL;
        TRY(pco_store_find_cell(store, (const char *[]){*rival, scope, coupling, NULL}, &theirs,
                                error));
        TRY(mean_of(self, theirs, PCO_MEASURE_MEAN_ERROR, &mean, error));
        TRY(pco_store_difference(store, ours, theirs, PCO_MEASURE_MEAN_ERROR, &difference, error));
        g_string_append_printf(self->measured, "; %s %s rad", *rival, text_number(mean.value).text);
        const estimate_text text = text_interval(difference->mean);
        if (*text.interval != '\0') {
            g_string_append_printf(self->measured, " (difference %s)", text.interval);
        }
        *outcome = both(*outcome, is_below(difference->mean, 0));
    }
    g_string_append_c(self->measured, '.');
    return PCO_OK;
}

static pco_status has_less_error(trial *self, pco_error *error)
{
    static const char *const SCOPES[] = {"delivery", "pulse"};
    self->outcome = PCO_PAPER_NOT_REPRODUCED;
    for (size_t i = 0; i < G_N_ELEMENTS(SCOPES); i++) {
        pco_paper_outcome outcome = PCO_PAPER_REPRODUCED;
        TRY(compare_errors(self, SCOPES[i], "0.3", &outcome, error));
        TRY(compare_errors(self, SCOPES[i], "0.6", &outcome, error));
        self->outcome = either(self->outcome, outcome);
    }
    return PCO_OK;
}

const criterion HAS_LESS_ERROR = {
    "At both couplings, under at least one way of drawing the delay, the 95% interval of the "
    "paired "
    "difference in mean error lies below 0. An interval that holds 0 decides nothing.",
    has_less_error};

static pco_status rivals_err(trial *self, pco_error *error)
{
    self->outcome = PCO_PAPER_REPRODUCED;
    for (const char *const *rival = self->rivals; *rival != NULL; rival++) {
        uint32_t index = 0;
        pco_estimate mean;
        TRY(find_cell(self, *rival, &index, error));
        TRY(mean_of(self, index, PCO_MEASURE_MEAN_ERROR, &mean, error));
        const pco_cell *cell = pco_store_cell(self->found->store, index);
        g_string_append_printf(self->measured, "%sUnder %s the mean error is ",
                               self->measured->len > 0 ? "\n" : "", *rival);
        append_estimate(self->measured, mean, "rad");
        g_string_append_printf(self->measured, ", and %s of %s runs synchronized.",
                               text_count(cell->synchronized).text, text_count(cell->runs).text);
        const pco_estimate negated = {-mean.value, -mean.high, -mean.low};
        self->outcome = both(self->outcome, is_below(negated, -SUBSTANTIAL_ERROR));
    }
    return PCO_OK;
}

const criterion RIVALS_ERR = {
    "The 95% interval of the mean error lies above " G_STRINGIFY(
        SUBSTANTIAL_ERROR) " rad. An "
                           "interval that holds that bound decides nothing.",
    rivals_err};

static bool rests_on_reconstructions(const trial *self)
{
    pco_registry *built_in = pco_registry_new();
    bool rests = self->rivals[0] != NULL;
    for (const char *const *rival = self->rivals; *rival != NULL; rival++) {
        rests &= pco_registry_find_rule(built_in, *rival)->fidelity == PCO_FIDELITY_RECONSTRUCTION;
    }
    pco_registry_free(built_in);
    return rests;
}

pco_status trial_judge(trial *self, const criterion *by, pco_error *error)
{
    static const char *const WOULD_BE[] = {[PCO_PAPER_INCONCLUSIVE] = "is undecided",
                                           [PCO_PAPER_REPRODUCED] = "is met",
                                           [PCO_PAPER_NOT_REPRODUCED] = "is not met"};
    TRY(by->judge(self, error));
    if (rests_on_reconstructions(self)) {
        g_string_append_printf(self->measured,
                               "\nWith our reconstructions the criterion %s, but they "
                               "cannot speak for the published rules.",
                               WOULD_BE[self->outcome]);
        self->outcome = PCO_PAPER_INCONCLUSIVE;
    }
    return PCO_OK;
}
