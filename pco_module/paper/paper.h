/* The paper's experiments, its claims in our words, and the criteria by which they are judged. */
#ifndef PCO_PAPER_PAPER_H
#define PCO_PAPER_PAPER_H

#include <glib.h>
#include <pco/simulation.h>
#include <pco/store.h>

typedef enum {
    NO_ATTACK,
    FOUR_SOLO,
    FOUR_COLLUDING,
    TWO_COLLUDING,
    LOCAL_NO_ATTACK,
    LOCAL_FOUR_SOLO,
    LOCAL_FOUR_COLLUDING,
    LOCAL_TWO_COLLUDING,
    TWO_CLIQUES,
    DELAY,
    COMPARE_FOUR_SOLO,
    COMPARE_TWO_COLLUDING,
    BLIND_FOUR,
    BLIND_TWO,
    EXPERIMENT_COUNT
} experiment_id;

typedef enum {
    SHOWS_ONE_RUN,         /* its phases and its arc */
    SHOWS_WORST_RUN,       /* the same, where an attacker most enlarges its neighbours' arc */
    SHOWS_COUNTER_EXAMPLE, /* one run, and the error under each rule */
    SHOWS_ERROR            /* its mean and its course, under each rule */
} experiment_view;

enum { EXPERIMENT_MAX_AXES = 3 };

typedef struct {
    const char *name;
    const char *deployment; /* the file's name, without .xml */
    const char *title;
    const char *description;
    experiment_view view;
    uint64_t runs; /* the full count; 1 if nothing in it is random */
    double cost;   /* of all its cells for one run number, roughly, for the progress line */
    const char *vary[EXPERIMENT_MAX_AXES][2];
} experiment;

extern const experiment EXPERIMENTS[EXPERIMENT_COUNT];

/* One run, watched closely. */
typedef struct {
    pco_plan *plan;
    bool meets_conditions; /* of the guarantee */
    bool has_attack_pulse;
    double first_arc; /* radians, as are the next two */
    double last_arc;
    double greatest_growth; /* of the arc of the first attacker's neighbours, when it sent */
} example_run;

typedef struct {
    pco_store *store;
    uint64_t runs; /* in each cell */

    example_run example; /* that the figures show; it has no plan if they are of errors only */
    uint64_t replayed;   /* runs with an attack pulse that were tried in choosing it */
    uint64_t enlarged; /* those of them in which the first attacker enlarged its neighbours' arc */
} evidence;

/* How many runs with an attack pulse are replayed, to watch the arc of an attacker's neighbours. */
#define MOST_REPLAYS 100

/* In radians; a smaller growth of an arc may come from rounding. */
#define LEAST_GROWTH 1e-9

typedef struct {
    const char *deployments; /* the folder deployments/paper, as it comes with pco */
    uint64_t runs;           /* in each cell; 0 for the full counts */
    uint32_t jobs;
    pco_engine engine;
    pco_progress_callback on_progress; /* may be NULL */
    void *user;
} paper_options;

pco_status experiments_run(const paper_options *options, evidence found[EXPERIMENT_COUNT],
                           pco_error *error);

/* A claim that needs two parts has the lesser of their outcomes, and one that needs either has the
 * greater. */
typedef enum { CLAIM_NOT_REPRODUCED, CLAIM_INCONCLUSIVE, CLAIM_REPRODUCED } claim_outcome;

typedef enum {
    ALWAYS_SYNCHRONIZES,
    SYNCHRONIZES_UNDER_ATTACK,
    IS_KEPT_APART,
    NEIGHBOURS_SPREAD,
    ARC_SHRINKS,
    HAS_LESS_ERROR,
    RIVALS_ERR
} criterion;

typedef struct {
    const char *name;
    experiment_id experiment;
    criterion criterion;
    const char *statement;
    const char *rule;      /* that it is about; NULL if the experiment has only one */
    const char *rivals[3]; /* that it is compared with; ends with NULL */
} claim;

/* What one cell of an experiment measured. */
typedef struct {
    const char *rule;  /* NULL if the experiment has only one */
    const char *scope; /* of the delay; NULL, as is the coupling, unless they were varied */
    const char *coupling;
    const pco_cell *cell;
    pco_estimate sync_time;
    pco_estimate peak_arc;
    pco_estimate mean_error;
    pco_estimate period;
    pco_estimate difference; /* for a rival under delay: the claim's mean error minus this one */
} reading;

/* The most readings are those of three rules, at two couplings and two scopes of the delay. */
enum { CLAIM_COUNT = 23, MOST_READINGS = 12 };

typedef struct {
    const claim *about;
    const evidence *found;
    const char *criterion;           /* in words */
    reading readings[MOST_READINGS]; /* those that the criterion took, in its order */
    uint32_t reading_count;
    pco_error failure; /* of a reading */
    claim_outcome by_criterion;
    bool rests_on_reconstructions; /* which makes the outcome inconclusive */
    claim_outcome outcome;
} judgement;

typedef struct {
    evidence found[EXPERIMENT_COUNT];
    judgement claims[CLAIM_COUNT]; /* in the order of their experiments */
} paper_findings;

/* Runs the experiments and judges the claims. Start `findings` as zeros, and clear it whatever the
 * status. */
pco_status paper_run(const paper_options *options, paper_findings *findings, pco_error *error);
void paper_findings_clear(paper_findings *findings);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(paper_findings, paper_findings_clear)

#endif
