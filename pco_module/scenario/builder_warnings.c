/* A plan's warnings: what the readers left out, values that reach no node or round to 0, and
 * settings of clocks and radios that are allowed but cannot work. */
#include "base/words.h"
#include "scenario/builder.h"

#include <math.h>

static char *why_unused(const pco_plan *plan, const scenario_call *given)
{
    const plan_basis *basis = plan->basis;
    const registry_item *owner = registry_owner_of(basis->scenario->registry, given->attribute);
    const bool is_own = given->host != NULL;
    const bool is_for_attackers =
        registry_concerns_attackers(basis->scenario->registry, given->attribute);
    if (given->attribute < FIRST_RUN_ATTRIBUTE) {
        return g_strdup("the topology is not read from a file");
    }
    if (given->attribute == ATTRIBUTE_CAPTURE) {
        return g_strdup("pulses have no airtime, so none overlap");
    }
    if (given->attribute == ATTRIBUTE_TURNAROUND) {
        return g_strdup("no node senses the carrier");
    }
    if (given->attribute < FIRST_NODE_ATTRIBUTE) {
        return g_strdup("every link has its own");
    }
    if (is_for_attackers && plan->info.attackers == 0) {
        return g_strdup("there is no attacker");
    }
    if (is_own && owner == NULL) {
        return g_strdup(is_for_attackers ? "the node is no attacker" : "the node is an attacker");
    }
    if (owner != NULL && (is_own || !(g_ptr_array_find(basis->rules, owner->rule, NULL) ||
                                      g_ptr_array_find(basis->attackers, owner->attacker, NULL)))) {
        return g_strdup_printf("%s the %s '%s'", is_own ? "the node does not use" : "no node uses",
                               is_for_attackers ? "attack" : "rule", owner->name);
    }
    return g_strdup(given->attribute == ATTRIBUTE_RESTART
                        ? "no node crashes without a restart of its own"
                        : "every node that could use it has its own value");
}

/* `others` counts the nodes whose own value of this attribute has no effect either. */
static void warn_unused(const pco_plan *plan, const scenario_call *given, uint32_t others)
{
    if (plan->basis->values[ATTRIBUTE_HONEST].integer != 0 &&
        registry_concerns_attackers(plan->basis->scenario->registry, given->attribute)) {
        return;
    }
    g_autofree char *place = entry_place(given);
    g_autofree char *why = why_unused(plan, given);
    g_autofree char *more = g_strdup_printf(" (and likewise on %u more)", others);
    sentence_add(plan->basis->warnings, "%s has no effect: %s%s", place, why,
                 others > 0 ? more : "");
    const GPtrArray *warnings = plan->basis->warnings;
    g_hash_table_insert(plan->basis->unused, warnings->pdata[warnings->len - 1], (void *)given);
}

static void warn_unused_own_values(const pco_plan *plan)
{
    const GArray *own_values = plan->basis->own_values;
    g_autofree uint32_t *unused = g_new0(uint32_t, plan->basis->attribute_count);
    for (uint32_t index = 0; index < own_values->len; index++) {
        const own_value *own = &g_array_index(own_values, own_value, index);
        unused[own->attribute] += !own->is_used && own->value.is_set ? 1 : 0;
    }
    for (uint32_t index = 0; index < own_values->len; index++) {
        const own_value *own = &g_array_index(own_values, own_value, index);
        if (!own->is_used && own->value.is_set && unused[own->attribute] > 0) {
            warn_unused(plan, own->given, unused[own->attribute] - 1);
            unused[own->attribute] = 0;
        }
    }
}

/* Links with values of their own may leave none for the run's `loss` and `delay`. */
static void note_link_values(const pco_plan *plan)
{
    const graph *network = plan->network;
    bool uses_loss = network->loss == NULL;
    bool uses_delay = network->delay == NULL;
    for (uint64_t link = 0; link < plan_link_count(plan) && !(uses_loss && uses_delay); link++) {
        uses_loss = uses_loss || isnan(network->loss[link]);
        uses_delay = uses_delay || network->delay[link] == NULL;
    }
    plan->basis->is_used[ATTRIBUTE_LOSS] = uses_loss;
    plan->basis->is_used[ATTRIBUTE_DELAY] = uses_delay;
}

