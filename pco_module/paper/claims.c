/* The claims, and judging them by what the experiments measured. */
#include "base/error.h"
#include "paper/paper.h"

/* In radians: ten thousand times the tolerance of a verdict on an ideal network. */
#define SUBSTANTIAL_ERROR 0.01

static const claim CLAIMS[] = {
    {"no-attack", NO_ATTACK, ALWAYS_SYNCHRONIZES,
     .statement = "With no attacker, Mechanism 1 synchronizes the network."},
    {"four-solo", FOUR_SOLO, SYNCHRONIZES_UNDER_ATTACK,
     .statement = "Mechanism 1 synchronizes despite four attackers that do not collude."},
    {"four-solo-neighbours", FOUR_SOLO, NEIGHBOURS_SPREAD,
     .statement = "There, attacker 1 still enlarges the arc of its own neighbours."},
    {"four-colluding", FOUR_COLLUDING, IS_KEPT_APART,
     .statement = "Four colluders keep Mechanism 1 from synchronizing."},
    {"two-colluding", TWO_COLLUDING, SYNCHRONIZES_UNDER_ATTACK,
     .statement = "Mechanism 1 synchronizes despite two colluders."},
    {"two-colluding-neighbours", TWO_COLLUDING, NEIGHBOURS_SPREAD,
     .statement = "There too, attacker 1 enlarges the arc of its own neighbours."},
    {"local-no-attack", LOCAL_NO_ATTACK, ALWAYS_SYNCHRONIZES,
     .statement = "With no attacker, Mechanism 2 synchronizes the network."},
    {"local-four-solo", LOCAL_FOUR_SOLO, SYNCHRONIZES_UNDER_ATTACK,
     .statement = "Mechanism 2 synchronizes despite four attackers that do not collude."},
    {"local-four-colluding", LOCAL_FOUR_COLLUDING, IS_KEPT_APART,
     .statement = "Four colluders keep Mechanism 2 from synchronizing."},
    {"local-two-colluding", LOCAL_TWO_COLLUDING, SYNCHRONIZES_UNDER_ATTACK,
     .statement = "Mechanism 2 synchronizes despite two colluders."},
    {"local-guarantee", TWO_CLIQUES, ARC_SHRINKS,
     .statement = "Mechanism 2 synchronizes every network whose degree is above 2N/3, from any arc "
                  "under π (Corollary 4)."},
    {"delay", DELAY, HAS_LESS_ERROR,
     .statement = "Under delay, Mechanism 1 has less error than the conventional rule.",
     .rule = "cutoff", .rivals = {"conventional"}},
    {"delay-reconstructed", DELAY, HAS_LESS_ERROR,
     .statement = "Under delay, Mechanism 1 has less error than sisa and tsp18.", .rule = "cutoff",
     .rivals = {"sisa", "tsp18"}},
    {"local-delay", DELAY, HAS_LESS_ERROR,
     .statement = "Under delay, Mechanism 2 has less error than the conventional rule.",
     .rule = "cutoff-local", .rivals = {"conventional"}},
    {"local-delay-reconstructed", DELAY, HAS_LESS_ERROR,
     .statement = "Under delay, Mechanism 2 has less error than sisa and tsp18.",
     .rule = "cutoff-local", .rivals = {"sisa", "tsp18"}},
    {"compare-four-solo", COMPARE_FOUR_SOLO, SYNCHRONIZES_UNDER_ATTACK,
     .statement =
         "At a coupling of 0.3, Mechanism 1 synchronizes perfectly under four lone attackers.",
     .rule = "cutoff"},
    {"local-compare-four-solo", COMPARE_FOUR_SOLO, SYNCHRONIZES_UNDER_ATTACK,
     .statement =
         "At a coupling of 0.3, Mechanism 2 synchronizes perfectly under four lone attackers.",
     .rule = "cutoff-local"},
    {"compare-four-solo-conventional", COMPARE_FOUR_SOLO, RIVALS_ERR,
     .statement = "Under four lone attackers, the conventional rule has a substantial error.",
     .rivals = {"conventional"}},
    {"compare-four-solo-reconstructed", COMPARE_FOUR_SOLO, RIVALS_ERR,
     .statement = "Under four lone attackers, sisa and tsp18 have a substantial error.",
     .rivals = {"sisa", "tsp18"}},
    {"compare-two-colluding", COMPARE_TWO_COLLUDING, SYNCHRONIZES_UNDER_ATTACK,
     .statement = "At a coupling of 0.3, Mechanism 1 synchronizes perfectly under two colluders.",
     .rule = "cutoff"},
    {"local-compare-two-colluding", COMPARE_TWO_COLLUDING, SYNCHRONIZES_UNDER_ATTACK,
     .statement = "At a coupling of 0.3, Mechanism 2 synchronizes perfectly under two colluders.",
     .rule = "cutoff-local"},
    {"compare-two-colluding-conventional", COMPARE_TWO_COLLUDING, RIVALS_ERR,
     .statement = "Under two colluders, the conventional rule has a substantial error.",
     .rivals = {"conventional"}},
    {"compare-two-colluding-reconstructed", COMPARE_TWO_COLLUDING, RIVALS_ERR,
     .statement = "Under two colluders, sisa and tsp18 have a substantial error.",
     .rivals = {"sisa", "tsp18"}},
};

