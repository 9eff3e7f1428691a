/* Adding one store to another. A study starts, resumes and extends its store in this same way,
 * with its design as the source. */
#ifndef PCO_STUDY_COMBINE_H
#define PCO_STUDY_COMBINE_H

#include "study/database.h"

/* Works inside the target's transaction; the target may be blank. `other` is how messages speak of
 * the source. Unless it is NULL, `ids` gets the target's int64_t id for each of the source's
 * cells, in order of their ids. */
pco_status combine_stores(database *target, database *source, const char *other, GArray *ids,
                          pco_error *error);

/* The same for two paths to one file, and NULL for a value that is none. Free it with g_free. */
char *values_file_identity(const char *value, const char *definition);

#endif
