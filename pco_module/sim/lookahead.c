/* Predicts what an attack would do over the next periods, by a small simulation within the run.
 *
 * It copies the nodes that a group watches, and the nodes that those hear. A "rollout" runs the
 * copies forward from the present, with their own rules and timers. No pulse is lost in it, and
 * each takes the middle of the network's delays. The first rollout of an instant has no attack, and
 * gives the "unharmed" firings against which an attack is measured.
 *
 * pco_group_look_ahead rolls out all copies under the attack, so they also disturb each other.
 * pco_group_delay_of is far cheaper: it rolls out one copy, which hears the attack and the pulses
 * that the others sent in the unharmed rollout. */
#include "base/sort.h"
#include "sim/group.h"

#include <stdlib.h>
#include <string.h>

/* A rollout covers two firings, one before MIDDLE and one before HORIZON, because a rule may answer
 * a pulse only at its next firing. The last phase shows an answer that comes even later. */
static const pco_ticks MIDDLE = PCO_PERIOD + PCO_HALF_PERIOD;
static const pco_ticks HORIZON = 2 * PCO_PERIOD + PCO_PERIOD / 4;

/* A rollout with more instants than this for each copy is taken for a storm. The limit leaves room
 * for rules with a short period. */
enum { MOST_INSTANTS = 64 };

/* The firings that a rollout notes. Those "after" a moment are predicted from the copy's phase. */
typedef enum {
    FIRING_AFTER_ATTACK,
    FIRING_BEFORE_MIDDLE,
    FIRING_BEFORE_HORIZON,
    FIRING_AFTER_HORIZON,
    FIRINGS
} firing_kind;

typedef struct {
    oscillator node;
    void *state;
    pco_ticks *record;
    pco_ticks crystal;  /* its reading at the start of the rollout */
    double drift;       /* of the crystal, as a share */
    double pace;        /* true ticks for each tick of the crystal */
    pco_ticks wakes_at; /* PCO_NEVER for a node that is not legitimate now */
    bool is_plain;
    bool is_touched;
    pco_ticks firings[FIRINGS];
    pco_ticks unharmed[FIRINGS];
    pco_ticks jump; /* how much the attack pulses put off its next firing at once */
} node_copy;

typedef struct {
    pco_ticks time;
    uint32_t sender; /* a copy's index, or the number of copies plus a member's index */
} arrival;

struct lookahead {
    const simulator *run;
    uint32_t count;
    uint32_t *nodes; /* of the copies; the watched nodes come first */
    node_copy *copies;
    bool *hears; /* whether copy c hears sender s, at s * count + c */
    pco_ticks delay;
    pco_ticks period;

    /* Each in order of time. */
    GArray *arrivals;
    GArray *unharmed_arrivals;
    GArray *attack;

    pco_ticks made_at;   /* the tick at which the unharmed rollout was made */
    pco_ticks shown_now; /* that tick, as the attacker sees it */
    bool is_calm;        /* it had no storm; in a storm, no attack is worth trying */
    pco_outlook unharmed;
    pco_outlook outlook;
};

enum { ABSENT = -1 };

static void add_node(lookahead *self, int32_t *place, uint32_t node)
{
    place[node] = (int32_t)self->count;
    self->nodes[self->count++] = node;
}

/* The nodes that the watched ones hear are copied too. Otherwise the watched nodes would seem to
 * miss pulses, and an attack that moves them all alike would seem harmless. */
static void choose_nodes(lookahead *self, const node_list *watched, int32_t *place)
{
    const graph *network = self->run->plan->network;
    for (uint32_t i = 0; i < watched->count; i++) {
        add_node(self, place, watched->nodes[i]);
    }
    for (uint32_t node = 0; node < network->nodes; node++) {
        for (uint32_t link = network->first_link[node];
             place[node] == ABSENT && link < network->first_link[node + 1]; link++) {
            if ((uint32_t)place[network->listener[link]] < watched->count) {
                add_node(self, place, node);
            }
        }
    }
}

