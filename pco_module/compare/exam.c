/* How many runs judge a rule, and how long they are.
 *
 * A failure that comes once in a few thousand periods ends a deployment within hours, so a rule is
 * judged over 4,000 periods at least, and one that holds over up to five times as many. Only a
 * budget of time, or lengths that the user sets, can make that less. */
#include "compare/compare.h"

#include "base/system.h"
#include "config/value.h"

#include <math.h>

enum { LEAST_RUNS = 2, LEAST_ROUNDS = 3 };

static const double JUDGED = 4000;
static const double SEARCHED = 12000;
static const double SETTLING_LIMIT = 1000;
static const double FIRST_SETTLING = 16;
static const double SHORT_WINDOW = 20;

/* A count grows with the run, so to rank by one, all rules get this one time to settle. */
static const double COMMON_SETTLING = 200;

/* Later joins, crashes, restarts and turns are not waited for. */
static const double LATEST_CHANGE = 2000;

/* The work of a period on the paper's network, and that of a second on a slow core. */
static const double USUAL_WORK = 1000;
static const double WORK_A_SECOND = 1e7;

static double last_change(const pco_plan *network, bool is_attacked)
{
    double last = 0;
    for (uint32_t index = 0; index < network->profile_count; index++) {
        const node_profile *own = &network->profiles[index];
        const pco_distribution *changes[] = {&own->join, &own->crash, &own->restart, &own->turn};
        for (uint32_t which = 0; which < PCO_COUNT(changes) - !is_attacked; which++) {
            const double time = pco_to_periods(value_likely_bound(changes[which]));
            last = time <= LATEST_CHANGE ? fmax(last, ceil(time)) : last;
        }
    }
    return last;
}

static void keep_lengths(exam *self, const pco_scenario *given, const pco_plan_info *info)
{
    const double periods = pco_to_periods(info->duration);
    const bool has_periods = scenario_is_set(given, "periods");
    self->keeps_window = has_periods || scenario_is_set(given, "window");
    if (scenario_is_set(given, "window")) {
        self->window = self->long_window = pco_to_periods(info->window);
    } else if (has_periods) {
        const double rest = fmax(periods - self->search.limit, floor(periods / 5));
        self->window = self->long_window = fmax(rest, pco_to_periods(info->window));
    }
    if (has_periods) {
        self->is_fixed = true;
        self->window = self->long_window = fmin(self->window, periods);
        self->search.limit = periods - self->window;
        self->search.origin = self->search.origin < self->search.limit ? self->search.origin : 0;
    }
}

exam exam_for(const pco_search *search, const pco_plan *given, uint32_t rules)
{
    const search_budget *budget = &search->options.budget;
    const uint32_t workers = MIN(budget->jobs > 0 ? budget->jobs : UINT32_MAX, system_cores());
    const double seconds = budget->time_limit * workers / rules;
    const pco_plan_info *info = &given->info;
    const pco_field *goal = search->options.goal;
    const double nodes = info->nodes;
    const double work = (double)info->links + FIRING_WORK * nodes;
    const double size = fmax(work / USUAL_WORK, 1);
    /* The periods that a rule can afford. A budget of time is shared out as fractions of them. */
    const double afforded = seconds > 0 ? seconds * WORK_A_SECOND / work : HUGE_VAL;
    exam self = {.runs = search->options.judging_runs,
                 .work =
                     seconds > 0 || budget->run_limit > 0 ? HUGE_VAL : SEARCHED * work / sqrt(size),
                 .draws_networks = scenario_network_is_random(search->scenario),
                 .is_fixed = goal != NULL && goal->kind == PCO_FIELD_COUNT,
                 .rounds = (uint32_t)fmax(STRATEGY_USUAL_ROUNDS / sqrt(size), LEAST_ROUNDS)};
    self.runs =
        self.runs > 0 ? self.runs : (uint32_t)CLAMP(afforded / 400, LEAST_RUNS, USUAL_JUDGING_RUNS);
    const double judged = seconds > 0 ? fmin(afforded / 6, 20 * JUDGED)
                                      : CLAMP(3 * sqrt(USUAL_WORK / work), 1, 5) * JUDGED;
    self.long_window = fmax(ceil(judged / self.runs / 10) * 10, SHORT_WINDOW / 2);
    self.window = fmin(fmax(ceil(JUDGED / self.runs), SHORT_WINDOW), self.long_window);
    self.long_window = self.is_fixed ? self.window : self.long_window;

    self.start_periods = judged * (seconds > 0 ? 1 : CLAMP(USUAL_WORK / work, 1, 4));

    trial_span *span = &self.search;
    span->origin = last_change(given, search->options.count != 0);
    span->limit = span->origin + CLAMP(floor(afforded / 300) * 10, 2 * FIRST_SETTLING,
                                       self.is_fixed ? COMMON_SETTLING : SETTLING_LIMIT);
    keep_lengths(&self, search->scenario, info);
    span->window = fmin(SHORT_WINDOW, self.window);
    span->settling = fmin(span->origin + FIRST_SETTLING, span->limit);
    /* Time spreads by diffusion, so the wait grows with the square of the hops across a network,
     * and that as the nodes over the degree. */
    const double wait = fmax(100, ceil(12 * nodes * nodes / fmax((double)info->links, 1)));
    span->patience = fmin(span->origin + wait, span->limit);
    return self;
}
