/* The handle that the four searches share: its options, and what the last search left. */
#ifndef PCO_SEARCH_SEARCH_H
#define PCO_SEARCH_SEARCH_H

#include "config/value_range.h"
#include "scenario/export.h"
#include "search/budget.h"

#include <pco/search.h>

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
    const pco_field *goal; /* what attackers make largest, and a comparison ranks by */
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

/* The scenario's `rule`. */
const pco_rule *search_own_rule(const pco_search *search);

/* Whether the attribute was set by a call such as --set, and not by the deployment. */
bool scenario_is_set_by_call(const pco_scenario *scenario, const char *name);

#endif