static lookahead *lookahead_new(const pco_group *group)
{
    const simulator *run = group->run;
    const graph *network = run->plan->network;
    const pco_plan *plan = run->plan;
    const pco_ticks longest = plan->delay_max == PCO_NEVER ? plan->delay_min : plan->delay_max;
    lookahead *self = g_new(lookahead, 1);
    *self = (lookahead){.run = run,
                        .nodes = g_new(uint32_t, network->nodes),
                        .delay = (plan->delay_min + longest) / 2,
                        .period = plan->profiles[plan->profile_of[group->watched.nodes[0]]].period,
                        .arrivals = g_array_new(false, false, sizeof(arrival)),
                        .unharmed_arrivals = g_array_new(false, false, sizeof(arrival)),
                        .attack = g_array_new(false, false, sizeof(arrival)),
                        .made_at = PCO_LONG_AGO};
    g_autofree int32_t *place = g_new(int32_t, network->nodes);
    memset(place, ABSENT, network->nodes * sizeof *place);
    choose_nodes(self, &group->watched, place);
    const size_t senders = self->count + group->members->len;
    self->copies = g_new0(node_copy, self->count);
    self->hears = g_new0(bool, senders * self->count);
    for (uint32_t sender = 0; sender < senders; sender++) {
        const uint32_t node = sender < self->count
                                  ? self->nodes[sender]
                                  : group_member_at(group, sender - self->count)->node;
        for (uint32_t link = network->first_link[node]; link < network->first_link[node + 1];
             link++) {
            const int32_t listener = place[network->listener[link]];
            if (listener != ABSENT) {
                self->hears[(size_t)sender * self->count + (size_t)listener] = true;
            }
        }
    }
    return self;
}

void lookahead_free(lookahead *self)
{
    if (self == NULL) {
        return;
    }
    for (uint32_t index = 0; index < self->count; index++) {
        g_free(self->copies[index].state);
        g_free(self->copies[index].record);
    }
    g_array_unref(self->arrivals);
    g_array_unref(self->unharmed_arrivals);
    g_array_unref(self->attack);
    g_free(self->nodes);
    g_free(self->copies);
    g_free(self->hears);
    g_free(self);
}

/* A rollout's times count from its start. Its clocks need not be exact, so they use doubles. */
static pco_ticks crystal_at(const node_copy *copy, pco_ticks time)
{
    return copy->crystal + time + (pco_ticks)((double)time * copy->drift);
}

static pco_ticks time_of(const node_copy *copy, pco_ticks crystal)
{
    const pco_ticks span = MIN(crystal - copy->crystal, 2 * HORIZON);
    return (pco_ticks)((double)span * copy->pace) + (copy->drift != 0 ? 2 : 0);
}

static pco_ticks next_firing(const node_copy *copy, pco_ticks time)
{
    return copy->wakes_at == PCO_NEVER
               ? 0
               : time + PCO_PERIOD - oscillator_phase_at(&copy->node, crystal_at(copy, time));
}

static void start_copy(lookahead *self, uint32_t index)
{
    const simulator *run = self->run;
    const uint32_t node = self->nodes[index];
    const oscillator *original = &run->nodes[node].node;
    node_copy *copy = &self->copies[index];
    copy->wakes_at = PCO_NEVER;
    if (run->nodes[node].role != NODE_LEGITIMATE) {
        return;
    }
    if (copy->record == NULL) {
        copy->is_plain = oscillator_is_plain(original);
        copy->state = g_malloc(rule_state_room(original->rule));
        copy->record = g_new(pco_ticks, original->view.record.capacity);
    }
    oscillator_copy(&copy->node, original, copy->state);
    pco_record *record = &copy->node.view.record;
    record->times = memcpy(copy->record, record->times, record->capacity * sizeof(pco_ticks));
    copy->crystal = sim_node_clock(run, node, run->now);
    copy->drift = (double)run->clocks[node].drift_ppb / (double)BILLION;
    copy->pace = 1 / (1 + copy->drift);
    copy->wakes_at = time_of(copy, oscillator_deadline(&copy->node));
    copy->jump = 0;
    for (uint32_t kind = 0; kind < FIRINGS; kind++) {
        copy->firings[kind] = next_firing(copy, 0);
    }
}

/* A rollout of the copies from `first` up to `end`. */
typedef struct {
    uint32_t first;
    uint32_t end;
    GArray *arrivals;
    bool is_closed; /* the copies' own pulses join the arrivals */
    uint32_t next_arrival;
    uint32_t next_attack;
    pco_ticks time;
} rollout;

static inline void note_step(lookahead *self, rollout *state, uint32_t index, node_outcome outcome)
{
    node_copy *copy = &self->copies[index];
    copy->is_touched = true;
    if ((outcome.actions & NODE_BEAT) != 0) {
        copy->firings[state->time < MIDDLE ? FIRING_BEFORE_MIDDLE : FIRING_BEFORE_HORIZON] =
            copy->firings[FIRING_BEFORE_HORIZON] = state->time;
        if (index == 0 && state->time > PCO_PERIOD / 16) {
            self->outlook.next_firing = MIN(self->outlook.next_firing, state->time);
        }
    }
    if ((outcome.actions & PCO_SEND) != 0 && state->is_closed) {
        const arrival sent = {state->time + self->delay, index};
        g_array_append_val(state->arrivals, sent);
    }
}

