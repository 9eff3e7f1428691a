/* What a reader met and does not model: one warning for each kind of thing, at its first line. */
#ifndef PCO_FORMATS_OMISSIONS_H
#define PCO_FORMATS_OMISSIONS_H

#include "formats/xml.h"
#include "network/topology.h"

typedef struct omissions omissions;

omissions *omissions_new(void);
void omissions_free(omissions *list);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(omissions, omissions_free)

/* Notes with equal text are counted together. The element must outlive the list. */
void omissions_note(omissions *list, const xml_element *element, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* The warnings, as an array that frees its strings. */
GPtrArray *omissions_warnings(const omissions *list);

void omissions_warn(const omissions *list, pco_topology *topology);

#endif
