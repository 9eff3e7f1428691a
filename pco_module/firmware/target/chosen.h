/* pco firmware writes the rule and its settings in place of this file. These serve the linters. */
#include <pco/rule.h>

extern const pco_rule rule_conventional;
static const pco_settings NODE_SETTINGS = {.coupling = PCO_FRACTION_ONE / 10};
#define NODE_RESPONSE rule_conventional
#define NODE_STATE_SIZE 0
#define NODE_OPTION_VALUES .count_length = NODE_COUNT_LENGTH
#define NODE_COUNT_LENGTH (PCO_PERIOD >> 15)
#define NODE_STAGGER INT64_C(0)
#define NODE_TURNAROUND INT64_C(0)
#define NODE_HELD_FRAMES 1
#define NODE_CLOCK_WORDS(X)
