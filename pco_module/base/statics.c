#include "base/statics.h"

#include "base/error.h"

#include <dlfcn.h>
#include <link.h>
#include <pco/rule.h>

/* The C library's functions whose values do not follow from their arguments. */
static const char *const DRAWS[] = {"rand",       "random",     "drand48",
                                    "lrand48",    "mrand48",    "getrandom",
                                    "getentropy", "arc4random", "arc4random_uniform",
                                    NULL};
static const char *const CLOCKS[] = {"time",         "clock",        "clock_gettime",
                                     "gettimeofday", "timespec_get", NULL};
static const char *const ALLOCATORS[] = {"malloc", "calloc", "realloc", NULL};

typedef struct {
    const struct link_map *object;
    statics *writable;
    bool has_thread_locals;
} segment_search;

/* The linker puts the writable segments side by side, at the object's end. */
static int find_segments(struct dl_phdr_info *object, G_GNUC_UNUSED size_t size, void *context)
{
    segment_search *search = context;
    if (object->dlpi_addr != search->object->l_addr) {
        return false;
    }
    statics *found = search->writable;
    for (uint32_t i = 0; i < object->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &object->dlpi_phdr[i];
        search->has_thread_locals |= segment->p_type == PT_TLS;
        if (segment->p_type == PT_LOAD && (segment->p_flags & PF_W) != 0) {
            const uintptr_t start = object->dlpi_addr + segment->p_vaddr;
            const uintptr_t first = found->words != NULL ? (uintptr_t)found->words : start / 8 * 8;
            found->words = (const uint64_t *)first; // NOLINT(performance-no-int-to-ptr)
            found->count = (start + segment->p_memsz - first + 7) / 8;
        }
    }
    return true;
}

/* The sanitizers would object to reading the gaps between variables. */
#define READS_GAPS __attribute__((no_sanitize("address", "thread")))

READS_GAPS static uint64_t digest_of(const statics *variables)
{
    uint64_t digest = 0;
    for (size_t i = 0; i < variables->count; i++) {
        digest += pco_random_bits(variables->words[i], i);
    }
    return digest;
}

/* The loader has written the address of each function that the object calls among those words. */
READS_GAPS static const char *first_called(const statics *variables, const char *const *functions)
{
    for (; *functions != NULL; functions++) {
        const uintptr_t address = (uintptr_t)dlsym(RTLD_DEFAULT, *functions);
        for (size_t i = 0; address != 0 && i < variables->count; i++) {
            if (variables->words[i] == address) {
                return *functions;
            }
        }
    }
    return NULL;
}

pco_status statics_find(void *library, bool has_rules, statics *found, pco_error *error)
{
    *found = (statics){0};
    segment_search search = {.writable = found};
    dlinfo(library, RTLD_DI_LINKMAP, (void *)&search.object);
    dl_iterate_phdr(find_segments, &search);
    found->digest = digest_of(found);
    const char *called = NULL;
    if (search.has_thread_locals) {
        return error_set(error, PCO_BAD_INPUT,
                         "it has a thread-local variable, which all nodes and runs would share; "
                         "keep what a callback remembers in its 'state'");
    }
    if ((called = first_called(found, DRAWS)) != NULL) {
        return error_set(error, PCO_BAD_INPUT,
                         "it calls %s, so its runs would not repeat; a rule draws with "
                         "pco_random_fraction, and an attacker with pco_group_draw",
                         called);
    }
    if ((called = first_called(found, CLOCKS)) != NULL) {
        return error_set(error, PCO_BAD_INPUT,
                         "it calls %s, so its runs would not repeat; the simulated time is 'now'",
                         called);
    }
    if (has_rules && (called = first_called(found, ALLOCATORS)) != NULL &&
        first_called(found, (const char *[]){"free", NULL}) == NULL) {
        return error_set(error, PCO_BAD_INPUT,
                         "it keeps memory from %s, which attackers would change when they try "
                         "pulses on a copy of a rule's 'state'; put an array in the state",
                         called);
    }
    return PCO_OK;
}

bool statics_have_changed(const statics *variables)
{
    return digest_of(variables) != variables->digest;
}
