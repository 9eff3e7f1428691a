/* Time is whole ticks, and a run without random draws is determined by its state. If that state
 * ever returns, shifted in time, the run repeats for ever.
 *
 * The state is every node's phase, timer and record of pulses, the pulses in flight, and the memory
 * of the rules and the attackers. Times in it are taken relative to the present. Brent's method
 * finds a cycle with one saved state: each new state is compared with the saved one, and the saved
 * one is renewed at times that double.
 *
 * Two things need an assumption. The memory of a rule or an attacker is opaque, and may hold times,
 * which are later in each cycle. So a word that has grown by exactly the length of the cycle is
 * taken for a time. And they see a clock, so they might act differently when that reads more. Both
 * are put to a test.
 * All clocks and all such words jump ahead, twice as far each time, until they are past the end of
 * the longest possible run. After each jump the same cycle must come round again. */
#include "search/falsify/falsify.h"

#include "base/error.h"
#include "base/words.h"
#include "config/registry.h"
#include "engines/engine.h"
#include "sim/adversary.h"

#include <string.h>

/* Room to find a cycle, and for it to come round after each jump. */
enum { WATCHED_PERIODS = 16 * PROOF_MOST_PERIODS };

static const pco_ticks FARTHEST_JUMP = QUANTITY_MAX_PERIODS * PCO_PERIOD;

/* The attributes that make no draws, and whose effects the saved state covers. Those of the
 * network, of rules and of attackers are such too. Any other must have its default. */
static const char STEADY_ATTRIBUTES[] =
    "period periods seed run warmup window tolerance period-tolerance judge attackers honest rule "
    "gate coupling phase deaf pulse-width believed-degree believed-nodes join crash restart turn "
    "attack stealthy local-attackers delay-scope";

static bool is_steady(const pco_scenario *scenario, const scenario_call *entry, double period)
{
    const pco_registry *registry = scenario->registry;
    if (entry->name == NULL || entry->attribute < FIRST_RUN_ATTRIBUTE ||
        entry->attribute >= SCENARIO_ATTRIBUTES || words_contain(STEADY_ATTRIBUTES, entry->name)) {
        return true;
    }
    if (entry->host == NULL && entry->typed != scenario_value(scenario, entry->name)) {
        return true; /* a later value has taken its place */
    }
    const typed_value *usual = registry_default(registry, entry->attribute);
    return (entry->attribute == ATTRIBUTE_DELAY && entry->typed->shape == PCO_SHAPE_FIXED) ||
           (usual != NULL ? value_compare(usual, entry->typed, period) == 0
                          : !entry->typed->is_set);
}

/* The name of what makes the run's future depend on more than its state, or NULL. */
static const char *unsteady_setting(const pco_scenario *scenario, const pco_plan *plan)
{
    const scenario_call *entry = NULL;
    for (uint32_t index = 0; (entry = scenario_entry_at(scenario, index)) != NULL; index++) {
        if (!is_steady(scenario, entry, plan->info.period_seconds)) {
            return entry->name;
        }
    }
    for (uint64_t link = 0; link < plan->info.links; link++) {
        if (plan->link_loss != NULL && plan->link_loss[link] != 0) {
            return "loss";
        }
        if (plan->link_delay != NULL && plan->link_delay[link].shape != PCO_SHAPE_FIXED) {
            return "delay";
        }
    }
    return plan->network->movement != NULL ? "movement" : NULL;
}

typedef struct {
    pco_ticks time;
    uint32_t node;
} sending;

typedef struct {
    pco_ticks time;
    GArray *phases;
    GArray *words;         /* all that the host keeps, with times relative to `time` */
    GByteArray *rules;     /* each legitimate node's state */
    GByteArray *attackers; /* each group's */
} run_state;

typedef struct {
    pco_simulation *simulation;
    pco_ticks horizon; /* of a pulse's flight */
    GArray *in_flight; /* of sending */
    run_state saved;
    run_state current;
    pco_ticks next_saving;
    proof *found;

    /* Once the state has returned. */
    GArray *is_time;           /* a bool for each word of `rules` */
    GArray *is_attackers_time; /* likewise */
    pco_ticks jump;
    pco_ticks jumped;
    pco_ticks due; /* when it must have returned again */
} cycle_watch;

static size_t state_words(const oscillator *node)
{
    return (node->rule->state_size + sizeof(int64_t) - 1) / sizeof(int64_t);
}

static pco_ticks shifted(pco_ticks time, pco_ticks by)
{
    return time == PCO_NEVER || time == PCO_LONG_AGO ? time : time + by;
}

