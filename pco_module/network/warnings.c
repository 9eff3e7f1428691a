#include "network/warnings.h"

#include "base/error.h"

#include <string.h>

enum { MAX_WARNINGS = 40 };

typedef struct {
    char *cause;
    GString *text; /* the place, the cause and the count */
    size_t length_without_count;
    uint32_t count;
} warning;

struct warning_list {
    warning kinds[MAX_WARNINGS + 1];
    uint32_t count;
};

warning_list *warnings_new(void)
{
    return g_new0(warning_list, 1);
}

void warnings_free(warning_list *list)
{
    for (uint32_t index = 0; list != NULL && index < list->count; index++) {
        g_free(list->kinds[index].cause);
        g_string_free(list->kinds[index].text, TRUE);
    }
    g_free(list);
}

static warning first_of_kind(const char *path, uint32_t line, const char *cause)
{
    g_autofree char *placed = path == NULL ? g_strdup(cause)
                              : line == 0  ? g_strdup_printf("%s: %s", path, cause)
                                           : g_strdup_printf("%s:%u: %s", path, line, cause);
    g_autofree char *valid = g_utf8_make_valid(placed, -1);
    return (warning){g_strdup(cause), g_string_new(valid), strlen(valid), 1};
}

void warnings_add(warning_list *list, const char *path, uint32_t line, const char *format, ...)
{
    if (list == NULL) {
        return;
    }
    TEXT_FORMAT(cause, format);
    uint32_t index = 0;
    while (index < MIN(list->count, MAX_WARNINGS) &&
           !g_str_equal(list->kinds[index].cause, cause)) {
        index++;
    }
    warning *kind = &list->kinds[index];
    if (index == list->count) {
        *kind = first_of_kind(
            path, line, index < MAX_WARNINGS ? cause : "yet more is not modelled or not used");
        list->count++;
    } else {
        g_string_truncate(kind->text, kind->length_without_count);
        g_string_append_printf(kind->text, " (%u times)", ++kind->count);
    }
}

const char *warnings_at(const warning_list *list, uint32_t index)
{
    return index < list->count ? list->kinds[index].text->str : NULL;
}
