/* Fuzzing the readers behind source_open. */
#ifndef PCO_TESTS_FUZZ_SOURCE_H
#define PCO_TESTS_FUZZ_SOURCE_H

#include "formats/source.h"
#include "fuzz.h"

static inline void fuzz_source(GBytes *input, source_options options)
{
    pco_error error = {0};
    g_autoptr(file_set) files = file_set_new();
    g_autoptr(pco_topology) topology = NULL;
    file_set_provide(files, "input", input);
    if (fuzz_accepted(source_open("input", &options, files, &topology, &error), &error)) {
        fuzz_check_topology(topology);
    }
}

#endif
