#include "formats/omissions.h"

enum { MAX_WARNINGS = 40 };

typedef struct {
    char *text;
    const xml_element *first;
    uint32_t count;
} omission;

struct omissions {
    omission kinds[MAX_WARNINGS + 1];
    uint32_t count;
};

omissions *omissions_new(void)
{
    return g_new0(omissions, 1);
}

void omissions_free(omissions *list)
{
    for (uint32_t index = 0; list != NULL && index < list->count; index++) {
        g_free(list->kinds[index].text);
    }
    g_free(list);
}

void omissions_note(omissions *list, const xml_element *element, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    uint32_t index = 0;
    while (index < MIN(list->count, MAX_WARNINGS) && !g_str_equal(list->kinds[index].text, text)) {
        index++;
    }
    if (index == list->count) {
        const char *kept = index < MAX_WARNINGS ? text : "yet more is not modelled or not used";
        list->kinds[list->count++] = (omission){.text = g_strdup(kept), .first = element};
    }
    list->kinds[index].count++;
}

GPtrArray *omissions_warnings(const omissions *list)
{
    GPtrArray *warnings = g_ptr_array_new_with_free_func(g_free);
    for (uint32_t index = 0; index < list->count; index++) {
        const omission *kind = &list->kinds[index];
        GString *text = g_string_new(NULL);
        g_string_printf(text, "%s:%u: %s", kind->first->path, kind->first->line, kind->text);
        if (kind->count > 1) {
            g_string_append_printf(text, " (%u times)", kind->count);
        }
        g_ptr_array_add(warnings, g_string_free(text, FALSE));
    }
    return warnings;
}

void omissions_warn(const omissions *list, pco_topology *topology)
{
    g_autoptr(GPtrArray) warnings = omissions_warnings(list);
    for (uint32_t index = 0; index < warnings->len; index++) {
        topology_warn(topology, "%s", (const char *)g_ptr_array_index(warnings, index));
    }
}
