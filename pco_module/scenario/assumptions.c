#include "scenario/mechanism.h"

#include "base/quantity.h"
#include "base/words.h"
#include "measures/arc.h"
#include "scenario/basis.h"

enum { DIGITS = 4 };

static number_text seconds_text(const pco_plan *plan, pco_ticks ticks)
{
    return number_rounded(pco_to_periods(ticks) * plan->info.period_seconds, DIGITS);
}

static void check_start(const pco_plan *plan, const node_draws *draws, GPtrArray *reasons)
{
    g_autofree pco_ticks *phases = g_new(pco_ticks, plan->info.nodes);
    for (uint32_t node = 0; node < plan->info.nodes; node++) {
        phases[node] = draws_at(draws, node)->turn > 0
                           ? pco_wrap(draw_phase(plan, plan->info.run, node))
                           : PCO_NO_PHASE;
    }
    const pco_ticks length = arc_containing(phases, plan->info.nodes).length;
    if (length >= PCO_HALF_PERIOD) {
        sentence_add(reasons, "the initial arc is %s rad, and it must be under pi",
                     number_rounded(pco_to_radians(length), DIGITS).text);
    }
}

static void check_latency(const pco_plan *plan, GPtrArray *reasons)
{
    uint32_t links = 0;
    pco_ticks longest = 0;
    for (uint32_t link = 0; plan->link_latency != NULL && link < plan_link_count(plan); link++) {
        links += plan->link_latency[link] > 0 ? 1 : 0;
        longest = MAX(longest, plan->link_latency[link]);
    }
    if (links > 0) {
        sentence_add(reasons,
                     "the paper assumes no delay, and there is a latency of up to %s s on %u of "
                     "the %u links",
                     seconds_text(plan, longest).text, links, plan_link_count(plan));
    }
}

static void check_delay(const pco_plan *plan, GPtrArray *reasons)
{
    uint32_t links = 0;
    for (uint32_t link = 0; plan->link_delay != NULL && link < plan_link_count(plan); link++) {
        links += value_is_always(&plan->link_delay[link], 0) ? 0 : 1;
    }
    if (links > 0) {
        sentence_add(reasons, "the paper assumes no delay, and there is one on %u of the %u links",
                     links, plan_link_count(plan));
    } else if (plan->link_delay == NULL && !value_is_always(&plan->delay, 0)) {
        sentence_add(reasons, "the paper assumes no delay, and the delay is %s",
                     plan->basis->values[ATTRIBUTE_DELAY].text);
    }
}

static void check_loss(const pco_plan *plan, GPtrArray *reasons)
{
    uint32_t links = plan->link_loss == NULL && plan->loss > 0 ? plan_link_count(plan) : 0;
    pco_fraction worst = plan->link_loss == NULL ? plan->loss : 0;
    for (uint32_t link = 0; plan->link_loss != NULL && link < plan_link_count(plan); link++) {
        links += plan->link_loss[link] > 0 ? 1 : 0;
        worst = MAX(worst, plan->link_loss[link]);
    }
    if (links > 0) {
        const double percent = 100 * (double)worst / (double)PCO_FRACTION_ONE;
        sentence_add(
            reasons,
            "the paper assumes no loss, and there is a loss of %s%s%% on %u of the %u links",
            plan->link_loss != NULL ? "up to " : "", number_rounded(percent, DIGITS).text, links,
            plan_link_count(plan));
    }
}

static void check_radio(const pco_plan *plan, GPtrArray *reasons)
{
    const struct {
        bool is_broken;
        attribute_id attribute;
        const char *assumption;
    } checks[] = {
        {plan->radio.airtime > 0, ATTRIBUTE_AIRTIME, "that pulses take no time and never collide"},
        {plan->radio.stagger > 0, ATTRIBUTE_STAGGER, "that a node sends as it fires"},
        {plan->radio.fading_db > 0, ATTRIBUTE_FADING, "no loss"},
    };
    for (uint32_t index = 0; index < PCO_COUNT(checks); index++) {
        const attribute_id attribute = checks[index].attribute;
        if (checks[index].is_broken) {
            sentence_add(reasons, "the paper assumes %s, and there is %s=%s",
                         checks[index].assumption, pco_scenario_attribute(attribute)->name,
                         plan->basis->values[attribute].text);
        }
    }
    if (plan->network->movement != NULL) {
        g_ptr_array_add(reasons, g_strdup("the paper assumes a fixed network, and the nodes move"));
    }
}

