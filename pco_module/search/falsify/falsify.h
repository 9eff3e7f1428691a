/* From a claim to a counter-example that has been shrunk, spelt out and run on both engines. */
#ifndef PCO_SEARCH_FALSIFY_FALSIFY_H
#define PCO_SEARCH_FALSIFY_FALSIFY_H

#include "search/search.h"

/* For search_run: all of pco_search_falsify but its words. */
pco_status search_falsify(pco_search *search, pco_error *error);

#endif
