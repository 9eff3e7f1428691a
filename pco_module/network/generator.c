#include "network/generator.h"

#include "base/error.h"
#include "base/quantity.h"
#include "base/words.h"
#include "network/generator_list.h"
#include "network/graph.h"

#include <string.h>

#define DECLARE(name) extern const generator generator_##name;
#define ADDRESS(name) &generator_##name,
GENERATORS(DECLARE)
static const generator *const KINDS[] = {GENERATORS(ADDRESS)};

const generator *generator_at(uint32_t index)
{
    return index < PCO_COUNT(KINDS) ? KINDS[index] : NULL;
}

/* The one whose name `text` has before its first colon, or its end. */
static const generator *find_generator(const char *text)
{
    const size_t length = strcspn(text, ":");
    for (uint32_t i = 0; i < PCO_COUNT(KINDS); i++) {
        if (strncmp(text, KINDS[i]->usage, length) == 0 && KINDS[i]->usage[length] == ':') {
            return KINDS[i];
        }
    }
    return NULL;
}

bool generator_is_named(const char *text)
{
    return strchr(text, ':') != NULL && find_generator(text) != NULL;
}

char *generator_hint(const char *text)
{
    const generator *kind = find_generator(text);
    if (kind != NULL) {
        return g_strdup_printf("for the generator, write %s with %s", kind->usage, kind->needs);
    }
    if (strchr(text, ':') == NULL || strchr(text, '/') != NULL) {
        return NULL;
    }
    g_autofree char *wanted = g_strndup(text, strcspn(text, ":"));
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    nearest search = {.wanted = wanted};
    for (uint32_t i = 0; i < PCO_COUNT(KINDS); i++) {
        g_ptr_array_add(names, g_strndup(KINDS[i]->usage, strcspn(KINDS[i]->usage, ":")));
        nearest_offer(&search, g_ptr_array_index(names, i));
    }
    return g_strdup_printf("and '%s' is no generator%s", wanted, nearest_hint(&search).text);
}

/* Both start at the mark in front of a number. */
static bool parse_numbers(const char *usage, const char *text, double *numbers)
{
    while (*usage != '\0' && g_ascii_tolower(*text) == *usage) {
        usage += 1 + strspn(usage + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
        /* Cut first: strtod would read 0x5 as one number. */
        g_autofree char *number = g_strndup(text + 1, strcspn(text + 1, ":xX"));
        if (!number_parse(number, numbers++, NULL)) {
            return false;
        }
        text += 1 + strlen(number);
    }
    return *usage == '\0' && *text == '\0';
}

pco_status generator_parse(const char *text, generator_call *call, pco_error *error)
{
    const generator *kind = find_generator(text);
    *call = (generator_call){.kind = kind};
    if (parse_numbers(strchr(kind->usage, ':'), strchr(text, ':'), call->numbers) &&
        is_whole_between(call->numbers[0], 1, (double)INFINITY)) {
        call->size = kind->measure(call->numbers);
    }
    if (!call->size.is_valid) {
        return error_set(error, PCO_BAD_INPUT, "%s: write %s with %s", text, kind->usage,
                         kind->needs);
    }
    if (call->size.hosts > GRAPH_MAX_NODES) {
        return error_set(error, PCO_BAD_INPUT, "%s: %s hosts are more than the limit of %d", text,
                         number_exact(call->size.hosts).text, GRAPH_MAX_NODES);
    }
    return graph_check_size(0, (uint64_t)call->size.links, kind->bytes_a_link, "make it smaller",
                            error) == PCO_OK
               ? PCO_OK
               : error_prefix(error, PCO_BAD_INPUT, "%s", text);
}