/* The attributes by which the node departs from the paper. */
static uint32_t faults_of(const pco_plan *plan, uint32_t node, const node_draws *draws)
{
    const node_profile *profile = &plan->profiles[plan->profile_of[node]];
    const uint32_t schedule =
        node_attribute_if(ATTRIBUTE_JOIN, !value_is_always(&profile->join, 0)) |
        node_attribute_if(ATTRIBUTE_CRASH, draws->crash != PCO_NEVER);
    if (draws->turn == 0) {
        return schedule; /* it only attacks, so its clock and its beliefs do not count */
    }
    const pco_view view = plan_view_of(plan, node, &profile->response);
    return schedule | profile_imperfections(profile) |
           node_attribute_if(ATTRIBUTE_TURN, draws->turn != PCO_NEVER) |
           node_attribute_if(ATTRIBUTE_BELIEVED_DEGREE, view.degree != plan_degree_of(plan, node)) |
           node_attribute_if(ATTRIBUTE_BELIEVED_NODES, view.nodes != plan->info.nodes);
}

static void check_fault(const pco_plan *plan, const uint32_t *faults, attribute_id fault,
                        const char *assumption, GPtrArray *reasons)
{
    uint32_t count = 0;
    uint32_t first = 0;
    for (uint32_t node = 0; node < plan->info.nodes; node++) {
        if ((faults[node] & node_attribute_if(fault, true)) != 0 && count++ == 0) {
            first = node;
        }
    }
    if (count == 0) {
        return;
    }
    const pco_value *value = &plan->basis->values[fault];
    bool is_everywhere =
        count >= MAX(plan->info.nodes - plan->info.attackers, 2) && fault != ATTRIBUTE_TURN;
    for (uint32_t index = 0; index < plan->basis->own_values->len; index++) {
        const own_value *own = &g_array_index(plan->basis->own_values, own_value, index);
        is_everywhere = is_everywhere && own->attribute != fault;
        value = own->attribute == fault && own->node == first ? &own->value : value;
    }
    g_autofree char *who = is_everywhere
                               ? g_strdup("every node")
                               : g_strdup_printf("node '%s'", plan->network->names[first]);
    GString *reason = g_string_new(NULL);
    g_string_printf(reason, "the paper assumes %s, and %s has %s=%s", assumption, who,
                    pco_scenario_attribute(fault)->name, value->text);
    if (count > 1 && !is_everywhere) {
        g_string_append_printf(reason, " (%u of the %u nodes break this)", count, plan->info.nodes);
    }
    g_ptr_array_add(reasons, g_string_free(reason, false));
}

void assumptions_check(const pco_plan *plan, const node_draws *draws, GPtrArray *reasons)
{
    static const struct {
        attribute_id fault;
        const char *assumption;
    } FAULTS[] = {
        {ATTRIBUTE_DRIFT, "perfect clocks"},
        {ATTRIBUTE_DEAF, "that a radio always listens"},
        {ATTRIBUTE_PULSE_WIDTH, "that a radio tells all pulses apart"},
        {ATTRIBUTE_CLOCK_HZ, "that time is continuous"},
        {ATTRIBUTE_WANDER, "perfect clocks"},
        {ATTRIBUTE_RATE_GAIN, "that all clocks keep one rate"},
        {ATTRIBUTE_COMPENSATION, "that a node answers a pulse at its true phase"},
        {ATTRIBUTE_SEND_PROBABILITY, "that a node sends whenever it fires"},
        {ATTRIBUTE_LISTEN, "that a radio always listens"},
        {ATTRIBUTE_JOIN, "that all nodes start together"},
        {ATTRIBUTE_CRASH, "that no node stops or restarts"},
        {ATTRIBUTE_TURN, "that no node changes sides"},
        {ATTRIBUTE_BELIEVED_DEGREE, "that each node knows its true degree"},
        {ATTRIBUTE_BELIEVED_NODES, "that each node knows the true N"},
    };
    check_start(plan, draws, reasons);
    check_latency(plan, reasons);
    check_delay(plan, reasons);
    check_loss(plan, reasons);
    check_radio(plan, reasons);
    g_autofree uint32_t *faults = g_new(uint32_t, plan->info.nodes);
    for (uint32_t node = 0; node < plan->info.nodes; node++) {
        faults[node] = faults_of(plan, node, draws_at(draws, node));
    }
    for (uint32_t index = 0; index < PCO_COUNT(FAULTS); index++) {
        check_fault(plan, faults, FAULTS[index].fault, FAULTS[index].assumption, reasons);
    }
}
