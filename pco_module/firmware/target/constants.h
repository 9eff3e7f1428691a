/* pco firmware writes the scenario's values in place of this file. These serve the linters. */
#define PCO_NODE_COUNTER_HZ 32768
#define PCO_NODE_IN_DEGREE 4
#define PCO_NODE_DEGREE 4
#define PCO_NODE_NETWORK_SIZE 5
