#include "sim/world.h"

#include "sim/adversary.h"
#include "sim/station.h"

#include <stdlib.h>

/* Instants and deliveries between two reports of progress: some hundredths of a second. */
enum { WORK_BETWEEN_REPORTS = 1 << 20 };

static void choose_behaviour(behaviour *chosen, const node_profile *profile)
{
    const tuned_rule *response = &profile->response;
    chosen->rule = response->rule;
    chosen->settings = &response->settings;
    if (profile->gate.rule != NULL) {
        chosen->gated = gated_rule_of(profile->gate.rule, &profile->gate.settings, response->rule,
                                      &response->settings);
        chosen->rule = &chosen->gated.rule;
        chosen->settings = &chosen->gated.settings;
    }
    chosen->period =
        response->rule->period == NULL ? PCO_PERIOD : response->rule->period(&response->settings);
}

static uint32_t belief(uint32_t believed, uint32_t truth)
{
    return believed == PLAN_TRUE_VALUE ? truth : believed;
}

static void build_stations(world *run)
{
    const pco_plan *plan = run->plan;
    const uint32_t *first_link = plan->network->first_link;
    pco_ticks *state = run->memories;
    for (uint32_t node = 0; node < plan->info.nodes; node++) {
        const node_profile *profile = &plan->profiles[plan->profile_of[node]];
        const behaviour *chosen = &run->behaviours[plan->profile_of[node]];
        const uint32_t degree = MIN(plan->in_degree[node], first_link[node + 1] - first_link[node]);
        const uint32_t capacity = oscillator_record_capacity(plan->in_degree[node]);
        pco_ticks *record = state + rule_state_room(chosen->rule) / sizeof *state;
        run->stations[node] =
            (station){.node = {
                          .view = {.record = {.times = record, .capacity = capacity},
                                   .settings = chosen->settings,
                                   .degree = belief(profile->believed_degree, degree),
                                   .nodes = belief(profile->believed_nodes, plan->info.nodes)},
                          .rule = chosen->rule,
                          .state = state,
                      }};
        state = record + capacity;
    }
}

static size_t memory_bytes(const pco_plan *plan)
{
    size_t bytes = 0;
    for (uint32_t node = 0; node < plan->info.nodes; node++) {
        const node_profile *profile = &plan->profiles[plan->profile_of[node]];
        bytes += oscillator_record_capacity(plan->in_degree[node]) * sizeof(pco_ticks) +
                 rule_state_room(profile->response.rule) +
                 (profile->gate.rule == NULL ? 0 : rule_state_room(profile->gate.rule));
    }
    return bytes;
}

world *world_new(const pco_plan *plan)
{
    const uint32_t nodes = plan->info.nodes;
    world *run = g_new0(world, 1);
    run->plan = plan;
    run->work_between_reports = WORK_BETWEEN_REPORTS;
    run->behaviours = g_new0(behaviour, plan->profile_count);
    for (uint32_t i = 0; i < plan->profile_count; i++) {
        choose_behaviour(&run->behaviours[i], &plan->profiles[i]);
        run->settles |= run->behaviours[i].rule->settle != NULL;
    }
    journal_init(&run->log);
    meter_init(&run->gauge, nodes);
    run->cast = g_new(node_cast, nodes);
    run->senders.nodes = g_new(uint32_t, nodes);
    run->rescheduled.nodes = g_new(uint32_t, nodes);
    run->touched.nodes = g_new(uint32_t, nodes);
    run->stations = scattered_array(nodes, sizeof(station));
    run->memories = scattered_array(memory_bytes(plan), 1);
    run->deadlines = scattered_array(nodes, sizeof(pco_ticks));
    run->clocks = scattered_array(nodes, sizeof(local_clock));
    if (run->stations == NULL || run->memories == NULL || run->deadlines == NULL ||
        run->clocks == NULL || run->gauge.phases.offsets == NULL) {
        world_free(run);
        return NULL;
    }
    build_stations(run);
    return run;
}

void world_free(world *run)
{
    if (run == NULL) {
        return;
    }
    adversary_free(run->enemies);
    journal_clear(&run->log);
    meter_clear(&run->gauge);
    free(run->stations);
    free(run->memories);
    free(run->deadlines);
    free(run->clocks);
    g_free(run->cast);
    g_free(run->senders.nodes);
    g_free(run->rescheduled.nodes);
    g_free(run->touched.nodes);
    g_free(run->behaviours);
    g_free(run);
}

void world_reset(world *run, uint64_t number, const observers *watchers)
{
    const pco_plan *plan = run->plan;
    run->run = number;
    run->now = -1;
    run->air = channel_for(plan, number);
    run->result = (pco_result){.nodes = plan->info.nodes, .degree = plan->info.degree};
    run->is_stopped = false;
    run->senders.count = run->rescheduled.count = run->touched.count = 0;
    journal_reset(&run->log, watchers);
    meter_reset(&run->gauge, &plan->info, watchers);
    cast_draw(plan, number, run->cast);
    for (uint32_t node = 0; node < plan->info.nodes; node++) {
        station_reset(run, node);
    }
    adversary_free(run->enemies);
    run->enemies = adversary_new(run);
    run->lists_touches = run->settles || (run->enemies != NULL && adversary_watches(run->enemies));
    if (run->enemies != NULL) {
        adversary_decide(run->enemies);
    }
}

void world_report_progress(world *run)
{
    const observers *watchers = run->log.watchers;
    run->work = 0;
    if (watchers->progress != NULL && !world_is_stopped(run)) {
        const double share = (double)run->now / (double)MAX(run->plan->info.duration, 1);
        run->is_stopped = !watchers->progress(share, watchers->progress_user);
    }
}

void world_settle(world *run)
{
    for (uint32_t i = 0; i < run->touched.count; i++) {
        const uint32_t node = run->touched.nodes[i];
        if (run->settles) {
            station_settle(run, node);
        }
        if (run->enemies != NULL) {
            adversary_notice(run->enemies, node);
        }
        run->stations[node].is_touched = false;
    }
    run->touched.count = 0;
    if (run->enemies != NULL) {
        adversary_decide(run->enemies);
    }
    if (run->log.events->len > 0 && !world_is_stopped(run)) {
        run->is_stopped = !journal_flush(&run->log);
    }
}

void world_finish(world *run)
{
    meter_finish(&run->gauge, run->plan->info.duration, &run->result);
    run->result.attackers_found_no_opening =
        run->enemies != NULL && adversary_found_no_opening(run->enemies);
}
