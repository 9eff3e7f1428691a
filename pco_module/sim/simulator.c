#include "sim/simulator.h"

#include "base/callback.h"
#include "base/error.h"
#include "sim/adversary.h"
#include "sim/sim_node.h"

#include <stdlib.h>
#include <string.h>

/* Progress is reported after this many instants and deliveries: some hundredths of a second. */
enum { WORK_BETWEEN_REPORTS = 1 << 20 };

static void prepare_profile(sim_profile *chosen, const node_profile *profile, const channel *medium)
{
    sim_profile_init(chosen, profile, CALLBACK_STATE_MARGIN);
    /* Where frames have airtime or a stagger, the air drops those that meet a deaf radio. The
     * oscillator must not test again, as a pulse reaches it long after its frame. */
    if (medium->air != NULL) {
        chosen->options.deaf = 0;
    }
}

static void build_nodes(simulator *run)
{
    const pco_plan *plan = run->plan;
    pco_ticks *state = run->node_memory;
    for (uint32_t node = 0; node < plan->info.nodes; node++) {
        const uint32_t profile = plan->profile_of[node];
        const sim_profile *chosen = &run->profiles[profile];
        oscillator core = {.view = plan_view_of(plan, node, &plan->profiles[profile].response),
                           .rule = chosen->rule,
                           .state = state,
                           .options = &chosen->options};
        core.view.settings = &chosen->response.settings;
        core.view.record = (pco_record){state + rule_state_room(chosen->rule) / sizeof *state,
                                        oscillator_record_capacity(plan->in_degree[node]), 0};
        if (run->options != NULL) {
            run->options[node] = chosen->options;
            run->options[node].compensation = plan->compensation[node];
            core.options = &run->options[node];
        }
        run->nodes[node] = (sim_node){.node = core};
        state = core.view.record.times + core.view.record.capacity;
    }
}

static size_t memory_bytes(const simulator *run)
{
    const pco_plan *plan = run->plan;
    size_t bytes = 0;
    for (uint32_t node = 0; node < plan->info.nodes; node++) {
        bytes += oscillator_record_capacity(plan->in_degree[node]) * sizeof(pco_ticks) +
                 rule_state_room(run->profiles[plan->profile_of[node]].rule);
    }
    return bytes;
}

/* For each link with none back, moves the listener's entry of `next` on. With `lists`, it also puts
 * the sender there. */
static void add_speakers(const graph *network, uint32_t *next, uint32_t *lists)
{
    for (uint32_t node = 0; node < network->nodes; node++) {
        for (uint32_t i = network->first_link[node]; i < network->first_link[node + 1]; i++) {
            const uint32_t listener = network->listener[i];
            if (graph_find_link(network, listener, node) == GRAPH_NO_LINK) {
                const uint32_t place = next[listener]++;
                if (lists != NULL) {
                    lists[place] = node;
                }
            }
        }
    }
}

static void show_graph_to_meter(simulator *run)
{
    const graph *network = run->plan->network;
    run->measures.listeners = (pco_links){network->first_link, network->listener};
    run->measures.neighbours = run->measures.listeners;
    if (network->one_way_links == 0) {
        return;
    }
    g_autofree uint32_t *next = g_new0(uint32_t, network->nodes);
    add_speakers(network, next, NULL);
    uint32_t *first = run->neighbours =
        g_new0(uint32_t, network->nodes + 1 + plan_link_count(run->plan) + network->one_way_links);
    uint32_t *lists = first + network->nodes + 1;
    for (uint32_t node = 0; node < network->nodes; node++) {
        const uint32_t count = network->first_link[node + 1] - network->first_link[node];
        memcpy(&lists[first[node]], &network->listener[network->first_link[node]],
               count * sizeof *lists);
        first[node + 1] = first[node] + count + next[node];
        next[node] = first[node] + count;
    }
    add_speakers(network, next, lists);
    run->measures.neighbours = (pco_links){first, lists};
}

simulator *simulator_new(const pco_plan *plan)
{
    const uint32_t nodes = plan->info.nodes;
    simulator *run = g_new0(simulator, 1);
    run->plan = plan;
    run->work_between_reports = WORK_BETWEEN_REPORTS;
    channel_init(&run->medium, plan);
    run->profiles = g_new0(sim_profile, plan->profile_count);
    for (uint32_t i = 0; i < plan->profile_count; i++) {
        prepare_profile(&run->profiles[i], &plan->profiles[i], &run->medium);
        run->has_plugin_rules |=
            run->profiles[i].response.owner != NULL || run->profiles[i].gate.owner != NULL;
        run->settles |= run->profiles[i].rule->settle != NULL;
    }
    run->trace.events = g_array_new(false, false, sizeof(pco_event));
    meter_init(&run->measures, nodes);
    show_graph_to_meter(run);
    run->draws = draws_new(plan);
    run->extras = sparse_array(nodes, sizeof(node_extra));
    run->clocks = sparse_array(nodes, sizeof(local_clock));
    run->radios = run->medium.frames == NULL ? NULL : g_new(node_radio, nodes);
    run->options = plan->compensation == NULL ? NULL : g_new(oscillator_options, nodes);
    /* Each of these lists holds a node at most once. */
    run->senders.nodes = g_new(uint32_t, nodes);
    run->rescheduled.nodes = g_new(uint32_t, nodes);
    run->touched.nodes = g_new(uint32_t, nodes);
    run->nodes = scattered_array(nodes, sizeof(sim_node));
    run->node_memory = scattered_array(memory_bytes(run), 1);
    run->deadlines = scattered_array(nodes, sizeof(pco_ticks));
    run->sends = scattered_array(nodes, sizeof(event_rate));
    if (run->nodes == NULL || run->node_memory == NULL || run->deadlines == NULL ||
        run->sends == NULL || run->measures.phases.offsets == NULL) {
        simulator_free(run);
        return NULL;
    }
    build_nodes(run);
    return run;
}

