/* Adding one store to another. A study starts, resumes and extends its store in this same way,
 * with its design as the source. */
#ifndef PCO_STUDY_COMBINE_H
#define PCO_STUDY_COMBINE_H

#include "study/inputs.h"

/* Adds the given store to the stored one, which may be blank, inside its transaction. Unless it is
 * NULL, `ids` gets the int64_t id that each given cell has there, in order of their own ids. */
pco_status combine_stores(const store_pair *pair, GArray *ids, pco_error *error);

#endif
