/* What a run measured. */
#ifndef PCO_RESULT_H
#define PCO_RESULT_H

#include "api.h"

PCO_BEGIN_DECLS

typedef enum pco_verdict {
    PCO_VERDICT_NOT_SYNCHRONIZED,
    PCO_VERDICT_OFF_PERIOD,
    PCO_VERDICT_SYNCHRONIZED
} pco_verdict;

/* The library owns this struct, and it may grow at its end. A measure with no data is NaN. */
typedef struct pco_result {
    pco_verdict verdict;
    uint32_t nodes;
    uint32_t degree;
    bool attackers_found_no_opening; /* attackers that wait for a gain sent nothing */
    double sync_time;                /* periods; NaN unless the verdict is synchronized */
    double arc;                      /* radians, as are the next three */
    double peak_arc;
    double error;
    double mean_error;
    double period_ratio;
    uint64_t pulses;
    uint64_t deliveries;
    uint64_t attack_pulses;
    uint64_t alarms;
} pco_result;

/* "not-synchronized", "off-period" or "synchronized"; NULL for any other value. */
PCO_API const char *pco_verdict_name(pco_verdict verdict);

PCO_END_DECLS

#endif
