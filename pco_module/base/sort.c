#include "base/sort.h"

#include <glib.h>
#include <string.h>

enum { LARGE_BIN = 16 /* a power of two */, MOST_BIN_BITS = 11 };

static void insert_before(const uint64_t *first, uint64_t *place, uint64_t key)
{
    for (; place > first && place[-1] > key; place--) {
        *place = place[-1];
    }
    *place = key;
}

/* The first comparison is done without a branch: after binning, it is the one that is hard to
 * predict. */
static void insertion_sort(uint64_t *keys, uint32_t count)
{
    uint64_t greatest = keys[0];
    uint64_t second = 0;
    for (uint64_t *place = keys; place < keys + count - 1; place++) {
        const uint64_t lesser = MIN(greatest, place[1]);
        greatest = MAX(greatest, place[1]);
        if (G_UNLIKELY(second > lesser)) {
            insert_before(keys, place, lesser);
        } else {
            second = *place = lesser;
        }
    }
    keys[count - 1] = greatest;
}

static void sort_large_bin(uint64_t *from, uint64_t *to, uint32_t count);

/* Spreads the keys over more bins than there are keys, which leaves each within a few places of its
 * own. */
static void sort_roughly(uint64_t *from, uint64_t *to, uint32_t count, uint64_t least,
                         uint32_t span_bits)
{
    const uint32_t bin_bits = MIN(g_bit_storage(count), MIN(span_bits, MOST_BIN_BITS));
    const uint32_t bins = 1U << bin_bits;
    const uint32_t shift = span_bits - bin_bits;
    uint32_t places[1U << MOST_BIN_BITS];
    memset(places, 0, bins * sizeof *places);
    for (uint32_t i = 0; i < count; i++) {
        places[(from[i] - least) >> shift]++;
    }
    uint32_t sizes = 0;
    for (uint32_t bin = 0, total = 0; bin < bins; bin++) {
        const uint32_t size = places[bin];
        sizes |= size;
        places[bin] = total;
        total += size;
    }
    for (uint32_t i = 0; i < count; i++) {
        to[places[(from[i] - least) >> shift]++] = from[i];
    }
    for (uint32_t bin = 0, first = 0; sizes >= LARGE_BIN && bin < bins; first = places[bin++]) {
        if (places[bin] - first >= LARGE_BIN) {
            sort_large_bin(from + first, to + first, places[bin] - first);
        }
    }
}

__attribute__((noinline)) static void sort_large_bin(uint64_t *from, uint64_t *to, uint32_t count)
{
    uint64_t least = UINT64_MAX;
    uint64_t greatest = 0;
    for (uint32_t i = 0; i < count; i++) {
        from[i] = to[i];
        least = MIN(least, to[i]);
        greatest = MAX(greatest, to[i]);
    }
    if (least < greatest) {
        sort_roughly(from, to, count, least, g_bit_storage(greatest - least));
    }
}

void sort_keys(uint64_t *from, uint64_t *to, uint32_t count, uint64_t least, uint32_t span_bits)
{
    if (count > 0) {
        sort_roughly(from, to, count, least, span_bits);
        insertion_sort(to, count);
    }
}