void simulator_free(simulator *run)
{
    if (run == NULL) {
        return;
    }
    adversary_free(run->attackers);
    g_array_unref(run->trace.events);
    meter_clear(&run->measures);
    free(run->nodes);
    free(run->node_memory);
    free(run->deadlines);
    free(run->sends);
    g_free(run->clocks);
    g_free(run->draws);
    g_free(run->extras);
    g_free(run->radios);
    g_free(run->options);
    channel_clear(&run->medium);
    g_free(run->senders.nodes);
    g_free(run->rescheduled.nodes);
    g_free(run->touched.nodes);
    g_free(run->profiles);
    g_free(run->neighbours);
    g_free(run);
}

static void finish_settling(simulator *run)
{
    if (run->attackers != NULL) {
        adversary_decide(run->attackers);
    }
    for (uint32_t i = 0; i < run->rescheduled.count; i++) {
        sim_node_set_deadline(run, run->rescheduled.nodes[i]);
    }
}

void simulator_reset(simulator *run, uint64_t number, const observers *watchers)
{
    const pco_plan *plan = run->plan;
    run->run = number;
    run->now = -1;
    channel_reset(&run->medium, number);
    run->result = (pco_result){.nodes = plan->info.nodes, .degree = plan->info.degree};
    runaway_reset(&run->runaway, plan);
    run->senders.count = run->rescheduled.count = run->touched.count = 0;
    meter_reset(&run->measures, &plan->info, watchers);
    run->trace.sources = observers_sources(&run->measures.watchers);
    run->trace.is_sorted = true;
    g_array_set_size(run->trace.events, 0);
    run->observer = sim_node_observer(run);
    draw_nodes(plan, number, run->draws);
    for (uint32_t node = 0; node < plan->info.nodes; node++) {
        sim_node_reset(run, node);
    }
    adversary_free(run->attackers);
    run->attackers = adversary_new(run);
    run->lists_touches =
        run->settles || (run->attackers != NULL && adversary_watches(run->attackers));
    finish_settling(run);
    run->work_at_start = run->audit_due = run->pause_due = run->work;
}

static void report_progress(simulator *run)
{
    const observers *watchers = &run->measures.watchers;
    run->work_at_report = run->work;
    if (watchers->progress != NULL && !simulator_is_stopped(run)) {
        const double share = (double)run->now / (double)MAX(run->plan->info.duration, 1);
        run->measures.is_stopped = !watchers->progress(share, watchers->progress_user);
    }
}

void simulator_pause(simulator *run)
{
    if (run->work >= run->audit_due) {
        audit_plugins(run);
    }
    if (run->work - run->work_at_report >= run->work_between_reports) {
        report_progress(run);
    }
    run->pause_due = MIN(run->audit_due, run->work_at_report + run->work_between_reports);
}

void simulator_settle(simulator *run)
{
    if (simulator_is_stopped(run)) {
        return;
    }
    for (uint32_t i = 0; i < run->touched.count; i++) {
        const uint32_t node = run->touched.nodes[i];
        if (run->settles) {
            sim_node_settle(run, node);
        }
        run->nodes[node].is_touched = false;
    }
    if (run->attackers != NULL && run->touched.count > 0) {
        adversary_notice(run->attackers, run->touched);
    }
    run->touched.count = 0;
    finish_settling(run);
    if (run->trace.events->len > 0) {
        run->measures.is_stopped = !node_trace_flush(run);
    }
}

static void complete_result(simulator *run, pco_ticks time)
{
    meter_finish(&run->measures, time, &run->result);
    radio_finish(run);
    pco_node_result *each = run->measures.watchers.per_node;
    for (uint32_t node = 0; each != NULL && node < run->plan->info.nodes; node++) {
        each[node].degree = plan_degree_of(run->plan, node);
    }
    audit_plugins(run);
    run->result.attackers_found_no_opening =
        run->attackers != NULL && adversary_found_no_opening(run->attackers);
}

void simulator_end_if_runaway(simulator *run)
{
    const bool ends = runaway_confirm(&run->runaway, run->plan->info.nodes);
    if (!ends || simulator_is_stopped(run)) {
        return;
    }
    run->result.storm = run->runaway.failure.status == PCO_OK;
    complete_result(run, MIN(run->now, run->plan->info.duration - 1));
    /* An engine may be some way into the next instant before it notices. */
    run->measures.is_stopped = true;
    for (uint32_t node = 0; node < run->plan->info.nodes; node++) {
        run->nodes[node].role = NODE_DOWN;
        run->nodes[node].is_plain = false;
    }
}

void simulator_finish(simulator *run)
{
    if (!simulator_is_stopped(run)) {
        complete_result(run, run->plan->info.duration);
    }
}

pco_status simulator_status(const simulator *run, pco_error *error)
{
    const pco_error *failure = &run->runaway.failure;
    if (failure->status != PCO_OK) {
        return error_copy(error, failure);
    }
    return simulator_is_stopped(run) && !run->result.storm ? PCO_STOPPED : PCO_OK;
}
