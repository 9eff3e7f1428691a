/* What the four searches share: their random choices, their budget, their options, and the handle
 * that holds what the last search left. */
#ifndef PCO_SEARCH_SEARCH_H
#define PCO_SEARCH_SEARCH_H

#include "base/random.h"
#include "config/value.h"
#include "jobs/workers.h"
#include "scenario/export.h"

#include <pco/search.h>

/* The random choices behind one candidate of a search. The seed and the candidate's number fix
 * them, so they are the same in whichever worker draws them. */
typedef struct {
    random_key key;
    uint64_t draws;
} rng;

static inline rng rng_for(uint64_t seed, uint64_t number)
{
    return (rng){.key = random_key_for(seed, number, PURPOSE_SEARCH)};
}

/* From `low` to `high`, both included. C leaves the order of operands open, so an expression must
 * draw at most once, or results would depend on the compiler. */
static inline int64_t rng_between(rng *random, int64_t low, int64_t high)
{
    const uint64_t bits = random_at(random->key, 0, random->draws++).first;
    return low + (int64_t)random_below(bits, (uint64_t)(high - low) + 1);
}

static inline uint32_t rng_below(rng *random, uint32_t bound)
{
    return (uint32_t)rng_between(random, 0, (int64_t)bound - 1);
}

static inline bool rng_one_in(rng *random, uint32_t chances)
{
    return rng_below(random, chances) == 0;
}

/* Below `bound`, and more often small than large. */
static inline uint32_t rng_low(rng *random, uint32_t bound)
{
    const uint32_t first = rng_below(random, bound);
    const uint32_t second = rng_below(random, bound);
    return first < second ? first : second;
}

/* A step of at most `reach` either way. Its limit is first halved up to `scales` - 1 times, so that
 * fine steps are as likely as coarse ones. */
static inline int64_t rng_step(rng *random, int64_t reach, uint32_t scales)
{
    const int64_t limit = reach >> rng_below(random, scales);
    return rng_between(random, -limit, limit);
}

/* Fills `order` with 0 to count - 1, shuffled. */
static inline void rng_shuffle(rng *random, uint32_t *order, uint32_t count)
{
    for (uint32_t next = 0; next < count; next++) {
        const uint32_t place = rng_below(random, next + 1);
        order[next] = place == next ? next : order[place];
        order[place] = next;
    }
}

/* What a search may spend. The one way to spend it is in batches of runs on worker processes. No
 * run is made in the caller, so a plug-in that crashes or sticks becomes a failure with a message.
 */
typedef struct {
    uint32_t jobs; /* 0 for one a core */
    pco_engine engine;
    uint64_t run_limit; /* 0 for none, as for the next */
    double time_limit;  /* seconds */
    pco_progress_callback progress;
    void *user;

    /* With a limit on time: when even free batches end, a little after it. Else 0. */
    int64_t last_moment;

    /* A search may spend its budget in parts: budget_allow then sets the two limits above, from the
     * count of runs and the time, in microseconds, at which the part ends. Each is 0 for none. */
    uint64_t last_run;
    int64_t deadline;
    bool times_free_runs; /* the limit on time holds for free batches too */
    double own_share;     /* of all the work, if the limits do not tell; else 0 */

    /* Where several searches follow each other, the progress covers them all. */
    uint32_t searches_before;
    uint32_t searches_after;

    int64_t started; /* microseconds */
    uint64_t runs;   /* that count against the limit */
    uint64_t work;   /* of all trials, counted in deliveries, so the same on any machine */
    double share_shown;
    bool was_stopped;    /* by the progress callback */
    bool lacks_workers;  /* the last batch failed through no fault of a run */
    pco_error objection; /* of the latest run whose values did not suit its rule or attacker */
} search_budget;

typedef struct {
    job_task task;
    void *work;
    uint64_t count;
    bool is_free; /* the budget neither limits nor counts it */

    /* The batch ends with the first output for which this holds. It may be NULL. */
    bool (*is_hit)(const void *work, const void *output);
} search_batch;

/* By the limit that is nearest. It may pass 1. */
double budget_share_spent(const search_budget *self);

static inline bool budget_remains(const search_budget *self)
{
    return budget_share_spent(self) < 1;
}

/* Limits what follows to this share of what is left until `last_run` and `deadline`. */
void budget_allow(search_budget *self, double share);

/* Gives the outputs of the first tasks in order, up to the end of the budget, a hit or a failure.
 * That of a task which gave PCO_UNSUITABLE is NULL. Returns PCO_STOPPED only if the progress
 * callback asked for that. */
pco_status budget_run(search_budget *self, const search_batch *batch, GPtrArray **outputs,
                      pco_error *error);