static void save_node(run_state *state, const simulator *run, uint32_t index)
{
    const sim_node *host = &run->nodes[index];
    const int64_t role[] = {host->role, shifted(host->next_change, -state->time)};
    g_array_append_vals(state->words, role, PCO_COUNT(role));
    if (host->role != NODE_LEGITIMATE) {
        return;
    }
    const oscillator *node = &host->node;
    const pco_ticks crystal = sim_node_clock(run, index, state->time);
    const pco_ticks now = oscillator_own_time(node, crystal);
    const int64_t kept[] = {node->view.now - now,
                            node->view.phase,
                            shifted(node->timer, -now),
                            shifted(node->last_sent, -now),
                            node->is_held,
                            node->clock.drift_ppb,
                            node->clock.drift_ppb != 0 ? node->clock.start - crystal : 0};
    g_array_append_vals(state->words, kept, PCO_COUNT(kept));
    for (uint32_t age = 1; age <= node->view.record.capacity; age++) {
        const pco_ticks heard = shifted(pco_record_newest(&node->view.record, age), -now);
        g_array_append_val(state->words, heard);
    }
    g_byte_array_append(state->rules, node->state, (guint)(state_words(node) * sizeof(int64_t)));
}

static void save(cycle_watch *self, run_state *state, const pco_sample *sample)
{
    const simulator *run = simulation_simulator(self->simulation);
    state->time = sample->time;
    g_array_append_vals(g_array_set_size(state->phases, 0), sample->phases, run->plan->info.nodes);
    g_array_set_size(state->words, 0);
    g_byte_array_set_size(state->rules, 0);
    g_byte_array_set_size(state->attackers, 0);
    for (uint32_t node = 0; node < run->plan->info.nodes; node++) {
        save_node(state, run, node);
    }
    for (uint32_t index = 0; index < self->in_flight->len; index++) {
        const sending *pulse = &g_array_index(self->in_flight, sending, index);
        const int64_t flight[] = {pulse->node, pulse->time - sample->time};
        g_array_append_vals(state->words, flight, PCO_COUNT(flight));
    }
    if (run->attackers != NULL) {
        adversary_save(run->attackers, sample->time, state->words, state->attackers);
    }
}

/* Whether each word is the same, or later by `by`. The first call fills `is_time` with which are
 * later, and further ones go by that. */
static bool states_match(const GByteArray *saved, const GByteArray *current, pco_ticks by,
                         GArray *is_time)
{
    const bool is_known = is_time->len > 0;
    const uint64_t *before = (const void *)saved->data;
    const uint64_t *after = (const void *)current->data;
    bool matches = saved->len == current->len;
    for (size_t index = 0; matches && index < saved->len / sizeof(int64_t); index++) {
        const uint64_t gain = after[index] - before[index];
        const bool is_later = is_known ? g_array_index(is_time, bool, index) : gain != 0;
        matches = gain == (is_later ? (uint64_t)by : 0);
        if (!is_known) {
            g_array_append_val(is_time, is_later);
        }
    }
    return matches;
}

/* Whether all but the rules' states has returned. */
static bool host_has_returned(cycle_watch *self, const pco_sample *sample)
{
    const run_state *saved = &self->saved;
    const run_state *current = &self->current;
    if (saved->phases->len == 0 ||
        memcmp(saved->phases->data, sample->phases, saved->phases->len * sizeof(pco_ticks)) != 0) {
        return false;
    }
    save(self, &self->current, sample);
    return saved->words->len == current->words->len &&
           memcmp(saved->words->data, current->words->data, saved->words->len * sizeof(int64_t)) ==
               0 &&
           states_match(saved->attackers, current->attackers,
                        sample->time - saved->time + self->jumped, self->is_attackers_time);
}

static bool rules_have_returned(cycle_watch *self)
{
    return states_match(self->saved.rules, self->current.rules,
                        self->current.time - self->saved.time + self->jumped, self->is_time);
}

static void jump_ahead(cycle_watch *self)
{
    simulator *run = simulation_simulator(self->simulation);
    const bool *is_time = (const bool *)self->is_time->data;
    for (sim_node *host = run->nodes; host < run->nodes + run->plan->info.nodes; host++) {
        if (host->role != NODE_LEGITIMATE) {
            continue;
        }
        oscillator *node = &host->node;
        host->is_plain = false; /* the fast path would ignore the shifted clock */
        run->clocks[host - run->nodes].start -= self->jump;
        run->extras[host - run->nodes].clock_base += self->jump;
        oscillator_rebase(node, -self->jump);
        for (size_t word = 0; word < state_words(node); word++) {
            ((int64_t *)node->state)[word] += *is_time++ ? self->jump : 0;
        }
    }
    if (run->attackers != NULL) {
        adversary_jump(run->attackers, self->jump, (const bool *)self->is_attackers_time->data);
    }
    self->jumped += self->jump;
    self->jump *= 2;
    self->due = self->current.time + self->found->length;
}

