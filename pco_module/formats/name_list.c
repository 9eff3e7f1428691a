#include "formats/name_list.h"

#include <glib.h>

enum { NAMED = 4 };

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
