/* From a claim to a counter-example that has been shrunk, written out and run on both engines. */
#ifndef PCO_SEARCH_FALSIFY_FALSIFY_H
#define PCO_SEARCH_FALSIFY_FALSIFY_H

#include "search/falsify/case.h"

/* The search by structure sweeps through networks of cliques, in order of size. */
typedef struct {
    uint32_t groups;
    uint8_t weights[MOST_GROUPS]; /* as in a layout */
    uint32_t spare_degree;        /* above the least that the claim allows */
    uint32_t steps;               /* of the grid of phases and times, in one period */
    bool has_other_attackers;     /* those that keep no schedule; else the others, and none */
} sweep;

enum { SWEEPS = 9 };
extern const sweep SWEEP_TABLE[SWEEPS];

/* A place in a sweep. */
typedef struct {
    uint32_t sweep;
    uint32_t nodes;
    uint32_t attack; /* 0 for none, and then two for each style */
    uint32_t point;  /* of the grid */
} structure;

/* Each sweep's next place. The sweep has been through all smaller networks. */
typedef struct {
    structure next[SWEEPS];
    uint64_t turns;
} structure_cursor;

structure_cursor structure_begin(const claim *about);

/* Returns false once every sweep is through. */
bool structure_take(structure_cursor *cursor, const claim *about, structure *place);

/* What the place leaves open, such as the coupling, is drawn. */
search_case *structure_case(const structure *place, const claim *about, rng *random);

enum { PROOF_MOST_PERIODS = 1024 };

typedef enum {
    PROOF_NOT_TRIED,
    PROOF_CYCLE,
    PROOF_PASSING,        /* there is a cycle, but the breach is over by then */
    PROOF_NO_CYCLE,       /* within PROOF_MOST_PERIODS */
    PROOF_SETTING,        /* the attribute `culprit` makes draws or depends on the time */
    PROOF_ATTACKER,       /* the attacker `culprit` may act otherwise later in a run */
    PROOF_RULE_STATE,     /* all else repeats, but a rule's state does not */
    PROOF_RULE_READS_TIME /* the state repeats, but not once the clocks have jumped ahead */
} proof_outcome;

typedef struct {
    proof_outcome outcome;
    pco_ticks since; /* the state of this tick returns after `length` */
    pco_ticks length;
    char culprit[64];
} proof;

/* Tries to prove that a run repeats for ever, by finding a cycle in its state. */
pco_status proof_find_cycle(const pco_scenario *scenario, proof *found, pco_error *error);

/* What one run showed. */
typedef struct {
    breach_kind breach;
    uint32_t bound;  /* the one that is broken */
    bool is_suspect; /* it looks stuck or off its period, which a longer run must confirm */
    double periods;
    double period_seconds;
    double lingering; /* the arc summed over time, in periods, over its initial length */
    pco_ticks time;   /* of a growth */
    pco_ticks arc_before;
    pco_ticks arc; /* after a growth; otherwise the peak of the run's last quarter */
    pco_result result;
} evidence;

/* What to look for in a run. */
typedef struct {
    uint32_t checks;
    const result_bound *bounds;
    uint32_t bound_count;
    bool ends_at_growth; /* the result is then missing */
} criteria;

pco_status judge_run(const pco_plan *plan, pco_engine engine, const criteria *wanted,
                     evidence *seen, pco_error *error);

/* A suspect case is run again at ten times the length; to judge it fully, at a hundred times too.
 */
typedef enum { JUDGE_BRIEFLY = 2, JUDGE_FULLY = 3 } judge_depth;

typedef struct {
    double score;         /* rises as the case comes nearer to a breach, or to the tightest value */
    evidence last;        /* of the longest run; its breach is the verdict */
    double shown_periods; /* the shortest run with that breach */
    proof lasting;
} judgement;

/* The long runs are on the native engine. Gives PCO_UNSUITABLE for a case that tests nothing. With
 * `seeks_proof`, it also finds out whether a breach lasts for ever. */
pco_status judge_case(const claim *about, const search_case *subject, pco_engine engine,
                      judge_depth depth, bool seeks_proof, judgement *outcome, pco_error *error);

/* What follows a find, in order. */
typedef enum {
    STEP_PROOF,
    STEP_SHRINKING,
    STEP_CONFIRMING,
    STEP_REPLAY,
    STEP_SIMGRID
} finishing_step;

/* The outcome of pco_search_falsify. */
typedef struct {
    claim about;
    uint64_t runs_with_attackers;
    uint64_t unsuitable_runs; /* the budget's `objection` is to the last of them */
    uint64_t structured_runs;
    structure_cursor sweeps;
    double tightest; /* NaN unless it is asked for; infinite if a run had no value at all */

    /* The case that breaks the claim, or else the one with the tightest value, or NULL. */
    search_case *subject;
    judgement verdict;
    uint32_t first_nodes; /* before shrinking, as is the next */
    uint32_t first_attackers;
    uint64_t shrinking_runs;

    /* Under a budget of time. */
    double found_at;   /* seconds into the search */
    uint32_t left_out; /* a bit for each finishing_step that did not fit */

    search_find *find;
    bool has_result;           /* false if the search was stopped before the find was replayed */
    double simgrid_periods;    /* of the replay there, or 0 */
    pco_error simgrid_refusal; /* why there was none */
} falsification;

/* As budget_run. A budget of runs does not limit the batch. One of time does, and a step that is
 * cut short is noted in `left_out`. */
pco_status falsification_run(falsification *self, search_budget *budget, finishing_step step,
                             const search_batch *batch, GPtrArray **outputs, pco_error *error);

static inline bool falsification_lacks(const falsification *self, finishing_step step)
{
    return (self->left_out & OPTION_BIT(step)) != 0;
}

/* Judges the subject fully and tries to prove its breach. Then it replaces the subject by the
 * plainest case that it can reach. */
pco_status falsification_shrink(falsification *self, search_budget *budget, pco_error *error);

/* By how much the arc may exceed its least value so far. */
pco_ticks allowed_growth(const pco_plan_info *info);

#endif
