/* Which rule is best on one network. Each is tuned with the same effort, meets the worst attack
 * that a search finds for it, and is judged on runs that neither step saw. Unless the budget is a
 * time, the scenario's `seed` fixes the outcome, however many jobs share the work. */
#ifndef PCO_COMPARE_H
#define PCO_COMPARE_H

#include "answer.h"
#include "report.h"

PCO_BEGIN_DECLS

typedef struct pco_compare pco_compare;

/* Keeps a copy of the scenario. An attribute that it sets is never tuned. */
PCO_API pco_compare *pco_compare_new(const pco_scenario *scenario);
PCO_API void pco_compare_free(pco_compare *compare);

/* Without this, all rules that need no input are compared. Those of plug-ins always are. */
PCO_API pco_status pco_compare_add_rule(pco_compare *compare, const char *name, pco_error *error);

/* How many nodes attack. The default is as many as in the scenario, or 1 if it has none. */
PCO_API void pco_compare_set_count(pco_compare *compare, uint32_t count);

/* The result to rank by, least first. The default is "spread". */
PCO_API pco_status pco_compare_set_field(pco_compare *compare, const char *name, pco_error *error);

/* The runs that judge, numbered from 0. The default is 40. */
PCO_API pco_status pco_compare_set_runs(pco_compare *compare, uint64_t runs, pco_error *error);

/* Tunes this attribute too, or over other values: "FROM..TO" or "A,B,C". */
PCO_API pco_status pco_compare_tune(pco_compare *compare, const char *name, const char *values,
                                    pco_error *error);

/* With false, nothing is tuned but what pco_compare_tune names. */
PCO_API void pco_compare_set_tuning(pco_compare *compare, bool tunes);

/* The search goes in rounds, the same for every rule, and ends before one that would pass a limit.
 * There is at least one, and two for tuning under attack. 0 lifts a limit; with neither, the size
 * of the network sets the rounds. `runs` counts those of the search, for all rules together;
 * `seconds` covers the judging too. */
PCO_API void pco_compare_set_budget(pco_compare *compare, uint64_t runs, double seconds);

/* Worker processes. The default, 0, is one for each core. */
PCO_API void pco_compare_set_jobs(pco_compare *compare, uint32_t jobs);

/* After a stop, what the search had reached is still judged, on a few runs. */
PCO_API void pco_compare_on_progress(pco_compare *compare, pco_progress_callback callback,
                                     void *user);

/* Refuses bad input, as pco_compare_run does first. `network`, unless it is NULL, gets the plan
 * with no attackers, which lasts until the next check or run. */
PCO_API pco_status pco_compare_check(pco_compare *compare, const pco_plan **network,
                                     pco_error *error);

/* The library owns the structs below. They may grow at their ends, and last until the handle runs
 * again or is freed. */

/* A rule as tuned, with no attack or under one, over the judging runs. */
typedef struct pco_judged_runs {
    const pco_scenario *scenario;     /* it repeats them */
    const pco_result *const *results; /* one for each run */
    uint64_t runs;
    const pco_attacker *attacker; /* NULL with no attack */
    const char *const *hosts;     /* of the attackers, and NULL; or a text such as "random:2" */
    const char *const *attack_settings; /* name, value, name, value... and NULL */
} pco_judged_runs;

typedef struct pco_ranked_rule {
    const pco_rule *rule;
    const char *const *settings; /* name, value, name, value... and NULL */
    const char *objection;       /* why it is not ranked, or NULL; the fields below need NULL */
    uint32_t rank;               /* from 1; the same for rules that cannot be told apart */
    const pco_judged_runs *quiet;
    const pco_judged_runs *attacked; /* NULL with no attackers */

    /* An attack that moves the period past the tolerance, which may be `attacked`; or NULL. */
    const pco_judged_runs *period_moved;
} pco_ranked_rule;

typedef struct pco_ranking {
    const pco_ranked_rule *const *rules; /* best first, and then those with an objection */
    uint32_t rule_count;
    uint32_t ranked_count; /* those with no objection */
    uint32_t attackers;
    const pco_field *field;
    const pco_plan *network; /* the scenario with no attackers */
    double period_tolerance; /* a share of the period */
    uint32_t rounds;         /* that every rule had */
    uint64_t search_runs;
    uint64_t runs; /* that judged */
    bool was_stopped;
    const char *const *warnings; /* they end with NULL */
} pco_ranking;

/* With PCO_STOPPED there is still a ranking; with any other
 * failure it is NULL. A rule that crashes, or never ends, is no failure: it gets an objection. */
PCO_API pco_status pco_compare_run(pco_compare *compare, const pco_ranking **ranking,
                                   pco_error *error);

/* The mean of a field, over the runs that have it, with its 95% interval. */
PCO_API pco_estimate pco_judged_mean(const pco_judged_runs *runs, const pco_field *field);

/* The ranking in words, and as the JSON, CSV and LaTeX of `pco compare`. */
PCO_API pco_answer *pco_answer_of_ranking(const pco_ranking *ranking);

/* Its page: the answer, a figure, and each rule's worst run. */
PCO_API pco_status pco_report_of_ranking(const pco_ranking *ranking, pco_report **report,
                                         pco_error *error);

/* Writes index.html, ranking.csv, ranking.tex and each RULE/deployment.xml into `folder`, which it
 * makes if need be. */
PCO_API pco_status pco_ranking_write(const pco_ranking *ranking, const char *folder,
                                     pco_error *error);

PCO_END_DECLS

#endif
