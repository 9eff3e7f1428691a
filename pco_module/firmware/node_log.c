#include "firmware/firmware.h"

#include "base/error.h"

typedef struct {
    node_log *made;
    bool is_whole;
    pco_ticks phase;    /* at its start */
    pco_ticks heard_at; /* the tick of the latest pulse */
    pco_ticks fired_at; /* the tick of the latest firing */
    uint32_t *firings;  /* of each node */
    uint64_t count;     /* of the latest event */
} recorder;

static void add(GArray *records, uint64_t count, replay_kind kind, uint32_t value)
{
    const replay_record record = {count, kind, value};
    g_array_append_val(records, record);
}

static bool are_alike(const simulator *run, uint32_t one, uint32_t other)
{
    const pco_view *views[] = {&run->nodes[one].node.view, &run->nodes[other].node.view};
    return run->plan->profile_of[one] == run->plan->profile_of[other] &&
           views[0]->degree == views[1]->degree &&
           views[0]->record.capacity == views[1]->record.capacity &&
           memcmp(run->nodes[one].node.options, run->nodes[other].node.options,
                  sizeof(oscillator_options)) == 0;
}

/* Of the nodes that have the same firmware, the one that fired most. */
static uint32_t busiest_alike(const simulator *run, uint32_t node, const uint32_t *firings)
{
    uint32_t busiest = node;
    for (uint32_t other = 0; other < run->plan->info.nodes; other++) {
        busiest =
            firings[other] > firings[busiest] && are_alike(run, node, other) ? other : busiest;
    }
    return busiest;
}

static bool record_event(const pco_event *event, void *user)
{
    recorder *self = user;
    node_log *made = self->made;
    const simulator *run = simulation_simulator(made->simulation);
    self->firings[event->node] += event->source == PCO_SOURCE_FIRE;
    if (event->node != made->number) {
        return true;
    }
    if (event->source == PCO_SOURCE_STOP) {
        return false;
    }
    if (event->source == PCO_SOURCE_START) {
        made->node = run->nodes[event->node].node;
        self->phase = event->phase;
        return self->is_whole;
    }
    if (made->node.rule == NULL) {
        return false; /* it attacks from the start */
    }
    const pco_ticks crystal = sim_node_clock(run, event->node, event->time);
    const pco_ticks length = made->node.options->count_length;
    self->count = (uint64_t)(crystal / length);
    if (event->source == PCO_SOURCE_JUMP || event->source == PCO_SOURCE_IGNORE) {
        if (event->time != self->heard_at) {
            const bool is_on_count = oscillator_is_on_count(&made->node, crystal);
            add(made->inputs, self->count, is_on_count ? REPLAY_PULSES_ON_COUNT : REPLAY_PULSES, 0);
        }
        g_array_index(made->inputs, replay_record, made->inputs->len - 1).value++;
        self->heard_at = event->time;
        made->pulses++;
    } else if (event->source == PCO_SOURCE_FIRE) {
        add(made->outputs, self->count, REPLAY_FIRING, 0);
        /* If the node fires again within the stagger, one count can decide whether its last frame
         * is still waiting. The board's sends may then differ, and are not compared. */
        made->has_sends &= self->fired_at < event->time - made->stagger;
        self->fired_at = event->time;
    } else if (event->source == PCO_SOURCE_ALARM) {
        add(made->outputs, self->count, REPLAY_ALARM, 0);
    } else if (event->source == PCO_SOURCE_SEND) {
        add(made->outputs, self->count, REPLAY_SEND, 0);
    }
    return true;
}

/* Of the inputs of one count, those that fall exactly on the count come first. */
static uint64_t place_of(const replay_record *record)
{
    return 2 * record->count + (record->kind != REPLAY_PULSES_ON_COUNT);
}

static int by_place(const void *one, const void *other)
{
    return (place_of(one) > place_of(other)) - (place_of(one) < place_of(other));
}

