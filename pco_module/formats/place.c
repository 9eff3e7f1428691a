#include "formats/place.h"

#include "base/error.h"

enum { NAMED = 4 };

pco_status place_blame(const file_place *place, pco_status status, pco_error *error)
{
    if (status == PCO_OK) {
        return PCO_OK;
    }
    if (place->line == 0) {
        return error_prefix(error, status, "%s", place->path);
    }
    return place->item != NULL
               ? error_prefix(error, status, "%s: %s %u", place->path, place->item, place->line)
               : error_prefix(error, status, "%s:%u", place->path, place->line);
}

void name_list_add(name_list *list, const char *name)
{
    char *end = list->text + list->named_length;
    const size_t room = sizeof list->text - list->named_length;
    if (++list->count > NAMED) {
        g_snprintf(end, room, " and %u more", list->count - NAMED);
    } else {
        list->named_length +=
            (uint32_t)g_snprintf(end, room, "%s'%.64s'", list->count > 1 ? ", " : "", name);
    }
}
