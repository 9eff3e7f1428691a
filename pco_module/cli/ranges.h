/* The part of `check` that plans a radio range from the nodes' positions. */
#ifndef PCO_CLI_RANGES_H
#define PCO_CLI_RANGES_H

#include <pco/guarantee.h>

#include <jansson.h>

enum { CLI_MECHANISMS = 2 };

/* The name of the mechanism's rule. */
const char *cli_mechanism_name(pco_mechanism mechanism);

/* Both give the least range that connects the network, and for each mechanism the least that meets
 * its degree condition and that tolerates `attackers` of each kind. */
void cli_print_ranges(const pco_plan *plan, uint32_t attackers);
json_t *cli_json_ranges(const pco_plan *plan, uint32_t attackers);

#endif
