/* The terms on which a plan's runs are judged.
 *
 * On perfect links and clocks, as in the paper, the phases can become equal and stay so, and the
 * verdict asks for just that. On real ones they never do, and between a firing and its hearing the
 * phases differ even if the firings do not. There it asks that the firings agree to a hundredth of
 * a period. A value that the user sets wins over either default. */
#include "base/callback.h"
#include "scenario/builder.h"

static const double IDEAL_TOLERANCE_RADIANS = 1e-6;
static const double REAL_TOLERANCE_SHARE = 0.01;

static pco_ticks period_of(const tuned_rule *tuned)
{
    if (tuned->rule->period == NULL) {
        return PCO_PERIOD;
    }
    const callback_site outer = callback_enter(callback_owner_of(tuned->rule), "period");
    const pco_ticks period = tuned->rule->period(&tuned->settings);
    callback_leave(outer);
    return period;
}

static pco_ticks given_or(const pco_value *value, pco_ticks otherwise)
{
    return value->is_set ? value->ticks : otherwise;
}

void verdict_choose_terms(pco_plan *plan, bool loses)
{
    pco_plan_info *info = &plan->info;
    info->is_ideal = !loses && plan->delay_max == 0 && plan->radio.fading_db == 0 &&
                     plan->network->movement == NULL;
    info->rule_period = info->follower_period = 0;
    /* A delay that a node does not compensate lengthens its period by up to as much. */
    pco_ticks delay = 0;
    for (uint32_t index = 0; index < plan->profile_count; index++) {
        node_profile *profile = &plan->profiles[index];
        if (profile_oscillates(profile)) {
            profile->period = period_of(&profile->response);
            info->is_ideal = info->is_ideal && profile_imperfections(profile) == 0;
            info->rule_period = info->rule_period != 0 ? info->rule_period : profile->period;
            if (info->follower_period == 0 && profile->response.rule->has_followers) {
                info->follower_period = profile->period;
            }
            delay = MAX(delay, plan->delay_horizon - profile->options.compensation);
        }
    }
    info->rule_period = info->rule_period != 0 ? info->rule_period : PCO_PERIOD;

    const pco_value *values = plan->basis->values;
    const pco_value *judge = &values[ATTRIBUTE_JUDGE];
    /* The spread leaves out the last half period, so a shorter window may hold no firing for it. */
    plan->has_spread = MIN(info->window, info->duration) > info->rule_period + PCO_HALF_PERIOD;
    const bool judges_spread =
        judge->is_set ? judge->integer != 0 : !info->is_ideal && plan->has_spread;
    info->judge = judges_spread ? "spread" : NULL;
    info->tolerance =
        given_or(&values[ATTRIBUTE_TOLERANCE],
                 info->is_ideal ? pco_from_periods(IDEAL_TOLERANCE_RADIANS / PCO_TWO_PI)
                                : pco_from_periods(REAL_TOLERANCE_SHARE));
    const pco_ticks share =
        pco_from_periods(REAL_TOLERANCE_SHARE * pco_to_periods(info->rule_period));
    info->period_tolerance = given_or(&values[ATTRIBUTE_PERIOD_TOLERANCE],
                                      info->is_ideal ? info->tolerance : share + delay);
}
