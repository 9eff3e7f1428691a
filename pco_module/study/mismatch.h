/* Whether two stores have the same inputs, and if not, what differs. */
#ifndef PCO_STUDY_MISMATCH_H
#define PCO_STUDY_MISMATCH_H

#include "study/database.h"

#include <pco/registry.h>

/* Two stores that are to hold one study. */
typedef struct {
    database *stored;
    database *given;
    const char *other;            /* how messages speak of `given` */
    const pco_registry *registry; /* or NULL; tells the spellings of a value apart from others */
} store_pair;

/* Both refuse with the name of what differs. */
pco_status mismatch_find(const store_pair *pair, pco_error *error);
pco_status mismatch_find_plugin(const store_pair *pair, pco_error *error);

#endif