G_STATIC_ASSERT(PCO_COUNT(CLAIMS) == CLAIM_COUNT);

static claim_outcome outcome_of(bool holds)
{
    return holds ? CLAIM_REPRODUCED : CLAIM_NOT_REPRODUCED;
}

/* Whether a value is below `bound`. An interval that holds the bound decides nothing. */
static claim_outcome is_below(pco_estimate estimate, double bound)
{
    return estimate.high < bound || estimate.low >= bound ? outcome_of(estimate.high < bound)
                                                          : CLAIM_INCONCLUSIVE;
}

static uint32_t find_cell(judgement *self, const char *rule, const char *scope,
                          const char *coupling)
{
    const char *const choices[] = {rule, scope, coupling, NULL};
    uint32_t cell = 0;
    return rule != NULL &&
                   pco_store_find_cell(self->found->store, choices, &cell, &self->failure) == PCO_OK
               ? cell
               : 0;
}

static pco_estimate mean_of(judgement *self, uint32_t cell, const char *measure)
{
    const pco_statistics *found = &(pco_statistics){0};
    pco_store_field_statistics(self->found->store, cell, pco_field_named(NULL, measure), &found,
                               &self->failure);
    return found->mean;
}

/* Reads the cell that has these values, and keeps the reading. */
static const reading *take_reading(judgement *self, const char *rule, const char *scope,
                                   const char *coupling)
{
    const uint32_t cell = find_cell(self, rule, scope, coupling);
    const pco_difference *difference = &(pco_difference){0};
    if (scope != NULL && rule != self->about->rule) {
        pco_store_field_difference(
            self->found->store, find_cell(self, self->about->rule, scope, coupling), cell,
            pco_field_named(NULL, "mean_error"), &difference, &self->failure);
    }
    reading *taken = &self->readings[self->reading_count++];
    *taken = (reading){rule, scope, coupling, pco_store_cell(self->found->store, cell),
                       .difference = difference->mean};
    taken->sync_time = mean_of(self, cell, "sync_time");
    taken->peak_arc = mean_of(self, cell, "peak_arc");
    taken->mean_error = mean_of(self, cell, "mean_error");
    taken->period = mean_of(self, cell, "period_ratio");
    return taken;
}

static claim_outcome always_synchronizes(judgement *self)
{
    const pco_cell *cell = take_reading(self, self->about->rule, NULL, NULL)->cell;
    return outcome_of(cell->synchronized == cell->runs);
}

static claim_outcome synchronizes_under_attack(judgement *self)
{
    const claim_outcome outcome = always_synchronizes(self);
    const pco_cell *cell = self->readings[0].cell;
    return cell->no_opening == cell->runs ? MIN(outcome, CLAIM_INCONCLUSIVE) : outcome;
}

