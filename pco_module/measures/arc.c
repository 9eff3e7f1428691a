#include "measures/arc.h"

#include <glib.h>

enum { SECTOR_BITS = 6, SECTORS = 1 << SECTOR_BITS, DIGIT_BITS = 8, DIGITS = 1 << DIGIT_BITS };
enum { FEW_PHASES = 64 };

static void insertion_sort(pco_ticks *phases, uint32_t count)
{
    for (uint32_t next = 1; next < count; next++) {
        const pco_ticks phase = phases[next];
        uint32_t place = next;
        for (; place > 0 && phases[place - 1] > phase; place--) {
            phases[place] = phases[place - 1];
        }
        phases[place] = phase;
    }
}

static void sort_by_digit(const pco_ticks *from, pco_ticks *to, uint32_t count, uint32_t shift)
{
    uint32_t place[DIGITS + 1] = {0};
    for (uint32_t i = 0; i < count; i++) {
        place[((uint64_t)from[i] >> shift) % DIGITS + 1]++;
    }
    for (uint32_t digit = 1; digit < DIGITS; digit++) {
        place[digit] += place[digit - 1];
    }
    for (uint32_t i = 0; i < count; i++) {
        to[place[((uint64_t)from[i] >> shift) % DIGITS]++] = from[i];
    }
}

/* Drops the absent phases, and corrects `count`. A network that never synchronizes comes here for
 * each sample, where qsort would take longer than the run. */
static pco_ticks *sorted_copy(const pco_ticks *phases, uint32_t *count)
{
    pco_ticks *sorted = g_new0(pco_ticks, *count);
    uint32_t present = 0;
    for (uint32_t i = 0; i < *count; i++) {
        sorted[present] = phases[i];
        present += phases[i] != PCO_NO_PHASE;
    }
    *count = present;
    if (present <= FEW_PHASES) {
        insertion_sort(sorted, present);
        return sorted;
    }
    pco_ticks *spare = g_new0(pco_ticks, present);
    for (uint32_t shift = 0; shift < PCO_PERIOD_BITS; shift += DIGIT_BITS) {
        sort_by_digit(sorted, spare, present, shift);
        pco_ticks *const done = spare;
        spare = sorted;
        sorted = done;
    }
    g_free(spare);
    return sorted;
}

/* What the largest gap leaves, where stretch i runs from first[i] to last[i], in rising order. */
static arc outside_largest_gap(const pco_ticks *first, const pco_ticks *last, uint32_t count)
{
    arc best = {first[0], last[count - 1] - first[0]};
    for (uint32_t i = 1; i < count; i++) {
        const pco_ticks length = PCO_PERIOD - (first[i] - last[i - 1]);
        if (length < best.length) {
            best = (arc){first[i], length};
        }
    }
    return best;
}

/* If a sector is empty, the largest gap is wider than a sector, so only their extremes matter. */
static bool try_sectors(const pco_ticks *phases, uint32_t count, arc *containing)
{
    pco_ticks first[SECTORS];
    pco_ticks last[SECTORS];
    for (uint32_t sector = 0; sector < SECTORS; sector++) {
        first[sector] = PCO_PERIOD;
        last[sector] = PCO_NO_PHASE;
    }
    for (uint32_t i = 0; i < count; i++) {
        if (phases[i] != PCO_NO_PHASE) {
            const pco_ticks sector = phases[i] >> (PCO_PERIOD_BITS - SECTOR_BITS);
            first[sector] = MIN(first[sector], phases[i]);
            last[sector] = MAX(last[sector], phases[i]);
        }
    }
    uint32_t used = 0;
    for (uint32_t sector = 0; sector < SECTORS; sector++) {
        first[used] = first[sector];
        last[used] = last[sector];
        used += last[sector] != PCO_NO_PHASE;
    }
    if (used == 0 || used == SECTORS) {
        return false;
    }
    *containing = outside_largest_gap(first, last, used);
    return true;
}

arc arc_containing(const pco_ticks *phases, uint32_t count)
{
    uint32_t first = 0;
    while (first < count && phases[first] == PCO_NO_PHASE) {
        first++;
    }
    if (first == count) {
        return (arc){0, 0};
    }
    pco_ticks behind = 0;
    pco_ticks ahead = 0;
    for (uint32_t i = first + 1; i < count; i++) {
        const pco_ticks step = phases[i] == PCO_NO_PHASE ? 0 : arc_step(phases[first], phases[i]);
        behind = MIN(behind, step);
        ahead = MAX(ahead, step);
    }
    arc containing = {pco_wrap(phases[first] + behind), ahead - behind};
    if (containing.length <= PCO_HALF_PERIOD || try_sectors(phases, count, &containing)) {
        return containing;
    }
    g_autofree pco_ticks *sorted = sorted_copy(phases, &count);
    return outside_largest_gap(sorted, sorted, count);
}

pco_ticks arc_error(const pco_ticks *phases, uint32_t count, arc containing)
{
    if (containing.length <= PCO_HALF_PERIOD) {
        return containing.length;
    }
    g_autofree pco_ticks *sorted = sorted_copy(phases, &count);
    pco_ticks error = 0;
    /* The farthest phase from each one is on either side of its antipode. */
    for (uint32_t i = 0, beyond = 1; i < count; i++) {
        while (beyond < count && sorted[beyond] - sorted[i] <= PCO_HALF_PERIOD) {
            beyond++;
        }
        error = MAX(error, sorted[beyond - 1] - sorted[i]);
        if (beyond < count) {
            error = MAX(error, PCO_PERIOD - (sorted[beyond] - sorted[i]));
        }
    }
    return error;
}