static pco_ticks time_at(const GArray *arrivals, uint32_t index)
{
    return index < arrivals->len ? g_array_index(arrivals, arrival, index).time : PCO_NEVER;
}

/* Delivers the pulses from `*next` on that arrive now, but not those that they set off. */
static void deliver(lookahead *self, rollout *state, const GArray *arrivals, uint32_t *next)
{
    const uint32_t first = *next;
    while (time_at(arrivals, *next) == state->time) {
        ++*next;
    }
    const uint32_t end = *next;
    const bool *hears =
        &self->hears[(size_t)g_array_index(arrivals, arrival, first).sender * self->count];
    for (uint32_t index = state->first; index < state->end; index++) {
        uint32_t pulses = hears[index];
        for (uint32_t pulse = first + 1; pulse < end; pulse++) {
            const size_t sender = g_array_index(arrivals, arrival, pulse).sender;
            pulses += self->hears[sender * self->count + index];
        }
        node_copy *copy = &self->copies[index];
        if (pulses > 0 && copy->wakes_at != PCO_NEVER) {
            const pco_ticks now = crystal_at(copy, state->time);
            note_step(self, state, index,
                      copy->is_plain ? oscillator_hear_as(&copy->node, now, pulses, NULL, true)
                                     : oscillator_hear(&copy->node, now, pulses, NULL));
        }
    }
}

static void deliver_attack(lookahead *self, rollout *state)
{
    for (uint32_t index = state->first; index < state->end; index++) {
        self->copies[index].jump -= next_firing(&self->copies[index], state->time);
    }
    deliver(self, state, self->attack, &state->next_attack);
    for (uint32_t index = state->first; index < state->end; index++) {
        node_copy *copy = &self->copies[index];
        copy->firings[FIRING_AFTER_ATTACK] = next_firing(copy, state->time);
        copy->jump += copy->firings[FIRING_AFTER_ATTACK];
    }
}

/* Returns when the first copy wakes next. */
static pco_ticks take_instant(lookahead *self, rollout *state, pco_ticks first_wake)
{
    for (uint32_t index = state->first; state->time == first_wake && index < state->end; index++) {
        node_copy *copy = &self->copies[index];
        if (copy->wakes_at <= state->time) {
            note_step(self, state, index,
                      oscillator_wake(&copy->node, crystal_at(copy, state->time), NULL));
        }
    }
    if (time_at(self->attack, state->next_attack) == state->time) {
        deliver_attack(self, state);
    }
    while (time_at(state->arrivals, state->next_arrival) == state->time) {
        deliver(self, state, state->arrivals, &state->next_arrival);
    }
    pco_ticks next_wake = PCO_NEVER;
    for (uint32_t index = state->first; index < state->end; index++) {
        node_copy *copy = &self->copies[index];
        if (copy->is_touched) {
            if (copy->node.rule->settle != NULL) {
                note_step(self, state, index, oscillator_settle(&copy->node, NULL));
            }
            copy->is_touched = false;
            copy->wakes_at = time_of(copy, oscillator_deadline(&copy->node));
        }
        next_wake = MIN(next_wake, copy->wakes_at);
    }
    return MAX(next_wake, state->time + 1);
}

/* Returns false for a storm. */
static bool roll_out(lookahead *self, rollout state)
{
    for (uint32_t index = state.first; index < state.end; index++) {
        start_copy(self, index);
    }
    pco_ticks first_wake = 0;
    for (uint32_t instant = 0; state.time < HORIZON && instant < MOST_INSTANTS * self->count;
         instant++) {
        first_wake = take_instant(self, &state, first_wake);
        state.time = MIN(first_wake, MIN(time_at(state.arrivals, state.next_arrival),
                                         time_at(self->attack, state.next_attack)));
    }
    for (uint32_t index = state.first; index < state.end; index++) {
        self->copies[index].firings[FIRING_AFTER_HORIZON] =
            next_firing(&self->copies[index], MIN(state.time, HORIZON));
    }
    return state.time >= HORIZON;
}

/* Wraps a gap to within half a period of 0, as firings that are whole periods apart agree. */
static pco_ticks centred(const lookahead *self, pco_ticks gap)
{
    const pco_ticks half = self->period / 2;
    return ((gap + half) % self->period + self->period) % self->period - half;
}