static claim_outcome is_kept_apart(judgement *self)
{
    const pco_cell *cell = take_reading(self, self->about->rule, NULL, NULL)->cell;
    return outcome_of(2 * cell->not_synchronized > cell->runs);
}

static claim_outcome neighbours_spread(judgement *self)
{
    const bool has_grown = self->found->enlarged > 0;
    return has_grown || self->found->replayed == MOST_REPLAYS ? outcome_of(has_grown)
                                                              : CLAIM_INCONCLUSIVE;
}

static claim_outcome arc_shrinks(judgement *self)
{
    const example_run *example = &self->found->example;
    return example->meets_conditions ? outcome_of(example->last_arc < example->first_arc)
                                     : CLAIM_INCONCLUSIVE;
}

/* The claim's rule against each rival, in one setting. */
static claim_outcome beats_rivals(judgement *self, const char *scope, const char *coupling)
{
    claim_outcome outcome = CLAIM_REPRODUCED;
    take_reading(self, self->about->rule, scope, coupling);
    for (const char *const *rival = self->about->rivals; *rival != NULL; rival++) {
        const pco_estimate difference = take_reading(self, *rival, scope, coupling)->difference;
        outcome = MIN(outcome, is_below(difference, 0));
    }
    return outcome;
}

static claim_outcome has_less_error(judgement *self)
{
    static const char *const SCOPES[] = {"delivery", "pulse"};
    claim_outcome outcome = CLAIM_NOT_REPRODUCED;
    for (size_t i = 0; i < G_N_ELEMENTS(SCOPES); i++) {
        const claim_outcome weak = beats_rivals(self, SCOPES[i], "0.3");
        const claim_outcome strong = beats_rivals(self, SCOPES[i], "0.6");
        outcome = MAX(outcome, MIN(weak, strong));
    }
    return outcome;
}

static claim_outcome rivals_err(judgement *self)
{
    claim_outcome outcome = CLAIM_REPRODUCED;
    for (const char *const *rival = self->about->rivals; *rival != NULL; rival++) {
        const pco_estimate mean = take_reading(self, *rival, NULL, NULL)->mean_error;
        const pco_estimate negated = {-mean.value, -mean.high, -mean.low};
        outcome = MIN(outcome, is_below(negated, -SUBSTANTIAL_ERROR));
    }
    return outcome;
}

/* clang-format off */
static const struct {
    claim_outcome (*judge)(judgement *self);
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

static pco_status judge(const claim *about, const evidence *found, judgement *self,
                        pco_error *error)
{
    *self = (judgement){about, found, .criterion = CRITERIA[about->criterion].words};
    self->by_criterion = CRITERIA[about->criterion].judge(self);
    self->rests_on_reconstructions = about->rivals[0] != NULL;
    for (const char *const *rival = about->rivals; *rival != NULL; rival++) {
        self->rests_on_reconstructions &=
            pco_registry_find_rule(NULL, *rival)->fidelity == PCO_FIDELITY_RECONSTRUCTION;
    }
    self->outcome = self->rests_on_reconstructions ? CLAIM_INCONCLUSIVE : self->by_criterion;
    return self->failure.status == PCO_OK ? PCO_OK : error_copy(error, &self->failure);
}

pco_status paper_run(const paper_options *options, paper_findings *findings, pco_error *error)
{
    TRY(experiments_run(options, findings->found, error));
    for (size_t i = 0; i < CLAIM_COUNT; i++) {
        TRY(judge(&CLAIMS[i], &findings->found[CLAIMS[i].experiment], &findings->claims[i], error));
    }
    return PCO_OK;
}

void paper_findings_clear(paper_findings *findings)
{
    for (size_t i = 0; i < EXPERIMENT_COUNT; i++) {
        pco_plan_free(findings->found[i].example.plan);
        pco_store_free(findings->found[i].store);
    }
}
