/* Whether Table 1 of Wang and Wang (IEEE TAC 2020) covers a plan. */
#ifndef PCO_GUARANTEE_H
#define PCO_GUARANTEE_H

#include "plan.h"

PCO_BEGIN_DECLS

typedef enum pco_mechanism {
    PCO_MECHANISM_CUTOFF,      /* Mechanism 1 */
    PCO_MECHANISM_CUTOFF_LOCAL /* Mechanism 2 */
} pco_mechanism;

/* The library owns this struct, and it may grow at its end. Both lists end with NULL. */
typedef struct pco_guarantee {
    bool applies;
    const char *const *reasons;  /* each unmet condition, in plain words with its numbers */
    const char *const *warnings; /* such as Mechanism 2's counter-example */
    bool has_thresholds;         /* some node uses a cut-off; the fields below span those nodes */
    int64_t least_lambda;
    int64_t greatest_lambda;
    int64_t least_lambda_bar;
    int64_t greatest_lambda_bar;
} pco_guarantee;

PCO_API pco_guarantee *pco_guarantee_new(const pco_plan *plan);
PCO_API void pco_guarantee_free(pco_guarantee *guarantee);

PCO_END_DECLS

#endif
