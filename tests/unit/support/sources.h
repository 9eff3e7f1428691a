/* Opening a platform in a test, from text or by name. */
#ifndef PCO_TESTS_SOURCES_H
#define PCO_TESTS_SOURCES_H

#include "formats/source.h"
#include "support/networks.h"
#include "support/suite.h"

#define NO_OPTIONS ((source_options){.format = SOURCE_AUTO})

/* A file named "in", as graph_as_text gives its graph, with " ! " and each warning after that; or
 * "error: " and the message. `options.positions` and `options.mobility` hold the text of their
 * files, named "places" and "moves". */
char *outcome_of_bytes(const void *data, size_t size, source_options options);
char *outcome_of_text(const char *text, source_options options);

/* A file, and its whole outcome or a part of it. */
typedef struct {
    const char *text;
    const char *expected;
} source_case;

void assert_outcome(source_case given, source_options options);
void assert_outcome_has(source_case given, source_options options);

/* Each fails the test if the call fails. */
pco_topology *open_text(const char *text, source_options options);
pco_topology *open_source(const char *source, source_options options);
graph *build_within(const pco_topology *topology, double range);

/* The least and the greatest min(in-degree, out-degree). */
void measure_degrees(const graph *network, uint32_t *least, uint32_t *greatest);

#endif
