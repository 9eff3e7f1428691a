/* Sets of phases on the circle. Each phase is in [0, PCO_PERIOD), or PCO_NO_PHASE to be skipped. */
#ifndef PCO_MEASURES_ARC_H
#define PCO_MEASURES_ARC_H

#include <pco/plan.h>
#include <pco/trace.h>

/* From `start`, in the direction of rising phase. */
typedef struct {
    pco_ticks start;
    pco_ticks length;
} arc;

#define NO_ARC ((arc){0, -1})
#define WHOLE_CIRCLE ((arc){0, PCO_PERIOD})

/* An arc that lies in both. */
static inline arc arc_common(arc one, arc other)
{
    const bool other_starts_inside = pco_wrap(other.start - one.start) <= one.length;
    const arc outer = other_starts_inside ? one : other;
    const arc inner = other_starts_inside ? other : one;
    const pco_ticks room = outer.length - pco_wrap(inner.start - outer.start);
    return (arc){inner.start, inner.length < room ? inner.length : room};
}

/* The way from one phase to another, in [-pi, pi). */
static inline pco_ticks arc_step(pco_ticks from, pco_ticks to)
{
    return pco_wrap_signed(to - from);
}

static inline pco_ticks arc_distance(pco_ticks from, pco_ticks to)
{
    const pco_ticks step = arc_step(from, to);
    return step < 0 ? -step : step;
}

/* The shortest arc that holds all phases. Its length is 0 when there are none. */
arc arc_containing(const pco_ticks *phases, uint32_t count);

/* The length of that arc over the nodes that hear `sender`; PCO_NO_PHASE if none is up. */
pco_ticks arc_of_listeners(const pco_sample *sample, const pco_node_info *sender);

/* The largest circular distance of any pair, given their containing arc. */
pco_ticks arc_error(const pco_ticks *phases, uint32_t count, arc containing);

#endif
