#include <pco/rule.h>

enum { POINTS };

static const pco_attribute ATTRIBUTES[] = {
    [POINTS] = {"table.points", PCO_TYPE_CURVE, NULL, NULL,
                "The (phase, shift) points of the response, or a CSV file of them; the rule needs "
                "this set."},
};

typedef struct {
    pco_ticks phase;
    pco_ticks shift;
} point;

static point point_at(const pco_value *curve, size_t index)
{
    return (point){curve->list[2 * index], curve->list[2 * index + 1]};
}

/* The first point that is not before `phase`, or the number of points. */
static uint32_t first_from(const pco_value *curve, pco_ticks phase)
{
    uint32_t low = 0;
    uint32_t high = curve->count;
    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;
        if (point_at(curve, middle).phase < phase) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

/* At a step the earlier point holds, as F(pi) = -pi does. Beyond the ends, the curve is flat. */
static pco_ticks shift_at(const pco_value *curve, pco_ticks phase)
{
    const uint32_t next = first_from(curve, phase);
    if (next == 0 || next == curve->count) {
        return point_at(curve, next == 0 ? 0 : next - 1).shift;
    }
    const point left = point_at(curve, next - 1);
    const point right = point_at(curve, next);
    /* The slope is computed first, so that a slope of -1 gives exact ticks. */
    const double slope = (double)(right.shift - left.shift) / (double)(right.phase - left.phase);
    return right.shift - pco_from_periods(slope * pco_to_periods(right.phase - phase));
}

static const char *objection(const pco_view *view)
{
    const pco_value *curve = &view->settings->values[POINTS];
    return curve->is_set && curve->count > 0 ? NULL : "it has no points; set table.points";
}

static pco_reaction pulse(void *state, const pco_view *view)
{
    (void)state;
    const pco_fraction coupling = view->settings->coupling;
    const pco_ticks shift = shift_at(&view->settings->values[POINTS], view->phase);
    const pco_ticks jump =
        shift < 0 ? -pco_scale_up(coupling, -shift) : pco_scale_up(coupling, shift);
    return pco_final_if(jump == 0, pco_move_to(view->phase + jump));
}

const pco_rule rule_table = {
    PCO_DESCRIPTOR(pco_rule),
    .name = "table",
    .summary = "a response function given as points, linear between them",
    .source = "the user's own points",
    .fidelity = PCO_FIDELITY_ORIGINAL,
    .attributes = ATTRIBUTES,
    .attribute_count = PCO_COUNT(ATTRIBUTES),
    .pulse = pulse,
    .objection = objection,
};
