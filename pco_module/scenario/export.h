/* From a plan back to a scenario, and to the files that repeat it exactly. */
#ifndef PCO_SCENARIO_EXPORT_H
#define PCO_SCENARIO_EXPORT_H

#include "base/files.h"
#include "scenario/plan.h"
#include "scenario/scenario.h"

#define EXPORT_DEPLOYMENT "deployment.xml"
#define EXPORT_PLATFORM "platform.xml"

/* The plan's own run, with an actor for each node in its drawn role and at its drawn phase. Every
 * value in force is spelt out, defaults too (but for those of clocks and radios), and `honest` and
 * `attackers` are gone. */
pco_scenario *scenario_pin(const pco_plan *plan);

/* Makes exactly these nodes attack, and drops what nodes had as attackers of their
 * own. `plan` is of this scenario or of a copy with the same nodes. */
void scenario_set_attackers(pco_scenario *scenario, const pco_plan *plan, const uint32_t *nodes,
                            uint32_t count);

typedef struct {
    const char *comment; /* or NULL */
    uint64_t runs;       /* the study property, unless it is 0; a sweep is always left out */

    /* Write the network of the scenario's `run` as EXPORT_PLATFORM. Otherwise a generator is named
     * and a file is copied, so that every run repeats; and so it is under path loss or
     * movement, which a platform cannot hold. */
    bool writes_network;
    bool lists_only; /* only the names matter, so EXPORT_PLATFORM stays empty */
} export_options;

/* Gives EXPORT_DEPLOYMENT and the files that it names. The second adds them to `files`, within
 * `folder`, which may be "". */
pco_status scenario_export(const pco_scenario *scenario, const export_options *options,
                           file_set **files, pco_error *error);
pco_status scenario_export_into(const pco_scenario *scenario, const export_options *options,
                                const char *folder, file_set *files, pco_error *error);

/* The scenario that exported files read back as. It holds them as its own files. */
pco_status scenario_import(const pco_registry *registry, file_set *files, pco_scenario **scenario,
                           pco_error *error);

#endif
