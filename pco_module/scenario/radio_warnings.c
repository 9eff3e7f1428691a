/* The settings of clocks and radios that are allowed, but cannot work. */
#include "base/quantity.h"
#include "base/words.h"
#include "scenario/radio.h"

#include <math.h>

static number_text time_text(const pco_plan *plan, pco_ticks ticks)
{
    return quantity_seconds_text(pco_to_periods(ticks) * plan->info.period_seconds);
}

/* A frame is lost if any of the other nodes in range, the listener too, sends within an airtime. */
static void warn_of_collisions(const pco_plan *plan, GPtrArray *warnings)
{
    const radio_settings *radio = &plan->radio;
    const uint32_t degree = plan->info.greatest_degree;
    if (radio->airtime == 0 || degree == 0) {
        return;
    }
    if (radio->stagger <= radio->airtime) {
        sentence_add(warnings,
                     "once they agree, the nodes will never hear each other: each is on the air "
                     "for %s when its neighbours are, and a radio that sends hears nothing; set "
                     "'stagger' to about %s, with compensation=auto",
                     time_text(plan, radio->airtime).text,
                     time_text(plan, MIN(10 * (pco_ticks)degree, PCO_HALF_PERIOD / radio->airtime) *
                                         radio->airtime)
                         .text);
        return;
    }
    const double share = (double)radio->airtime / (double)radio->stagger;
    const double survives = pow(1 - share, 2.0 * degree);
    if (radio->senses_carrier && (degree + 1) * share > 0.5) {
        sentence_add(warnings,
                     "the stagger of %s is short for %u nodes in range: their pulses need %s of "
                     "air, so some will give up; make it at least twice that",
                     time_text(plan, radio->stagger).text, degree + 1,
                     time_text(plan, (degree + 1) * radio->airtime).text);
    } else if (!radio->senses_carrier && survives < 0.5) {
        sentence_add(warnings,
                     "the stagger of %s is short for %u nodes in range: once they agree, about "
                     "%d%% of their pulses will collide; lengthen it, or set carrier-sense=yes",
                     time_text(plan, radio->stagger).text, degree + 1,
                     (int)lround(100 * (1 - survives)));
    }
}

static void warn_of_options(const pco_plan *plan, GPtrArray *warnings)
{
    const pco_ticks held = plan->radio.stagger + plan->radio.airtime;
    bool all_compensate = true;
    pco_ticks shortest_window = PCO_NEVER;
    pco_ticks longest_count = 0;
    for (uint32_t index = 0; index < plan->profile_count; index++) {
        const oscillator_options *options = &plan->profiles[index].options;
        if (profile_oscillates(&plan->profiles[index])) {
            all_compensate = all_compensate && options->compensation != 0;
            shortest_window =
                MIN(shortest_window, options->listen != 0 ? options->listen : PCO_NEVER);
            longest_count = MAX(longest_count, options->count_length);
        }
    }
    if (!all_compensate && held > plan->info.tolerance) {
        sentence_add(warnings,
                     "a pulse is %s old when it is heard, and nodes take it for new, which shifts "
                     "their period or keeps them apart; set compensation=auto",
                     time_text(plan, held).text);
    }
    if (shortest_window < held) {
        sentence_add(warnings,
                     "the nodes will miss pulses, or never sleep: they listen for %s, and their "
                     "neighbours send over %s",
                     time_text(plan, shortest_window).text, time_text(plan, held).text);
    }
    if (longest_count > plan->info.tolerance) {
        sentence_add(warnings,
                     "the tolerance of %s is finer than the timers, which count every %s; set "
                     "'tolerance' to what you need",
                     time_text(plan, plan->info.tolerance).text,
                     time_text(plan, longest_count).text);
    }
}

void radio_warn(const pco_plan *plan, GPtrArray *warnings)
{
    warn_of_collisions(plan, warnings);
    warn_of_options(plan, warnings);
}
