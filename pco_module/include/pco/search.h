/* Searches: for a counter-example to a claim, for the worst attack on a network, and for the fewest
 * attackers that break an error budget. The scenario's `seed` and the number of runs fix a search's
 * outcome, however many jobs share the work. A search that finds nothing proves nothing, and one
 * that could test nothing fails. Its runs are made in child processes. */
#ifndef PCO_SEARCH_H
#define PCO_SEARCH_H

#include "answer.h"
#include "guarantee.h"
#include "simulation.h"

PCO_BEGIN_DECLS

typedef struct pco_search pco_search;

/* Keeps a copy of the scenario. At first it has one job, the native engine and 10,000 runs. */
PCO_API pco_search *pco_search_new(const pco_scenario *scenario);
PCO_API void pco_search_free(pco_search *search);

/* The search ends at the first limit that it meets; 0 lifts a limit. Confirming and shrinking a
 * find come on top. */
PCO_API void pco_search_set_budget(pco_search *search, uint64_t runs, double seconds);

/* Reads a budget as --budget takes it, such as "30s" or "2000". The other of the two is 0. */
PCO_API pco_status pco_budget_parse(const char *text, uint64_t *runs, double *seconds,
                                    pco_error *error);

/* 0 stands for one job a core. */
PCO_API void pco_search_set_jobs(pco_search *search, uint32_t jobs);

/* On SimGrid too, the long runs that confirm a find stay on the native engine. */
PCO_API void pco_search_set_engine(pco_search *search, pco_engine engine);

/* The callback runs on the thread that started the search. */
PCO_API void pco_search_on_progress(pco_search *search, pco_progress_callback callback, void *user);

/* Sets an option, written as for the command of the search's name:
 *   falsify    degree, arc, attackers, kind, check, min-nodes, max-nodes, tightest, and
 *              claim and within, of which each call adds one
 *   attack     count, goal
 *   tolerance  count
 * A search leaves the options of the others alone. */
PCO_API pco_status pco_search_set(pco_search *search, const char *name, const char *value,
                                  pco_error *error);

/* The library owns the structs below. They may grow at their ends, and last until the next search
 * with the same handle. With PCO_STOPPED, a search still gives what it had reached; with any other
 * failure, or if it had not begun, it gives NULL. */

typedef enum pco_breach {
    PCO_BREACH_NONE,
    PCO_BREACH_GROWTH, /* the arc grew */
    PCO_BREACH_SYNC,   /* the arc stopped shrinking, above the tolerance */
    PCO_BREACH_PERIOD, /* the network synchronized, at another period than the rule's */
    PCO_BREACH_BOUND   /* a result broke its bound */
} pco_breach;

/* "growth", "sync", "period" or "bound"; NULL for any other value. */
PCO_API const char *pco_breach_name(pco_breach breach);

typedef struct pco_falsification {
    const char *claim; /* what was tested, in a sentence */
    uint64_t runs;
    uint64_t runs_with_attackers;
    uint64_t unsuitable_runs; /* the rule refused the case's values */
    pco_breach breach;        /* the next eight need a find: a breach, or a tightest value */
    const char *account;      /* what happened, in a sentence */
    const char *family;       /* of the graph */
    uint32_t first_nodes;     /* of the case as it was found, before shrinking */
    uint32_t first_attackers;
    uint64_t shrinking_runs;
    double confirmed_periods; /* the length of the longest run that showed the breach */
    double simgrid_periods;   /* likewise on SimGrid; 0 if it was not run there */
    const pco_result *result; /* of the find's own deployment */
    bool proved;              /* the find's state repeats exactly, so its breach lasts for ever */
    double tightest; /* in its field's unit; infinite if a run had none; NaN unless asked for */
} pco_falsification;

/* Searches graphs, phases, couplings and attackers that meet a claim's conditions. If the scenario
 * has a network, that stays fixed. */
PCO_API pco_status pco_search_falsify(pco_search *search, const pco_falsification **outcome,
                                      pco_error *error);

typedef struct pco_worst_attack {
    const char *goal;
    uint64_t runs;
    const pco_result *unharmed; /* with no attacker */
    const pco_result *result;   /* NULL if no run was finished; the fields below need one */
    double harm;                /* what the goal measures */
    const char *best_built_in;  /* the attacker whose plain recording did the most harm */
    double built_in_harm;
} pco_worst_attack;

/* Searches the placement and the timing of stealthy attackers in the scenario's own run. */
PCO_API pco_status pco_search_attack(pco_search *search, const pco_worst_attack **outcome,
                                     pco_error *error);

typedef struct pco_resilience {
    uint64_t runs;
    const pco_result *unharmed;     /* with no attacker */
    const pco_result *result;       /* of the run that broke the budget, or NULL if none did */
    uint32_t attackers;             /* in that run, possibly 0; else the most that were tried */
    const pco_promise *promise;     /* NULL unless all nodes run one of the paper's two rules */
    const pco_guarantee *guarantee; /* whether the promise covers the network */
} pco_resilience;

/* Searches for the fewest stealthy attackers that take the error to the `tolerance`. */
PCO_API pco_status pco_search_tolerance(pco_search *search, const pco_resilience **outcome,
                                        pco_error *error);

/* What the last search found, as its files read back, or NULL. */
PCO_API const pco_scenario *pco_search_find(const pco_search *search);

/* Writes the find as platform.xml and deployment.xml into `folder`, which it makes if need be. */
PCO_API pco_status pco_search_write(const pco_search *search, const char *folder, pco_error *error);

/* For use before a search: refuses a folder that cannot be written, or in which the find or its
 * report.html would replace an input that pco_output_guard knows. It accepts NULL. */
PCO_API pco_status pco_search_check_folder(const char *folder, pco_error *error);

/* The last search in words; NULL if it was of another kind, or had no outcome. `folder` is where
 * the find was written, or NULL. */
PCO_API pco_answer *pco_answer_of_falsification(const pco_search *search, const char *folder);
PCO_API pco_answer *pco_answer_of_attack(const pco_search *search, const char *folder);

/* Searches for the tolerance of several rules on one network, in one table. One that failed with
 * PCO_UNSUITABLE gives its reason. `folder` holds a folder for each rule, or is NULL. */
PCO_API pco_answer *pco_answer_of_tolerance(const pco_search *const *searches, uint32_t count,
                                            const char *folder);

PCO_END_DECLS

#endif