static bool await_return(cycle_watch *self, const pco_sample *sample)
{
    if (sample->time < self->due) {
        return true;
    }
    if (sample->time > self->due || !host_has_returned(self, sample) ||
        !rules_have_returned(self)) {
        return false;
    }
    if (self->jump > FARTHEST_JUMP) {
        self->found->outcome = PROOF_CYCLE;
        return false;
    }
    jump_ahead(self);
    return true;
}

static bool see_sample(const pco_sample *sample, void *user)
{
    cycle_watch *self = user;
    GArray *in_flight = self->in_flight;
    uint32_t arrived = 0;
    while (arrived < in_flight->len &&
           g_array_index(in_flight, sending, arrived).time + self->horizon <= sample->time) {
        arrived++;
    }
    g_array_remove_range(in_flight, 0, arrived);
    if (self->jumped > 0) {
        return await_return(self, sample);
    }
    g_array_set_size(self->is_time, 0);
    g_array_set_size(self->is_attackers_time, 0);
    if (host_has_returned(self, sample)) {
        self->found->outcome = rules_have_returned(self) ? PROOF_RULE_READS_TIME : PROOF_RULE_STATE;
        self->found->since = self->saved.time;
        self->found->length = self->jump = sample->time - self->saved.time;
    }
    if (self->found->outcome == PROOF_RULE_READS_TIME) {
        jump_ahead(self);
    } else if (sample->time > self->next_saving) {
        /* Samples come at each move of a phase and once a period. This one is just past a whole
         * period, so it is a move if there are any, and a cycle of any length brings it back. */
        save(self, &self->saved, sample);
        self->next_saving *= 2;
    }
    return sample->time < PROOF_MOST_PERIODS * PCO_PERIOD || self->jumped > 0;
}

static bool see_sending(const pco_event *event, void *user)
{
    const cycle_watch *self = user;
    const sending pulse = {event->time, event->node};
    g_array_append_val(self->in_flight, pulse);
    return true;
}

static run_state state_new(void)
{
    return (run_state){0, g_array_new(false, false, sizeof(pco_ticks)),
                       g_array_new(false, false, sizeof(int64_t)), g_byte_array_new(),
                       g_byte_array_new()};
}

static void state_clear(run_state *state)
{
    g_array_unref(state->phases);
    g_array_unref(state->words);
    g_byte_array_unref(state->rules);
    g_byte_array_unref(state->attackers);
}

static pco_status watch_run(const pco_plan *plan, proof *found, pco_error *error)
{
    g_autoptr(pco_simulation) simulation = NULL;
    g_autoptr(GArray) in_flight = g_array_new(false, false, sizeof(sending));
    g_autoptr(GArray) is_time = g_array_new(false, false, sizeof(bool));
    g_autoptr(GArray) is_attackers_time = g_array_new(false, false, sizeof(bool));
    TRY(pco_simulation_new(plan, PCO_ENGINE_NATIVE, &simulation, error));
    cycle_watch watch = {
        simulation,  channel_horizon(plan), in_flight,
        state_new(), state_new(),           PCO_PERIOD,
        found,       .is_time = is_time,    .is_attackers_time = is_attackers_time};
    pco_simulation_on_sample(simulation, PCO_PERIOD, PCO_SAMPLE_MOVES | PCO_SAMPLE_PHASES,
                             see_sample, &watch);
    if (watch.horizon > 0) {
        pco_simulation_on_event(simulation,
                                PCO_SOURCE_BIT(PCO_SOURCE_FIRE) | PCO_SOURCE_BIT(PCO_SOURCE_ATTACK),
                                see_sending, &watch);
    }
    const pco_status status = pco_simulation_run(simulation, error);
    state_clear(&watch.saved);
    state_clear(&watch.current);
    return status == PCO_STOPPED ? PCO_OK : status;
}

static pco_status give_up(proof *found, proof_outcome why, const char *culprit)
{
    found->outcome = why;
    g_strlcpy(found->culprit, culprit, sizeof found->culprit);
    return PCO_OK;
}

pco_status proof_find_cycle(const pco_scenario *scenario, proof *found, pco_error *error)
{
    *found = (proof){.outcome = PROOF_NO_CYCLE};
    g_autoptr(pco_scenario) endless = pco_scenario_copy(scenario);
    g_autoptr(pco_plan) plan = NULL;
    TRY(scenario_set_quantity(endless, NULL, "periods", quantity_number(WATCHED_PERIODS), error));
    TRY(pco_plan_new(endless, &plan, error));
    const char *setting = unsteady_setting(scenario, plan);
    if (setting != NULL) {
        return give_up(found, PROOF_SETTING, setting);
    }
    const pco_attacker *attacker = NULL;
    for (uint32_t index = 0; (attacker = plan_attacker(plan, index)) != NULL; index++) {
        if (!attacker->uses_only_intervals) {
            return give_up(found, PROOF_ATTACKER, attacker->name);
        }
    }
    return watch_run(plan, found, error);
}