/* Warns if a time, a rate or a chance that was given as more than 0 came to 0. */
static bool warn_if_vanishes(const plan_basis *basis, const scenario_call *given,
                             const pco_value *value)
{
    if (given == NULL || given->typed->count == 0 || value->list != NULL) {
        return false;
    }
    const pco_type type = given->typed->attribute->type;
    const bool is_rounded =
        type != PCO_TYPE_INTEGER && type != PCO_TYPE_REAL && type != PCO_TYPE_SECONDS;
    const bool is_zero =
        value->ticks == 0 && value->fraction == 0 && value_is_always(&value->distribution, 0);
    if (!is_rounded || !is_zero || given->typed->amounts[given->typed->count - 1].number == 0) {
        return false;
    }
    g_autofree char *place = entry_place(given);
    sentence_add(basis->warnings, "%s is too small to simulate, and counts as 0", place);
    return true;
}

static number_text time_text(const pco_plan *plan, pco_ticks ticks)
{
    return quantity_seconds_text(pco_to_periods(ticks) * plan->info.period_seconds);
}

static void warn_of_rounding(const pco_plan *plan)
{
    const plan_basis *basis = plan->basis;
    for (uint32_t attribute = 0; attribute < basis->attribute_count; attribute++) {
        warn_if_vanishes(basis, basis->given[attribute], &basis->values[attribute]);
    }
    for (uint32_t index = 0; index < basis->own_values->len; index++) {
        const own_value *own = &g_array_index(basis->own_values, own_value, index);
        if (warn_if_vanishes(basis, own->given, &own->value)) {
            break;
        }
    }
    const double *seconds = plan->network->latency;
    uint32_t count = 0;
    for (uint32_t link = 0; seconds != NULL && link < plan_link_count(plan); link++) {
        count += seconds[link] > 0 && (plan->link_latency == NULL || plan->link_latency[link] == 0)
                     ? 1
                     : 0;
    }
    if (count > 0) {
        sentence_add(basis->warnings,
                     "the latency of %u of the %u links counts as 0: it is under half a tick, "
                     "which is %s at this period",
                     count, plan_link_count(plan), time_text(plan, 1).text);
    }
}

/* A frame is lost if any of the other nodes in range, the listener too, sends within an airtime,
 * or under carrier sense within a turnaround. */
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
    const double blind = (double)(radio->senses_carrier ? radio->turnaround : radio->airtime);
    const double survives = pow(1 - blind / (double)radio->stagger, 2.0 * degree);
    if (radio->senses_carrier && (degree + 1) * share > 0.5) {
        sentence_add(warnings,
                     "the stagger of %s is short for %u nodes in range: their pulses need %s of "
                     "air, so some will give up; make it at least twice that",
                     time_text(plan, radio->stagger).text, degree + 1,
                     time_text(plan, (degree + 1) * radio->airtime).text);
    } else if (survives < 0.5) {
        sentence_add(warnings,
                     "the stagger of %s is short for %u nodes in range: once they agree, about "
                     "%d%% of their pulses will collide; lengthen it%s",
                     time_text(plan, radio->stagger).text, degree + 1,
                     (int)lround(100 * (1 - survives)),
                     radio->senses_carrier ? "" : ", or set carrier-sense=yes");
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

void builder_warn(const pco_plan *plan)
{
    const plan_basis *basis = plan->basis;
    const deployment_facts *file = plan->basis->scenario->deployment;
    const char *warning = NULL;
    for (uint32_t index = 0; file != NULL && index < file->warnings->len; index++) {
        g_ptr_array_add(basis->warnings, g_strdup(file->warnings->pdata[index]));
    }
    for (uint32_t index = 0; (warning = warnings_at(basis->topology->warnings, index)) != NULL;
         index++) {
        g_ptr_array_add(basis->warnings, g_strdup(warning));
    }
    note_link_values(plan);
    for (uint32_t attribute = 0; attribute < basis->attribute_count; attribute++) {
        if (plan->basis->given[attribute] != NULL && basis->values[attribute].is_set &&
            !basis->is_used[attribute]) {
            warn_unused(plan, plan->basis->given[attribute], 0);
        }
    }
    warn_unused_own_values(plan);
    warn_of_rounding(plan);
    warn_of_collisions(plan, basis->warnings);
    warn_of_options(plan, basis->warnings);
}
