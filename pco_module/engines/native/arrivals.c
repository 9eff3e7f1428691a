#include "engines/native/arrivals.h"

#include <glib.h>
#include <string.h>

enum { LARGE_BIN = 16 /* a power of two */, MOST_BIN_BITS = 11 };

/* The first comparison is done without a branch: after binning, it is the one that is hard to
 * predict. */
static void insertion_sort(arrival *arrivals, uint32_t count)
{
    arrival latest = arrivals[0];
    for (uint32_t next = 1; next < count; next++) {
        const arrival earlier = MIN(latest, arrivals[next]);
        latest = MAX(latest, arrivals[next]);
        uint32_t place = next - 1;
        for (; place > 0 && arrival_offset(arrivals[place - 1]) > arrival_offset(earlier);
             place--) {
            arrivals[place] = arrivals[place - 1];
        }
        arrivals[place] = earlier;
    }
    arrivals[count - 1] = latest;
}

static void sort_large_bin(arrival *from, arrival *to, uint32_t count);

/* Spreads the arrivals over more bins than there are arrivals, which leaves each within a few
 * places of its own. Their offsets are in [least, least + 2^span_bits). */
static inline void sort_roughly(arrival *from, arrival *to, uint32_t count, uint32_t least,
                                uint32_t span_bits)
{
    const uint32_t bin_bits = MIN(g_bit_storage(count), MIN(span_bits, MOST_BIN_BITS));
    const uint32_t bins = 1U << bin_bits;
    const uint32_t shift = 32 + span_bits - bin_bits;
    const arrival base = arrival_of(least, 0);
    uint32_t places[1U << MOST_BIN_BITS];
    memset(places, 0, bins * sizeof *places);
    for (uint32_t i = 0; i < count; i++) {
        places[(from[i] - base) >> shift]++;
    }
    uint32_t sizes = 0;
    for (uint32_t bin = 0, total = 0; bin < bins; bin++) {
        const uint32_t size = places[bin];
        sizes |= size;
        places[bin] = total;
        total += size;
    }
    for (uint32_t i = 0; i < count; i++) {
        to[places[(from[i] - base) >> shift]++] = from[i];
    }
    for (uint32_t bin = 0, first = 0; sizes >= LARGE_BIN && bin < bins; first = places[bin++]) {
        if (places[bin] - first >= LARGE_BIN) {
            sort_large_bin(from + first, to + first, places[bin] - first);
        }
    }
}

static void sort_large_bin(arrival *from, arrival *to, uint32_t count)
{
    uint32_t least = UINT32_MAX;
    uint32_t greatest = 0;
    for (uint32_t i = 0; i < count; i++) {
        from[i] = to[i];
        least = MIN(least, arrival_offset(to[i]));
        greatest = MAX(greatest, arrival_offset(to[i]));
    }
    if (least < greatest) {
        sort_roughly(from, to, count, least, g_bit_storage(greatest - least));
    }
}

void arrivals_sort(arrival *from, arrival *to, uint32_t count, uint32_t offset_bits)
{
    sort_roughly(from, to, count, 0, offset_bits);
    insertion_sort(to, count);
}
