#include "base/words.h"

#include <string.h>

enum { LONGEST_NAME = 100 };

/* Edits from one name to the other, where case is free and a swap of neighbours is one edit. */
static size_t edit_distance(const char *from, const char *to)
{
    const size_t columns = strlen(to);
    size_t rows[3][LONGEST_NAME + 1] = {{0}};
    size_t row = 0;
    for (size_t column = 0; column <= columns; column++) {
        rows[0][column] = column;
    }
    while (from[row] != '\0') {
        row++;
        size_t *current = rows[row % 3];
        const size_t *above = rows[(row + 2) % 3];
        current[0] = row;
        for (size_t column = 1; column <= columns; column++) {
            const bool same = g_ascii_tolower(from[row - 1]) == g_ascii_tolower(to[column - 1]);
            const size_t gap = MIN(above[column], current[column - 1]) + 1;
            current[column] = MIN(gap, above[column - 1] + !same);
            if (row > 1 && column > 1 && from[row - 1] == to[column - 2] &&
                from[row - 2] == to[column - 1]) {
                current[column] = MIN(current[column], rows[(row + 1) % 3][column - 2] + 1);
            }
        }
    }
    return rows[row % 3][columns];
}

void nearest_offer(nearest *search, const char *candidate)
{
    if (strlen(search->wanted) > LONGEST_NAME || strlen(candidate) > LONGEST_NAME) {
        return;
    }
    const size_t distance = edit_distance(search->wanted, candidate);
    if (search->best == NULL || distance < search->distance) {
        search->best = candidate;
        search->distance = distance;
    }
}

nearest_text nearest_hint(const nearest *search)
{
    nearest_text hint = {""};
    if (search->best != NULL &&
        2 * search->distance <= MAX(strlen(search->wanted), strlen(search->best))) {
        g_snprintf(hint.text, sizeof hint.text, "; did you mean '%s'?", search->best);
    }
    return hint;
}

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

char *word_for_shell(const char *word)
{
    static const char PLAIN[] = G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "%+,-./:=@_";
    const bool is_plain = word[0] != '\0' && word[strspn(word, PLAIN)] == '\0';
    return is_plain ? g_strdup(word) : g_shell_quote(word);
}