static pco_ticks spread_of(const lookahead *self, firing_kind kind)
{
    pco_ticks earliest = 0;
    pco_ticks latest = 0;
    for (uint32_t index = 1; index < self->count; index++) {
        const node_copy *copy = &self->copies[index];
        if (copy->wakes_at != PCO_NEVER) {
            const pco_ticks gap =
                centred(self, copy->firings[kind] - self->copies[0].firings[kind]);
            earliest = MIN(earliest, gap);
            latest = MAX(latest, gap);
        }
    }
    return latest - earliest;
}

static bool roll_out_all(lookahead *self, GArray *arrivals)
{
    pco_outlook *outlook = &self->outlook;
    *outlook = (pco_outlook){.next_firing = PCO_PERIOD};
    g_array_set_size(arrivals, 0);
    const bool is_calm =
        roll_out(self, (rollout){.end = self->count, .arrivals = arrivals, .is_closed = true});
    outlook->next_firing += self->shown_now;
    const pco_ticks last = spread_of(self, FIRING_AFTER_HORIZON);
    /* The mean and not the largest, so that a gain at any one of the firings counts. */
    outlook->spread =
        (spread_of(self, FIRING_BEFORE_MIDDLE) + spread_of(self, FIRING_BEFORE_HORIZON) + last) / 3;
    outlook->arc = MAX(spread_of(self, FIRING_AFTER_ATTACK), last);
    return is_calm;
}

static int by_time(const void *left, const void *right)
{
    return SORT_ORDER(((const arrival *)left)->time, ((const arrival *)right)->time);
}

/* Makes the unharmed rollout if this instant has none yet, and lists the attack's arrivals. */
static lookahead *prepare(pco_group *group)
{
    if (group->copies == NULL) {
        group->copies = lookahead_new(group);
    }
    lookahead *self = group->copies;
    const pco_ticks now = self->run->now;
    g_array_set_size(self->attack, 0);
    if (self->made_at != now) {
        self->made_at = now;
        self->shown_now = group_shown_time(group, now);
        self->is_calm = roll_out_all(self, self->unharmed_arrivals);
        self->unharmed = self->outlook;
        for (uint32_t index = 0; index < group->watched.count; index++) {
            node_copy *copy = &self->copies[index];
            memcpy(copy->unharmed, copy->firings, sizeof copy->unharmed);
        }
    }
    for (uint32_t member = 0; self->is_calm && member < group->members->len; member++) {
        const pco_ticks time = group_member_at(group, member)->imagined_at;
        if (time > now && time < now + HORIZON) {
            const arrival sent = {time - now + self->delay, self->count + member};
            g_array_append_val(self->attack, sent);
        }
    }
    g_array_sort(self->attack, by_time);
    return self;
}

static pco_ticks lateness(const lookahead *self, uint32_t index, firing_kind kind)
{
    return centred(self, self->copies[index].firings[kind] - self->copies[index].unharmed[kind]);
}

void pco_group_imagine_at(pco_group *group, uint32_t member, pco_ticks time)
{
    if (group_has_member(group, member)) {
        attacker_node *sender = group_member_at(group, member);
        sender->imagined_at =
            group_member_attacks(sender) ? group_true_time(group, time) : PCO_NEVER;
        group->imagines_times = true;
    }
}

const pco_outlook *pco_group_look_ahead(pco_group *group)
{
    if (pco_group_watched_count(group) == 0) {
        return NULL;
    }
    lookahead *self = prepare(group);
    if (self->attack->len == 0) {
        return &self->unharmed;
    }
    roll_out_all(self, self->arrivals);
    for (uint32_t index = 0; index < group->watched.count; index++) {
        self->outlook.lateness +=
            lateness(self, index, FIRING_AFTER_HORIZON) / group->watched.count;
    }
    return &self->outlook;
}

pco_ticks pco_group_delay_of(pco_group *group, uint32_t watched)
{
    lookahead *self = watched < pco_group_watched_count(group) ? prepare(group) : NULL;
    if (self == NULL || self->attack->len == 0) {
        return 0;
    }
    roll_out(self,
             (rollout){.first = watched, .end = watched + 1, .arrivals = self->unharmed_arrivals});
    pco_ticks largest = centred(self, self->copies[watched].jump);
    for (firing_kind kind = FIRING_BEFORE_MIDDLE; kind < FIRINGS; kind++) {
        const pco_ticks late = lateness(self, watched, kind);
        largest = llabs(late) > llabs(largest) ? late : largest;
    }
    return largest;
}
