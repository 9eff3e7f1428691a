#include "base/words.h"

#include <string.h>

bool words_contain(const char *words, const char *word)
{
    while (*words != '\0') {
        const char *letter = word;
        for (; *words == *letter && *letter != '\0' && *letter != ' '; letter++) {
            words++;
        }
        if (*letter == '\0' && (*words == ' ' || *words == '\0')) {
            return true;
        }
        while (*words != '\0' && *words++ != ' ') {
            /* On to the next name. */
        }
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

char *words_cut(char **rest, char separator)
{
    char *piece = *rest;
    *rest = strchr(piece, separator);
    if (*rest != NULL) {
        *(*rest)++ = '\0';
    }
    return g_strstrip(piece);
}

void sentence_add(GPtrArray *sentences, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(sentences, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}
