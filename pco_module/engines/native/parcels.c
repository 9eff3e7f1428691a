#include "engines/native/parcels.h"

#include <glib.h>
#include <string.h>

enum { CROWD = 16 /* a power of two */, MOST_BIN_BITS = 11 };

/* The first comparison is done without a branch: after binning, it is the one that is hard to
 * predict. */
static void insertion_sort(parcel *parcels, uint32_t count)
{
    parcel latest = parcels[0];
    for (uint32_t next = 1; next < count; next++) {
        const parcel earlier = MIN(latest, parcels[next]);
        latest = MAX(latest, parcels[next]);
        uint32_t place = next - 1;
        for (; place > 0 && parcel_offset(parcels[place - 1]) > parcel_offset(earlier); place--) {
            parcels[place] = parcels[place - 1];
        }
        parcels[place] = earlier;
    }
    parcels[count - 1] = latest;
}

static void sort_crowded_bin(parcel *from, parcel *to, uint32_t count);

/* Spreads the parcels over more bins than there are parcels, which leaves each within a few places
 * of its own. Their offsets are in [least, least + 2^span_bits). */
static inline void sort_roughly(parcel *from, parcel *to, uint32_t count, uint32_t least,
                                uint32_t span_bits)
{
    const uint32_t bin_bits = MIN(g_bit_storage(count), MIN(span_bits, MOST_BIN_BITS));
    const uint32_t bins = 1U << bin_bits;
    const uint32_t shift = 32 + span_bits - bin_bits;
    const parcel base = parcel_of(least, 0);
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
    for (uint32_t bin = 0, first = 0; sizes >= CROWD && bin < bins; first = places[bin++]) {
        if (places[bin] - first >= CROWD) {
            sort_crowded_bin(from + first, to + first, places[bin] - first);
        }
    }
}

static void sort_crowded_bin(parcel *from, parcel *to, uint32_t count)
{
    uint32_t least = UINT32_MAX;
    uint32_t greatest = 0;
    for (uint32_t i = 0; i < count; i++) {
        from[i] = to[i];
        least = MIN(least, parcel_offset(to[i]));
        greatest = MAX(greatest, parcel_offset(to[i]));
    }
    if (least < greatest) {
        sort_roughly(from, to, count, least, g_bit_storage(greatest - least));
    }
}

void parcels_sort(parcel *from, parcel *to, uint32_t count, uint32_t offset_bits)
{
    sort_roughly(from, to, count, 0, offset_bits);
    insertion_sort(to, count);
}