/* Turns each pulse that came alone into a frame, so that the check also tries pco_node_on_pulse.
 * Under a stagger a node holds a frame for the stagger less the frame's lateness, and the trace has
 * the pulse at the end of that hold. So a hold is drawn, and the frame arrives that much earlier,
 * with the lateness that gives this hold. */
static void make_frames(node_log *made)
{
    const uint64_t longest = (uint64_t)(made->stagger / made->node.options->count_length);
    for (uint32_t i = 0; i < made->inputs->len; i++) {
        replay_record *input = &g_array_index(made->inputs, replay_record, i);
        if (input->kind == REPLAY_PULSES && input->value == 1) {
            const uint64_t hold = pco_random_bits(0, i) % (MIN(longest, input->count) + 1);
            *input = (replay_record){input->count - hold, REPLAY_FRAME, (uint32_t)(longest - hold)};
        }
    }
    g_array_sort(made->inputs, by_place);
}

static pco_status find_node(const pco_plan *plan, const char *name, uint32_t *number,
                            pco_error *error)
{
    pco_node_info node;
    for (*number = 0; pco_plan_node(plan, *number, &node, sizeof node); ++*number) {
        if (name == NULL ? node.attack == NULL : g_str_equal(node.name, name)) {
            return PCO_OK;
        }
    }
    return name == NULL ? error_set(error, PCO_BAD_INPUT, "every node is an attacker")
                        : error_set(error, PCO_BAD_INPUT, "there is no node '%s'", name);
}

static pco_status record(const pco_plan *plan, uint32_t number, recorder *self, pco_error *error)
{
    node_log *made = self->made;
    *self = (recorder){made, self->is_whole, .heard_at = PCO_NEVER, .fired_at = PCO_LONG_AGO,
                       .firings = self->firings};
    *made = (node_log){made->simulation,
                       number,
                       &plan->profiles[plan->profile_of[number]],
                       .stagger = plan->radio.stagger,
                       .turnaround = plan->radio.turnaround,
                       .inputs = g_array_set_size(made->inputs, 0),
                       .outputs = g_array_set_size(made->outputs, 0),
                       .has_sends = !plan->radio.senses_carrier};
    const pco_status status = pco_simulation_run(made->simulation, error);
    return status == PCO_STOPPED ? PCO_OK : status;
}

pco_status node_log_make(const pco_plan *plan, const char *name, bool is_whole, node_log *made,
                         pco_error *error)
{
    uint32_t number = 0;
    g_autofree uint32_t *firings = g_new0(uint32_t, plan->info.nodes);
    recorder self = {made, .is_whole = is_whole, .firings = firings};
    TRY(find_node(plan, name, &number, error));
    TRY(pco_simulation_new(plan, PCO_ENGINE_NATIVE, &made->simulation, error));
    pco_simulation_on_event(made->simulation, PCO_ALL_SOURCES, record_event, &self);
    TRY(record(plan, number, &self, error));
    /* The run of a follower, which seldom fires, would show little. */
    const uint32_t busiest = busiest_alike(simulation_simulator(made->simulation), number, firings);
    if (name == NULL && firings[number] < firings[busiest] / 2) {
        TRY(record(plan, busiest, &self, error));
    }
    if (made->node.rule == NULL) {
        return error_set(error, PCO_BAD_INPUT,
                         "node '%s' never runs a rule in this scenario; choose another with --node",
                         plan->network->names[made->number]);
    }
    sim_profile_init(&made->unpadded, made->profile, 0);
    made->node.rule = made->unpadded.rule;
    made->node.view.settings = &made->unpadded.response.settings;
    make_frames(made);
    const replay_record first[] = {{made->node.view.random_key, REPLAY_SEED, 0},
                                   {(uint64_t)self.phase, REPLAY_PHASE, 0}};
    g_array_prepend_vals(made->inputs, first, PCO_COUNT(first));
    add(made->inputs, self.count, REPLAY_END, 0);
    return PCO_OK;
}
