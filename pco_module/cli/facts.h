/* What `run` and `check` both say about a plan. Rows go into a table made with "lw". */
#ifndef PCO_CLI_FACTS_H
#define PCO_CLI_FACTS_H

#include "json.h"
#include "table.h"

#include <pco/guarantee.h>

/* "" for 1, else "s". */
const char *cli_plural(uint64_t count);

/* Free these four with g_free. */
char *cli_seconds_text(double seconds);                          /* "12.5 ms" */
char *cli_angle_text(const pco_plan_info *info, double radians); /* "0.185 rad (185 ms)" */
char *cli_names_text(const GPtrArray *names);   /* "1, 6 and 25"; a long list is cut */
char *cli_attackers_text(const pco_plan *plan); /* "2 solo (1 and 6)", or "none" */

void cli_add_rule_rows(cli_table *table, const pco_plan *plan);
void cli_add_guarantee_rows(cli_table *table, const pco_guarantee *guarantee);

/* A rule's name, source and fidelity. */
json_t *cli_json_rule(const pco_rule *rule);

/* Adds `guarantee`, `rules` and `attackers`. */
void cli_add_json_facts(json_t *object, const pco_plan *plan, const pco_guarantee *guarantee);

#endif
