/* The keys are times or phases within a known range, and often lie about evenly in it. A first pass
 * deals them into bins by their leading bits, with more bins than keys where that fits the cache.
 * Most bins then hold one key or none, so each key is within a few places of its own, and an
 * insertion sort finishes in about linear time. If keys crowd into one bin, that bin is dealt again
 * over its own narrower range, so the insertion sort never has far to go. */
#include "base/sort.h"

#include <glib.h>
#include <string.h>

enum { FEW_KEYS = 5, BINS_A_STEP = 16, LARGE_BIN = 16 /* a power of two */, MOST_BIN_BITS = 11 };

static void insert_before(const uint64_t *first, uint64_t *place, uint64_t key, uint64_t tag_mask)
{
    for (; place > first && place[-1] > (key | tag_mask); place--) {
        *place = place[-1];
    }
    *place = key;
}

/* The first comparison is done without a branch: after binning, it is the one that is hard to
 * predict. */
static void insertion_sort(const uint64_t *from, uint64_t *to, size_t count, uint64_t tag_mask)
{
    uint64_t greatest = from[0];
    uint64_t second = 0;
    for (size_t i = 1; i < count; i++) {
        const uint64_t lesser = MIN(greatest, from[i]);
        greatest = MAX(greatest, from[i]);
        if (G_UNLIKELY(second > (lesser | tag_mask))) {
            insert_before(to, &to[i - 1], lesser, tag_mask);
        } else {
            second = to[i - 1] = lesser;
        }
    }
    to[count - 1] = greatest;
}

static void sort_large_bin(uint64_t *from, uint64_t *to, uint32_t count, uint64_t tag_mask);

/* Counts the keys of each bin, turns the counts into places, and moves each key to its place. */
static void sort_roughly(uint64_t *from, uint64_t *to, uint32_t count, key_range range)
{
    const uint32_t bin_bits = MIN(g_bit_storage(count), MOST_BIN_BITS);
    const uint32_t shift = range.span_bits - MIN(bin_bits, range.span_bits);
    const uint32_t bins = MAX(1U << bin_bits, BINS_A_STEP);
    uint32_t places[1U << MOST_BIN_BITS];
    for (uint32_t bin = 0; bin < bins; bin += BINS_A_STEP) {
        memset(places + bin, 0, BINS_A_STEP * sizeof *places);
    }
    for (uint32_t i = 0; i < count; i++) {
        places[(from[i] - range.least) >> shift]++;
    }
    uint32_t sizes = 0;
    uint32_t total = 0;
    for (uint32_t *step = places; step < places + bins; step += BINS_A_STEP) {
#pragma GCC unroll 16
        for (uint32_t bin = 0; bin < BINS_A_STEP; bin++) {
            const uint32_t size = step[bin];
            sizes |= size;
            step[bin] = total;
            total += size;
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        to[places[(from[i] - range.least) >> shift]++] = from[i];
    }
    for (uint32_t bin = 0, first = 0; sizes >= LARGE_BIN && bin < bins; first = places[bin++]) {
        if (places[bin] - first >= LARGE_BIN) {
            sort_large_bin(from + first, to + first, places[bin] - first, range.tag_mask);
        }
    }
}

__attribute__((noinline)) static void sort_large_bin(uint64_t *from, uint64_t *to, uint32_t count,
                                                     uint64_t tag_mask)
{
    uint64_t least = UINT64_MAX;
    uint64_t greatest = 0;
    for (uint32_t i = 0; i < count; i++) {
        from[i] = to[i];
        least = MIN(least, to[i]);
        greatest = MAX(greatest, to[i]);
    }
    if ((least | tag_mask) < greatest) {
        sort_roughly(from, to, count,
                     (key_range){least, g_bit_storage(greatest - least), tag_mask});
    }
}

void sort_keys(uint64_t *from, uint64_t *to, uint32_t count, key_range range)
{
    if (count > FEW_KEYS) {
        sort_roughly(from, to, count, range);
        insertion_sort(to, to, count, range.tag_mask);
    } else if (count > 0) {
        insertion_sort(from, to, count, range.tag_mask);
    }
}
