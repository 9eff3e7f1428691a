/* Planning a network: the radio range that its positions call for, and its platform file. */
#ifndef PCO_PLANNING_H
#define PCO_PLANNING_H

#include "guarantee.h"

#include <stdio.h>

PCO_BEGIN_DECLS

typedef enum pco_range_outcome {
    PCO_RANGE_FOUND,
    PCO_RANGE_IMPOSSIBLE, /* no range is enough: the network has too few nodes */
    PCO_RANGE_UNPLACED,   /* some node has no position, or their unit is in doubt */
    PCO_RANGE_TOO_LARGE   /* the network is too large to work it out quickly */
} pco_range_outcome;

/* The least range that meets a goal, if every pair within it is linked. It comes from the
 * positions alone, whatever the plan's own links and range.
 * The library owns this struct, and it may grow at its end. */
typedef struct pco_range {
    pco_range_outcome outcome;
    const char *reason; /* in plain words, unless the range was found: then NULL */

    /* Rounded up to the millimetre, or to four digits if that is finer. `text` reads back as
     * `metres`, and as the attribute `range` it meets the goal. Else NaN and NULL. */
    double metres;
    const char *text;

    uint32_t degree; /* the least degree that meets the goal; 0 if none does, or to connect */

    /* The nodes that need all of that range, in rising order: both ends of each longest link that
     * holds the network together, or the nodes that reach `degree` last. */
    uint32_t limiting_count;
    const uint32_t *limiting;
} pco_range;

PCO_API pco_range *pco_range_to_connect(const pco_plan *plan);

/* Where the mechanism's degree condition holds, and it tolerates that many of the plan's nodes as
 * attackers. With 0 attackers, the degree condition alone. */
PCO_API pco_range *pco_range_to_tolerate(const pco_plan *plan, pco_mechanism mechanism,
                                         uint32_t attackers, bool colluding);

PCO_API void pco_range_free(pco_range *range);

/* Writes the plan's network in the format of that name: "simgrid" or "graphml". `comment` may be
 * NULL. The caller checks the stream for errors, as pco_output_commit does. */
PCO_API pco_status pco_plan_write_network(const pco_plan *plan, const char *format, FILE *file,
                                          const char *comment, pco_error *error);

PCO_END_DECLS

#endif
