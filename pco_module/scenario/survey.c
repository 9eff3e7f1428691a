#include "scenario/survey.h"

#include "scenario/basis.h"

/* The work counts the nodes and links of all runs, and takes about a tenth of a second. */
enum { MOST_RUNS = 1000, MOST_SEARCHES = 20, MOST_WORK = 2000000 };

const char *plan_drawn_part(const pco_plan *plan)
{
    if (network_is_random(plan->basis->topology, &plan->basis->request)) {
        return "network";
    }
    return plan->random_attackers > 0 ? "attackers" : NULL;
}

bool plan_keeps_its_arc(const pco_plan *plan)
{
    const pco_distribution *first = &plan->profiles[0].phase;
    bool are_fixed = true;
    bool are_alike = first->shape == PCO_SHAPE_UNIFORM && first->b - first->a <= PCO_HALF_PERIOD;
    for (uint32_t index = 0; index < plan->profile_count; index++) {
        const pco_distribution *phase = &plan->profiles[index].phase;
        are_fixed &= phase->shape == PCO_SHAPE_FIXED;
        are_alike &= phase->shape == first->shape && phase->a == first->a && phase->b == first->b;
    }
    return are_fixed || are_alike;
}

static void add_run(run_survey *survey, const pco_plan *plan)
{
    const uint32_t cut_off = plan_cut_off(plan, plan->info.run);
    survey->cut_off_runs += cut_off > 0;
    survey->most_cut_off = MAX(survey->most_cut_off, cut_off);
    survey->least_degree = MIN(survey->least_degree, plan->info.degree);
    survey->greatest_degree = MAX(survey->greatest_degree, plan->info.degree);
    g_autoptr(pco_guarantee) guarantee = pco_guarantee_new(plan);
    survey->covered += guarantee->applies;
    if (survey->guarantee == NULL || (survey->guarantee->applies && !guarantee->applies)) {
        pco_guarantee_free(survey->guarantee);
        survey->guarantee = g_steal_pointer(&guarantee);
        survey->guarantee_run = plan->info.run;
    }
}

run_survey plan_survey(const pco_plan *plan)
{
    run_survey survey = {plan_drawn_part(plan), .runs = 1, .least_degree = UINT32_MAX};
    survey.drawn = survey.drawn == NULL && !plan_keeps_its_arc(plan) ? "start" : survey.drawn;
    const bool has_others = survey.drawn != NULL && plan->basis->given[ATTRIBUTE_RUN] == NULL;
    /* To place attackers under a limit, or to give up on a connected network, takes a search. */
    const uint64_t size = (uint64_t)plan->info.nodes + plan_link_count(plan);
    const bool seeks_places =
        plan->random_attackers > 0 && plan->info.attackers > plan->local_attackers;
    const uint64_t each = size + (seeks_places ? MOST_WORK / MOST_SEARCHES : 0);
    uint64_t work = each + size * plan->built->request.draw;
    add_run(&survey, plan);
    for (; has_others && survey.runs < MOST_RUNS && work + each <= MOST_WORK; survey.runs++) {
        g_autoptr(pco_plan) other = NULL;
        if (plan_of_run(plan, survey.runs, &other, NULL) == PCO_OK) {
            add_run(&survey, other);
            work += each + size * other->built->request.draw;
        } else {
            survey.unsuitable++;
            work += each + (plan->basis->request.must_connect ? size * MOST_DRAWS : 0);
        }
    }
    return survey;
}
