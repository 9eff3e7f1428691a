#include "support/words.h"

#include <glib.h>
#include <string.h>

bool words_contain(const char *words, const char *word)
{
    const size_t wanted = strlen(word);
    while (*words != '\0') {
        const size_t length = strcspn(words, " ");
        if (length == wanted && memcmp(words, word, length) == 0) {
            return true;
        }
        words += length + (words[length] == ' ' ? 1 : 0);
    }
    return false;
}

nearest_text words_hint(const char *words, const char *misspelt)
{
    g_auto(GStrv) names = g_strsplit(words, " ", -1);
    nearest search = {.wanted = misspelt};
    for (char **name = names; *name != NULL; name++) {
        nearest_offer(&search, *name);
    }
    return nearest_hint(&search);
}