/* Runs one free task. The caller frees its output with g_free; it is NULL if the time ran out. */
pco_status budget_run_one(search_budget *self, job_task task, void *work, void **output,
                          pco_error *error);

/* Why a rule has no result, where several share a time. */
#define TOO_SLOW "it is too slow: no run ended within its share of the budget"

/* The failure of a search whose time was up before it had tested anything. */
pco_status budget_fail_unspent(const search_budget *self, pco_error *error);

static inline void output_append(GByteArray *output, const void *data, size_t size)
{
    g_byte_array_append(output, data, (guint)size);
}

#define OPTION_UNSET UINT32_MAX
#define OPTION_BIT(value) (UINT32_C(1) << (uint32_t)(value))

enum { MOST_BOUNDS = 16, MOST_RANGES = 16 };

/* How a run can break a claim. */
typedef enum {
    BREACH_NONE,
    BREACH_GROWTH, /* the arc grew */
    BREACH_SYNC,   /* the network is not synchronized, and its arc has stopped shrinking */
    BREACH_PERIOD, /* the network is in step, at another period than its rule's */
    BREACH_BOUND   /* a result broke its bound */
} breach_kind;

/* A bound on a field of a result, such as spread<700us. */
typedef struct {
    const pco_field *field;
    bool is_upper;
    bool is_strict;
    quantity limit; /* as it was written */
} result_bound;

/* The field's value. It is infinite where the lack of one is the worst that can happen: no
 * synchronization, no beat, or a storm. It is NaN where the run did not measure it. */
double result_value_or_worst(const pco_field *field, const pco_result *result);

/* What pco_search_set has been told. An option that was not given is 0 or NULL, unless its comment
 * says otherwise. */
typedef struct {
    search_budget budget;
    uint32_t count;        /* of attackers, or OPTION_UNSET */
    const pco_field *goal; /* what attackers make worst, and a comparison ranks by */
    GPtrArray *rules;      /* of pco_rule; never NULL */
    uint32_t judging_runs;
    bool skips_tuning;

    /* The attributes that the search may choose: those of --within or of --tune. */
    value_range *ranges[MOST_RANGES];
    uint32_t range_count;

    /* The rest state a claim. */
    result_bound bounds[MOST_BOUNDS];
    uint32_t bound_count;
    const pco_field *tightest;
    uint32_t checks;          /* a bit for each breach_kind */
    uint32_t threats;         /* a bit for each pco_threat */
    uint32_t attackers;       /* the most, or OPTION_UNSET */
    pco_ticks arc;            /* the initial arc is under this */
    uint32_t share_numerator; /* the degree is more than this share of N */
    uint32_t share_denominator;
    uint32_t least_degree; /* or else it is at least this */
    uint32_t min_nodes;
    uint32_t max_nodes;
} search_options;

/* The name of each option in turn, and NULL past the last. */
const char *search_option_name(uint32_t index);

/* A run that a search has found, as its files read back. */
typedef struct {
    const char *folder; /* its own within the output, or "" */
    pco_scenario *scenario;
    pco_plan *plan;
    pco_result result;
} search_find;

typedef enum { SEARCH_COMPARE, SEARCH_FALSIFY, SEARCH_ATTACK, SEARCH_TOLERANCE } search_kind;

struct pco_search {
    pco_scenario *scenario;
    search_options options;

    /* Of the last search. */
    search_kind kind;
    search_budget budget;
    void *outcome; /* a comparison, a falsification, a worst_attack or a tolerances */
    GDestroyNotify clear_outcome;
    bool has_answer;
    GPtrArray *finds; /* of search_find */
};

G_DEFINE_AUTOPTR_CLEANUP_FUNC(pco_search, pco_search_free)

/* Drops what the last search left, opens the budget, and returns a new outcome of zeroes. */
void *search_begin(pco_search *search, search_kind kind, size_t size, GDestroyNotify clear);

/* Notes that a search which ends with this status has an answer, and returns whether it has. */
bool search_end(pco_search *search, pco_status status);

/* Writes the scenario's run out as files in memory, and adds what they read back as to the finds.
 * That is exactly what a user will load, so it is what the search must check. */
pco_status search_keep(pco_search *search, const pco_scenario *scenario, const char *folder,
                       search_find **find, pco_error *error);

/* Whether --within or --tune names the attribute. */
bool search_has_range(const search_options *options, const char *name);

/* Whether the rules, attackers or values that the search tries may give an effect to a setting that
 * has none in the scenario as it stands. */
bool search_may_use(const pco_search *search, const scenario_call *setting);

/* The scenario's `rule`. */
const pco_rule *search_own_rule(const pco_search *search);

#endif
