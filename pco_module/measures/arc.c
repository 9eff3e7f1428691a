#include "measures/arc.h"

#include "base/sort.h"

#include <glib.h>

enum { SECTOR_BITS = 6, SECTORS = 1 << SECTOR_BITS };

/* Drops the absent phases, and corrects `count`. */
static pco_ticks *sorted_copy(const pco_ticks *phases, uint32_t *count)
{
    g_autofree uint64_t *present = g_new(uint64_t, *count);
    uint64_t *sorted = g_new(uint64_t, *count);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < *count; i++) {
        present[kept] = (uint64_t)phases[i];
        kept += phases[i] != PCO_NO_PHASE;
    }
    sort_keys(present, sorted, kept, (key_range){.span_bits = PCO_PERIOD_BITS});
    *count = kept;
    return (pco_ticks *)sorted;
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

pco_ticks arc_of_listeners(const pco_sample *sample, const pco_node_info *sender)
{
    g_autofree pco_ticks *phases = g_new(pco_ticks, sender->out_degree + 1);
    bool has_any = false;
    for (uint32_t i = 0; i < sender->out_degree; i++) {
        phases[i] = sample->phases[sender->listeners[i]];
        has_any = has_any || phases[i] != PCO_NO_PHASE;
    }
    return has_any ? arc_containing(phases, sender->out_degree).length : PCO_NO_PHASE;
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
