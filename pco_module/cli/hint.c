#include "message.h"

#include "base/nearest.h"

char *cli_hint(const char *wanted, const char *const *names)
{
    nearest search = {.wanted = wanted};
    for (; *names != NULL; names++) {
        nearest_offer(&search, *names);
    }
    const nearest_text hint = nearest_hint(&search);
    return g_strdup(hint.text);
}
