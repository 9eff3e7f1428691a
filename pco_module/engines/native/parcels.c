#include "engines/native/parcels.h"

#include <glib.h>
#include <string.h>

enum { FEW_PARCELS = 24, MOST_BIN_BITS = 11 };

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

/* Spreads the parcels over about twice as many bins, and again within any bin that is crowded.
 * That leaves each within a few places of its own. */
static void sort_roughly(parcel *from, parcel *to, uint32_t count)
{
    uint32_t least = UINT32_MAX;
    uint32_t greatest = 0;
    for (uint32_t i = 0; i < count; i++) {
        least = MIN(least, parcel_offset(from[i]));
        greatest = MAX(greatest, parcel_offset(from[i]));
    }
    if (least == greatest) {
        memcpy(to, from, count * sizeof *to);
        return;
    }
    const uint32_t bin_bits = MIN(g_bit_storage(count) + 1, MOST_BIN_BITS);
    const uint32_t span_bits = g_bit_storage(greatest - least);
    const uint32_t shift = span_bits > bin_bits ? span_bits - bin_bits : 0;
    const uint32_t bins = ((greatest - least) >> shift) + 1;
    uint32_t places[1U << MOST_BIN_BITS];
    memset(places, 0, bins * sizeof *places);
    for (uint32_t i = 0; i < count; i++) {
        places[(parcel_offset(from[i]) - least) >> shift]++;
    }
    uint32_t fullest = 0;
    for (uint32_t bin = 0, total = 0; bin < bins; bin++) {
        const uint32_t size = places[bin];
        fullest = MAX(fullest, size);
        places[bin] = total;
        total += size;
    }
    for (uint32_t i = 0; i < count; i++) {
        to[places[(parcel_offset(from[i]) - least) >> shift]++] = from[i];
    }
    for (uint32_t bin = 0, first = 0; fullest > FEW_PARCELS && bin < bins; first = places[bin++]) {
        const uint32_t size = places[bin] - first;
        if (size > FEW_PARCELS) {
            memcpy(from + first, to + first, size * sizeof *to);
            sort_roughly(from + first, to + first, size);
        }
    }
}

void parcels_sort(parcel *from, parcel *to, uint32_t count)
{
    sort_roughly(from, to, count);
    insertion_sort(to, count);
}
